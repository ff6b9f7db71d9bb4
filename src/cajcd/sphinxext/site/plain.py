"""Rich text as characters alone, in the two ways that the site needs."""

import re
from html import unescape

from cajcd.markdown.to_html import to_html
from cajcd.references.formats.plain import plain_text
from cajcd.source.text import Text
from cajcd.source.width import unwrap

_TAG = re.compile("<[^<>]*>")


def for_records(text: Text) -> str:
    """For tags and feeds. Maths stays LaTeX between dollars, which keeps its meaning."""
    return plain_text(unwrap(text))


def as_seen(text: Text) -> str:
    r"""For sorting and searching: the characters that a reader sees.

    >>> from cajcd.source.text import Mark
    >>> as_seen(Text(r"\mathrm{BaTiO_3} <5", [Mark(0, 16, "math")]))
    'BaTiO3 <5'
    """
    return without_tags(to_html(text)) if text.marks else unwrap(text).plain


def without_tags(markup: str) -> str:
    return unescape(_TAG.sub("", markup))
