"""Every way of typing a field gives the same article as the clean one, and no finding."""

from dataclasses import replace

import pytest
from papers import PARTS, SUMMARY, article, paper, rules

CLEAN = article(paper())
ID = "1234-5679(2026)02-0038-10"
CLC = "中图分类号：S156.4；S551+.7"
REST = f"　文献标志码：A　文章编号：{ID}"
UNITS = "1. 示例大学 农学院，北京 100193；2. 示例农业科学院，山东 东营 257000"
ENGLISH = ("title_en", "authors_en", "units_en", "abstract_en", "keywords_en")
FOOT = ("dates", "funds", "biography", "correspondence")


def each(part, *spellings):
    return [{part: spelling} for spelling in spellings]


def moved(names, to, separator="\n\n"):
    text = separator.join(PARTS[name] for name in names)
    return dict.fromkeys(names, "") | {to: f"{PARTS[to]}\n\n{text}".strip()}


def joined(*names, separator="\n"):
    return dict.fromkeys(names, "") | {names[0]: separator.join(PARTS[name] for name in names)}


LABELS = (
    "摘要:", "摘 要：", "摘　要　", "[摘要]", "［摘要］", "【摘要】", "〔摘 要〕", "[摘要］ ", "摘要 ", "摘要",
    "**摘要：**", "**摘要**：", "**摘要**", "**[摘要]** ", "## 摘要\n\n", "# 摘　要：\n\n", "**摘要**\n\n",
    "摘要：\n\n", "摘要：\n", "<sub>摘要：</sub>", "<sup>摘要</sup>：", "内容提要：", "内容摘要：", "提要：",
    "　　摘要：", "【摘要】：",
)  # fmt: skip
SAME = [
    *each("abstract", *(label + SUMMARY for label in LABELS)),
    *each(
        "abstract",
        f"<sub>摘要：{SUMMARY}</sub>",
        f"**摘要：{SUMMARY}**",
        f"摘要：{SUMMARY[:20]}\n{SUMMARY[20:45]}\n{SUMMARY[45:]}",
    ),
    *each(
        "keywords",
        "关 键 词：盐碱地;绿肥; 有机质",
        "关键字：盐碱地；绿肥；有机质。",
        "关键词：盐碱地 绿肥　有机质",
        "关键词盐碱地，绿肥,有机质",
        "[关键词] 盐碱地、绿肥、有机质",
        "关键词：盐碱地；绿\n肥；\n有机质；",
        "## 关键词\n\n盐碱地；绿肥；有机质",
        "## 关键词\n\n- 盐碱地\n- 绿肥\n- 有机质",
    ),
    *each(
        "keywords_en",
        "Key words: saline soil; green manure; organic matter.",
        "KEY WORDS saline soil, green manure, organic matter",
        "**Key Words**：saline soil；green manure；organic matter",
        "英文关键词：saline soil; green\nmanure; organic matter",
    ),
    {"abstract_en": PARTS["abstract_en"].replace("Abstract:", "ABSTRACT")},
    {"abstract_en": PARTS["abstract_en"].replace("Abstract: ", "## Abstract\n\n")},
    *each(
        "numbers",
        *(label + CLC[5:] + REST for label in ("分类号", "中图法分类号", "中国分类号")),
        f"{CLC}文献标识码：A文章编号：{ID}",
        f"文章编号：{ID}文献标识码：A{CLC}",
        f"【中图分类号】S156.4;S551+.7【文献标识码】A【文章编号】{ID}",
        f"中图分类号 S156.4 S551+.7 文献标识码 A 文章编号 {ID}",
        f"**中图分类号：**S156.4,S551^+^.7 **文献标识码：**A **文章编号：**{ID}",
        f"{CLC}\n文献标志码：A\n文章编号：{ID}",
        f"{CLC}\n\n文献标志码：\n\nA\n\n文章编号：{ID}",
        f"中图分类号：Ｓ156．4/S 551<sup>+</sup>. 7{REST}",
        rf"中图分类号： $\mathrm {{ S }} 1 5 6 . 4$ ； $\mathrm {{ S 5 5 1 }} ^ {{ + }} . 7${REST}",
        *(
            f"{CLC}　文献标志码：A　文章编号：{number}"
            for number in (
                "1234－5679（2026）02－0038－10",
                "1234—5679(2026）02–0038⁃10",
                "1234 - 5679 (2026) 02 - 0038 - 10",
                "１２３４-５６７９(２０２６)０２-００３８-１０",
                f"{ID}(0038~0047)",
                r"$1 2 3 4 - 5 6 7 9 \left( 2 0 2 6 \right) 0 2 - 0 0 3 8 - 1 0$",
            )
        ),
    ),
    {name: PARTS[name][:2] + PARTS[name][2:].replace(" ", "\u00a0") for name in ENGLISH},
    joined("keywords", "numbers", separator=""),
    joined("numbers", "doi", separator=""),
    *each("doi", "doi:10.5555/example.2026.7", "DOI 10.5555/example.2026.7"),
    {"doi": "DOI: <https://doi.org/10.5555/example.2026.7>"},
    {"title": f"{PARTS['doi']}\n\n{PARTS['title']}", "doi": ""},
    {"title": f"文章编号：{ID}\n\n{PARTS['title']}", "numbers": f"{CLC}　文献标志码：A"},
    moved(ENGLISH, "tail"),
    moved(ENGLISH, "tail") | {"tail": "\n\n".join(PARTS[n].lstrip("# ") for n in ENGLISH)},
    moved(FOOT, "tail"),
    moved(FOOT, "tail", "\n"),
    moved(FOOT, "body"),
    moved((*FOOT, *ENGLISH), "tail"),
    moved((*ENGLISH, *FOOT), "body"),
    {"dates": "", "list": f"{PARTS['list']}\n（{PARTS['dates']}）"},
    {"funds": "", "title": PARTS["title"] + "[^a]", "tail": f"[^a]: {PARTS['funds']}"},
    *each("title", *(PARTS["title"] + mark for mark in ("*", "\\*", "^\\*^", "<sup>*</sup>"))),
    *each("title", PARTS["title"][2:], f"**{PARTS['title'][2:]}**", f"题名：{PARTS['title'][2:]}"),
    *each(
        "authors",
        "甄示例¹,²，曾虚¹，欧阳拟作²*",
        "甄示例<sup>1，2</sup>，曾虚<sup>1</sup>，欧阳拟作<sup>2*</sup>",
        "甄示例$^{1,2}$，曾虚$^1$，欧阳拟作$^{2,*}$",
        "甄示例1,2 曾虚1 欧阳拟作2†",
        "甄示例1，2、曾　虚1、欧阳拟作*2",
        "甄示例^1,2^　曾 虚^1^　欧阳 拟作^2^",
        "甄示例①②，曾虚①，欧阳拟作②（通信作者）",
        "**甄示例^1,2^，\n曾虚^1^，欧阳拟作^2^**",
        "作者：甄示例^1,2^，曾虚^1^，欧阳拟作^2^",
        "## 甄示例^1,2^，曾虚^1^，欧阳拟作^2^",
    ),
    *each(
        "authors_en",
        "Zhen Shi-li^1,2^, Zeng Xu^1^ and Ouyang Ni-Zuo^2^",
        "Shili Zhen^a,b^, Xu Zeng^a^, Nizuo Ou-yang^b^",
        "Zhen Shili Zeng Xu Ouyang Nizuo",
    ),
    *each(
        "units",
        f"({UNITS})",
        UNITS,
        "1. 示例大学 农学院，北京 100193\n2. 示例农业科学院，山东 东营 257000",
        "1 示例大学 农学院, 北京市, 100193\n\n2 示例农业科学院, 山东省东营市, 257000",
        "^1^示例大学 农学院 北京100193 ^2^示例农业科学院 山东东营257000",
        "1（示例大学 农学院，北京 100193）\n\n2（示例农业科学院，山东 东营 257000）",
        "(1.示例大学 农学院，北京 100193)(2.示例农业科学院，山东 东营 257000)",
        "（1）示例大学 农学院，北京 100193；（2）示例农业科学院，山东 东营 257000",
        "（1. 示例大学 农学院，北京\n100193；2. 示例农业\n科学院，山东 东营 ２５７０００）",
        f"作者单位：{UNITS}",
        f"{UNITS}。",
    ),
    {"units": "", "tail": f"（作者单位：{UNITS}）"},
    joined("authors", "units", separator=""),
    joined("authors_en", "units_en", separator=" "),
    joined("authors", "units", "abstract", "keywords", "numbers", "doi") | joined(*ENGLISH[1:], *FOOT),
    joined(*list(PARTS)[:16]),
    *each(
        "dates",
        "收稿日期：2026年1月2日　修订日期：2026.2.3",
        "收稿日期:2026/1/2,修回日期:20260203",
        "(收稿日期 2026-01-02)\n\n(修回日期 2026－02－03)",
        "Received 2 January 2026; revised Feb. 3, 2026",
    ),
    *each(
        "funds",
        "\\* 基金项目：国家自然科学基金资助项目（32999901），示例省科技计划项目（2025-NY-017）。",
        "[基金项目] 国家自然科学基金资助项目 (32999901); 示例省科技计划项目(2025-NY-017)",
    ),
    *each(
        "biography",
        *(PARTS["biography"].replace("(1980-)", born) for born in ("（1980—）", "(1980～)", "(1980- )")),
        "## 作者简介\n\n甄示例 (1980-), 女, 山东东营人, 教授, 主要从事土壤改良研究.",
    ),
    *each(
        "correspondence",
        "通讯作者：欧阳拟作, E-mail: ouyang@example.org",
        "\\*通讯联系人：欧阳拟作，E-mail: ouyang@example.org",
    ),
    *each(
        "heading",
        "参考文献", "**参考文献**", "参考文献：", "[参考文献]", "# 参 考 文 献", "## 参考文献(References)",
        "## References", "## 3 参考文献", "【参考文献】",
    ),
    joined("heading", "list") | {"heading": f"参考文献：\n{PARTS['list']}"},
]  # fmt: skip


