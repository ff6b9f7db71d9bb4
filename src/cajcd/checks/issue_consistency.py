"""Issue consistency: checks that an article agrees with its journal and its issue."""

from collections.abc import Iterator

from cajcd.journal.issues import example_issue
from cajcd.journal.model import Issue, Journal
from cajcd.manuscript.model import Article
from cajcd.manuscript.normalise import squeezed
from cajcd.source.findings import Problem, Rule
from cajcd.source.language import Message

_JOURNAL = '=== journal.toml ===\n[journal]\ntitle = "示例学报"\nissn = "1234-5679"\n'
_PAPER = _JOURNAL + example_issue("a.md", more="date = 2026-12-15\n") + "=== 2026-06/a.md ===\n"
_PAPER += "# 隧道冻害\n\n"

OTHER_JOURNAL = Rule(
    "journal-mismatch",
    "error",
    "CAJ-CD 刊名与刊号",
    summary=(
        "稿件中的刊名或刊号不是本刊的",
        "A manuscript gives another journal's title or number",
    ),
    message=(
        "{where}中的 {found} 与 journal.toml 不符，本刊是 {wanted}。请改正其中一处。",
        "{where} has {found}, but journal.toml has {wanted}. Correct one of them.",
    ),
    bad=_PAPER + "文章编号：2049-3630(2026)06-0501-06",
    good=_PAPER + "文章编号：1234-5679(2026)06-0501-06",
)
OTHER_ISSUE = Rule(
    "issue-mismatch",
    "error",
    "CAJ-CD 文章编号",
    summary=("文章编号的年份或期次与所在的一期不符", "The article number is of another issue"),
    message=(
        "文章编号中是 {found}，但稿件列在{label}，应为 {wanted}。请连同页码一起核对。",
        "The article number has {found}, but the manuscript is listed in {label}: "
        "write {wanted}, and check its pages too.",
    ),
    bad=_PAPER + "文章编号：1234-5679(2026)05-0501-06",
    good=_PAPER + "文章编号：1234-5679(2026)06-0501-06",
)
DOI_OF_OTHER_ISSUE = Rule(
    "doi-issue-mismatch",
    "warning",
    "ISO 26324",
    summary=("DOI 像是另一期或另一种期刊的", "The DOI looks like another issue's or journal's"),
    message=(
        "DOI 中是 {found}，而本文是 {wanted}。请确认它不是从别的稿件抄来的。",
        "The DOI has {found}, where this article has {wanted}. "
        "Make sure that it was not copied from another manuscript.",
    ),
    bad=_PAPER + "DOI：10.5555/j.issn.1234-5679.2025.06.001",
    good=_PAPER + "DOI：10.5555/j.issn.1234-5679.2026.06.001",
)
AFTER_ISSUE = Rule(
    "date-after-issue",
    "error",
    "CAJ-CD 收稿日期",
    summary=("稿件的日期晚于出版日期", "A manuscript's date is later than its issue"),
    message=(
        "{what} {found} 晚于本期的出版时间 {published}。请核对日期。",
        "The {what} {found} is later than the issue, which is of {published}. Check the date.",
    ),
    bad=_PAPER + "收稿日期：2026-12-20",
    good=_PAPER + "收稿日期：2026-03-02",
)

_DATES = {
    "received": Message("收稿日期", "date of receipt"),
    "revised": Message("修回日期", "date of revision"),
    "accepted": Message("录用日期", "date of acceptance"),
}
_IN_NUMBER = Message("文章编号", "The article number")
_IN_MANUSCRIPT = Message("稿件", "The manuscript")
_IN_PARAMETERS = Message("期刊基本参数", "The line of serial parameters")


def check_issue_consistency(
    article: Article, journal: Journal, issue: Issue | None
) -> Iterator[Problem]:
    about = journal.settings.journal
    issns = (about.issn, about.eissn)
    titles = (about.title, about.title_en, about.abbreviation)
    parameters = article.serial_parameters
    for key, where, typed, ours in (
        ("article_id", _IN_NUMBER, article.article_id and article.article_id.issn, issns),
        ("issn", _IN_MANUSCRIPT, article.issn, issns),
        ("cn", _IN_MANUSCRIPT, article.cn, (about.cn,)),
        ("serial_parameters", _IN_PARAMETERS, parameters and parameters.cn, (about.cn,)),
        ("journal", _IN_MANUSCRIPT, article.journal, titles),
    ):
        known = [value for value in ours if value]
        if typed and known and squeezed(str(typed)) not in map(squeezed, known):
            yield OTHER_JOURNAL.at(article.span_of(key), where=where, found=typed, wanted=known[0])
    if issue:
        yield from _issue(article, issue)


def _issue(article: Article, issue: Issue) -> Iterator[Problem]:
    number = article.article_id
    if number and (number.year, number.issue) != (issue.year, issue.number_code):
        yield OTHER_ISSUE.at(
            article.span_of("article_id"),
            found=f"({number.year}){number.issue}",
            wanted=f"({issue.year}){issue.number_code}",
            label=issue.label,
        )
    doi = article.doi
    if doi and doi.year and doi.issue:
        same_number = doi.issue == issue.number_code or (doi.issue[0] == issue.number[0] == "S")
        if doi.year != issue.year or not same_number:
            found, wanted = f"{doi.year}.{doi.issue}", f"{issue.year}.{issue.number_code}"
            yield DOI_OF_OTHER_ISSUE.at(article.span_of("doi"), found=found, wanted=wanted)
    for key, what in _DATES.items():
        day = getattr(article, key)
        # A date later than the article number's year is reported as `date-order`.
        if not day or (number and day.year > number.year):
            continue
        if day > issue.date if issue.date else day.year > issue.year:
            published = issue.date or issue.year
            yield AFTER_ISSUE.at(article.span_of(key), what=what, found=day, published=published)
