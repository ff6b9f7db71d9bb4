"""One article's page, from Markdown and from reStructuredText."""

import pytest
from projects import CONF, build
from scaffold import brief

from cajcd.sphinxext.state import Build

SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'
FRONT = """\
甄示例

**摘　要：**监测了三座隧道。

关键词：隧道；冻害；预警

中图分类号：U457+.2　文献标志码：D
"""
LIST = """\
[1] 贾虚. 冻土工程概论[M]. 北京：示例出版社，
    2018.

[2] 甄示例. 温度场[J]. 示例学报，2023，44（2）：101-108.
"""
MARKDOWN = f"""\
# 隧道冻害

{FRONT}
## 1 引言

冻害集中在
洞口段^[1-2]^，见图1、表1和式(1)。文献[2]发表1篇，区间[0,1]，专利 {{patent}}`zl202410999901.x`。

![](图.svg)

图1　冻深

Fig. 1　Frost depth

### 1.1 阈值

表1　阈值

| 分区 | 措施 |
|---|---|
| 高 | 保温 |

$$
h = h_0 \\tag{{1}}
$$

## 参考文献

{LIST}"""
REST = f"""\
隧道冻害
====

{FRONT}
1 引言
------

冻害集中在
洞口段\\ :sup:`[1-2]`，见图1、表1和式(1)。文献[2]发表1篇，区间[0,1]，专利 :patent:`zl202410999901.x`。

.. image:: 图.svg

图1　冻深

Fig. 1　Frost depth

1.1 阈值
~~~~~~~~

表1　阈值

==== ====
分区 措施
==== ====
高   保温
==== ====

.. math:: h = h_0 \\tag{{1}}

参考文献
--------

{LIST}"""
CONVERTED = (
    brief()
    + """
# 2方法

# 2.1数据

注意[^a]，见 {numref}`second` 与 {eq}`sum`。<u>下划</u>线<!-- 审稿意见 -->

表 3 统计Tab.3 Statistics

<table><tr><td rowspan="2">组</td><td colspan="2">值</td></tr><tr><td>甲</td><td>乙</td></tr>
<tr><td>一</td><td>$x^2$</td></tr></table>

注：示例。

<!-- cajcd: wide -->
<figure><img src="图.svg"><figcaption><p>图5　网页式</p></figcaption></figure>

```{figure} 图.svg
:name: second

无编号
```

![](图.svg)

图5所示为结果，可见一斑。

$$
a + b
$$ (sum)

```{math}
p = 1

q = 2
```

| 只有 | 表头 |
|--|--|

[^a]: 脚注。

[^b]: 无人引用。
"""
)
FILES = {
    "index.md": "# Home\n",
    "md.md": MARKDOWN,
    "rest.rst": REST,
    "converted.md": CONVERTED,
    "gbk.md": MARKDOWN.replace("\n", "\r\n").encode("gbk"),
    "utf16.rst": REST.encode("utf-16"),
    "图.svg": SVG,
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("articles")


@pytest.fixture(scope="module")
def site(folder):
    return build(folder, FILES, numfig=True)


def test_it_builds_without_noise(site):
    assert site.status == 0
    assert [line for line in site.log.splitlines() if "[cajcd." not in line] == []
    assert "markup-invalid" not in site.log


@pytest.mark.parametrize("docname", ["rest", "gbk", "utf16"])
def test_language_and_encoding_make_no_difference(site, docname):
    assert site.texts(docname, "cajcd-article") == site.texts("md", "cajcd-article")


def test_front_matter_is_in_the_house_form(site):
    assert site.texts("md", "cajcd-abstract") == ["摘要：监测了三座隧道。"]
    assert "<sup>+</sup>" in site.text("md.html")
    assert site.text("md.html").count("监测了三座隧道。</p>") == 1


def test_citations_link_both_ways(site):
    page = site.page("md")
    raised, noun = page.find_class("cajcd-citation")
    assert (raised.tag, raised.text_content(), noun.tag) == ("sup", "[1-2]", "span")
    assert raised.xpath("a/@href") == ["#ref-1", "#ref-2"]
    assert page.get_element_by_id("ref-2").xpath(".//a/@href") == [f"#{raised.get('id')}"]
    assert "冻害集中在洞口段" in page.text_content()


def test_typed_captions_and_mentions(site):
    page = site.page("md")
    assert site.texts("md", "cajcd-caption") == ["图1 冻深", "Fig. 1 Frost depth", "表1 阈值"]
    links = {
        a.text_content(): page.get_element_by_id(a.get("href")[1:])
        for a in page.find_class("cajcd-xref")
    }
    assert {text: node.tag for text, node in links.items()} == {
        "图1": "figure",
        "表1": "table",
        "式(1)": "div",
    }
    assert len(page.find_class("cajcd-xref")) == 3
    assert links["式(1)"].xpath("span/text()") == ["(1)"]


def test_an_identifier_is_canonical_explained_and_indexed(site):
    (patent,) = site.page("md").xpath("//*[@id='identifier-1']")
    assert patent.text_content() == "ZL202410999901.X"
    assert "2024" in patent.get("data-meaning")
    assert patent.get("tabindex") == "0"
    assert "md.html#identifier-1" in site.page("cajcd-identifiers").xpath("//a/@href")


def test_maths_needs_no_other_host(site):
    assert site.page("md").xpath("//math")
    assert not [src for src in site.page("md").xpath("//script/@src") if "//" in src]


def test_a_converted_table_keeps_its_merged_cells(site):
    (table,) = site.page("converted").xpath("//table[caption]")
    assert table.xpath("thead//th/@rowspan | thead//th/@colspan") == ["2", "2"]
    assert len(table.xpath("tbody/tr/td")) == 3
    assert table.xpath("tbody//math")


def test_captions_of_every_kind_are_numbered_once(site):
    page = site.page("converted")
    assert site.texts("converted", "cajcd-caption") == [
        "表3 统计",
        "Table 3 Statistics",
        "图5 网页式",
        "图6 无编号",
    ]
    assert not page.find_class("caption-number")
    assert "cajcd-wide" in page.get_element_by_id("figure-5").classes
    assert site.texts("converted", "cajcd-xref") == ["图6", "(1)", "图5"]


def test_nothing_is_lost_and_no_comment_is_published(site):
    html = site.text("converted.html")
    assert all(words in html for words in ("脚注。", "无人引用。", "所示为结果", "注：示例。"))
    assert site.texts("converted", "cajcd-underline") == ["下划"]
    assert "审稿意见" not in html


def test_a_blank_line_parts_equations(site):
    assert site.texts("converted", "cajcd-equation") == ["a+b(1)", "p=1", "q=2"]


def test_a_heading_is_no_caption(tmp_path):
    text = brief() + "\n## 表1 统计\n\n<table><tr><td>甲</td></tr></table>\n"
    page = build(tmp_path, {"index.md": text}).page("index")
    assert page.xpath("//section[table]/h2/text()") == ["表1 统计"]


@pytest.mark.parametrize(
    ("typed", "figures"),
    [
        ("图1 甲|a", [("a", "图1 甲")]),
        ("图1 甲\nFig. 1 A|a|b|图2 乙|c|注：略。", [("ab", "图1 甲 Fig. 1 A"), ("c", "图2 乙")]),
        ("图1 甲|Fig. 1 A|a", [("a", "图1 甲 Fig. 1 A")]),
        ("图1 甲|图2 乙|a", [("a", "图2 乙")]),
        ("图1 甲|a|图2 乙", [("a", "图2 乙")]),
        ("a|图1 甲|b", [("a", "图1 甲"), ("b", "")]),
        ("图1所示为结果。|a", [("a", "")]),
    ],
)
def test_a_caption_may_stand_above_its_images(tmp_path, typed, figures):
    blocks = [f"![]({block}.svg)" if len(block) == 1 else block for block in typed.split("|")]
    images = dict.fromkeys(("a.svg", "b.svg", "c.svg"), SVG)
    page = build(tmp_path, {"index.md": "\n\n".join([brief(), *blocks]), **images}).page("index")
    assert [
        (
            "".join(source[-5] for source in figure.xpath(".//img/@src")),
            " ".join(caption.text_content() for caption in figure.find_class("cajcd-caption")),
        )
        for figure in page.xpath("//figure")
    ] == figures
    assert ("甲" in typed) == ("甲" in page.text_content())


def test_notes_of_one_name_are_reported_and_printed(tmp_path):
    notes = ".. [#a] 注一 [#b]_\n\n.. [#a] 注二 [#b]_\n\n.. [#b] 注三\n"
    text = f"题名\n====\n\n{FRONT}\n1 引言\n------\n\n正文 [#a]_\n\n{notes}"
    built = build(tmp_path, {"index.rst": text}, "latex")
    (tex,) = (path.read_text(encoding="utf-8") for path in built.out.glob("*.tex"))
    assert "Duplicate" in built.log
    assert [tex.count(words) for words in ("注一", "注二", "注三")] == [1, 1, 1]


@pytest.mark.parametrize(
    "body",
    [
        "正文 [1]_\n\n.. [1] 注一 [1]_\n",
        "正文 [1]_\n\n.. [1] 注一 [2]_\n\n.. [2] 注二 [1]_\n",
        "注一\n\n[1]_\n----\n\n正文\n",
    ],
    ids=["itself", "each-other", "heading"],
)
def test_latex_prints_a_mark_that_leads_to_no_other_note(tmp_path, body):
    built = build(
        tmp_path, {"index.rst": f"题名\n====\n\n{FRONT}\n1 引言\n------\n\n{body}"}, "latex"
    )
    (tex,) = (path.read_text(encoding="utf-8") for path in built.out.glob("*.tex"))
    assert "注一" in tex
    assert "{[}1{]}" in tex


def test_a_second_biography_is_printed_unless_it_repeats_the_first(tmp_path):
    lives = ["甄示例(1980—)，男，教授。", "贾虚(1990—)，女，讲师。", "甄示例(1980—)，男，教授。"]
    for count in (2, 3):
        text = brief() + "".join(f"\n# 作者简介：\n\n{life}\n" for life in lives[:count])
        printed = build(tmp_path, {"index.md": text}).page("index").text_content()
        assert (printed.count("教授"), printed.count("讲师")) == (1, 1)


def test_every_block_has_its_line(site):
    from docutils import nodes

    from cajcd.doctree.tree import line_of

    tree = Build.of(site.app.env).doctree("md")
    lines = MARKDOWN.splitlines()
    assert lines[line_of(next(tree.findall(nodes.figure))) - 1] == "![](图.svg)"
    assert lines[line_of(tree.ids["ref-2"]) - 1].startswith("[2]")


def test_headings_of_one_rank_nest_by_number(tmp_path):
    text = brief().replace("## 1 会况", "# 1会况") + "\n# 1.1日程\n\n一\n\n# 5种方法\n\n二\n"
    page = build(tmp_path, {"index.md": text}).page("index")
    headings = page.find_class("cajcd-article")[0].xpath(".//h2 | .//h3")
    assert [(h.tag, h.text_content()[:-1]) for h in headings] == [
        ("h2", "1 会况"),
        ("h3", "1.1 日程"),
        ("h2", "5种方法"),
    ]


def test_the_stock_builders_write_it(folder, site):
    text = build(folder, builder="text", numfig=True).text("md.txt")
    assert "h = h_0    (1)" in text
    assert "[1] 贾虚" in text
    root = {"index.md": "# Home\n```{toctree}\nmd\nconverted\n```\n"}
    latex = build(folder, root, "latex", numfig=True)
    (tex,) = (path.read_text(encoding="utf-8") for path in latex.out.glob("*.tex"))
    assert "\\tag{1}" in tex
    assert "\\label{\\detokenize{md:ref-1}}" in tex
    assert "\\caption{\\DUrole" in tex
    epub = build(folder, builder="epub", numfig=True)
    assert "cajcd-reference" in epub.text("md.xhtml")
    assert (latex.status, epub.status) == (0, 0)


def test_an_existing_project_keeps_its_markup_and_its_roles(tmp_path):
    conf = CONF + (
        'extensions += ["sphinx.ext.extlinks", "sphinxcontrib.bibtex", "myst_parser"]\n'
        'extlinks = {"doi": ("https://example.org/%s", "%s")}\nbibtex_bibfiles = ["a.bib"]\n'
    )
    files = {
        "conf.py": conf,
        "a.bib": "@book{doe, author={Doe, J.}, title={Frost}, publisher={P}, year={2020}}",
        "index.rst": (
            "Home\n====\n\n:cite:`doe` :doi:`any` :cajcd:doi:`10.5555/x` :issn:`1234-5679`\n\n"
            ".. raw:: html\n\n   <video></video>\n\n.. include:: ../notes.txt\n\n"
            ".. toctree::\n\n   page\n\nReferences\n----------\n\n.. bibliography::\n"
        ),
        "../notes.txt": "From beside the docs.\n",
        "page.md": "# Page\n\n<iframe src='a.html'></iframe>\n\nFrom $5 to 6$.\n",
    }
    built = build(tmp_path, files)
    assert (built.status, built.log) == (0, "")
    assert built.texts("index", "cajcd-id") == ["10.5555/x", "1234-5679"]
    html = built.text("index.html")
    assert all(s in html for s in ("<video>", "beside the docs", "example.org/any", "Frost"))
    assert "<iframe" in built.text("page.html")
    assert "$5 to 6$" in built.text("page.html")


def test_an_ordinary_page_cites_only_with_a_list_in_the_standard_form(tmp_path):
    kept = "<button>x</button>\n\n```{eval-rst}\n.. note:: Kept.\n```\n\n## References\n\n"
    files = {
        "index.rst": "Home\n====\n\nIndex a[1] and [2].\n\n.. toctree::\n\n   own\n   standard\n",
        "own.md": f"# Own\n\nAsk [@me], or see [1].\n\n{kept}[1] A post.\n\n[2] Another.\n",
        "standard.md": f"# Standard\n\n见文[1]。\n\n{kept}[1] 贾虚.冻土[M].北京:示例出版社,2018.\n",
    }
    built = build(tmp_path, files)
    assert (built.status, built.log) == (0, "")
    assert built.texts("own", "cajcd-citation") == built.texts("own", "cajcd-reference") == []
    assert built.texts("standard", "cajcd-citation") == ["[1]"]
    for name in ("own", "standard"):
        assert built.page(name).xpath("//button")
        assert built.page(name).find_class("admonition")
    built = build(tmp_path, {"own.md": "# Own\n\nSee {cite}`doe`.\n"})
    assert "citation-no-entry" in built.log


def test_a_title_and_an_author_make_no_manuscript_of_an_ordinary_page(tmp_path):
    post = "---\ntitle: Release notes\nauthor: Jo Doe\ndate: 2026-01-02\n{}---\n\n# News\n\n<button/>\n"
    built = build(tmp_path, {"index.md": post.format("")})
    assert (built.status, built.log) == (0, "")
    assert built.page("index").xpath("//button")
    assert not built.page("index").find_class("cajcd-article")
    built = build(tmp_path, {"index.md": post.format("abstract: On frost.\n")})
    assert built.page("index").find_class("cajcd-article")


def test_a_table_may_have_several_notes(tmp_path):
    table = "表1 结果\n\n| a |\n|---|\n| 1 |\n\n注：均值。\n\n资料来源：年鉴。\n\n正文。\n\n说明：正文。\n"
    built = build(tmp_path, {"index.md": f"# 题名\n\n中图分类号：U457\n\n## 1 结果\n\n{table}"})
    assert built.texts("index", "cajcd-note") == ["注：均值。", "资料来源：年鉴。"]


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("**冻害**\n**预警**\n*方法*", "冻害预警方法"),
        ("冻害\n**预警**方法", "冻害预警方法"),
        ("**frost**\n**damage** zones", "frost damage zones"),
    ],
)
def test_a_wrapped_line_may_begin_or_end_in_bold(tmp_path, typed, printed):
    built = build(tmp_path, {"index.md": f"{brief()}\n{typed}\n"})
    assert built.page("index").xpath("string((//section//p)[last()])") == printed


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("<figure><img src='a.svg'><figcaption>图1 冻<u>深</u></figcaption></figure>", "图1 冻深"),
        ("<h3>冻<s>深</s></h3>", "冻深"),
        ("```{figure} a.svg\n:alt: 冻深\n\n\n\n```", ""),
        ("```{epigraph}\n<p>\n</p>\n```", ""),
    ],
)
def test_tags_within_tags_and_directives_with_nothing_in_them(tmp_path, typed, printed):
    built = build(tmp_path, {"index.md": f"{brief()}\n{typed}\n\n完。\n", "a.svg": SVG})
    (article,) = built.texts("index", "cajcd-article")
    after = article.partition("年会如期举行。")[2].replace("¶", "")
    assert (built.status, after.split()) == (0, [*printed.split(), "完。"])


