"""The Atom feed (RFC 4287) and the sitemap. Both need the site's base URL."""

import datetime
from collections.abc import Iterable
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from cajcd.deposit.elements import xml_safe
from cajcd.deposit.model import plain_line
from cajcd.source.text import Text
from cajcd.sphinxext.site.model import ArticlePage, Site, SiteIssue

FEED = "feed.xml"
SITEMAP = "sitemap.xml"
FEED_LENGTH = 50  # articles, rounded up to whole issues


def feed(site: Site) -> bytes:
    """Return the feed of the latest issues. It uses their dates, so a rebuild changes nothing."""
    issues: list[SiteIssue] = []
    count = 0
    for issue in reversed(site.issues):
        if count < FEED_LENGTH:
            issues.append(issue)
            count += len(issue.items)
    root = Element("feed", {"xmlns": "http://www.w3.org/2005/Atom", "xml:lang": site.language})
    _add(root, "id", site.base_url)
    _add(root, "title", site.title(site.language))
    if description := site.settings.journal.description:
        _add(root, "subtitle", description)
    _add(root, "updated", max(map(_timestamp, issues)))
    _add(root, "link", rel="self", href=site.file_url(FEED))
    _add(root, "link", rel="alternate", href=site.base_url)
    # An entry without an author, such as a notice, inherits this one.
    _add(_add(root, "author"), "name", site.title(site.language))
    for issue in issues:
        for item in issue.items:
            _entry(_add(root, "entry"), site, item, _timestamp(issue))
    return _serialised(root)


def sitemap(site: Site, docnames: Iterable[str]) -> bytes:
    root = Element("urlset", xmlns="http://www.sitemaps.org/schemas/sitemap/0.9")
    for docname in sorted(docnames):
        _add(_add(root, "url"), "loc", site.page_url(docname))
    return _serialised(root)


def _entry(entry: Element, site: Site, item: ArticlePage, timestamp: str) -> None:
    article, address = item.article, site.page_url(item.docname)
    entry.set("xml:lang", article.language)
    _add(entry, "id", (article.doi and article.doi.url) or address)
    _add(entry, "title", plain_line(item.title))
    _add(entry, "published", timestamp)
    _add(entry, "updated", timestamp)
    _add(entry, "link", rel="alternate", href=address)
    if item.pdf:
        _add(entry, "link", rel="related", type="application/pdf", href=site.file_url(item.pdf))
    for author in article.authors:
        _add(_add(entry, "author"), "name", site.name(author, article.language))
    for keyword in article.own.keywords:
        _add(entry, "category", term=plain_line(keyword))
    if article.own.abstract:
        _add(entry, "summary", plain_line(Text.join(" ", article.own.abstract)))


def _timestamp(issue: SiteIssue) -> str:
    day = issue.placed.issue.date or datetime.date(issue.placed.issue.year, 1, 1)
    return f"{day.isoformat()}T00:00:00+08:00"


def _add(parent: Element, tag: str, text: str = "", **attributes: str) -> Element:
    clean = {name: xml_safe(value) for name, value in attributes.items()}
    element = ElementTree.SubElement(parent, tag, clean)
    element.text = xml_safe(text) or None
    return element


def _serialised(root: Element) -> bytes:
    ElementTree.indent(root)
    text = ElementTree.tostring(root, encoding="unicode")
    return f'<?xml version="1.0" encoding="utf-8"?>\n{text}\n'.encode()
