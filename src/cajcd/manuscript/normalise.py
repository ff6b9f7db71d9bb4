"""Normalising a field's typed value before it is parsed."""

import re
from functools import lru_cache
from itertools import islice

from cajcd.source.language import Language
from cajcd.source.patterns import lazy
from cajcd.source.text import Mark, Span, Text
from cajcd.source.width import fold, has_han, is_han, unwrap

# \mathrm, \left, \ , \dagger, {, ^, 1
_TEX_TOKEN = lazy(r"\\[A-Za-z]+|\\.?|\S")
_TEX_SIGNS = {"\\dagger": "†", "\\dag": "†", "\\ddagger": "‡", "\\ddag": "‡", "\\ast": "*"}
_TEX_SIGNS |= {"\\star": "*", "\\sim": "~", "\\times": "×", "\\#": "#", "\\_": "_", "\\*": "*"}
_TEX_STYLE = lazy(
    r"\\(?:math[a-z]+|text(?:rm|bf|it|sf|tt)?|boldsymbol|pmb|bf|rm|it|sf|tt|left|right|substack"
    r"|scriptstyle|displaystyle|operatorname|q?quad|[ ,;:!]?)|[~{}]"
)
_SPACES = lazy(r"\s{2,}|[^\S ]")
_FULL_WIDTH_ALPHANUMERIC = lazy("[０-９Ａ-Ｚａ-ｚ]+")
_INVISIBLE = lazy("[\u00ad\u200b\u2060\ufeff]+")
# Text pasted from a web page has no-break spaces. One beside a digit, as in 10 km, is intended.
_PASTED_SPACE = lazy("(?<![0-9])\u00a0(?![0-9])")
_PUNCTUATION = lazy(" ?[，；,;] ?")
_WORD = lazy(r"[A-Za-z0-9]+(?:[-.'’/][A-Za-z0-9]+)*|\ufffc+|\S")
_LATIN_WORD = lazy(r"[A-Za-z]{2,}(?=\s)")
_NOT_ASCII = lazy(r"[^\x00-\x7f]")
_OPENING, _CLOSING = "([{【〔《“", ")]}】〕》”"
_BRACKET = lazy(f"[{re.escape(_OPENING + _CLOSING)}]")


def flatten(text: Text) -> Text:
    """Replace each formula that has only letters and digits with those characters.

    PDF converters turn class numbers and authors' superscripts into such formulas.

    >>> flatten(Text(r"\\mathrm { T G } 1 ^ { + } 5", [Mark(0, 27, "math")])).plain
    'TG1+5'
    """
    changes, done = [], 0
    for mark in text.marks:
        if mark.kind != "math" or mark.start < done:
            continue
        tokens = _TEX_TOKEN.findall(text.plain, mark.start, mark.end)
        signs = [_TEX_SIGNS.get(t, t) for t in tokens if t != "^" and not _TEX_STYLE.fullmatch(t)]
        if not any(sign.startswith("\\") for sign in signs):
            marks = [Mark(0, len(signs), "sup")] if signs and "^" in tokens[:2] else []
            # The span includes the dollar signs, so that the text doesn't count as literal.
            start, end = text.locate(mark.start, mark.end)
            span = Span(max(start - 1, 0), end + 1)
            changes.append((mark.start, mark.end, Text.standing_for("".join(signs), span, marks)))
            done = mark.end
    return text.spliced(changes)


def with_stars(text: Text, marks: list[Mark]) -> Text:
    """Restore the asterisks that the markup parser read as these emphasis marks."""
    edges = sorted((at, "*" if m.kind == "em" else "**") for m in marks for at in m[:2])
    changes = ((at, at, stars) for at, stars in edges)
    return text.unmarked("em", "strong").spliced(changes) if edges else text


def one_line(text: Text) -> Text:
    """Unwrap and trim a text, and remove bold, superscript or subscript that covers all of it."""
    text = unwrap(text.sub(_INVISIBLE, "").strip())
    if "\u00a0" in text.plain:
        text = text.sub(_PASTED_SPACE, " ")
    whole = (0, len(text))
    marks = [m for m in text.marks if m.kind not in ("strong", "sub", "sup") or m[:2] != whole]
    return Text(text.plain, marks, text.pieces) if len(marks) < len(text.marks) else text


def tidy(text: Text) -> Text:
    """Normalise to one line, with single spaces and half-width letters and digits."""
    return half_width(one_line(text).sub(_SPACES, " "))


def half_width(text: Text) -> Text:
    return text.sub(_FULL_WIDTH_ALPHANUMERIC, lambda match: fold(match[0]))


def punctuated(text: Text, language: Language) -> Text:
    """Convert commas and semicolons to the width that the language uses.

    >>> punctuated(Text("女, 博士,1,200 篇"), "zh").plain
    '女，博士，1,200 篇'
    """
    subject = text.masked("math", "code")

    def right(match: re.Match[str]) -> str:
        if language == "en" and match[0] == ", ":
            return match[0]
        start, end = match.span()
        sides = subject[max(start - 1, 0) : start] + subject[end : end + 1]
        sign = fold(match[0].strip())
        if "\ufffc" in subject[start:end] or (sides.isdigit() and len(match[0]) == 1):
            return match[0]
        if language == "en":
            return f"{sign} "
        return match[0] if sides.isascii() and match[0].isascii() else "，；"[sign == ";"]

    return text.sub(_PUNCTUATION, right).strip()


def language_of_text(plain: str) -> Language:
    """Return "zh" if a text has Han characters, unless English words far outnumber them.

    >>> language_of_text("基于 BiLSTM-CRF 的 NER"), language_of_text("On the word 道 in the Laozi")
    ('zh', 'en')
    """
    return "en" if plain.isascii() else _language_of_opening(plain[:300])


@lru_cache(16)
def _language_of_opening(opening: str) -> Language:
    if len(opening.split(maxsplit=4)) < 4:
        return "zh" if has_han(opening) else "en"
    words = len(_LATIN_WORD.findall(opening))
    needed = words if words >= 4 else 1
    han = islice((m for m in _NOT_ASCII.finditer(opening) if is_han(m[0])), needed)
    return "zh" if len(list(han)) == needed else "en"


def folded(text: Text) -> str:
    """Return the string that patterns match: half width, with maths and code masked."""
    return _fold_recent(text.masked("math", "code"))


_fold_recent = lru_cache(8)(fold)  # one line is often tested several times in a row


def length(text: Text) -> int:
    """Count the characters (字数). A Latin word, a number or a formula counts as one."""
    return len(_WORD.findall(text.masked("math")))


def outside_brackets(text: Text) -> str:
    """Return the folded text, with U+FFFC for everything in maths or inside paired brackets."""
    subject = folded(text)
    opened: list[int] = []
    pairs: list[tuple[int, int]] = []
    for match in _BRACKET.finditer(subject):
        if match[0] in _OPENING:
            opened.append(match.end())
        elif opened:
            start = opened.pop()
            while pairs and pairs[-1][0] > start:
                pairs.pop()
            pairs.append((start, match.start()))
    parts: list[str] = []
    done = 0
    for start, end in pairs:
        parts += (subject[done:start], "\ufffc" * (end - start))
        done = end
    return "".join(parts) + subject[done:]


def squeezed(plain: str) -> str:
    """Reduce a text to lower-case letters and digits, for comparing two spellings.

    >>> squeezed("贾　虚"), squeezed("Xiao-Hong")
    ('贾虚', 'xiaohong')
    """
    return "".join(filter(str.isalnum, fold(plain))).casefold()
