"""Writes an issue in DOAJ's XML format.

DOAJ's records are public, so e-mail addresses are left out.
"""

import re
from collections.abc import Sequence

from cajcd.deposit.elements import Element, element, optional, serialised
from cajcd.deposit.jats.article import article_type
from cajcd.deposit.model import Work, journal_titles, names_of, plain_line
from cajcd.journal.config.journal import JournalSettings
from cajcd.manuscript.house_style import affiliation_text
from cajcd.manuscript.model import Author

_LANGUAGES = {"zh": "chi", "en": "eng"}  # ISO 639-2/B: the schema rejects "zho"
# The schema requires a domain with a dot, or an IPv4 address. It rejects localhost.
_PUBLIC = re.compile(r"https?://(?:[^/:]+\.[^\W\d_]{2}|(?:[0-9]{1,3}\.){3}[0-9])")


def missing_settings(about: JournalSettings, works: Sequence[Work]) -> list[str]:
    """Return the keys of `[journal]` that the upload needs and that are not set."""
    has = {
        "title": journal_titles(about),
        "issn": about.main_issn,
        "url": all(_PUBLIC.match(work.url) for work in works),
    }
    return [key for key, value in has.items() if not value]


def doaj(works: Sequence[Work]) -> bytes:
    return serialised(element("records", map(_record, works)))


def _record(work: Work) -> Element:
    about, issue, article, pages = work.about, work.issue, work.article, work.paginated.pages
    language = article.language if article.own.affiliations else article.translation.language
    units = [plain_line(affiliation_text(unit, language)) for unit in work.units]
    names = (element("affiliationName", s, at={"affiliationId": n}) for n, s in enumerate(units, 1))
    versions = [(version, {"language": _LANGUAGES[version.language]}) for version in work.versions]
    abstracts = [("\n".join(map(plain_line, work.abstract(v))), at) for v, at in versions]
    # DOAJ rejects a record whose two ISSNs are the same.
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
            element("title", plain_line(v.full_title), at={"language": _LANGUAGES[v.language]})
            for v in work.titled
        ),
        optional("authors", (_author(work, author) for author in article.authors)),
        optional("affiliationsList", names),
        (optional("abstract", text, at=at) for text, at in abstracts),
        element("fullTextUrl", work.url, at={"format": "html"}),
        (
            optional("keywords", (element("keyword", plain_line(k)) for k in v.keywords), at=at)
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
