"""The compiler: turns manuscripts into page counts and PDFs, and caches every result."""

import datetime
import json
import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

from cajcd.checks import typesetting as rules
from cajcd.journal.model import Issue, Journal
from cajcd.journal.pagination import PageRange, PaginatedIssue
from cajcd.manuscript import house_style
from cajcd.manuscript.model import Article
from cajcd.source.findings import Problem
from cajcd.source.language import CajcdError, Message
from cajcd.source.text import Span
from cajcd.typeset import floats, front
from cajcd.typeset.blocks import BlockWriter
from cajcd.typeset.contents import contents_pages
from cajcd.typeset.inline import TypstBody
from cajcd.typeset.markup import Code, call, content, string, value
from cajcd.typeset.text_writer import TextWriter
from cajcd.typeset.working_folder import TypesettingError, WorkingFolder, digest

T = TypeVar("T")

_PAGE_COUNT = re.compile(rb"/Type\s*/Pages\s*/Count\s+([0-9]+)")
_UNDATED = datetime.date(1970, 1, 1)  # PDF/A requires a date; today's is not reproducible

_TYPESETTING = Message("排版 {name}", "setting {name}")
_WRITING = Message("生成 {name} 的 PDF", "writing the PDF of {name}")
_IN = Message("{name}：{why}", "{name}: {why}")
_MOVED = Message(
    "{name}：填入页码后，篇幅由 {planned} 页变成了 {found} 页。"
    "模板不能让页码或文章编号影响正文的排法。",
    "{name}: once its page numbers were filled in it took {found} pages, not {planned}. "
    "A template must not let them, or the article number, move the text.",
)
_UNPRINTABLE_SETTING = Message(
    "journal.toml 或 issue.toml：{why}", "journal.toml or issue.toml: {why}"
)


class TypesetInput(NamedTuple):
    name: str  # unique in the journal
    article: Article
    body: TypstBody


class LaidOutArticle(NamedTuple):
    """A laid-out article. Its layout doesn't depend on its position in the issue."""

    name: str
    key: str  # the label of its first page
    source: str  # the path of its Typst source in the working folder
    plan: floats.Plan
    problems: tuple[Problem, ...]

    @property
    def pages(self) -> int:
        return self.plan.pages