def test_a_citation_in_a_caption_or_a_formula_leaves_both_whole(tmp_path):
    body = f"\n![](a.svg)\n\n图1 冻深[1]的变化\n\n浓度 $CO_2^{{[2]}}$。\n\n## 参考文献\n\n{LIST}"
    built = build(tmp_path, {"index.md": brief() + body, "a.svg": SVG})
    assert built.texts("index", "cajcd-caption") == ["图1 冻深[1]的变化"]
    assert built.page("index").xpath("//math/@alttext") == ["CO_2"]
    assert "mathjax" not in built.text("index.html").lower()


def test_a_caption_is_cut_at_its_own_second_label(tmp_path):
    body = (
        "\n![](a.svg)\n\n**图1** 与 Fig. 12 比较 `x`[1] Fig. 1 Compared\n\n## 参考文献\n\n" + LIST
    )
    built = build(tmp_path, {"index.md": brief() + body, "a.svg": SVG})
    assert built.texts("index", "cajcd-caption") == ["图1 与 Fig. 12 比较 x[1]", "Fig. 1 Compared"]


def test_a_list_that_the_front_matter_began_keeps_its_numbers(tmp_path):
    text = "# 题名\n\n1. 关键词：隧道；冻害\n2. 如期举行，代表们讨论了隧道冻害的成因，并参观了现场的监测装置和保温设施。\n"
    assert build(tmp_path, {"index.md": text}).page("index").xpath("//ol/@start") == ["2"]


def test_a_word_that_ends_in_the_character_for_table_or_figure_is_no_mention(tmp_path):
    floats = "表1 结果\n\n| a |\n|---|\n| 1 |\n\n![](a.svg)\n\n图1 冻深\n"
    words = "其中0代表无，代表1的是冻害。量表1、仪表1和地图1另存，列表1项。"
    text = f"{brief()}\n{words}\n\n结果见表1和图1。\n\n{floats}"
    built = build(tmp_path, {"index.md": text, "a.svg": SVG})
    assert built.texts("index", "cajcd-xref") == ["表1", "图1"]
    assert words in built.text("index.html")


def test_mentions_side_by_side_in_bold_leave_no_empty_markup(tmp_path):
    floats = "表1 结果\n\n| a |\n|---|\n| 1 |\n\n![](a.svg)\n\n图1 冻深\n"
    built = build(tmp_path, {"index.md": f"{brief()}\n**见图1表1。**\n\n{floats}", "a.svg": SVG})
    (paragraph,) = built.page("index").xpath("//p[.='见图1表1。']")
    assert [bold.text_content() for bold in paragraph.iter("strong")] == ["见", "图1", "表1", "。"]
