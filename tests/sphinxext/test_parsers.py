"""The build's parsers, alone and beside other extensions."""

from projects import CONF, build
from scaffold import JOURNAL, brief, issue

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
from cajcd.sphinxext.parsers import MarkdownParser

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
