"""Checks published articles, and cited numbers, against the ledger."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from cajcd.checks.ledger_citations import CitationChecker
from cajcd.identifiers.article_id import ArticleId
from cajcd.journal.issues import example_issue
from cajcd.journal.ledger.model import Ledger, example_ledger, read_ledger, unique_keys
from cajcd.journal.ledger.publishing import as_record, record_of
from cajcd.journal.ledger.records import Publication
from cajcd.journal.model import Journal
from cajcd.journal.pagination import PaginatedArticle, PaginatedIssue
from cajcd.manuscript.model import Article
from cajcd.references.checks import identifiers_in
from cajcd.source.files import Source
from cajcd.source.findings import Problem, Rule
from cajcd.source.language import Message

_PUBLISHED = example_ledger(
    '{"record": "publication", "manuscript": "2026-06/a.md", '
    '"article_id": "1234-5679(2026)06-0501-06", "doi": "10.5555/a", "title": "甲"}'
)
_PAPER = "=== 2026-06/a.md ===\n# 甲\n\n文章编号：1234-5679(2026)06-0501-06\n\nDOI：10.5555/a\n"
_GOOD = _PUBLISHED + example_issue("a.md") + _PAPER

MOVED = Rule(
    "published-moved",
    "error",
    "CAJ-CD 文章编号",
    summary=("已发表文章的文章编号变了", "A published article's number has changed"),
    message=(
        "{manuscript} 已以文章编号 {was} 发表（台账第 {line} 行），现在{change}。"
        "已发表的编号不能改变：请撤销造成变动的修改。",
        "{manuscript} was published as {was} (line {line} of the ledger), and now {change}. "
        "A published number is permanent: undo the change that moved it.",
    ),
    bad=_GOOD.replace("：1234-5679(2026)06-0501", "：1234-5679(2026)06-0502"),
    good=_GOOD,
)
DOI_CHANGED = Rule(
    "published-doi",
    "error",
    "ISO 26324",
    summary=("已发表文章的 DOI 变了", "A published article's DOI has changed"),
    message=(
        "{manuscript} 已以 DOI {was} 发表（台账第 {line} 行），现在{change}。"
        "请恢复文章顺序和 DOI 格式，或在稿件中写明 DOI：{was}。",
        "{manuscript} was published with the DOI {was} (line {line} of the ledger), and now "
        "{change}. Restore the order of articles and the DOI pattern, or type DOI: {was} in it.",
    ),
    bad=_GOOD.replace("DOI：10.5555/a", "DOI：10.5555/b"),
    good=_GOOD,
)
VANISHED = Rule(
    "published-missing",
    "error",
    "CAJ-CD 文章编号",
    summary=("已发表的文章不在任何一期中", "No issue lists a published article"),
    message=(
        "{manuscript} 已以 {was} 发表，但现在没有哪一期列出它。请把它放回 issue.toml；"
        "撤稿的文章也应保留，并另发撤稿声明。",
        "{manuscript} was published as {was}, but no issue lists it now. Put it back in "
        "issue.toml. Even a retracted article keeps its place.",
    ),
    bad=_PUBLISHED,
    good=_GOOD,
)
TAKEN = Rule(
    "published-taken",
    "error",
    "CAJ-CD 文章编号",
    summary=("编号已属于另一篇已发表的文章", "A number belongs to another, published article"),
    message=(
        "{found} 已属于发表过的 {other}（台账第 {line} 行），不能再给别的文章。请另行编号。",
        "{found} belongs to {other}, which was published (line {line} of the ledger), "
        "and can't pass to another article. Give this one a number of its own.",
    ),
    bad=_PUBLISHED + example_issue("b.md") + _PAPER.replace("a.md", "b.md").replace("甲", "乙"),
    good=_GOOD,
)

_HAS_NONE = Message("却没有了", "has none")
_HAS = Message("却是 {now}", "has {now}")
_HOW = Message("却是 {now}：{how}", "has {now}: {how}")
_STARTS = (
    Message("首页提前了 {n} 页", "it begins {n} page{s} earlier"),
    Message("首页推后了 {n} 页", "it begins {n} page{s} later"),
)
_LENGTHS = (
    Message("篇幅少了 {n} 页", "it is {n} page{s} shorter"),
    Message("篇幅多了 {n} 页", "it is {n} page{s} longer"),
)
_OTHER_ISSUE = Message("刊号、年份或期次变了", "its ISSN, year or issue has changed")


def check_ledger(
    journal: Journal,
    issues: Sequence[PaginatedIssue],
    sources: Mapping[Path, Source],
    articles: Mapping[Path, Article],
) -> Iterator[tuple[Path | None, Source, Problem]]:
    """Yield each problem with its manuscript's path, or with None if it is in the ledger itself."""
    ledger = read_ledger(journal.root)
    yield from ((None, ledger.source, problem) for problem in ledger.problems)
    present = set()
    for issue in issues:
        for paginated in issue.articles:
            found = record_of(ledger, journal, as_record(journal, paginated))
            present.add(found and found[0].manuscript)
            for problem in _check_article(ledger, journal, issue, paginated, found):
                yield paginated.path, sources[paginated.path], problem
    for name in dict.fromkeys(record.manuscript for record in ledger.of(Publication)):
        found = ledger.find(Publication, Path(name))
        if found and name not in present and not journal.issue_of(journal.root / name):
            was, span = found[0].article_id or found[0].doi, ledger.source.line_span(found[1])
            yield None, ledger.source, VANISHED.at(span, manuscript=name, was=was)
    if all(isinstance(record, Publication) for record in ledger.records):
        return
    checker = CitationChecker(ledger, journal.settings.ledger)
    for path, article in articles.items():
        listed = article.bibliography.entries if article.bibliography else ()
        cited = [*article.identifiers, *(one for entry in listed for one in identifiers_in(entry))]
        for problem in checker.check(cited, sources[path]):
            yield path, sources[path], problem


