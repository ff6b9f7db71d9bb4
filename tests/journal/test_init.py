import json
import re

import pytest

from cajcd.journal.loading import load_journal


@pytest.mark.parametrize("language", ["zh", "en"])
def test_a_new_journal_checks_clean_under_its_own_name(cajcd, tmp_path, language):
    folder = tmp_path / "我的 期刊"
    title = '引号"与\\斜线学报'
    assert (
        cajcd(
            "init", folder, "--title", title, "--issn", "2049 3630", "--lang", language
        ).returncode
        == 0
    )
    about = load_journal(folder).settings.journal
    assert (about.title, about.issn) == (title, "2049-3630")
    assert json.loads(cajcd("check", folder, "--format", "json").stdout) == []


def test_a_commented_setting_shows_its_true_default(cajcd, tmp_path):
    cajcd("init", tmp_path)
    before = load_journal(tmp_path).settings
    path = tmp_path / "journal.toml"
    text, count = re.subn(r"(?m)^# (\w+ = \S.*)$", r"\1", path.read_text("utf-8"))
    path.write_text(text, "utf-8")
    after = load_journal(tmp_path)
    assert count > 20
    assert (after.problems, after.settings) == ((), before)


def test_a_new_journal_builds_all_three_outputs(cajcd, tmp_path):
    folder = tmp_path / "我的 期刊"
    cajcd("init", folder)
    done = cajcd("build", folder, "--strict")
    assert done.returncode == 0, done.stderr
    [issue] = load_journal(folder).issues
    for name in (
        "html/index.html",
        f"html/{issue.name}/template.html",
        f"pdf/{issue.name}/template.pdf",
        f"pdf/{issue.name}/issue.pdf",
        f"xml/{issue.name}/jats/template.xml",
        f"xml/{issue.name}/crossref.xml",
        f"xml/{issue.name}/doaj.xml",
    ):
        assert (folder / "_build" / name).stat().st_size > 500


def test_nothing_is_overwritten(cajcd, tmp_path):
    (tmp_path / ".gitignore").write_text("mine", "utf-8")
    assert "Kept as it was" in cajcd("init", tmp_path).stdout
    assert (tmp_path / ".gitignore").read_text("utf-8") == "mine"
    before = (tmp_path / "journal.toml").read_bytes()
    again = cajcd("init", tmp_path, "--title", "另一种")
    assert (again.returncode, (tmp_path / "journal.toml").read_bytes()) == (2, before)


def test_a_wrong_issn_starts_nothing(cajcd, tmp_path):
    done = cajcd("init", tmp_path / "j", "--issn", "1234-5678")
    assert (done.returncode, (tmp_path / "j").exists()) == (2, False)
    assert "1234-5678" in done.stderr
