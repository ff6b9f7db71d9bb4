"""The build's parsers, alone and beside other extensions."""

import pytest
from docutils.parsers.rst import directives
from docutils.parsers.rst.languages import get_language
from markdown_it.parser_inline import ParserInline
from projects import CONF, build
from scaffold import JOURNAL, brief, issue, write
from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace

import cajcd
from cajcd.doctree.parsing.dry_run import SPHINX_OPTIONS
from cajcd.journal.loading import load_journal
from cajcd.lint.repairs.draft import RepairDraft
from cajcd.manuscript.body.outline import Outline
from cajcd.markup.limits import REFUSED_DIRECTIVES
from cajcd.markup.names import DIRECTIVES, SPHINX_ROLES
from cajcd.source.files import Source

FILES = {
    "journal.toml": JOURNAL,
    "i/issue.toml": issue("a.md", "b.md"),
    "i/a.md": brief("(2026)06-0001-01"),
}


def test_one_parser_carries_nothing_from_a_manuscript_to_the_next(tmp_path):
    uses = "\n见[官网][site]和注[^n]。\n\n[^n]: {}\n"
    first = brief("(2026)06-0001-01") + uses.format("甲注") + "\n[site]: https://example.org/a\n"
    files = FILES | {"i/a.md": first, "i/b.md": brief("(2026)06-0002-01") + uses.format("乙注")}
    built = build(tmp_path, files)
    assert 'href="https://example.org/a"' in built.text("i/a.html")
    second = built.text("i/b.html")
    assert ("[官网][site]" in second, "乙注" in second, "甲注" in second) == (True, True, False)


NESTING = """
from sphinx.util.docutils import SphinxDirective, new_document
from cajcd.sphinxext.parsers.source_parsers import MarkdownParser

class Aside(SphinxDirective):
    def run(self):
        other = new_document("aside", self.state.document.settings)
        MarkdownParser().parse("插入的一段。", other)
        return other.children

def setup(app):
    app.add_directive("aside", Aside)
"""


def test_a_directive_may_parse_markdown_in_the_midst_of_a_manuscript(tmp_path):
    text = brief("(2026)06-0002-01") + "\n```{aside}\n```\n\n其后的一段。\n"
    built = build(tmp_path, FILES | {"conf.py": CONF + NESTING, "i/b.md": text})
    (article,) = built.texts("i/b", "cajcd-article")
    assert article.split()[-3:] == ["年会如期举行。", "插入的一段。", "其后的一段。"]


def test_markdown_is_tokenised_once(tmp_path, monkeypatch):
    parsed, parse = [], ParserInline.parse
    monkeypatch.setattr(
        ParserInline,
        "parse",
        lambda self, src, *rest: parsed.append(src) or parse(self, src, *rest),
    )
    body = "\n*一*\n\n```{note} *二*\n```\n\n```{table} *三*\n\n| *四* |\n|-|\n```\n"
    built = build(tmp_path, {"index.md": brief() + body})
    assert built.page("index").xpath("//em/text()") == [*"一二三四"]
    assert [src for src in parsed if src.startswith("*")] == ["*一*", "*二*", "*三*", "*四*"]
    parsed.clear()
    assert cajcd.check(tmp_path / "src/index.md") == []
    assert [src for src in parsed if src.startswith("*")] == ["*一*", "*二*", "*三*", "*四*"]


def test_the_build_prints_the_readers_citations_and_finds_none_itself(tmp_path, monkeypatch):
    monkeypatch.setattr(Outline, "cited", property(lambda self: [[] for _ in self.blocks]))
    body = "\n见\n文[1]和 {kbd}`a` ISSN 1234-5679。\n\n## 参考文献\n\n[1] 贾虚. 冻土[M]. 北京：示例出版社，2018.\n"
    built = build(tmp_path, {"index.md": brief() + body})
    assert built.texts("index", "cajcd-citation") == []
    assert built.texts("index", "cajcd-id") == ["G237.5"]