def test_the_clean_manuscript_has_no_finding_at_either_stage():
    assert rules(paper()) == rules(paper(), "production") == []


@pytest.mark.parametrize("changes", SAME, ids=range(len(SAME)))
def test_a_spelling_reads_as_the_clean_form(changes):
    found = article(paper(**changes))
    assert vars(found) == vars(found) | {k: v for k, v in vars(CLEAN).items() if k in COMPARED}
    assert len(found.bibliography.entries) == 2
    assert rules(paper(**changes), "production") == []


COMPARED = [name for name, field in CLEAN.__dataclass_fields__.items() if field.compare]


@pytest.mark.parametrize(
    ("typed", "numbers"),
    [
        ("F294,F061.2", ["F294", "F061.2"]),
        ("TP311 G350", ["TP311", "G350"]),
        ("X21/TP79", ["X21", "TP79"]),
        ("D73/77", ["D73/77"]),
        ("TQ330.1^+^4", ["TQ330.1+4"]),
        ("R-05；DF13", ["R-05", "DF13"]),
        ("B849:C91", ["B849:C91"]),
        ("G203DOI:10.5555/x", ["G203"]),
        (r"$\mathrm { T G } 1 4 6 . 1 ^ { + } 5$", ["TG146.1+5"]),
        (r"$S 7 2 2 . 3 \substack { + 6 }$", ["S722.3+6"]),
    ],
)
def test_class_numbers(typed, numbers):
    text = paper(numbers=f"分类号：{typed}", doi="")
    assert [str(number) for number in article(text).clc] == numbers
    assert rules(text) == []


