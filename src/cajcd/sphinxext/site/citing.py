"""How to cite an article of the journal."""

import re
from typing import NamedTuple

from cajcd.manuscript.article import Author
from cajcd.manuscript.names import name_parts
from cajcd.references.formats.write import to_bibtex, to_ris
from cajcd.references.formatter import format_reference
from cajcd.references.model import Date, Name, Names, Reference
from cajcd.references.names import person
from cajcd.source.language import Language
from cajcd.source.text import Text
from cajcd.source.width import unwrap
from cajcd.sphinxext.site.model import Item, Site


class Citing(NamedTuple):
    key: str
    texts: list[tuple[Language, Text]]  # in GB/T 7714, the article's own language first
    bibtex: str
    ris: str


def citing(site: Site, item: Item) -> Citing | None:
    """Nothing for a manuscript that no issue lists: it is not published."""
    own = as_reference(site, item, item.article.language)
    if own is None:
        return None
    other = item.article.translation.language
    versions = {item.article.language: own, other: as_reference(site, item, other)}
    # The reader's list is not the journal's, so it always gets the commoner system and the DOI.
    style = site.settings.reference_style._replace(system="numeric", show_doi=True)
    texts = [
        (language, format_reference(reference, style))
        for language, reference in versions.items()
        if reference
    ]
    key = _key(item, own)
    record = [(key, own._replace(url=site.page_url(item.docname)))]
    return Citing(key, texts, to_bibtex(record), to_ris(record))


def as_reference(site: Site, item: Item, language: Language) -> Reference | None:
    article, version = item.article, item.article.version(language)
    if item.issue is None or version.title is None:
        return None
    issue = item.issue.placed.issue
    # GB/T 7714 sets other title information after a colon, where the page has a dash.
    parts = filter(None, (version.title, version.subtitle))
    title = Text.join("：" if language == "zh" else ": ", parts)
    return Reference(
        type="J",
        language=language,
        authors=Names(tuple(_name(author, language) for author in article.authors)),
        title=unwrap(title),
        container=Text(site.title(language)),
        issued=Date(issue.year),
        volume=str(issue.volume or ""),
        issue=issue.number.replace("-", "/"),
        pages=str(item.pages or ""),
        doi=str(article.doi or ""),
    )


def _name(author: Author, language: Language) -> Name:
    return person(*name_parts(author, language))


def _key(item: Item, reference: Reference) -> str:
    """A BibTeX key, in ASCII: `lin2026-6-411`."""
    first = name_parts(item.article.authors[0], "en")[0] if item.article.authors else ""
    family = re.sub("[^a-z]", "", first.lower()) or "article"
    place = item.pages.first if item.pages else item.docname.rpartition("/")[2]
    return re.sub("[^A-Za-z0-9]+", "-", f"{family}{reference.issued}-{reference.issue}-{place}")
