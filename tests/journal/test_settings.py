from datetime import date

import pytest
from scaffold import JOURNAL, brief, issue, write

import cajcd
from cajcd.journal.imprint import imprint
from cajcd.journal.loading import find_journal, load_journal


def findings(folder):
    return [(f.rule, f.line, f.message) for f in cajcd.check(folder, lang="en")]


def test_a_journal_is_found_from_a_file_below_it(tmp_path):
    write(tmp_path, {"journal.toml": JOURNAL, "6/issue.toml": issue("a.md"), "6/a.md": brief()})
    journal = find_journal(tmp_path / "6/a.md")
    assert journal.settings.journal.title == "示例学报"
    assert journal.issue_of(tmp_path / "6/../6/a.md").label.zh == "2026年第6期"


def test_without_a_journal_the_defaults_hold(tmp_path):
    journal = find_journal(tmp_path / "a.md")
    assert (journal.exists, journal.settings.style.references) == (False, "2025")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "gbk", "utf-16"])
def test_settings_as_notepad_saves_them(tmp_path, encoding):
    clean = load_journal(write(tmp_path / "a", {"journal.toml": JOURNAL}))
    saved = JOURNAL.replace("\n", "\r\n").encode(encoding)
    assert load_journal(write(tmp_path / "b", {"journal.toml": saved})).settings == clean.settings


def test_quotation_marks_are_optional_where_the_meaning_is_plain(tmp_path):
    files = {
        "journal.toml": '[journal]\nissn = "ISSN 1234－5679"\n[style]\nreferences = 2015\n',
        "6/issue.toml": 'year = "2026"\nnumber = 6\ndate = "2026/12/15"\n',
    }
    journal = load_journal(write(tmp_path, files))
    assert journal.problems == ()
    assert (journal.settings.journal.issn, journal.settings.style.references) == (
        "1234-5679",
        "2015",
    )
    assert (journal.issues[0].number_code, journal.issues[0].date) == ("06", date(2026, 12, 15))


@pytest.mark.parametrize(
    ("text", "rule", "line", "says"),
    [
        ('[style]\n\n# note\nlabel = "colon"', "setting-unknown", 4, "Did you mean labels?"),
        ('\nissn = "1234-5679"', "setting-unknown", 2, "Put it under [journal]"),
        ("\n[styel]\nx = 1", "setting-unknown", 2, "Did you mean style?"),
        ('[style]\nreferences = "2020"', "setting-value", 2, '"2015", "2025"'),
        ('\nstyle.labels = "square"', "setting-value", 2, '"colon", "bracket"'),
        ('[journal]\nlanguages = ["zh", "English"]', "setting-value", 2, "two-letter codes"),
        ("[journal]\nlanguages = []", "setting-value", 2, "two-letter codes"),
        ("[journal]\nfounded = true", "setting-value", 2, "a whole number"),
        ('[journal]\ntitle = """a\nb"""\nemail = "editor"', "setting-value", 4, "editor@"),
        ('[journal]\nurl = "javascript:alert(1)"', "setting-value", 2, "https://"),
        ('[journal]\ndoi = "10.5555/{yaer}.{seq}"', "setting-value", 2, "a pattern"),
        ('[journal]\ndoi = "10.5555/{year}"', "setting-value", 2, "{seq} or {page}"),
        ('[journal]\ndoi = "10.5555/{issn}.{seq}"', "setting-missing", 1, "journal.issn"),
        ('[journal]\n\nissn = "1234-5678"', "issn-check-digit", 3, "9"),
        ("[journal]\ntitle = “示例学报”", "setting-syntax", 2, "ASCII"),
        ('[checks]\nclc_table = "C:\\data\\clc.tsv"', "setting-syntax", 2, "write /"),
        ('[checks]\nclc_table = "clc.tsv"', "unreadable-file", 2, "No such file"),
        ('[rules]\nkeyword-cuont = "off"', "rule-unknown", 2, "keyword-count"),
        ('[rules]\nkeyword-count = "no"', "setting-value", 2, '"off"'),
    ],
)
def test_a_bad_setting_gets_one_message_at_its_line(tmp_path, text, rule, line, says):
    [found] = findings(write(tmp_path, {"journal.toml": text}))
    assert found[:2] == (rule, line)
    assert says in found[2]


@pytest.mark.parametrize(
    ("name", "rule", "says"),
    [
        ("aa.md", "listed-file", "Did you mean a.md?"),
        ("A.md", "listed-file", "Did you mean a.md?"),
        ("a.md", "listed-twice", "issue.toml:6"),
        ("a.rst", "listed-file", "Rename it"),
        ("b.docx", "listed-file", "cajcd import"),
        ("../../outside.md", "listed-file", "outside the journal"),
    ],
)
def test_what_an_issue_lists_is_checked_at_its_own_line(tmp_path, name, rule, says):
    listing = f'year = 2026\nnumber = 6\n\n[[section]]\narticles = [\n"a.md", # ]\n"{name}",\n]\n'
    notice = "# 启事\n\n本刊迁址。\n"
    files = {"j/journal.toml": "", "j/6/issue.toml": listing, "j/6/a.md": notice, "j/6/b.docx": "x"}
    write(tmp_path, files | {"j/6/a.rst": "启事\n====\n", "outside.md": notice})
    [found] = findings(tmp_path / "j")
    assert found[:2] == (rule, 7)
    assert says in found[2]


@pytest.mark.parametrize("name", ["issue.md", "Index.md"])
def test_no_manuscript_takes_the_name_of_the_issues_own_output(tmp_path, name):
    write(tmp_path, {"journal.toml": "", "6/issue.toml": issue(name), f"6/{name}": brief()})
    assert [rule for rule, _, _ in findings(tmp_path)] == ["listed-file"]
    assert load_journal(tmp_path).issues[0].manuscripts == ()


@pytest.mark.parametrize(("text", "absent"), [("year = 2026", "number"), ("number = 6", "year")])
def test_an_issue_without_its_year_or_number_is_reported_and_left_out(tmp_path, text, absent):
    write(tmp_path, {"journal.toml": JOURNAL, "6/issue.toml": text})
    [(rule, _, message)] = findings(tmp_path)
    assert (rule, absent in message) == ("setting-missing", True)
    assert load_journal(tmp_path).issues == ()


def test_the_imprint_gives_what_is_set_in_the_usual_order(tmp_path):
    more = 'eissn = "2345-6787"\nsponsor = "示例大学"\nemail = "editor@example.org"\n'
    journal = load_journal(write(tmp_path, {"journal.toml": JOURNAL + more}))
    assert [(label.zh, value.plain) for label, value in imprint(journal)] == [
        ("刊名", "示例学报 / Journal of Examples"),
        ("刊期", "双月刊"),
        ("创刊", "1980年"),
        ("主办", "示例大学"),
        ("国际标准刊号", "ISSN 1234-5679"),
        ("网络版刊号", "ISSN 2345-6787"),
        ("国内统一刊号", "CN 11-5999/N"),
        ("电子邮件", "editor@example.org"),
    ]
