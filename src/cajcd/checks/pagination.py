"""Checks across articles: their pages, article numbers and DOIs."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from cajcd.identifiers.article_id import MAX_PAGE, MAX_PAGE_COUNT
from cajcd.journal.issues import example_issue
from cajcd.journal.model import Journal
from cajcd.journal.pagination import PageRange, PaginatedArticle, PaginatedIssue
from cajcd.manuscript.model import Article
from cajcd.source.findings import Problem, Rule

_JOURNAL = '=== journal.toml ===\n[journal]\nissn = "1234-5679"\n'
_TYPESET = _JOURNAL + example_issue("a.md", more='pages = "typeset"\n')
_CLAUSE = "CAJ-CD 文章编号"


def _two(first: str, second: str) -> str:
    papers = f"=== 2026-06/a.md ===\n# 甲\n\n{first}\n=== 2026-06/b.md ===\n# 乙\n\n{second}\n"
    return _JOURNAL + example_issue("a.md", "b.md") + papers


def _after_501_to_506(pages: str) -> str:
    return _two("文章编号：1234-5679(2026)06-0501-06", f"文章编号：1234-5679(2026)06-{pages}")


REPEATED_NUMBER = Rule(
    "article-id-repeated",
    "error",
    _CLAUSE,
    summary=("两篇文章的文章编号相同", "Two articles have the same article number"),
    message=(
        "文章编号 {found} 也是 {other} 的编号，可能是模板里留下的。请按本文的页码填写。",
        "The article number {found} is also that of {other}, perhaps left over from a template. "
        "Write the one for this article's pages.",
    ),
    bad=_after_501_to_506("0501-06"),
    good=_after_501_to_506("0507-04"),
)
REPEATED_DOI = Rule(
    "doi-repeated",
    "error",
    "ISO 26324",
    summary=("两篇文章的 DOI 相同", "Two articles have the same DOI"),
    message=(
        "DOI {found} 也是 {other} 的 DOI。每篇文章应有自己的 DOI。",
        "The DOI {found} is also that of {other}. Give each article its own.",
    ),
    bad=_two("DOI：10.5555/a1", "DOI：10.5555/A1"),
    good=_two("DOI：10.5555/a1", "DOI：10.5555/a2"),
)
OVERLAP = Rule(
    "page-overlap",
    "error",
    _CLAUSE,
    summary=("两篇文章的页码重叠", "Two articles overlap in pages"),
    message=(
        "本文的页码 {pages} 与 {other} 的 {other_pages} 重叠。后一篇最早从前一篇的末页开始，"
        "转页不计入页数。请核对两篇的文章编号。",
        "Pages {pages} overlap those of {other}, {other_pages}. An article may begin on the last "
        "page of the one before, and 转页 aren't counted. Check both article numbers.",
    ),
    bad=_after_501_to_506("0505-04"),
    good=_after_501_to_506("0506-04"),
)
GAP = Rule(
    "page-gap",
    "warning",
    _CLAUSE,
    summary=("两篇文章之间缺页", "Pages are missing between two articles"),
    message=(
        "本文从第 {first} 页开始，之前的第 {missing} 页没有文章。请核对页码，或补列漏掉的稿件。",
        "This article begins on page {first}, and no article has {missing} before it. "
        "Check the pages, or list the manuscript that is missing.",
    ),
    bad=_after_501_to_506("0510-04"),
    good=_after_501_to_506("0507-04"),
)
BEFORE_ISSUE = Rule(
    "page-before-issue",
    "error",
    _CLAUSE,
    summary=("文章的页码在本期首页之前", "An article begins before its issue does"),
    message=(
        "本文从第 {first} 页开始，但 issue.toml 的 first_page 是 {start}。请改正其中一处。",
        "This article begins on page {first}, but issue.toml has first_page = {start}. "
        "Correct one of them.",
    ),
    bad=_after_501_to_506("0507-04").replace("number = 6\n", "number = 6\nfirst_page = 503\n"),
    good=_after_501_to_506("0507-04").replace("number = 6\n", "number = 6\nfirst_page = 501\n"),
)
NOT_THE_PAGES = Rule(
    "article-id-pages",
    "error",
    _CLAUSE,
    summary=("所写的文章编号与排版结果不符", "A typed article number disagrees with the pages"),
    message=(
        "文章编号写的是 {found}，但本文排在第 {pages} 页，应为 {right}。删去这一项即可自动计算。",
        "The article number is typed as {found}, but the article is set on page(s) {pages}: "
        "write {right}, or remove it and it is computed.",
    ),
    bad=_TYPESET
    + "=== 2026-06/a.md ===\n# 甲\n\n文献标志码：D　文章编号：1234-5679(2026)06-0001-05",
    good=_TYPESET + "=== 2026-06/a.md ===\n# 甲\n\n文献标志码：D",
    seen_by="build",
)
TOO_MANY_PAGES = Rule(
    "page-limit",
    "error",
    _CLAUSE,
    summary=("页数或页码超出文章编号的位数", "The pages don't fit an article number"),
    message=(
        "本文排在第 {pages} 页，共 {count} 页，而文章编号最多容纳 99 页、第 9999 页。"
        "请拆分文章，或调整 first_page。",
        "The article is set on page(s) {pages}, {count} in all, but an article number holds at "
        "most 99 pages, and none past 9999. Split the article, or change first_page.",
    ),
    bad=_JOURNAL
    + example_issue("a.md", "b.md", more='pages = "typeset"\nfirst_page = 9999\n')
    + "=== 2026-06/a.md ===\n# 甲\n\n文献标志码：D\n=== 2026-06/b.md ===\n# 乙\n\n文献标志码：D",
    good=_TYPESET + "=== 2026-06/a.md ===\n# 甲\n\n文献标志码：D",
    seen_by="build",
)


class PageProblem(NamedTuple):
    """A problem in one manuscript. `mirror` is the same conflict, reported in the other one."""

    path: Path
    problem: Problem
    mirror: "PageProblem | None" = None


def check_pages(
    journal: Journal, issues: Sequence[PaginatedIssue], typed: Mapping[Path, Article]
) -> Iterator[PageProblem]:
    """Check all issues. `typed` has the articles as parsed, before any number was computed."""

    def conflict(
        rule: Rule, key: str, one: PaginatedArticle, other: PaginatedArticle
    ) -> PageProblem:
        def at(this: PaginatedArticle, that: PaginatedArticle) -> PageProblem:
            problem = rule.at(
                this.article.span_of(key),
                found=getattr(this.article, key),
                pages=this.pages,
                other=that.path.relative_to(journal.root).as_posix(),
                other_pages=that.pages,
            )
            return PageProblem(this.path, problem)

        return at(one, other)._replace(mirror=at(other, one))

    articles = [article for issue in issues for article in issue.articles]
    for later, first in _repeats(articles, lambda article: article.article_id):
        yield conflict(REPEATED_NUMBER, "article_id", later, first)
    for later, first in _repeats(articles, lambda article: article.doi and article.doi.key):
        yield conflict(REPEATED_DOI, "doi", later, first)
    for issue in issues:
        if issue.issue.typeset:
            yield from _typeset(issue, typed)
            continue
        for later, earlier in _overlaps(issue):
            yield conflict(OVERLAP, "article_id", later, earlier)
        yield from _gaps(journal, issue)


def _repeats(
    articles: Sequence[PaginatedArticle], key: Callable[[Article], Hashable]
) -> Iterator[tuple[PaginatedArticle, PaginatedArticle]]:
    firsts: dict[Hashable, PaginatedArticle] = {}
    for paginated in articles:
        value = key(paginated.article)
        if value and firsts.setdefault(value, paginated) is not paginated:
            yield paginated, firsts[value]


def _in_page_order(issue: PaginatedIssue) -> list[tuple[PageRange, PaginatedArticle]]:
    """Sort the articles by page, omitting repeated numbers and other issues': both are reported."""
    ours: dict[PageRange, PaginatedArticle] = {}
    for paginated in issue.articles:
        number = paginated.article.article_id
        here = (issue.issue.year, issue.issue.number_code)
        if number and paginated.pages and (number.year, number.issue) == here:
            ours.setdefault(paginated.pages, paginated)
    return sorted(ours.items())


