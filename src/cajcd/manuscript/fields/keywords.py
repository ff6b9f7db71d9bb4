"""关键词: a list of keywords, with any usual separator."""

import re

from cajcd.manuscript.normalise import one_line, outside_brackets, tidy
from cajcd.source.patterns import lazy
from cajcd.source.text import Text
from cajcd.source.width import is_han

_SEMICOLON = lazy(";")
_COMMA = lazy(  # not the comma of 2,4-D or of N,N-dimethyl
    r"、|(?!(?<=(?<![A-Za-z])[NOS]),[NOS]['′]?-)(?:(?<![0-9]['′])(?<![0-9]),|,(?![0-9]))"
)
_WIDE_SPACE = lazy(r"\s{2,}|[\u3000\u2003\t]")
_SPACE = lazy(r"\s+")


def read(text: Text) -> tuple[Text, ...]:
    """Split at semicolons if there are any, else at commas, else at spaces.

    >>> [word.plain for word in read(Text("2,4-D；冻害，融沉；预警。"))]
    ['2,4-D', '冻害，融沉', '预警']
    >>> [word.plain for word in read(Text("隧道 冻害 Monte Carlo"))]
    ['隧道', '冻害', 'Monte Carlo']
    """
    text = _without_last_stop(one_line(text).strip(" ;；,，、。"))
    subject = outside_brackets(text)
    separator = next((sign for sign in (_SEMICOLON, _COMMA) if sign.search(subject)), None)
    parts = text.split(separator, subject) if separator else _by_spaces(text, subject)
    return tuple(filter(None, (tidy(part).strip(" ,，、") for part in parts)))


def _without_last_stop(text: Text) -> Text:
    """Remove a final full stop, unless it ends an abbreviation such as `U.S.` or `Pinus L.`."""
    if not text.plain.endswith((".", "．")):
        return text
    last = re.split(r"[\s;；,，]", text.plain[-12:-1])[-1]
    is_known = last in ("sp", "spp", "Linn", "Mill", "Ltd", "Inc")
    abbreviated = is_known or "." in last or re.fullmatch("[A-Z]", last)
    return text if abbreviated else text[:-1]


def _by_spaces(text: Text, subject: str) -> list[Text]:
    typed = "".join(a if b != "\ufffc" else b for a, b in zip(text.plain, subject, strict=True))
    wide = [match.span() for match in _WIDE_SPACE.finditer(typed)]

    def separates(start: int, end: int) -> bool:
        han = is_han(subject[start - 1]) + is_han(subject[end : end + 1])
        # If wide spaces are the separators, a single space beside a Latin word is not one.
        return han == 2 or (han == 1 and len(wide) < 2)

    cuts = sorted({*wide, *(m.span() for m in _SPACE.finditer(subject) if separates(*m.span()))})
    edges = [0, *(edge for cut in cuts for edge in cut), len(text)]
    return [text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True)]
