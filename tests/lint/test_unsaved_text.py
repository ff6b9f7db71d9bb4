"""Checking text that is not on disk, as if it were at a path."""

import json

import pytest
from scaffold import JOURNAL, brief, issue, write

import cajcd

SAVED = {
    "journal.toml": JOURNAL,
    "i/issue.toml": issue("a.md", "b.md"),
    "i/a.md": brief("(2026)06-0001-03"),
    "i/a.svg": "<svg/>",
}
TEXT = brief("(2026)06-0002-01") + "\n![](a.svg)\n\n![](b.svg)\n"


@pytest.mark.parametrize("on_disk", [{}, {"i/b.md": brief("(2026)06-0003-01")}])
def test_it_gives_what_the_saved_file_would(tmp_path, on_disk):
    path = write(tmp_path, SAVED | on_disk) / "i/b.md"
    found = cajcd.check(path, text="\ufeff" + TEXT.replace("\n", "\r\n"))
    assert [(f.rule, f.severity) for f in found] == [
        ("page-overlap", "error"),
        ("file-missing", "error"),
    ]
    assert path.exists() == bool(on_disk)
    assert found == cajcd.check(write(tmp_path, {"i/b.md": TEXT}) / "i/b.md")


def test_the_ending_chooses_the_language(tmp_path):
    found = {
        name: cajcd.check(tmp_path / name, text="见:issn:`1234-5679`") for name in ("a.rst", "a.md")
    }
    assert ([f.rule for f in found["a.rst"]], found["a.md"]) == (["role-spacing"], [])


def test_empty_and_excluded_text(tmp_path):
    write(tmp_path, {"journal.toml": '[checks]\nexclude = ["drafts"]\n'})
    assert [f.rule for f in cajcd.check(tmp_path / "a.md", text="")] == ["unreadable-file"]
    assert cajcd.check(tmp_path / "drafts/a.md", text="ISSN 1234-5678") == []


def test_the_command_takes_standard_input(tmp_path, cajcd):
    check = ("check", "--stdin-filename", "i/b.md", "--format", "json")
    done = cajcd(*check, stdin=TEXT, cwd=write(tmp_path, SAVED))
    assert done.returncode == 1
    assert [(f["path"], f["rule"]) for f in json.loads(done.stdout)][1:] == [
        ("i/b.md", "file-missing")
    ]
    for more in ("--fix", "i/a.md"):
        done = cajcd(*check, more, stdin=TEXT, cwd=tmp_path)
        assert (done.returncode, "only checks standard input" in done.stderr) == (2, True)