EXTENSION = """
from docutils import nodes
from docutils.parsers.rst import Directive

class Box(Directive):
    has_content = True
    def run(self):
        node = nodes.container()
        self.state.nested_parse(self.content, self.content_offset, node)
        return [node]

class Broken(Directive):
    def run(self):
        raise KeyError("lost")

def setup(app):
    app.add_directive("box", Box)
    app.add_directive("broken", Broken)
    app.add_role("chem", lambda name, raw, text, *rest: ([nodes.Text(text)], []))
    app.add_role("broken", lambda *rest: 1 / 0)
"""
REST = "年会简讯\n========\n\n甄示例\n\n中图分类号：G237.5　文献标志码：D\n\n1 会况\n------\n\n"


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("index.md", brief() + "\n```{broken}\n```\n", "KeyError: 'lost'"),
        ("index.md", brief() + "\n{broken}`x`\n", "ZeroDivisionError"),
        ("index.rst", REST + ".. broken::\n", "KeyError: 'lost'"),
        ("index.rst", REST + ":broken:`x`\n", "ZeroDivisionError"),
    ],
)
def test_a_directive_or_role_that_raises_is_a_finding(tmp_path, name, text, cause):
    built = build(tmp_path, {"conf.py": CONF + EXTENSION, name: text + "\n完。\n"})
    (line,) = (line for line in built.log.splitlines() if "markup-invalid" in line)
    assert f"{name}:{text.count(chr(10)) - text.count('```') // 2}: ERROR" in line
    assert cause in line
    assert (built.status, "完。" in built.text("index.html")) == (1, True)


BOXED = "\n见图1和图2，{chem}`H2O`。\n\n::::{box}\n:::{figure} a.svg\n甲\n:::\n::::\n\n```{figure} a.svg\n乙\n```\n"


def test_the_linter_learns_of_other_extensions_by_a_setting(tmp_path):
    files = {"journal.toml": JOURNAL, "a.md": brief() + BOXED, "page.md": "# 页\n" + BOXED}
    found = cajcd.check(write(tmp_path, files | {"a.svg": "<svg/>"}), lang="en")
    assert [(f.path[-4:], f.rule) for f in found] == [("a.md", "markup-invalid")] * 2
    assert "in roles, under [checks]" in found[0].message
    assert "in directives, under [checks]" in found[1].message
    write(
        tmp_path, {"journal.toml": JOURNAL + '[checks]\ndirectives = ["box"]\nroles = ["chem"]\n'}
    )
    assert cajcd.check(tmp_path) == []


def test_a_figure_in_another_extensions_directive_is_numbered(tmp_path):
    files = {"conf.py": CONF + EXTENSION, "index.md": brief() + BOXED, "a.svg": "<svg/>"}
    built = build(tmp_path, files)
    assert built.texts("index", "cajcd-caption") == ["图1 甲", "图2 乙"]
    assert (built.status, built.texts("index", "cajcd-xref")) == (0, ["图1", "图2"])


@pytest.mark.parametrize(
    ("name", "text", "part"),
    [
        (
            "index.md",
            brief() + "\n见图1。\n\n```{include} part.txt\n```\n",
            "## 2 甲\n\n![](a.svg)",
        ),
        (
            "index.rst",
            REST + "见图1。\n\n.. include:: part.txt\n",
            "2 甲\n------\n\n.. image:: a.svg",
        ),
    ],
)
def test_an_included_file_has_its_sections_and_figures(tmp_path, name, text, part):
    built = build(tmp_path, {name: text, "part.txt": part + "\n\n图1 乙\n", "a.svg": "<svg/>"})
    assert built.texts("index", "cajcd-number")[:3] == ["1", "2", "图1"]
    assert built.texts("index", "cajcd-xref") == ["图1"]


def test_a_file_may_include_itself(tmp_path):
    include = "\n```{include} part.txt\n```\n"
    write(tmp_path, {"a.md": brief() + include, "part.txt": "![](none.png)\n" + include})
    assert sorted(f.rule for f in cajcd.check(tmp_path)) == ["file-missing", "include-unchecked"]


def test_a_prolog_may_define_substitutions(tmp_path):
    write(tmp_path, {"journal.toml": JOURNAL, "a.rst": REST + "见 |刊名|。\n"})
    assert [finding.rule for finding in cajcd.check(tmp_path)] == ["markup-invalid"]
    assert (
        cajcd.check(write(tmp_path, {"conf.py": 'rst_epilog = ".. |刊名| replace:: 示例"'})) == []
    )


