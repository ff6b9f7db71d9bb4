"""What the three formats are written from, and the readings of it that they share."""

from pathlib import Path
from typing import NamedTuple

from cajcd.journal.journal_settings import JournalSettings
from cajcd.journal.model import Issue
from cajcd.journal.placement import PlacedArticle
from cajcd.manuscript.article import Affiliation, Article, Author, Fund, Version
from cajcd.manuscript.names import is_body, name_parts
from cajcd.source.language import Language, other_language
from cajcd.source.text import Text
from cajcd.source.width import has_han, unwrap

_BODIES = frozenset(
    "association board collaboration committee consortium department editorial group office "
    "society team".split()
)


class Work(NamedTuple):
    """An article as it is published. An address is empty where there is none."""

    about: JournalSettings
    issue: Issue
    placed: PlacedArticle
    url: str = ""
    pdf_url: str = ""

    @property
    def article(self) -> Article:
        return self.placed.article

    @property
    def versions(self) -> tuple[Version, Version]:
        """Its own language first."""
        return self.article.own, self.article.translation

    @property
    def titled(self) -> list[Version]:
        """The versions that have a title. A file with none goes by its name."""
        found = [version for version in self.versions if version.title]
        return found or [self.article.own._replace(title=Text(self.placed.stem))]

    @property
    def is_notice(self) -> bool:
        """启事 and 补白 have no document code (CAJ-CD 文献标识码)."""
        return not (self.article.document_code or any(v.abstract for v in self.versions))

    @property
    def units(self) -> tuple[Affiliation, ...]:
        """The affiliations that the authors' numbers refer to."""
        return self.article.own.affiliations or self.article.translation.affiliations

    @property
    def funds(self) -> tuple[Fund, ...]:
        """In its own language, if it has them in that."""
        return self.article.own.funds or self.article.translation.funds

    @property
    def medium(self) -> str:
        """That of the journal's main edition."""
        return "electronic" if self.about.carrier == "OL" else "print"

    def unit_numbers(self, author: Author) -> list[int]:
        return [n for n in dict.fromkeys(author.affiliations) if 1 <= n <= len(self.units)]


class Graphic(NamedTuple):
    """A figure's file, and its name beside the XML."""

    name: str
    source: Path | bytes


class Name(NamedTuple):
    """An author's name in one language. `given` is empty where it can't be divided."""

    language: Language
    whole: str
    family: str
    given: str
    is_eastern: bool  # the family name comes first


def names_of(author: Author, first: Language) -> list[Name]:
    """An author's one or two names."""
    found: dict[str, Name] = {}
    for language in (first, other_language(first)):
        whole = author.name_in(language).plain
        family, given = name_parts(author, language)
        is_han = has_han(whole)
        name = Name("zh" if is_han else "en", whole, family, given, is_han or bool(author.pinyin))
        if whole and family:
            found.setdefault(name.language, name)
    return list(found.values())


def is_group(name: Name) -> bool:
    """Whether it names a body, as 本刊编辑部 does, and no person."""
    return is_body(name.whole) or not _BODIES.isdisjoint(name.whole.lower().split())


def journal_titles(about: JournalSettings) -> list[str]:
    return list(dict.fromkeys(filter(None, (about.title, about.title_en))))


def cited(article: Article, text: Text) -> Text:
    """A front-matter text on one line, with its citations as they are printed."""
    text = unwrap(text)
    return article.bibliography.resolve(text) if article.bibliography else text
