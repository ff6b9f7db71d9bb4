"""The journal as its website shows it. It is made once a build, and each page only looks it up."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from sphinx.application import Sphinx

from cajcd.journal.model import Section
from cajcd.journal.placement import Pages, PlacedIssue
from cajcd.journal.statistics import volume_label
from cajcd.manuscript.article import Article, Author
from cajcd.source.language import Language, Say, language_of
from cajcd.source.text import Text
from cajcd.source.width import unwrap
from cajcd.sphinxext.build import Build
from cajcd.sphinxext.site.addresses import base_url


# Sphinx takes the repr of each page's context, and a generated one would follow every link here.
@dataclass(eq=False, repr=False)
class Item:
    """A manuscript's page. One that no issue lists has only its name and its article."""

    docname: str
    article: Article
    issue: "SiteIssue | None" = None
    section: Section | None = None
    pages: Pages | None = None
    pdf: str = ""  # from the site's root
    previous: "Item | None" = None
    next: "Item | None" = None

    @cached_property
    def title(self) -> Text:
        title = self.article.own.full_title or self.article.translation.full_title
        return unwrap(title or Text(self.docname))


@dataclass(eq=False, repr=False)
class SiteIssue:
    docname: str
    placed: PlacedIssue
    sections: list[tuple[Section, list[Item]]] = field(default_factory=list)
    pdf: str = ""
    previous: "SiteIssue | None" = None
    next: "SiteIssue | None" = None

    @property
    def items(self) -> list[Item]:
        return [item for _, items in self.sections for item in items]

    @property
    def volume_docname(self) -> str:
        issue = self.placed.issue
        return f"browse/volume-{issue.volume}" if issue.volume else f"browse/year-{issue.year}"


class Volume(NamedTuple):
    """A volume, or a year of a journal that has no volumes."""

    docname: str
    issues: list[SiteIssue]

    @property
    def label(self) -> Say:
        return volume_label([issue.placed.issue for issue in self.issues])

    @property
    def sections(self) -> list[tuple[Section, list[Item]]]:
        """For the volume's contents (总目次): sections of one title, merged across issues."""
        merged: dict[str, tuple[Section, list[Item]]] = {}
        for issue in self.issues:
            for section, items in issue.sections:
                merged.setdefault(section.title, (section, []))[1].extend(items)
        return list(merged.values())


class Site:
    """`pdfs` gives the file behind each page that has a PDF, by the page's name."""

    def __init__(self, app: Sphinx, pdfs: dict[str, Path]) -> None:
        self.build = Build.of(app.env)
        self.settings = self.build.settings
        self.language: Language = language_of(app.config.language)
        self.base_url = base_url(app.config, self.settings)
        self.files: dict[str, Path] = {}  # to copy into the site, by their place in it
        self._builder, self._pdfs = app.builder, pdfs
        self.issues = [self._issue(placed) for placed in self.build.issues]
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
        """The latest issue that has articles. A supplement counts only if it is all there is."""
        filled = [issue for issue in self.issues if issue.sections]
        regular = [issue for issue in filled if not issue.placed.issue.is_supplement]
        return next(reversed(regular or filled), None)

    def item(self, docname: str) -> Item | None:
        if docname in self.items:
            return self.items[docname]
        article = self.build.article(docname)
        return Item(docname, article) if article and article.has_front_matter else None

    def title(self, language: Language) -> str:
        """The journal's title in a language, or in the only one that it has."""
        about = self.settings.journal
        return (language == "en" and about.title_en) or about.title or about.title_en

    def name(self, author: Author, language: Language) -> str:
        return author.name_in(language, self.settings.house_style.pinyin).plain

    def byline(self, item: Item, language: Language | None = None) -> str:
        language = language or item.article.language
        names = (self.name(author, language) for author in item.article.authors)
        return ("，" if language == "zh" else ", ").join(names)

    def page_url(self, docname: str) -> str:
        """A page's full address, or nothing if the site's is unknown."""
        return self.base_url and self.base_url + self._builder.get_target_uri(docname)

    def file_url(self, name: str) -> str:
        return self.base_url and name and self.base_url + quote(name)

    def _issue(self, placed: PlacedIssue) -> SiteIssue:
        issue = SiteIssue(self.build.contents_docname(placed.issue), placed)
        issue.pdf = self._pdf(issue.docname, issue.docname.removesuffix("index") + "issue.pdf")
        for section, articles in placed.sections:
            items = [
                Item(name, each.article, issue, section, each.pages, self._pdf(name, f"{name}.pdf"))
                for each in articles
                if (name := self.build.docname_of(each.path))
            ]
            issue.sections.append((section, items))
        for earlier, later in pairwise(issue.items):
            earlier.next, later.previous = later, earlier
        return issue

    def _pdf(self, docname: str, name: str) -> str:
        if docname not in self._pdfs:
            return ""
        self.files[name] = self._pdfs[docname]
        return name
