"""Helpers that build XML. All text passes through them, so the output is always well-formed."""

import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from typing import TypeAlias

from lxml import etree

from cajcd.maths.mathml import NAMESPACE as MATHML

Element: TypeAlias = etree._Element  # lxml has no public name for this class
Content: TypeAlias = "Element | str | int | Iterable[Content] | None"

NAMESPACES = {
    "ai": "http://www.crossref.org/AccessIndicators.xsd",
    "ali": "http://www.niso.org/schemas/ali/1.0/",
    "fr": "http://www.crossref.org/fundref.xsd",
    "jats": "http://www.ncbi.nlm.nih.gov/JATS1",
    "mml": MATHML,
    "xlink": "http://www.w3.org/1999/xlink",
    "xml": "http://www.w3.org/XML/1998/namespace",
    "xsi": "http://www.w3.org/2001/XMLSchema-instance",
}
# XML 1.0 §2.2 forbids these, even as character references.
FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def xml_safe(text: str) -> str:
    """Remove the characters that XML forbids. Word's line and page breaks become spaces.

    >>> xml_safe("a\\x08b\\x0bc")
    'ab c'
    """
    return FORBIDDEN.sub(lambda match: " " * (match[0] in "\x0b\x0c"), text)


def qualified(name: str) -> str:
    """
    >>> qualified("xlink:href")
    '{http://www.w3.org/1999/xlink}href'
    """
    prefix, colon, local = name.partition(":")
    return f"{{{NAMESPACES[prefix]}}}{local}" if colon else name


def flatten(content: Content) -> Iterator[Element | str]:
    if isinstance(content, etree._Element):
        yield content
    elif isinstance(content, str | int):
        yield from filter(None, [str(content)])
    elif content is not None:
        for part in content:
            yield from flatten(part)


def element(tag: str, *content: Content, at: Mapping[str, object] | None = None) -> Element:
    """Build an element. Content and attribute values that are None are skipped.

    >>> etree.tostring(element("p", "1 < ", element("i", "x"), None, at={"id": "a", "b": None}))
    b'<p id="a">1 &lt; <i>x</i></p>'
    """
    return fill(etree.Element(qualified(tag)), content, at)


def optional(tag: str, *content: Content, at: Mapping[str, object] | None = None) -> Element | None:
    """Build an element, or return None if it would have no content."""
    parts = list(flatten(content))
    return element(tag, parts, at=at) if parts else None


def prose(tag: str, *content: Content, at: Mapping[str, object] | None = None) -> Element:
    """Build a mixed-content element. Setting `text`, even to "", stops lxml from indenting it."""
    made = element(tag, content, at=at)
    made.text = made.text or ""
    return made


def fill(parent: Element, content: Content, at: Mapping[str, object] | None = None) -> Element:
    for name, value in (at or {}).items():
        if value is not None and value != "":
            parent.set(qualified(name), xml_safe(str(value)))
    last = None
    for is_text, parts in groupby(flatten(content), key=lambda part: isinstance(part, str)):
        if not is_text:
            for last in parts:
                assert not isinstance(last, str)
                parent.append(last)
        elif last is None:
            parent.text = xml_safe("".join(map(str, parts)))
        else:
            assert not isinstance(last, str)
            last.tail = xml_safe("".join(map(str, parts)))
    return parent


def root(tag: str, prefixes: str, default: str = "") -> Element:
    """Build a root element that declares the namespaces with these prefixes."""
    names: dict[str | None, str] = {None: default} if default else {}
    names |= {prefix: NAMESPACES[prefix] for prefix in prefixes.split()}
    return etree.Element(tag, nsmap=names)  # type: ignore[arg-type]  # the stubs lack None


def serialised(top: Element, doctype: str | None = None) -> bytes:
    declaration = '<?xml version="1.0" encoding="UTF-8"?>\n' + (f"{doctype}\n" if doctype else "")
    return (declaration + etree.tostring(top, encoding="unicode", pretty_print=True)).encode()
