from pathlib import Path

import pytest
from scaffold import JOURNAL, brief, issue, write

import cajcd

NOTICE = "# 启事\n\n本刊迁址。\n"


def journal(folder, *texts, more=""):
    names = [f"{letter}.md" for letter in "abcd"[: len(texts)]]
    files = {f"6/{name}": text for name, text in zip(names, texts, strict=True)}
    return write(
        folder, files | {"journal.toml": JOURNAL, "6/issue.toml": issue(*names, more=more)}
    )


def found(path):
    return [(Path(f.path).name, f.rule) for f in cajcd.check(path, lang="en")]


@pytest.mark.parametrize(
    ("pages", "expected"),
    [
        (["0501-06", "0507-02"], []),
        (["0501-06", "0506-02"], []),
        (["0507-02", "0501-06"], []),
        (["0501-06", "0505-02"], [("b.md", "page-overlap")]),
        (["0501-09", "0502-01", "0504-01"], [("b.md", "page-overlap"), ("c.md", "page-overlap")]),
        (["0501-06", "0501-06"], [("b.md", "article-id-repeated")]),
        (["0501-06", "0508-02"], [("b.md", "page-gap")]),
        (["0501-06", "0509-02"], [("b.md", "page-gap")]),
        (["0501-06", None, "0509-02"], []),
    ],
)
def test_pages_within_an_issue(tmp_path, pages, expected):
    texts = [brief(f"(2026)06-{tail}") if tail else NOTICE for tail in pages]
    assert found(journal(tmp_path, *texts)) == expected


@pytest.mark.parametrize("name", ["a.md", "b.md"])
def test_either_file_alone_is_compared_with_the_rest_of_its_issue(tmp_path, name):
    journal(tmp_path, brief("(2026)06-0501-06"), brief("(2026)06-0503-06"))
    assert found(tmp_path / "6" / name) == [(name, "page-overlap")]


def test_a_typed_doi_may_not_be_one_that_the_pattern_gives_another(tmp_path):
    typed = brief(more="DOI：10.5555/j.issn.1234-5679.2026.06.001")
    assert found(journal(tmp_path, brief(), typed)) == [("b.md", "doi-repeated")]


def test_a_number_of_another_issue_is_one_finding(tmp_path):
    journal(
        tmp_path, brief("(2026)06-0501-06"), brief("(2025)06-0503-06").replace("2026-", "2025-")
    )
    assert found(tmp_path) == [("b.md", "issue-mismatch")]


def test_a_manuscript_is_not_received_after_its_issue(tmp_path):
    assert found(journal(tmp_path, brief(), more="date = 2026-03-01")) == [
        ("a.md", "date-after-issue")
    ]


def test_an_image_may_not_leave_the_journal_through_a_link(tmp_path):
    secret = write(tmp_path, {"secret.png": "x"}) / "secret.png"
    folder = journal(tmp_path / "j", brief() + "\n![](figure.png)\n")
    try:
        (folder / "6/figure.png").symlink_to(secret)
    except OSError:
        pytest.skip("this account may not make links")
    assert found(folder) == [("a.md", "file-outside")]


@pytest.mark.parametrize(
    ("settings", "expected"),
    [("", []), ('eissn = "1234-5679"', []), ('eissn = "2345-6787"', ["2345-6787"])],
)
def test_an_issn_is_compared_only_with_those_that_the_journal_sets(tmp_path, settings, expected):
    write(tmp_path, {"journal.toml": f"[journal]\n{settings}\n", "a.md": brief("(2026)06-0501-06")})
    findings = cajcd.check(tmp_path, lang="en")
    assert [f.rule for f in findings] == ["journal-mismatch"] * len(expected)
    assert all(issn in f.message for issn, f in zip(expected, findings, strict=True))
