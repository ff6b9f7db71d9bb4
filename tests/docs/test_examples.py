"""The manual's Python, settings and manuscripts."""

import pytest
from manual import ROOT, examples
from projects import build
from scaffold import JOURNAL, brief, write

import cajcd

BIB = (
    "@book{zhen, author={甄示例}, title={冻土学}, address={北京}, publisher={示例社}, year={2020}}"
)


@pytest.mark.parametrize("example", examples("python"), ids=str)
def test_python_runs(example, tmp_path, monkeypatch):
    if example.text.startswith("# conf.py"):
        files = {"conf.py": example.text, "index.rst": "Home\n====\n\n:issn:`12345679`\n"}
        built = build(tmp_path, files)
        assert (built.status, built.log) == (0, "")
        assert built.texts("index", "cajcd-id") == ["1234-5679"]
    else:
        monkeypatch.chdir(ROOT)
        exec(compile(example.text, str(example), "exec"), {})


@pytest.mark.parametrize("example", examples("toml"), ids=str)
def test_settings_are_valid(example, tmp_path):
    is_issue = example.text.startswith(("# issue.toml", "[[section]]"))
    issue = 'year = 2026\nnumber = "6"\ndate = 2026-12-15\n'
    named = ("fonts/a.ttf", "print/house.typ", "6/print/whole-issue.pdf", "6/print/0401.pdf")
    listed = '[[section]]\narticles = ["rain-gardens.md"]\n' * ("[[section]]" not in example.text)
    files = {
        "journal.toml": JOURNAL if is_issue else example.text,
        "6/issue.toml": issue + example.text * is_issue + listed,
        "6/rain-gardens.md": brief(),
        "6/来稿.md": brief(),
    }
    findings = cajcd.check(write(tmp_path, files | dict.fromkeys(named, "")), lang="en")
    assert [f.message for f in findings if f.path.endswith(".toml")] == []


def is_manuscript(example):
    """Whether it is one, or part of one, and not a CI file."""
    return example.language != "yaml" or example.text.startswith("---")


@pytest.mark.parametrize(
    "example", list(filter(is_manuscript, examples("markdown", "md", "rst", "yaml"))), ids=str
)
def test_manuscripts_have_no_finding_but_for_what_an_excerpt_leaves_out(example, tmp_path):
    name = "paper.rst" if example.language == "rst" else "paper.md"
    write(tmp_path, {name: example.text, "works.bib": BIB, "soil.bib": BIB})
    findings = cajcd.check(tmp_path / name, lang="en")
    if not example.text.startswith("# "):
        findings = [f for f in findings if not (f.rule.endswith("-missing") and "CAJ" in f.clause)]
    assert [(f.rule, f.message) for f in findings] == []
