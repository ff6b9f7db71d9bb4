"""What a journal's build is spared changes nothing."""

import gc

from docutils import nodes
from docutils.core import publish_doctree
from projects import build
from scaffold import JOURNAL, brief, issue

from cajcd.sphinxext import economy, extension

CODE = "```{highlight} c\n```\n\n```{code-block}\nint x;\n```\n"
LINKED = "启事\n====\n\n见 `本刊`_ 和 `无此目标`_。\n\n.. _本刊: https://example.org\n"
FILES = {
    "journal.toml": JOURNAL,
    "i/issue.toml": issue("a.md", "b.md", "c.rst"),
    "i/a.md": brief("(2026)06-0001-01", title="甲*x*") + CODE,
    "i/b.md": brief("(2026)06-0002-01", title="乙"),
    "i/c.rst": LINKED,
}


def test_the_site_and_the_findings_are_the_same_without_it(tmp_path, monkeypatch):
    thresholds = gc.get_threshold()
    spared = build(tmp_path, FILES, html_theme="alabaster")
    assert gc.get_threshold() == thresholds
    assert economy._Quicken in spared.app.registry.get_transforms()
    assert "无此目标" in spared.log
    assert "highlight-c " in spared.text("i/a.html")
    monkeypatch.setattr(extension, "_PARTS", [n for n in extension._PARTS if n != "economy"])
    stock = build(tmp_path, out="stock", html_theme="alabaster")
    assert economy._Quicken not in stock.app.registry.get_transforms()
    assert (spared.files(), spared.log) == (stock.files(), stock.log)


def test_a_search_sees_changes_on_its_way_as_that_of_docutils_does():
    def met(kind):
        tree, seen = publish_doctree("a *b* **c** *d* *e*\n\n- *f*"), []
        tree.__class__ = kind
        for node in tree.findall(nodes.emphasis):
            seen.append(node.astext())
            if seen[-1] == "b":
                node += nodes.emphasis("", "new")
            elif seen[-1] == "d":
                node.parent.remove(node)
        return seen

    assert met(economy.document) == met(nodes.document) == ["b", "new", "d", "e", "f"]
