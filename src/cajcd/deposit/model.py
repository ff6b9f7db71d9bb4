"""The input of the JATS, Crossref and DOAJ writers, and the helpers that they share."""

from typing import NamedTuple

from cajcd.journal.config.journal import JournalSettings
from cajcd.journal.model import Issue
from cajcd.journal.pagination import PaginatedArticle
from cajcd.manuscript.fields.names import is_organisation, name_parts
from cajcd.manuscript.model import Affiliation, Article, Author, Fund, Version
from cajcd.references.formats.plain import plain_text
from cajcd.source.language import Language, other_language
from cajcd.source.text import Text
from cajcd.source.width import has_han, unwrap

_BODIES = frozenset(
    "association board collaboration committee consortium department editorial group office "
    "society team".split()
)
# The two funds that are most common in Chinese papers. Crossref rejects a deposit with an
# unregistered identifier, and tries to match a name that has no identifier. So the table is short,
# and only the start of a name is compared.
_FUNDERS = {
    "501100001809": ("国家自然科学基金", "national natural science foundation of china"),
    "501100012166": (
        "国家重点研发计划",
        "national key research and development program of china",
        "national key r&d program of china",
    ),
}


class Work(NamedTuple):
    """A published article, with its journal and issue. An unknown URL is empty."""

    about: JournalSettings
    issue: Issue
    paginated: PaginatedArticle
    url: str = ""
    pdf_url: str = ""

    @property
    def article(self) -> Article:
        return self.paginated.article

    @property
    def versions(self) -> tuple[Version, Version]:
        """Both language versions, the article's own first."""
        return self.article.own, self.article.translation

    @property
    def titled(self) -> list[Version]:
        """The versions that have a title. If none has, the file name is used as the title."""
        found = [version for version in self.versions if version.title]
        return found or [self.article.own._replace(title=Text(self.paginated.stem))]

    @property
    def is_notice(self) -> bool:
        """Whether it is a notice (启事, 补白), which has no document code (CAJ-CD 文献标识码)."""
        return not (self.article.document_code or any(v.abstract for v in self.versions))

    @property
    def units(self) -> tuple[Affiliation, ...]:
        """The affiliations that the authors' numbers refer to."""
        return self.article.own.affiliations or self.article.translation.affiliations

    @property
    def funds(self) -> tuple[Fund, ...]:
        """The funds in the article's own language, or else in the other."""
        return self.article.own.funds or self.article.translation.funds

    @property
    def medium(self) -> str:
        """The medium of the journal's main edition."""
        return "electronic" if self.about.carrier == "OL" else "print"

    def abstract(self, version: Version) -> list[Text]:
        """Return an abstract's paragraphs, each on one line, with its citations as printed."""
        paragraphs, bibliography = map(unwrap, version.abstract), self.article.bibliography
        return [bibliography.resolve(text) if bibliography else text for text in paragraphs]

    def unit_numbers(self, author: Author) -> list[int]:
        return [n for n in dict.fromkeys(author.affiliations) if 1 <= n <= len(self.units)]


class AuthorName(NamedTuple):
    """An author's name in one language. `given` is empty if the name can't be split."""

    language: Language
    whole: str
    family: str
    given: str
    style: str  # "eastern" if the family name comes first, or else "western"


def names_of(author: Author, first: Language) -> list[AuthorName]:
    """Return an author's name in each language that it is given in, starting with `first`."""
    found: dict[str, AuthorName] = {}
    for language in (first, other_language(first)):
        whole = author.name_in(language).plain
        family, given = name_parts(author, language)
        is_han = has_han(whole)
        style = "eastern" if is_han or author.pinyin else "western"
        name = AuthorName("zh" if is_han else "en", whole, family, given, style)
        if whole and family:
            found.setdefault(name.language, name)
    return list(found.values())


def is_group(name: AuthorName) -> bool:
    """Return whether it names an organisation, such as 本刊编辑部, and not a person."""
    return is_organisation(name.whole) or not _BODIES.isdisjoint(name.whole.lower().split())


def plain_line(text: Text | None) -> str:
    """Convert to one line of plain text. Maths stays as `$LaTeX$`, which keeps its meaning."""
    return plain_text(unwrap(text)) if text else ""


def journal_titles(about: JournalSettings) -> list[str]:
    return list(dict.fromkeys(filter(None, (about.title, about.title_en))))


def funder_doi(fund: Fund) -> str | None:
    """Return a fund's Open Funder Registry DOI, if it is known.

    >>> funder_doi(Fund(Text("国家自然科学基金资助项目"), (), Text()))
    '10.13039/501100001809'
    """
    name = fund.name.plain.lower().removeprefix("the ")
    return next((f"10.13039/{n}" for n, names in _FUNDERS.items() if name.startswith(names)), None)