@pytest.mark.parametrize("x", "XxⅩ")
def test_the_check_character_of_an_article_number(x):
    found = article(paper(numbers=f"文章编号：1234-561{x}(2026)02-0038-10"))
    assert str(found.article_id) == "1234-561X(2026)02-0038-10"


@pytest.mark.parametrize(
    "title",
    ["# 绿肥还田——以东营为例", "# 绿肥还田*\n\n——以东营为例", "# 绿肥还田\n\n## 以东营为例"],
)
def test_a_subtitle(title):
    found = article(paper(title=title))
    assert (found.title, found.subtitle, found.authors) == ("绿肥还田", "以东营为例", CLEAN.authors)


def test_titles_and_abstracts_keep_their_markup():
    found = article(
        paper(title="# *Vicia* 与 CO~2~ 的 $x^2$ 及 A*", abstract="摘要：m^2^ 与 **v**")
    )
    assert [mark.kind for mark in found.title.marks] == ["em", "sub", "math"]
    assert found.title.plain.endswith("A*")
    assert [mark.kind for mark in found.abstract[0].marks] == ["sup", "strong"]


@pytest.mark.parametrize("separator", ["\n\n", "\n"])
def test_an_abstract_of_several_paragraphs(separator):
    typed = f"摘要：[目的] {SUMMARY}\n\n**[方法]** 田间试验。\n\n[结论] 有效。{separator}"
    text = paper(abstract=typed + PARTS["keywords"], keywords="")
    assert article(text).abstract == (f"[目的] {SUMMARY}", "[方法] 田间试验。", "[结论] 有效。")
    assert (article(text).notes, rules(text)) == ((), [])


