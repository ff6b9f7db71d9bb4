"""What a journal's build is spared changes nothing."""

import gc
import subprocess
import sys

from projects import CONF, build
from scaffold import JOURNAL, brief, issue, write

from cajcd.sphinxext import economy, extension
from cajcd.sphinxext.running import Runner

CODE = "```{highlight} c\n```\n\n```{code-block}\nint x;\n```\n"
LINKED = "启事\n====\n\n见 `本刊`_ 和 `无此目标`_。\n\n.. _本刊: https://example.org\n"
FILES = {
    "journal.toml": JOURNAL,
    "i/issue.toml": issue("a.md", "b.md", "c.rst"),
    "i/a.md": brief("(2026)06-0001-01", title="甲*x*") + CODE,
    "i/b.md": brief("(2026)06-0002-01", title="乙") + '\n甲<乙&"丙"@丁>戊。\n',
    "i/c.rst": LINKED,
}


def test_the_site_and_the_findings_are_the_same_without_it(tmp_path, monkeypatch):
    thresholds = gc.get_threshold()
    spared = build(tmp_path, FILES, html_theme="alabaster")
    assert gc.get_threshold() == thresholds
    assert economy._Quicken in spared.app.registry.get_transforms()
    assert "无此目标" in spared.log
    assert "甲&lt;乙&amp;&quot;丙&quot;&#64;丁&gt;戊" in spared.text("i/b.html")
    assert "highlight-c " in spared.text("i/a.html")
    monkeypatch.setattr(extension, "_PARTS", [n for n in extension._PARTS if n != "economy"])
    stock = build(tmp_path, out="stock", html_theme="alabaster")
    assert economy._Quicken not in stock.app.registry.get_transforms()
    assert (spared.files(), spared.log) == (stock.files(), stock.log)


def test_placing_alone_leaves_the_collector_as_it_was(tmp_path):
    thresholds = gc.get_threshold()
    placed = Runner(write(tmp_path, FILES), tmp_path / "_build", "en").place()
    assert (len(placed.issues), gc.get_threshold()) == (1, thresholds)


def test_sphinx_build_leaves_its_doctrees_unsearched_at_the_exit(tmp_path):
    probe = "import atexit, gc\natexit.register(lambda: print(gc.get_freeze_count() > 10_000))\n"
    write(tmp_path, FILES | {"conf.py": CONF + probe, "i/issue.toml": issue("a.md", "b.md")})
    command = [sys.executable, "-m", "sphinx", "-Q", "-b", "dummy", ".", "_build"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.stdout == "True\n", done.stderr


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