def _check_article(
    ledger: Ledger,
    journal: Journal,
    issue: PaginatedIssue,
    paginated: PaginatedArticle,
    found: tuple[Publication, int] | None,
) -> Iterator[Problem]:
    now, article = as_record(journal, paginated), paginated.article
    if found is None:
        for key, what in unique_keys(now).items():
            if owner := ledger.find(Publication, key):
                span = article.span_of("doi" if what is now.doi else "article_id")
                yield TAKEN.at(span, found=what, other=owner[0].manuscript, line=owner[1])
        return
    was, line = found
    # Before typesetting, article numbers are unknown, and so is a DOI that uses the page number.
    unset = issue.issue.typeset and paginated.pages is None
    if was.article_id and was.article_id != now.article_id and (now.article_id or not unset):
        yield MOVED.at(
            article.span_of("article_id"),
            manuscript=now.manuscript,
            was=was.article_id,
            line=line,
            change=_describe_change(was.article_id, now.article_id),
        )
    pending = unset and not now.doi and "{page" in journal.settings.journal.doi
    if was.doi and was.doi.key != (now.doi and now.doi.key) and not pending:
        change = _HAS.format(now=now.doi) if now.doi else _HAS_NONE
        yield DOI_CHANGED.at(
            article.span_of("doi"), manuscript=now.manuscript, was=was.doi, line=line, change=change
        )


def _describe_change(was: ArticleId, now: ArticleId | None) -> Message:
    if now is None:
        return _HAS_NONE
    same_issue = (was.issn, was.year, was.issue) == (now.issn, now.year, now.issue)
    ways = [] if same_issue else [_OTHER_ISSUE]
    for words, by in (
        (_STARTS, now.first_page - was.first_page),
        (_LENGTHS, now.page_count - was.page_count),
    ):
        if by:
            ways.append(words[by > 0].format(n=abs(by), s="s" * (abs(by) > 1)))
    how = Message("，", " and ").join(ways)
    return _HOW.format(now=now, how=how)