def _overlaps(issue: PaginatedIssue) -> Iterator[tuple[PaginatedArticle, PaginatedArticle]]:
    furthest: tuple[PageRange, PaginatedArticle] | None = None
    for pages, paginated in _in_page_order(issue):
        if furthest and pages.first < furthest[0].last:
            yield paginated, furthest[1]
        if not furthest or pages.last >= furthest[0].last:
            furthest = pages, paginated


def _gaps(journal: Journal, issue: PaginatedIssue) -> Iterator[PageProblem]:
    ordered = _in_page_order(issue)
    numbered = {paginated.sequence for _, paginated in ordered}
    start = expected = issue.issue.settings.first_page
    for pages, paginated in ordered:
        span = paginated.article.span_of("article_id")
        if start and pages.first < start:
            yield PageProblem(paginated.path, BEFORE_ISSUE.at(span, first=pages.first, start=start))
        if expected and journal.settings.print.start == "odd-page":
            expected |= 1
        # An unnumbered item that is listed just before it, such as a notice, may fill the gap.
        filled = paginated.sequence > 1 and paginated.sequence - 1 not in numbered
        if expected and pages.first > expected and not filled:
            missing = PageRange(expected, pages.first - 1)
            yield PageProblem(paginated.path, GAP.at(span, first=pages.first, missing=missing))
        expected = max(expected or 0, pages.last + 1)


def _typeset(issue: PaginatedIssue, typed: Mapping[Path, Article]) -> Iterator[PageProblem]:
    for path, article, _, pages, _ in issue.articles:
        right, found = article.article_id, typed[path].article_id
        span = article.span_of("article_id")
        if pages and (pages.length > MAX_PAGE_COUNT or pages.last > MAX_PAGE):
            yield PageProblem(path, TOO_MANY_PAGES.at(span, pages=pages, count=pages.length))
        elif pages and found and right and pages != (found.first_page, found.last_page):
            yield PageProblem(path, NOT_THE_PAGES.at(span, found=found, pages=pages, right=right))