def test_mysts_own_extensions_and_sphinxs_numbering_still_apply(tmp_path):
    body = (
        "\n术语\n: 见 {{ issn }} 和 ~~旧~~ 式(2)。\n\n```{math}\na\n```\n\n$$b$$\n\n"
        "\\begin{align}\nc\n\\end{align}\n\n- [x] 甲\n\n{#p}\n![](a.svg){width=9px}\n\n图1 乙\n"
    )
    names = "amsmath attrs_block attrs_inline deflist fieldlist strikethrough substitution tasklist"
    built = build(
        tmp_path,
        {"index.md": brief() + body, "a.svg": "<svg/>"},
        myst_enable_extensions=names.split(),
        myst_substitutions={"issn": "ISSN 12345679"},
        math_number_all=True,
    )
    assert built.texts("index", "cajcd-equation") == ["a(1)", "b", "c(2)"]
    assert built.texts("index", "cajcd-id") == ["G237.5", "1234-5679"]
    assert built.texts("index", "cajcd-xref") == ["式(2)"]
    assert built.texts("index", "cajcd-caption") == ["图1 乙"]


def test_the_linter_knows_what_sphinx_offers(tmp_path):
    with docutils_namespace():
        app = Sphinx(tmp_path, None, tmp_path / "o", tmp_path / "c", "dummy", {"extensions": ["cajcd"]}, None, None)  # fmt: skip
        default = [app.registry.domains[name] for name in ("py", "std", "math")]
        offered = directives._directives | {n: None for d in default for n in d.directives}
        offered |= dict.fromkeys(get_language("en").directives.keys() - offered.keys())
        assert offered.keys() - REFUSED_DIRECTIVES - DIRECTIVES == {
            "restructuredtext-test-directive"
        }
        assert {name for domain in default for name in domain.roles} <= SPHINX_ROLES
        for name, options in SPHINX_OPTIONS.items():
            assert set(offered[name].option_spec) <= set(options.split())


NOTEBOOK = "---\nfile_format: mystnb\nkernelspec: {name: python3}\n---\n\n# Notes\n\n```{code-cell}\n1 + 1\n```\n"


@pytest.mark.parametrize("order", [["cajcd", "myst_nb"], ["myst_nb", "cajcd"]])
def test_myst_nb_keeps_its_notebooks_and_gets_no_manuscript(tmp_path, order):
    pytest.importorskip("myst_nb")
    conf = f'{CONF}extensions = {order}\nnb_execution_mode = "off"\n'
    conf += 'source_suffix = {".rst": "restructuredtext"}'  # earlier builds change the default
    files = {"index.md": brief() + "\nm^2^ <script>evil()</script>\n", "notes.md": NOTEBOOK}
    built = build(tmp_path, files | {"conf.py": conf})
    assert built.page("index").xpath("//p/sup/text()") == ["2"]
    assert not built.page("index").xpath("//script[contains(., 'evil')]")
    assert built.page("notes").find_class("cell_input")


OTHER_PARSER = """
from sphinx.parsers import Parser

class Other(Parser):
    supported = ("markdown",)
    def parse(self, text, document):
        raise AssertionError("it was given the manuscript")

def setup(app):
    app.add_source_parser(Other, override=True)
"""


def test_a_parser_that_cannot_be_guarded_is_refused(tmp_path, cajcd):
    done = cajcd("build", write(tmp_path, FILES | {"conf.py": CONF + OTHER_PARSER, "i/b.md": "文"}))
    assert done.returncode == 2
    assert "a.md would be parsed by" in done.stderr
    assert not (tmp_path / "_build/html").exists()


@pytest.mark.parametrize(
    ("conf", "count"),
    [
        ('extensions = ["cajcd"]', 2),
        ('extensions = ["cajcd", "sphinx.ext.todo"]\nrst_prolog = ""', 0),
    ],
)
def test_without_a_journal_conf_py_shows_whether_more_markup_may_exist(tmp_path, conf, count):
    write(tmp_path, {"conf.py": conf, "papers/a.rst": REST + ".. todo:: 文\n\n见 |p|。\n"})
    assert [finding.rule for finding in cajcd.check(tmp_path)] == ["markup-invalid"] * count


