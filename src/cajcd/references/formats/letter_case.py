"""Converting a BibTeX title to sentence case, as in the examples of GB/T 7714."""

import re

from cajcd.references.formats.tex import Decoded
from cajcd.source.text import Text

_WORD = re.compile(r"[^\W_]+(?:['’][^\W_]+)*")
_HTML = re.compile(r"<(i|em|sub|sup)>[^<>]*</\1>")  # as Crossref exports italics
# These are lower case even in title case, so they don't show which case a title is in.
_MINOR = frozenset(
    "a about above across after against along amid among an and around as at before behind below "
    "beneath between beyond but by de despite during for from in inside into like near nor of off "
    "on onto or out over per since so than the through throughout to toward towards under until "
    "up upon using versus via vs with within without yet".split()
)
# Any other capitalised word of two letters is a symbol, as Fe and Hz are.
_SHORT_WORDS = frozenset(
    "am an as at be by co de do go he if in is it me my no of on or re so to up us vs we".split()
)


def sentence_case(title: Decoded) -> Text:
    """Convert to sentence case, except words in braces or with a capital after the first letter.

    A title that is already in sentence case is unchanged, since its capitals are in names.

    >>> from cajcd.references.formats.tex import decode
    >>> sentence_case(decode("New DBMS Designs in {China}: A Study of Vitamin D")).plain
    'New DBMS designs in China: a study of vitamin D'
    >>> sentence_case(decode("Urban growth in China")).plain
    'Urban growth in China'
    """
    plain = title.text.plain
    protected = bytearray(len(plain))
    for start, end in (*title.protected, *(match.span() for match in _HTML.finditer(plain))):
        protected[start:end] = b"\1" * (end - start)
    capitals: list[int] = []
    small = 0
    for match in list(_WORD.finditer(plain))[1:]:
        word, start = match[0], match.start()
        before = plain[max(0, start - 3) : start].rstrip(" “‘\"'(")[-1:]
        if protected[start] or not word.replace("'", "").replace("’", "").isalpha():
            continue
        if word.islower():
            small += word not in _MINOR and len(word) > 2 and before not in ("-", "<", "/")
        elif before not in (".", "?", "!") and _is_ordinary(word, before):
            capitals.append(start)
    if small >= len(capitals):
        return title.text
    letters = list(plain)
    for at in capitals:
        letters[at] = letters[at].lower()[0]
    return Text("".join(letters), title.text.marks)


def _is_ordinary(word: str, before: str) -> bool:
    if len(word) == 1:
        return word == "A" and before in (":", "：", "—", "–")
    return word[1:].islower() and (len(word) > 2 or word.lower() in _SHORT_WORDS)
