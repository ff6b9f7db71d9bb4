"""An issue in DOAJ's own XML.

DOAJ hands its records to anyone, so no e-mail address goes into them.
"""

import re
from collections.abc import Sequence

from cajcd.deposit.elements import Element, element, optional, serialised
from cajcd.deposit.jats import article_type
from cajcd.deposit.model import Work, cited, journal_titles, names_of
from cajcd.journal.journal_settings import JournalSettings
from cajcd.manuscript.article import Author
from cajcd.manuscript.house import affiliation_text
from cajcd.references.formats.plain import plain_text
from cajcd.source.text import Text
from cajcd.source.width import unwrap

_LANGUAGES = {"zh": "chi", "en": "eng"}  # ISO 639-2/B: the schema refuses "zho"
# The schema wants a domain with a dot, or an IPv4 address: localhost won't do.
_PUBLIC = re.compile(r"https?://(?:[^/:]+\.[^\W\d_]{2}|(?:[0-9]{1,3}\.){3}[0-9])")


def missing_settings(about: JournalSettings, works: Sequence[Work]) -> list[str]:
    """The keys of `[journal]` without which these articles can't be uploaded."""
    has = {
        "title": journal_titles(about),
        "issn": about.main_issn,
        "url": all(_PUBLIC.match(work.url) for work in works),
    }
    return [key for key, value in has.items() if not value]


def doaj(works: Sequence[Work]) -> bytes:
    return serialised(element("records", map(_record, works)))


def _plain(text: Text | None) -> str:
    return plain_text(unwrap(text)) if text else ""


def _record(work: Work) -> Element:
    about, issue, article, pages = work.about, work.issue, work.article, work.placed.pages
    language = article.language if article.own.affiliations else article.translation.language
    units = (
        element(
            "affiliationName", _plain(affiliation_text(unit, language)), at={"affiliationId": n}
        )
        for n, unit in enumerate(work.units, 1)
    )
    versions = [(version, {"language": _LANGUAGES[version.language]}) for version in work.versions]
    # DOAJ refuses a record whose two ISSNs are the same.
    eissn = about.eissn or (about.issn if about.carrier == "OL" else "")
    return element(
        "record",
        element("language", _LANGUAGES[article.language]),
        optional("publisher", about.publisher or about.publisher_en),
        element("journalTitle", journal_titles(about)[0]),
        optional("issn", "" if about.issn == eissn else about.issn),
        optional("eissn", eissn),
        element("publicationDate", str(issue.date or issue.year)),
        optional("volume", issue.volume),
        element("issue", issue.number),
        [element("startPage", pages.first), element("endPage", pages.last)] if pages else None,
        optional("doi", str(article.doi or "")),
        optional("publisherRecordId", str(article.article_id or "")),
        element("documentType", article_type(work)),
        (
            element("title", _plain(v.full_title), at={"language": _LANGUAGES[v.language]})
            for v in work.titled
        ),
        optional("authors", (_author(work, author) for author in article.authors)),
        optional("affiliationsList", units),
        (
            optional("abstract", "\n".join(_plain(cited(article, p)) for p in v.abstract), at=at)
            for v, at in versions
        ),
        element("fullTextUrl", work.url, at={"format": "html"}),
        (
            optional("keywords", (element("keyword", _plain(k)) for k in v.keywords), at=at)
            for v, at in versions
        ),
    )


def _author(work: Work, author: Author) -> Element | None:
    names = names_of(author, work.article.language)
    if not names:
        return None
    return element(
        "author",
        element("name", names[0].whole),
        (element("affiliationId", number) for number in work.unit_numbers(author)),
        optional("orcid_id", author.orcid.url if author.orcid else None),
    )
