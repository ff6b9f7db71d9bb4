"""题名: the title, its subtitle, and the mark that points to the funding note."""

import re

from cajcd.manuscript.normalise import one_line
from cajcd.source.patterns import lazy
from cajcd.source.text import Text
from cajcd.source.width import is_cjk

_DASH = lazy(r"——+|――+|──+|－－+|(?<= )--+(?= )|(?<=[^\x00-\u2fff])--+")
_LEADING_DASH = lazy(r"[—―─－–-]+\s*|一一\s*")
_NOTE_MARKS = "*＊∗﹡†‡①②③"


def opens_with_dash(plain: str) -> bool:
    return bool(_LEADING_DASH.match(plain))


def read_subtitle(text: Text) -> Text:
    text = _without_note_mark(one_line(text))
    dash = _LEADING_DASH.match(text.plain)
    return text[dash.end() :] if dash else text


def read(text: Text) -> tuple[Text, Text | None]:
    """Parse a title into the title and the subtitle.

    >>> read(Text("冻害预警*——以青海为例"))
    (Text('冻害预警'), Text('以青海为例'))
    """
    text = one_line(text)
    dashes = _DASH.finditer(subject := text.masked("math", "code"), 1)
    dash = next((match for match in dashes if not _joins_years(subject, *match.span())), None)
    if dash is None or not text[dash.end() :].strip():
        return _without_note_mark(text), None
    return _without_note_mark(text[: dash.start()]), read_subtitle(text[dash.end() :])


def _joins_years(subject: str, start: int, end: int) -> bool:
    """Whether a dash joins two years, as in 1949——1978, and so doesn't begin a subtitle."""
    before = subject[max(start - 5, 0) : start].rstrip("年")
    return before[-4:].isdigit() and subject[end : end + 4].isdigit()


def _without_note_mark(text: Text) -> Text:
    """Remove a final footnote mark, but not the star of `A*`, the search algorithm."""
    text = text.strip()
    for mark in text.marks:
        if mark.kind == "math" and mark.end == len(text):
            signs = re.sub(r"[\s{}^]|\\ast|\\star|\\dagger|\*", "", text.plain[mark.start :])
            return text if signs else text[: mark.start].strip()
    stem = text.plain.rstrip(_NOTE_MARKS)
    named = stem[-1:].isupper() and (len(stem) < 2 or stem[-2] == " " or is_cjk(stem[-2]))
    return text if named or not stem else text[: len(stem)].strip()