def test_a_comma_belongs_to_its_keyword_where_semicolons_separate():
    found = article(paper(keywords="关键词：2,4-D；盐，碱；*Vicia* L."))
    assert found.keywords == ("2,4-D", "盐，碱", "Vicia L.")


def test_foreign_and_minority_names_are_left_alone():
    english = ["Dilnur Abliz", "Wulanna", "CHAN Tai-man", "Ann van Dyke"]
    text = paper(
        authors="迪丽努尔·阿布力孜，乌兰娜，陈大文，Ann van Dyke",
        authors_en=", ".join(english),
        units="（示例大学，北京 100193）",
        units_en="(Example University, Beijing 100193, China)",
        biography="作者简介：乌兰娜(1968-)，女(蒙古族)，博士；陈大文(1970-)，男。",
        correspondence="",
    )
    found = article(text)
    assert [author.name_en for author in found.authors] == english
    assert [person[:4] for person in found.biographies] == [
        ("乌兰娜", 1968, "女", "蒙古族"),
        ("陈大文", 1970, "男", None),
    ]
    assert rules(text) == []


@pytest.mark.parametrize("typed", ["LÜ Xi'an", "Lv Xi-an", "Xian LYU", "Lǚ Xī'ān"])
def test_pinyin_is_put_in_the_house_form(typed):
    (author,) = article(f"# 题名\n\n吕西安\n\n# The title\n\n{typed}\n\nAbstract: Salt.").authors
    assert (author.name_en, author.name_in("en", "hyphenated")) == ("LYU Xi'an", "LYU Xi-an")


@pytest.mark.parametrize("typed", ["（示例大学，北京 100193", "示例大学，北京 100193）"])
def test_half_a_pair_of_brackets_is_no_part_of_a_units_name(typed):
    (unit,) = article(f"# 题名\n\n甄示例\n\n作者单位：{typed}\n").affiliations
    assert (unit.name, unit.postcode) == ("示例大学", "100193")


@pytest.mark.parametrize(
    ("part", "note"),
    [
        ("numbers", "引用格式：甄示例. 绿肥还田[J]. 示例学报, 2026, 47(2): 38-47."),
        ("keywords", "JEL分类号：Q15"),
        ("dates", "责任编辑：贾虚"),
    ],
)
def test_a_note_may_share_the_line_of_a_field(part, note):
    text = paper(**{part: f"{PARTS[part]}　{note}"})
    assert (article(text).notes, rules(text)) == ((note,), [])
    assert replace(article(text), notes=()) == CLEAN


@pytest.mark.parametrize(
    "line", ["盐碱地是重要的后备耕地，其改良一直受到重视。", "Green manure improves saline soil"]
)
def test_keywords_do_not_run_on_into_prose_or_the_other_language(line):
    found = article(f"# 题名\n\n摘要：{SUMMARY}\n\n{PARTS['keywords']}\n{line}\n")
    assert found.keywords == CLEAN.keywords


def test_a_wrapped_list_of_authors_may_go_on_with_a_foreign_name():
    found = article(
        f"# 题名\n\n甄示例，曾虚，\nAnn Doe\n\n（示例大学，北京 100193）\n\n摘要：{SUMMARY}\n"
    )
    assert [author.name for author in found.authors] == ["甄示例", "曾虚", "Ann Doe"]
    assert [unit.name for unit in found.affiliations] == ["示例大学"]


@pytest.mark.parametrize("line", ["研究论文", "示例大学农学院，北京 100193"])
def test_a_line_above_the_heading_is_not_the_title(line):
    found = article(paper(title=f"{line}\n\n{PARTS['title']}"))
    assert (found.title, found.subtitle, found.authors) == (CLEAN.title, None, CLEAN.authors)


@pytest.mark.parametrize(
    ("typed", "title"),
    [
        ("绿肥还田$^{*}$", "绿肥还田"),
        ("绿肥还田$^\\dagger$", "绿肥还田"),
        ("绿肥与$x^*$", "绿肥与x^*"),
    ],
)
def test_a_formula_that_ends_a_title_is_dropped_only_if_it_is_a_notes_mark(typed, title):
    assert article(paper(title=f"# {typed}")).title.plain == title
