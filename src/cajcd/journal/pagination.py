"""Pagination: page ranges, and the article numbers, DOIs and serial parameters based on them."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from cajcd.identifiers.article_id import ArticleId
from cajcd.identifiers.cn import Cn
from cajcd.identifiers.doi import Doi
from cajcd.identifiers.issn import Issn
from cajcd.identifiers.serial_parameters import SerialParameters
from cajcd.journal.config.journal import doi_fields
from cajcd.journal.model import Issue, Journal, Section
from cajcd.manuscript.model import Article

_ISSUES_A_YEAR = {"s": 24, "m": 12, "b": 6, "q": 4, "f": 2, "a": 1}
_SIZES = {"a4": "A4", "16k": "16"}


class PageRange(NamedTuple):
    first: int
    last: int

    @property
    def length(self) -> int:
        return self.last - self.first + 1

    def __str__(self) -> str:
        return str(self.first) if self.first == self.last else f"{self.first}-{self.last}"


class PaginatedArticle(NamedTuple):
    path: Path
    article: Article  # with its final article number and DOI
    section: Section
    pages: PageRange | None  # None before typesetting, or if no article number gives them
    sequence: int  # its position in the issue, from 1

    @property
    def stem(self) -> str:
        return self.path.stem


class PaginatedIssue(NamedTuple):
    issue: Issue
    articles: tuple[PaginatedArticle, ...]
    parameters: SerialParameters
    pages: PageRange | None
    last_of_volume: bool

    @property
    def sections(self) -> list[tuple[Section, list[PaginatedArticle]]]:
        """Each section that has articles, paired with those articles."""
        held = [(s, [a for a in self.articles if a.section is s]) for s in self.issue.sections]
        return [(section, articles) for section, articles in held if articles]


Paginate = Callable[[Issue, int], Mapping[Path, PageRange]]


def paginate_journal(
    journal: Journal, articles: Mapping[Path, Article], paginate: Paginate | None = None
) -> tuple[PaginatedIssue, ...]:
    """Paginate every issue, oldest first. `paginate` lays out a typeset issue from a given page."""
    paginated: list[PaginatedIssue] = []
    for issue in journal.issues:
        pages = (
            paginate(issue, first_page(issue, paginated)) if paginate and issue.typeset else None
        )
        paginated.append(paginate_issue(journal, issue, articles, pages))
    return tuple(paginated)


def first_page(issue: Issue, earlier: Sequence[PaginatedIssue]) -> int:
    """Return the setting, or follow the volume's previous issue. A supplement starts at 1."""
    if issue.settings.first_page:
        return issue.settings.first_page
    for previous in () if issue.is_supplement else reversed(earlier):
        other = previous.issue
        if other.volume_key == issue.volume_key and previous.pages and not other.is_supplement:
            return previous.pages.last + 1
    return 1


def pages_from_counts(
    journal: Journal, first: int, counts: Mapping[Path, int]
) -> dict[Path, PageRange]:
    """Return consecutive page ranges for articles with these page counts."""
    pages = {}
    for path, count in counts.items():
        if journal.settings.print.start == "odd-page" and first % 2 == 0:
            first += 1
        pages[path] = PageRange(first, first + count - 1)
        first += count
    return pages


def paginate_issue(
    journal: Journal,
    issue: Issue,
    articles: Mapping[Path, Article],
    pages: Mapping[Path, PageRange] | None = None,
) -> PaginatedIssue:
    """Paginate an issue, from the typesetter's `pages` or, if `given`, from its article numbers."""
    paginated: list[PaginatedArticle] = []
    coded = 0
    for section in issue.sections:
        for path in section.manuscripts:
            if (article := articles.get(path)) is None:
                continue
            where = (pages or {}).get(path) if issue.typeset else _typed_pages(article)
            if issue.typeset and where and (article.document_code or article.article_id):
                article = replace(article, article_id=article_id(journal, issue, where))
            if article.document_code:
                coded += 1
                if not article.typed("doi"):
                    article = replace(article, doi=_doi(journal, issue, coded, where))
            paginated.append(PaginatedArticle(path, article, section, where, len(paginated) + 1))
    extent = _issue_pages(issue, [article.pages for article in paginated if article.pages])
    parameters = _parameters(journal, issue, extent, coded)
    return PaginatedIssue(issue, tuple(paginated), parameters, extent, _ends_volume(journal, issue))


def article_id(journal: Journal, issue: Issue, pages: PageRange) -> ArticleId | None:
    issn = journal.settings.journal.main_issn
    if not issn:
        return None
    return ArticleId(Issn(issn), issue.year, issue.number_code, pages.first, pages.length)


def _typed_pages(article: Article) -> PageRange | None:
    number = article.article_id
    return PageRange(number.first_page, number.last_page) if number else None


def _doi(journal: Journal, issue: Issue, seq: int, pages: PageRange | None) -> Doi | None:
    about = journal.settings.journal
    values = {
        "issn": about.main_issn,
        "year": issue.year,
        "volume": issue.volume,
        "issue": f"z{int(issue.number[1:]) or 1}" if issue.is_supplement else issue.number_code,
        "seq": seq,
        "page": pages and pages.first,
    }
    if not about.doi or not all(values[name] for name in doi_fields(about.doi)):
        return None
    return Doi(*about.doi.format_map(values).split("/", 1))


def _issue_pages(issue: Issue, pages: Sequence[PageRange]) -> PageRange | None:
    if not pages:
        first, count = issue.settings.first_page, issue.settings.page_count
        return PageRange(first, first + count - 1) if first and count else None
    first = min(issue.settings.first_page or pages[0].first, *(p.first for p in pages))
    last = max(p.last for p in pages)
    if not issue.typeset and issue.settings.page_count:
        last = max(last, first + issue.settings.page_count - 1)
    return PageRange(first, last)


def _parameters(
    journal: Journal, issue: Issue, pages: PageRange | None, coded: int
) -> SerialParameters:
    settings, about = journal.settings, journal.settings.journal
    price = re.search(r"[0-9.]+", issue.settings.price or about.price)
    return SerialParameters(
        cn=Cn.parse(about.cn) if about.cn else None,
        founded=about.founded,
        frequency=about.frequency,
        size=_SIZES[settings.print.paper],
        pages=pages.length if pages else issue.settings.page_count,
        languages=about.languages,
        carrier=about.carrier,
        price=f"{float(price[0]):.2f}" if price else None,
        copies=issue.settings.print_run or about.print_run,
        articles=coded,
        date=f"{issue.date:%Y-%m}" if issue.date else None,
    )


def _ends_volume(journal: Journal, issue: Issue) -> bool:
    """Return whether the issue is marked 卷终, as the last of its volume (GB/T 3179)."""
    if issue.settings.last_of_volume is not None:
        return issue.settings.last_of_volume
    last = _ISSUES_A_YEAR.get(journal.settings.journal.frequency or "")
    return issue.volume is not None and issue.number.split("-")[-1] == str(last)