class Compiler:
    """Lays out articles and writes PDFs into `cache`. `progress` is called on each cache miss."""

    def __init__(
        self,
        cache: Path,
        journal: Journal,
        progress: Callable[[Message], None] = lambda _: None,
        *,
        line_numbers: bool = False,
    ) -> None:
        self.journal, self.progress, self.line_numbers = journal, progress, line_numbers
        self.style = journal.settings.house_style
        self.working_folder = WorkingFolder(cache, journal.root, journal.settings.print)

    def lay_out(self, manuscripts: Sequence[TypesetInput]) -> list[LaidOutArticle]:
        """Lay out manuscripts in parallel."""
        return _run_in_parallel([self._layout_job(manuscript) for manuscript in manuscripts])

    def _layout_job(self, manuscript: TypesetInput) -> Callable[[], LaidOutArticle]:
        """Write a manuscript's Typst source, and return a job that lays it out."""
        name, article, body = manuscript
        words, key = TextWriter(self.working_folder, article.language), f"a{digest(name)[:10]}"
        writer = BlockWriter(words, body, key)
        source = self.working_folder.stage(self._source(words, article, writer).encode(), ".typ")
        laid_out = LaidOutArticle(name, key, source, floats.Plan({}), ())
        about = self._about(laid_out, article, None, 1) | {"measuring": True}

        def measure(plan: floats.Plan) -> floats.Layout:
            pages = self._pages(laid_out._replace(plan=plan), about)
            main = f"{self.working_folder.imports}#{pages}\n#report()"
            with _errors_named(name):
                return floats.Layout(**self.working_folder.query(main, "<cajcd-report>"))

        def compute_plan() -> bytes:
            self.progress(_TYPESETTING.format(name=name))
            balance = self.journal.settings.print.columns == 2
            plan, layout = floats.plan_layout(measure, balance=balance)
            return json.dumps([plan, [mark for mark in layout.marks if "needed" in mark]]).encode()

        def job() -> LaidOutArticle:
            file = f"{digest(source, str(self.line_numbers))}.json"
            result = self.working_folder.cached(file, compute_plan)
            plan, marks = json.loads(result.read_bytes())
            problems = dict.fromkeys([*words.problems, *_too_large(marks, writer.inline.items)])
            return laid_out._replace(plan=floats.Plan(*plan), problems=tuple(problems))

        return job

    def _source(self, words: TextWriter, article: Article, writer: BlockWriter) -> str:
        matter = house_style.front_matter(article, self.style)
        own, other, foot = (front.front_rows(words, lines) for lines in matter)
        foot += [
            {"name": "note", "language": article.language, "body": note}
            for note in writer.front_notes()
        ]
        rows = [call("front-row", row, True) for row in own]
        title = [call("bookmark", article.own.full_title.plain)] if article.own.full_title else []
        heads = [content([*title, call("identifiers", Code("about")), *rows])]
        heads += [content(call("front-row", row, False) for row in other)] if other else []
        pages = call(
            "article",
            *map(Code, ("about", "plan", "masthead(about)", "running-head")),
            heads,
            call("foot-rows", foot) if foot else None,
            writer.write(),
        )
        return f"{self.working_folder.imports}#let pages(about, plan) = {pages}\n"

    def _about(
        self, laid_out: LaidOutArticle, article: Article, issue: Issue | None, first_page: int
    ) -> dict[str, object]:
        words = TextWriter(self.working_folder, article.language)
        about = front.about_issue(words, self.journal, issue)
        _check_settings_printable(words)
        about |= front.about_article(words, article, self.style)
        if not self.journal.exists:
            about["running_journal"] = about["running_title"]
        return {
            **about,
            "key": laid_out.key,
            "language": article.language,
            "first_page": first_page,
            "measuring": False,
            "line_numbers": self.line_numbers,
        }

    def _pages(self, laid_out: LaidOutArticle, about: Mapping[str, object]) -> Code:
        plan = laid_out.plan._asdict()
        return Code(f"{{import {string(laid_out.source)}: pages; {call('pages', about, plan)}}}")

    def _pdf(self, name: str, main: str) -> Path:
        def written() -> bytes:
            self.progress(_WRITING.format(name=name))
            with _errors_named(name):
                return self.working_folder.pdf(main)

        return self.working_folder.cached(f"{digest(main)}.pdf", written)

    def article_pdf(
        self, laid_out: LaidOutArticle, article: Article, issue: Issue | None, first_page: int
    ) -> Path:
        """Compile one article's PDF. `article` must have its final article number and DOI."""
        own = article.own
        dates = (issue and issue.date, article.accepted, article.revised, article.received)
        metadata = _metadata(
            article.language,
            title=own.full_title and own.full_title.plain,
            author=[a.name_in(own.language, self.style.pinyin).plain for a in article.authors],
            keywords=[keyword.plain for keyword in own.keywords],
            description=" ".join(paragraph.plain for paragraph in own.abstract) or None,
            date=next(filter(None, dates), _UNDATED),
        )
        pages = self._pages(laid_out, self._about(laid_out, article, issue, first_page))
        path = self._pdf(laid_out.name, f"{metadata}#{pages}")
        if (found := int(_PAGE_COUNT.findall(path.read_bytes())[0])) != laid_out.pages:
            raise CajcdError(_MOVED.format(name=laid_out.name, planned=laid_out.pages, found=found))
        return path

    def _issue_source(
        self, paginated: PaginatedIssue, layouts: Mapping[Path, LaidOutArticle]
    ) -> str:
        issue, about = paginated.issue, self.journal.settings.journal
        words = TextWriter(self.working_folder, "zh")
        parts = [contents_pages(words, self.journal, paginated, lambda a: layouts[a.path].key)]
        following = paginated.pages.first if paginated.pages else 1
        if following % 2:
            parts.append(call("to-right-hand-page"))
        for entry in paginated.articles:
            laid_out, pages = layouts[entry.path], entry.pages or PageRange(following, following)
            parts += [call("blank-page", number) for number in range(following, pages.first)]
            heads = self._about(laid_out, entry.article, issue, pages.first)
            parts.append(self._pages(laid_out, heads))
            following = pages.last + 1
        _check_settings_printable(words)
        metadata = _metadata(
            "zh",
            title=f"{about.title or about.title_en} {issue.label.zh}".strip(),
            author=[name for name in [about.publisher or about.publisher_en] if name],
            date=issue.date or _UNDATED,
        )
        return f"{self.working_folder.imports}{metadata}" + "\n".join(f"#{part}" for part in parts)

    def issue_pdfs(
        self, paginated: PaginatedIssue, layouts: Mapping[Path, LaidOutArticle]
    ) -> tuple[list[Path], Path]:
        """Return the PDF of each article, in order, and that of the whole issue."""
        jobs = [
            partial(self.article_pdf, layouts[a.path], a.article, paginated.issue, a.pages.first)
            for a in paginated.articles
            if a.pages
        ]
        articles = _run_in_parallel(jobs)
        return articles, self._pdf(paginated.issue.name, self._issue_source(paginated, layouts))


@contextmanager
def _errors_named(name: str) -> Iterator[None]:
    try:
        yield
    except TypesettingError as error:
        raise CajcdError(_IN.format(name=name, why=error.message)) from None


def _run_in_parallel(jobs: Sequence[Callable[[], T]]) -> list[T]:
    # Typst evicts cache entries unused for ten runs, so more threads would evict each other's.
    with ThreadPoolExecutor(min(4, os.cpu_count() or 1)) as pool:
        return list(pool.map(lambda job: job(), jobs))  # an error cancels the waiting jobs


def _metadata(language: str, **fields: object) -> str:
    return f"#set {call('document', **fields)}\n#set text(lang: {value(language)})\n"


def _check_settings_printable(words: TextWriter) -> None:
    """Raise for a problem with no span, which is in a setting. The article reports the others."""
    for problem in words.problems:
        if problem.span == Span(0, 0):
            raise CajcdError(_UNPRINTABLE_SETTING.format(why=problem.message))


def _too_large(marks: Sequence[floats.Mark], items: Sequence[Span]) -> Iterator[Problem]:
    for mark in marks:
        rule = {"equation": rules.WIDE_EQUATION, "tall": rules.TOO_TALL}.get(mark["what"])
        yield (rule or rules.WIDE_TABLE).at(
            items[mark["item"]],
            needed=mark["needed"],
            room=mark["room"],
            remedy=rules.SPANNED if mark["what"] == "spanned" else rules.SHRUNK,
        )
