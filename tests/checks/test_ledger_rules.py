"""Manuscripts against the ledger."""

import json

import pytest
from scaffold import JOURNAL, brief, issue, write

import cajcd
from cajcd.checks.ledger import check_ledger
from cajcd.journal.ledger.publishing import publish
from cajcd.journal.ledger.records import HEADER
from cajcd.journal.loading import load_journal
from cajcd.journal.pagination import PageRange, paginate_journal
from cajcd.source.files import Source
from cajcd.source.language import CajcdError

BASE = "CRN 999900011--2012AA123456"
FIRST, SECOND = brief("(2026)06-0501-06", title="甲"), brief("(2026)06-0507-02", title="乙")


def findings(folder):
    ours = ("ledger", "published", "crn")
    return [f for f in cajcd.check(folder, lang="en") if f.rule.startswith(ours)]


def placed(folder, pages=None):
    journal = load_journal(folder)
    articles = {path: cajcd.read(path) for path in journal.issues[0].manuscripts}
    paginate = pages and (lambda *_: dict(zip(articles, pages, strict=True)))
    return journal, paginate_journal(journal, articles, paginate), articles


def published(folder, pages=None):
    journal, issues, _ = placed(folder, pages)
    return publish(journal, issues[0])


@pytest.fixture
def journal(tmp_path):
    files = {"6/issue.toml": issue("a.md", "b.md"), "6/a.md": FIRST, "6/b.md": SECOND}
    assert len(published(write(tmp_path, {"journal.toml": JOURNAL, **files}))) == 2
    return tmp_path


def test_publishing_again_adds_only_what_is_new(journal):
    assert (findings(journal), published(journal)) == ([], [])
    more = {"6/issue.toml": issue("a.md", "b.md", "c.md"), "6/c.md": brief("(2026)06-0509-01")}
    assert [record.manuscript for record in published(write(journal, more))] == ["6/c.md"]


def test_a_moved_article_is_named_with_the_distance(journal):
    write(journal, {"6/b.md": SECOND.replace("0507-02", "0509-01")})
    (found,) = findings(journal)
    assert (found.rule, found.path[-4:], found.line) == ("published-moved", "b.md", 5)
    assert "it begins 2 pages later and it is 1 page shorter" in found.message
    with pytest.raises(CajcdError):
        published(journal)


def test_a_new_order_changes_the_dois_that_count_articles(journal):
    write(journal, {"6/issue.toml": issue("b.md", "a.md")})
    assert [found.rule for found in findings(journal)] == ["published-doi"] * 2


def test_an_article_may_not_vanish_nor_hand_on_its_numbers(journal):
    (journal / "6/b.md").unlink()
    write(journal, {"6/issue.toml": issue("a.md", "c.md"), "6/c.md": SECOND.replace("乙", "丙")})
    rules = sorted(found.rule for found in findings(journal))
    assert rules == ["published-missing", "published-taken", "published-taken"]


def test_a_manuscript_may_be_renamed_or_its_title_corrected(journal):
    (journal / "6/b.md").rename(journal / "6/c.md")
    write(journal, {"6/issue.toml": issue("a.md", "c.md"), "6/a.md": FIRST.replace("甲", "丁")})
    assert (findings(journal), published(journal)) == ([], [])


def test_checking_one_manuscript_misses_none_of_the_others(journal):
    assert findings(journal / "6/a.md") == []


def test_a_doi_may_come_later(tmp_path):
    no_doi = JOURNAL[: JOURNAL.index("doi")]
    write(tmp_path, {"journal.toml": no_doi, "6/issue.toml": issue("a.md"), "6/a.md": FIRST})
    assert published(tmp_path)[0].doi is None
    write(tmp_path, {"journal.toml": JOURNAL})
    assert str(published(tmp_path)[0].doi).endswith("2026.06.001")
    assert findings(tmp_path) == []


def test_a_typeset_issue_is_held_to_its_pages_once_they_are_known(tmp_path):
    files = {"6/issue.toml": issue("a.md", more='pages = "typeset"'), "6/a.md": brief()}
    published(write(tmp_path, {"journal.toml": JOURNAL, **files}), [PageRange(1, 4)])
    assert findings(tmp_path) == []
    journal, issues, articles = placed(tmp_path, [PageRange(1, 5)])
    sources = {path: Source.read(path) for path in articles}
    ((_, _, problem),) = check_ledger(journal, issues, sources, articles)
    assert "篇幅多了 1 页" in problem.message.zh


@pytest.mark.parametrize(
    ("prose", "rule"),
    [
        (f"{BASE}/01（CRN 491--2026-000001）", None),
        (f"{BASE}/001、CRN 491--2026-000009", None),
        (f"{BASE}/001（CRN 491--2026-000009）", "ledger-mismatch"),
        ("{crn}`491--2026-000001`，基层编号为 {crn}`400005994--7`", "ledger-mismatch"),
        (f"{BASE}/001+400005353", "ledger-mismatch"),
        (f"{BASE}/003", "crn-restricted"),
        (f"{BASE}/003+03", "crn-restricted"),
        ("CRN 491--2026-000002", "crn-restricted"),
        (f"[1]\n\n## 参考文献\n\n[1] 甄示例. 报告: {BASE}/003[R]. 2020", "crn-restricted"),
        (f"{BASE}/004", "ledger-unminted"),
        (f"{BASE}/002", "ledger-unrecorded"),
        ("CRN 400005994--2012AA123456/004", None),
        ("{gov-resource}`13100/000001` {gov-resource}`13200/000002`", None),
        ("{gov-resource}`13100/000002`", "ledger-unminted"),
    ],
)
def test_a_cited_number_is_held_to_the_ledger(tmp_path, prose, rule):
    records = [
        {"record": "report", "number": f"{BASE}/001+400005994/01"},
        {"record": "report", "number": f"{BASE}/003+03"},
        {"record": "pairing", "number": f"{BASE}/001", "department_number": "491--2026-000001"},
        {"record": "pairing", "number": f"{BASE}/003", "department_number": "491--2026-000002"},
        {"record": "resource", "identifier": "13100/000001"},
    ]
    ledger = "\n".join([HEADER, *map(json.dumps, records)])
    write(tmp_path, {"journal.toml": JOURNAL, "ledger.jsonl": ledger, "a.md": f"见 {prose}。"})
    assert [found.rule for found in findings(tmp_path)] == ([rule] if rule else [])
