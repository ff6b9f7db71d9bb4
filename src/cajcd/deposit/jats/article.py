"""Writes an article as JATS 1.3 (Journal Publishing tag set), following JATS4R."""

import datetime
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import urlsplit

from cajcd.deposit.elements import Content, Element, element, fill, optional, root, serialised
from cajcd.deposit.jats.body import Body, BodyWriter
from cajcd.deposit.jats.inline import JatsInlineWriter, mixed
from cajcd.deposit.jats.people import people
from cajcd.deposit.model import Work, funder_doi, journal_titles
from cajcd.manuscript.fields.abstracts import sections
from cajcd.manuscript.model import Fund
from cajcd.source.text import Text
from cajcd.source.width import language_by_script, unwrap

_DOCTYPE = (
    '<!DOCTYPE article PUBLIC "-//NLM//DTD JATS (Z39.96) Journal Publishing DTD v1.3 20210610//EN" '
    '"https://jats.nlm.nih.gov/publishing/1.3/JATS-journalpublishing1-3.dtd">'
)
_TYPES = {"A": "research-article", "B": "research-article", "D": "news"}
_HISTORY = {"received": "received", "revised": "rev-recd", "accepted": "accepted"}


def article_type(work: Work) -> str:
    code = work.article.document_code or ""
    return "announcement" if work.is_notice else _TYPES.get(code, "other")


def jats(work: Work, body: Body) -> tuple[bytes, dict[Path | bytes, str]]:
    """Return the XML, and the name under which each image must be copied beside it."""
    writer = BodyWriter(work, body)
    inline, article = writer.inline, work.article
    notes = optional("notes", (inline.field("p", unwrap(note)) for note in article.notes))
    front = element("front", _journal_meta(work), _article_meta(work, inline), notes)
    at = {"article-type": article_type(work), "dtd-version": "1.3", "xml:lang": article.language}
    top = fill(root("article", "ali mml xlink"), [front, writer.write()], at)
    inline.links.resolve(top)
    return serialised(top, _DOCTYPE), writer.graphics


def abstract(paragraphs: Sequence[Text], inline: JatsInlineWriter) -> Content:
    """Convert an abstract to paragraphs, followed by a `sec` for each of its headings."""
    parts: list[Element] = []
    section = None
    for heading, text in (part for paragraph in paragraphs for part in sections(paragraph)):
        if heading:
            parts.append(section := element("sec", element("title", heading)))
        if text:
            (parts if section is None else section).append(mixed("p", inline.text(text)))
    return parts


def _journal_meta(work: Work) -> Element:
    about, article = work.about, work.article
    title, *others = journal_titles(about) or [str(article.journal or "")]
    titles = optional(
        "journal-title-group",
        optional("journal-title", title, at=_lang(title)),
        (element("trans-title-group", element("trans-title", t), at=_lang(t)) for t in others),
        optional("abbrev-journal-title", about.abbreviation),
    )
    typed_issn = article.issn or (article.article_id and article.article_id.issn)
    issn = about.issn or ("" if about.eissn else str(typed_issn or ""))
    issns = [
        optional("issn", issn, at={"publication-format": work.medium}),
        optional("issn", about.eissn, at={"publication-format": "electronic"}),
    ]
    publishers = dict.fromkeys(filter(None, (about.publisher, about.publisher_en)))
    identifier = about.abbreviation or issn or about.eissn or title
    return element(
        "journal-meta",
        element("journal-id", identifier, at={"journal-id-type": "publisher-id"}),
        optional("journal-id", about.cn or str(article.cn or ""), at={"journal-id-type": "cn"}),
        titles,
        issns if issn or about.eissn else element("issn"),  # the DTD requires one
        optional("publisher", (element("publisher-name", n, at=_lang(n)) for n in publishers)),
    )


def _lang(text: str) -> dict[str, str]:
    return {"xml:lang": language_by_script(text)}


def _article_meta(work: Work, inline: JatsInlineWriter) -> Element:
    article, issue, pages = work.article, work.issue, work.paginated.pages
    published = {"publication-format": work.medium, "date-type": "pub"}
    history = (
        _date("date", day, {"date-type": kind})
        for name, kind in _HISTORY.items()
        if (day := getattr(article, name))
    )
    return element(
        "article-meta",
        optional("article-id", str(article.doi or ""), at={"pub-id-type": "doi"}),
        optional("article-id", str(article.article_id or ""), at={"pub-id-type": "publisher-id"}),
        _categories(work),
        _titles(work, inline),
        people(work, inline),
        _date("pub-date", issue.date or issue.year, published),
        optional("volume", issue.volume),
        element("issue", issue.number),
        [element("fpage", pages.first), element("lpage", pages.last)] if pages else None,
        optional("history", history),
        _permissions(work.about.licence),
        (
            element("self-uri", at={"content-type": kind, "xlink:href": url})
            for kind, url in (("html", work.url), ("pdf", work.pdf_url))
            if url
        ),
        _abstracts_and_keywords(work, inline),
        _funding(work, inline),
        element("counts", element("page-count", at={"count": pages.length})) if pages else None,
        _custom_meta(work, inline),
    )


