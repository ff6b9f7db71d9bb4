"""Joining the lines of a wrapped entry."""

import re

from cajcd.source.patterns import lazy
from cajcd.source.text import Text
from cajcd.source.width import line_joiner

_SPACES = lazy(r"\s{2,}+|[\n\t]")
_OPEN_ADDRESS = lazy(r"(?:://|www\.|(?i:doi) ?: ?10|\b10\.\d{4,9}/)[!-~]*$")
# Text that ends a URL: an identifier, a date, a remark, or a second language's first name.
_AFTER_ADDRESS = lazy(
    r"DOI|doi:|CSTR|https?:|\d{4}-\d\d?-\d\d?\b(?!/\D)"
    r"|[(\[]\D|\[|[A-Z][\w'-]*[ ,]|[^!-~]"
)


def on_one_line(text: Text) -> Text:
    """Join lines with single spaces, but with none in Chinese, after a hyphen or inside a URL.

    >>> on_one_line(Text("冻\\n土 ice-\\nfree\\nsoil.  http://a.\\norg/\\nB.pdf.\\nDOI:10")).plain
    '冻土 ice-free soil. http://a.org/B.pdf. DOI:10'
    """
    plain = text.plain
    if plain.isprintable() and "  " not in plain:  # no other white space is printable
        return text.strip()
    line_start, in_address = 0, False

    def space(match: re.Match[str]) -> str:
        nonlocal line_start, in_address
        start, end = match.span()
        line, line_start = plain[line_start:start], end
        in_address = (in_address and " " not in line) or bool(_OPEN_ADDRESS.search(line[-300:]))
        is_break = "\n" in match[0]
        if not is_break or (in_address and (line[-1] in ",;" or _AFTER_ADDRESS.match(plain, end))):
            in_address = False
            return " "
        if in_address or (line.endswith("-") and line[-2:-1].isalnum()):
            return ""
        return line_joiner(line[-1:], plain[end : end + 1])

    return text.sub(_SPACES, space).strip()