def test_the_linter_leaves_a_file_of_very_many_labels_to_the_build(tmp_path):
    for count, expected in ((2, {"markup-invalid"}), (1001, set())):
        found = cajcd.check(tmp_path / "a.md", text=brief() + "\n(a)=\n文\n" * count)
        assert {finding.rule for finding in found} == expected


TABLE = "| 甲 |\n|---|\n| 1 |"
PART = "![](a.svg)\n\n图1 略\n\n# 2 节\n\n```{figure} b.svg\n乙\n```\n"
# Each body, with ¶ for a blank line, and its floats' images and captions.
FLOATS = {
    "rst": {
        ".. |s| replace:: 乙¶.. image:: a.svg¶图1 甲 |s|\nFig. 1 A": [("a", "图1 甲 乙 Fig. 1 A")],
        "表1 甲¶.. csv-table::\n   :file: d.csv": [("", "表1 甲")],
        "表1 甲¶.. rst-class:: wide¶== ==\n1  2\n== ==": [("", "表1 甲")],
        "|i| |j|¶图1 甲¶.. |i| image:: a.svg\n.. |j| image:: b.svg": [("ab", "图1 甲")],
        '.. csv-table::¶   ".. image:: a.svg"¶文¶.. image:: a.svg¶图1 甲': [
            ("a", ""),
            ("a", "图1 甲"),
        ],
    },
    "md": {
        "表1 甲¶| |\n|-|": [("", "表1 甲")],
        f"表1 甲[^a]¶[^a]: 注¶{TABLE}": [("", "表1 甲[1]")],
        "```{list-table}\n* - ![](a.svg)\n* 文\n```¶![](a.svg)¶图1 甲": [("a", "图1 甲")],
        "```{include} part.txt\n:start-line: 4\n```¶![](a.svg)¶图2 甲": [
            ("b", "图1 乙"),
            ("a", "图2 甲"),
        ],
        "```{include} part.txt\n:end-before: 图1\n```¶图3 甲": [("a", "图3 甲")],
        "```{include} part.txt\n:start-after: 节\n```¶" * 2: [("b", "图1 乙"), ("b", "图2 乙")],
    },
}


@pytest.mark.parametrize(("suffix", "body"), [(s, body) for s in FLOATS for body in FLOATS[s]])
def test_a_caption_goes_to_its_own_float(tmp_path, suffix, body):
    text = (REST if suffix == "rst" else brief() + "\n") + body.replace("¶", "\n\n") + "\n"
    files = {"a.svg": "<svg/>", "b.svg": "<svg/>", "d.csv": "1,2", "part.txt": PART}
    page = build(tmp_path, files | {f"index.{suffix}": text}).page("index")
    assert [
        (
            "".join(source[-5] for source in node.xpath(".//img/@src")),
            " ".join(caption.text_content() for caption in node.find_class("cajcd-caption")),
        )
        for node in page.xpath("//section//figure | //section//table")
    ] == FLOATS[suffix][body]


def test_an_included_heading_takes_its_offset(tmp_path):
    text = brief() + "\n```{include} part.txt\n:heading-offset: 2\n```\n"
    page = build(tmp_path, {"index.md": text, "part.txt": "# 节\n"}).page("index")
    assert page.xpath("//section/h3/text()") == ["节"]


def test_a_label_before_a_typed_figure_names_the_figure(tmp_path):
    body = "\n见 {numref}`a`。\n\n(a)=\n<figure><img src='a.svg'><figcaption>甲</figcaption></figure>\n"
    built = build(tmp_path, {"index.md": brief() + body, "a.svg": "<svg/>"})
    assert built.texts("index", "cajcd-xref") == ["图1"]


def test_another_extensions_role_is_left_alone_by_repairs_and_in_an_included_file(tmp_path):
    text = brief() + "\n见{patent}`zl 2024 1 0999901.x`。\n\n```{include} part.txt\n```\n"
    files = {"journal.toml": JOURNAL + '[checks]\nroles = ["patent"]\n', "a.md": text}
    write(tmp_path, files | {"part.txt": "另见{patent}`甲`。\n"})
    source, journal = Source.read(tmp_path / "a.md"), load_journal(tmp_path)
    draft = RepairDraft(source, journal)
    for blocks in (draft.blocks, draft.article.outline.blocks):
        assert {mark.kind for block in blocks for mark in block.text.marks} == {"code"}