def _date(tag: str, day: datetime.date | int, at: dict[str, str]) -> Element:
    if isinstance(day, int):
        return element(tag, element("year", day), at=at | {"iso-8601-date": str(day)})
    parts = element("day", f"{day:%d}"), element("month", f"{day:%m}"), element("year", day.year)
    return element(tag, parts, at=at | {"iso-8601-date": day.isoformat()})


def _categories(work: Work) -> Element | None:
    section = work.paginated.section
    heading = {"subj-group-type": "heading"}
    headings = (
        element("subj-group", element("subject", title), at=heading | _lang(title))
        for title in (section.title, section.title_en)
        if title
    )
    classes = (element("subject", str(number)) for number in work.article.clc)
    clc = optional("subj-group", classes, at={"subj-group-type": "clc"})
    return optional("article-categories", headings, clc)


def _titles(work: Work, inline: JatsInlineWriter) -> Element:
    def field(tag: str, text: Text | None) -> Element | None:
        return inline.field(tag, text and unwrap(text))

    own, *others = work.titled
    translations = (
        element(
            "trans-title-group",
            field("trans-title", other.title),
            field("trans-subtitle", other.subtitle),
            at={"xml:lang": other.language},
        )
        for other in others
    )
    titles = field("article-title", own.title), field("subtitle", own.subtitle)
    return element("title-group", titles, translations)


def _permissions(licence: str) -> Element | None:
    if not licence:
        return None
    is_open = (urlsplit(licence).hostname or "").removeprefix("www.") == "creativecommons.org"
    link = element("ext-link", licence, at={"ext-link-type": "uri", "xlink:href": licence})
    terms = element("ali:license_ref", licence), mixed("license-p", link)
    return element(
        "permissions",
        element("ali:free_to_read") if is_open else None,
        element("license", terms, at={"xlink:href": licence}),
    )


def _abstracts_and_keywords(work: Work, inline: JatsInlineWriter) -> Content:
    abstracts, keywords = [], []
    for tag, version in zip(("abstract", "trans-abstract"), work.versions, strict=True):
        at = {"xml:lang": version.language}
        abstracts.append(optional(tag, abstract(work.abstract(version), inline), at=at))
        words = (inline.field("kwd", unwrap(word)) for word in version.keywords)
        keywords.append(optional("kwd-group", words, at={"kwd-group-type": "author", **at}))
    return [abstracts, keywords]


def _funding(work: Work, inline: JatsInlineWriter) -> Element | None:
    """Return the `funding-group`. JATS4R requires one `award-group`, with one source, per grant."""
    awards = (
        element("award-group", _funder(fund), optional("award-id", number))
        for fund in work.funds
        for number in fund.numbers or [""]
    )
    statements = (
        inline.field(
            "funding-statement",
            unwrap(Text.join("；" if v.language == "zh" else "; ", (f.text for f in v.funds))),
            {"xml:lang": v.language},
        )
        for v in work.versions
    )
    return optional("funding-group", awards, statements)


def _funder(fund: Fund) -> Element | None:
    registry = {
        "institution-id-type": "doi",
        "vocab": "open-funder-registry",
        "vocab-identifier": "10.13039/open_funder_registry",
    }
    wrap = optional(
        "institution-wrap",
        optional("institution-id", funder_doi(fund), at=registry),
        optional("institution", unwrap(fund.name).plain),
    )
    return None if wrap is None else mixed("funding-source", wrap)


def _custom_meta(work: Work, inline: JatsInlineWriter) -> Element | None:
    """Return the document code, which JATS has no element for, and the unparsed fields."""
    article = work.article
    values = [("document-code", Text(article.document_code or ""))]
    values += [(f"{key.replace('_', '-')}-as-typed", unwrap(text)) for key, text in article.kept]
    return optional(
        "custom-meta-group",
        (
            element("custom-meta", element("meta-name", name), inline.field("meta-value", value))
            for name, value in values
            if value
        ),
    )
