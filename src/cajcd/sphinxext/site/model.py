"""The website's data model. It is built once per build, and shared by all web pages."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from sphinx.application import Sphinx
from sphinx.config import Config

from cajcd.journal.config.settings import Settings
from cajcd.journal.model import Section
from cajcd.journal.pagination import PageRange, PaginatedIssue
from cajcd.journal.statistics import volume_label
from cajcd.manuscript.model import Article, Author
from cajcd.source.language import Language, Message, language_of_tag
from cajcd.source.text import Text
from cajcd.source.width import unwrap
from cajcd.sphinxext.builders.pdf import issue_pdfs
from cajcd.sphinxext.state import Build


# Sphinx takes the repr of each template context, and a generated repr would follow every link.
@dataclass(eq=False, repr=False)
class ArticlePage:
    """A manuscript's web page. If no issue lists it, only `docname` and `article` are set."""

    docname: str
    article: Article
    issue: "SiteIssue | None" = None
    section: Section | None = None
    pages: PageRange | None = None
    pdf: str = ""  # relative to the site's root
    previous: "ArticlePage | None" = None
    next: "ArticlePage | None" = None

    @cached_property
    def title(self) -> Text:
        title = self.article.own.full_title or self.article.translation.full_title
        return unwrap(title or Text(self.docname))


@dataclass(eq=False, repr=False)
class SiteIssue:
    docname: str
    placed: PaginatedIssue
    sections: list[tuple[Section, list[ArticlePage]]] = field(default_factory=list)
    pdf: str = ""
    previous: "SiteIssue | None" = None
    next: "SiteIssue | None" = None

    @property
    def items(self) -> list[ArticlePage]:
        return [item for _, items in self.sections for item in items]

    @property
    def volume_docname(self) -> str:
        return f"browse/{self.placed.issue.volume_key}"


class Volume(NamedTuple):
    """A volume, or a year of a journal that has no volumes."""

    docname: str
    issues: list[SiteIssue]

    @property
    def label(self) -> Message:
        return volume_label([issue.placed.issue for issue in self.issues])

    @property
    def sections(self) -> list[tuple[Section, list[ArticlePage]]]:
        """The sections of the volume's contents (总目次), merged by title across issues."""
        merged: dict[str, tuple[Section, list[ArticlePage]]] = {}
        for issue in self.issues:
            for section, items in issue.sections:
                merged.setdefault(section.title, (section, []))[1].extend(items)
        return list(merged.values())


class Site:
    def __init__(self, app: Sphinx) -> None:
        self.build = Build.of(app.env)
        self.settings = self.build.settings
        self.language: Language = language_of_tag(app.config.language)
        self.base_url = base_url(app.config, self.settings)
        self.files: dict[str, Path] = {}  # files to copy, keyed by their path in the site
        self._builder = app.builder
        self._pdfs: dict[str, Path] = {}  # by the docname of the web page that offers each
        for paginated in self.build.issues:
            self._pdfs |= _find_pdfs(self.build, paginated)
        self.issues = [self._issue(paginated) for paginated in self.build.issues]
        for earlier, later in pairwise(self.issues):
            earlier.next, later.previous = later, earlier
        self.items = {item.docname: item for issue in self.issues for item in issue.items}
        self.contents = {issue.docname: issue for issue in self.issues}
        volumes: dict[str, list[SiteIssue]] = {}
        for issue in self.issues:
            volumes.setdefault(issue.volume_docname, []).append(issue)
        self.volumes = [Volume(*pair) for pair in volumes.items()]

    @cached_property
    def current(self) -> SiteIssue | None:
        """The latest issue that has articles. A supplement is used only if there is no other."""
        filled = [issue for issue in self.issues if issue.sections]
        regular = [issue for issue in filled if not issue.placed.issue.is_supplement]
        return next(reversed(regular or filled), None)

    def item(self, docname: str) -> ArticlePage | None:
        if docname in self.items:
            return self.items[docname]
        article = self.build.article(docname)
        return ArticlePage(docname, article) if article and article.has_front_matter else None

    def title(self, language: Language) -> str:
        """Return the journal's title in a language, falling back to the other language."""
        about = self.settings.journal
        return (language == "en" and about.title_en) or about.title or about.title_en

    def name(self, author: Author, language: Language) -> str:
        return author.name_in(language, self.settings.house_style.pinyin).plain

    def byline(self, item: ArticlePage, language: Language | None = None) -> str:
        language = language or item.article.language
        names = (self.name(author, language) for author in item.article.authors)
        return ("，" if language == "zh" else ", ").join(names)

    def page_url(self, docname: str) -> str:
        """Return a web page's absolute URL, or "" if the base URL is unknown."""
        return self.base_url and self.base_url + self._builder.get_target_uri(docname)

    def file_url(self, name: str) -> str:
        return self.base_url and name and self.base_url + quote(name)

    def _issue(self, paginated: PaginatedIssue) -> SiteIssue:
        issue = SiteIssue(self.build.contents_docname(paginated.issue), paginated)
        issue.pdf = self._pdf(issue.docname, issue.docname.removesuffix("index") + "issue.pdf")
        for section, articles in paginated.sections:
            items = []
            for each in articles:
                if name := self.build.docname_of(each.path):
                    pdf = self._pdf(name, f"{name}.pdf")
                    items.append(ArticlePage(name, each.article, issue, section, each.pages, pdf))
            issue.sections.append((section, items))
        for earlier, later in pairwise(issue.items):
            earlier.next, later.previous = later, earlier
        return issue

    def _pdf(self, docname: str, name: str) -> str:
        if docname not in self._pdfs:
            return ""
        self.files[name] = self._pdfs[docname]
        return name


def _find_pdfs(build: Build, paginated: PaginatedIssue) -> dict[str, Path]:
    """Return an issue's PDFs by docname. The settings check reports any named one that is bad."""
    issue = paginated.issue
    if issue.typeset:
        return issue_pdfs(build.env, paginated)
    names = {
        build.docname_of((issue.folder / manuscript).resolve()): name
        for manuscript, name in issue.settings.pdfs.items()
    }
    names[build.contents_docname(issue)] = issue.settings.pdf
    paths = {page: (issue.folder / name).resolve() for page, name in names.items() if page and name}
    return {
        page: path
        for page, path in paths.items()
        if path.is_relative_to(build.root) and path.is_file()
    }


def base_url(config: Config, settings: Settings) -> str:
    """Return the URL of the site's root with a trailing slash, or "" if none is set."""
    address: str = config.html_baseurl or settings.journal.url
    if not address.lower().startswith(("http://", "https://")):
        return ""
    return address.removesuffix("index.html").rstrip("/") + "/"
