"""Rich text as plain text, for sorting and searching."""

import re
from html import unescape

from cajcd.markdown.writers.to_html import to_html
from cajcd.source.text import Text
from cajcd.source.width import unwrap

_TAG = re.compile("<[^<>]*>")


def visible_text(text: Text) -> str:
    r"""Return the characters that a reader sees.

    >>> from cajcd.source.text import Mark
    >>> visible_text(Text(r"\mathrm{BaTiO_3} <5", [Mark(0, 16, "math")]))
    'BaTiO3 <5'
    """
    return without_tags(to_html(text)) if text.marks else unwrap(text).plain


def without_tags(markup: str) -> str:
    return unescape(_TAG.sub("", markup))
