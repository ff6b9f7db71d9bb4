"""The “cite this” (引用本文) formats of an article."""

import re
from typing import NamedTuple

from cajcd.manuscript.fields.names import name_parts
from cajcd.references.formats.write import to_bibtex, to_ris
from cajcd.references.formatter import format_reference
from cajcd.references.model import Date, Names, Reference
from cajcd.references.names import person
from cajcd.source.language import Language
from cajcd.source.text import Text
from cajcd.source.width import unwrap
from cajcd.sphinxext.site.model import ArticlePage, Site


class Citing(NamedTuple):
    key: str
    texts: list[tuple[Language, Text]]  # in GB/T 7714, the article's own language first
    bibtex: str
    ris: str


def citing(site: Site, item: ArticlePage) -> Citing | None:
    """Return an article's citations, or None if it has no title or no issue lists it."""
    own = as_reference(site, item, item.article.language)
    if own is None:
        return None
    other = item.article.translation.language
    versions = {item.article.language: own, other: as_reference(site, item, other)}
    # These are for readers' own lists, so always use the common numeric system and show the DOI.
    style = site.settings.reference_style._replace(system="numeric", show_doi=True)
    texts = [
        (language, format_reference(reference, style))
        for language, reference in versions.items()
        if reference
    ]
    key = _key(item, own)
    record = [(key, own._replace(url=site.page_url(item.docname)))]
    return Citing(key, texts, to_bibtex(record), to_ris(record))


def as_reference(site: Site, item: ArticlePage, language: Language) -> Reference | None:
    article, version = item.article, item.article.version(language)
    if item.issue is None or version.title is None:
        return None
    issue = item.issue.placed.issue
    # GB/T 7714 puts a subtitle after a colon, where the article itself has a dash.
    parts = filter(None, (version.title, version.subtitle))
    title = Text.join("：" if language == "zh" else ": ", parts)
    return Reference(
        type="J",
        language=language,
        authors=Names(tuple(person(*name_parts(author, language)) for author in article.authors)),
        title=unwrap(title),
        container=Text(site.title(language)),
        issued=Date(issue.year),
        volume=str(issue.volume or ""),
        issue=issue.number.replace("-", "/"),
        pages=str(item.pages or ""),
        doi=str(article.doi or ""),
    )


def _key(item: ArticlePage, reference: Reference) -> str:
    """Return an ASCII BibTeX key, such as `lin2026-6-411`."""
    first = name_parts(item.article.authors[0], "en")[0] if item.article.authors else ""
    family = re.sub("[^a-z]", "", first.lower()) or "article"
    place = item.pages.first if item.pages else item.docname.rpartition("/")[2]
    return re.sub("[^A-Za-z0-9]+", "-", f"{family}{reference.issued}-{reference.issue}-{place}")
