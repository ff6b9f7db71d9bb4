import pytest
from scaffold import JOURNAL, brief, issue, write

import cajcd
from cajcd.journal.loading import load_journal
from cajcd.journal.pagination import pages_from_counts, paginate_journal

TYPESET = 'pages = "typeset"\ndate = 2026-12-15'


def place(folder, files, more=""):
    """Every typeset article is taken to run to three pages."""
    journal = load_journal(write(folder, {"journal.toml": JOURNAL + more} | files))
    articles = {path: cajcd.read(path) for one in journal.issues for path in one.manuscripts}

    def paginate(one, first):
        return pages_from_counts(journal, first, dict.fromkeys(one.manuscripts, 3))

    return paginate_journal(journal, articles, paginate)


def numbers(placed):
    return [(str(a.article.article_id), str(a.article.doi)) for a in placed.articles]


def test_a_typeset_issue_follows_the_volume_and_a_notice_takes_no_number(tmp_path):
    files = {
        "b/issue.toml": issue("a.md", number=5),
        "b/a.md": brief("(2026)05-0401-09"),
        "a/issue.toml": issue("a.md", "n.md", "b.md", more=TYPESET),
        "a/a.md": brief(),
        "a/n.md": "# 启事\n\n本刊迁址。\n",
        "a/b.md": brief(),
    }
    earlier, later = place(tmp_path, files)
    assert numbers(later) == [
        ("1234-5679(2026)06-0410-03", "10.5555/j.issn.1234-5679.2026.06.001"),
        ("None", "None"),
        ("1234-5679(2026)06-0416-03", "10.5555/j.issn.1234-5679.2026.06.002"),
    ]
    assert str(later.parameters) == (
        "CN 11-5999/N * 1980 * b * A4 * 9 * zh * P * ￥20.00 * * 2 * 2026-12"
    )
    assert (earlier.last_of_volume, later.last_of_volume) == (False, True)


def test_a_supplement_has_its_own_pages_and_a_combined_issue_its_first_number(tmp_path):
    files = {
        "a/issue.toml": issue("a.md", number="9-10", more=TYPESET + "\nfirst_page = 801"),
        "a/a.md": brief(more="DOI：10.5555/typed"),
        "s/issue.toml": issue("a.md", number="S1", more=TYPESET),
        "s/a.md": brief(),
    }
    combined, supplement = place(tmp_path, files)
    assert numbers(combined) == [("1234-5679(2026)09-0801-03", "10.5555/typed")]
    assert numbers(supplement) == [
        ("1234-5679(2026)S1-0001-03", "10.5555/j.issn.1234-5679.2026.z1.001")
    ]


def test_articles_can_begin_on_odd_pages(tmp_path):
    files = {
        "a/issue.toml": issue("a.md", "b.md", more=TYPESET),
        "a/a.md": brief(),
        "a/b.md": brief(),
    }
    [placed] = place(tmp_path, files, '[print]\nstart = "odd-page"\n')
    assert [article.pages for article in placed.articles] == [(1, 3), (5, 7)]
    assert placed.parameters.pages == 7


@pytest.mark.parametrize(("volume", "pages"), [(47, (410, 412)), (48, (1, 3))])
def test_the_issue_after_a_supplement_follows_its_volumes_regular_issues(tmp_path, volume, pages):
    # A supplement comes last in its year, so the issue after it is of the next year.
    following = issue("a.md", number=1, more=TYPESET).replace("2026", "2027")
    files = {
        "6/issue.toml": issue("a.md", number=6),
        "6/a.md": brief("(2026)06-0401-09"),
        "s/issue.toml": issue("a.md", number="S1", more=TYPESET),
        "s/a.md": brief(),
        "1/issue.toml": following.replace("volume = 47", f"volume = {volume}"),
        "1/a.md": brief(),
    }
    placed = [(one.issue.number, one.pages) for one in place(tmp_path, files)]
    assert placed == [("6", (401, 409)), ("S1", (1, 3)), ("1", pages)]
