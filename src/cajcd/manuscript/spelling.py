"""Evening out how a field's value was typed, before its grammar sees it."""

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
# Pasting from a web page leaves no-break spaces. One beside a figure, as in 10 km, is meant.
_PASTED_SPACE = lazy("(?<![0-9])\u00a0(?![0-9])")
_PUNCTUATION = lazy(" ?[，；,;] ?")
_WORD = lazy(r"[A-Za-z0-9]+(?:[-.'’/][A-Za-z0-9]+)*|\ufffc+|\S")
_LATIN_WORD = lazy(r"[A-Za-z]{2,}(?=\s)")
_NOT_ASCII = lazy(r"[^\x00-\x7f]")
_OPENING, _CLOSING = "([{【〔《“", ")]}】〕》”"
_BRACKET = lazy(f"[{re.escape(_OPENING + _CLOSING)}]")


def flatten(text: Text) -> Text:
    """With each formula that only spells letters and figures as those characters.

    Converters from PDF make such formulas of class numbers and of the marks by a name.

    >>> flatten(Text(r"\\mathrm { T G } 1 ^ { + } 5", [Mark(0, 27, "math")])).plain
    'TG1+5'
    """
    parts, done = [], 0
    for mark in text.marks:
        if mark.kind != "math" or mark.start < done:
            continue
        tokens = _TEX_TOKEN.findall(text.plain, mark.start, mark.end)
        signs = [_TEX_SIGNS.get(t, t) for t in tokens if t != "^" and not _TEX_STYLE.fullmatch(t)]
        if not any(sign.startswith("\\") for sign in signs):
            raised = [Mark(0, len(signs), "sup")] if signs and "^" in tokens[:2] else []
            # The span takes in the dollars, so that nothing mistakes it for literal text.
            start, end = text.locate(mark.start, mark.end)
            span = Span(max(start - 1, 0), end + 1)
            parts += [text[done : mark.start], Text.standing_for("".join(signs), span, raised)]
            done = mark.end
    return Text.concat([*parts, text[done:]]) if parts else text


def with_stars(text: Text, marks: list[Mark]) -> Text:
    """With the asterisks put back that the markup language took for these marks of emphasis."""
    edges = sorted((at, "*" if m.kind == "em" else "**") for m in marks for at in m[:2])
    bare = text.unmarked("em", "strong")
    parts: list[Text | str] = []
    done = 0
    for at, stars in edges:
        parts += (bare[done:at], stars)
        done = at
    return Text.concat([*parts, bare[done:]]) if edges else text


def one_line(text: Text) -> Text:
    """Unwrapped and trimmed, and without the bold or the small type that covers all of it."""
    text = unwrap(text.sub(_INVISIBLE, "").strip())
    if "\u00a0" in text.plain:
        text = text.sub(_PASTED_SPACE, " ")
    if not text.marks:
        return text
    whole = [
        m for m in text.marks if m.kind in ("strong", "sub", "sup") and m[:2] == (0, len(text))
    ]
    return (
        Text(text.plain, [m for m in text.marks if m not in whole], text.pieces) if whole else text
    )


def tidy(text: Text) -> Text:
    """On one line, with single spaces, and with letters and figures in half width."""
    return half_width(one_line(text).sub(_SPACES, " "))


def half_width(text: Text) -> Text:
    return text.sub(_FULL_WIDTH_ALPHANUMERIC, lambda match: fold(match[0]))


def punctuated(text: Text, language: Language) -> Text:
    """With commas and semicolons in the width that the language uses.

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


def language_of(plain: str) -> Language:
    """Chinese if there is Han in it, unless English words far outnumber the characters.

    >>> language_of("基于 BiLSTM-CRF 的 NER"), language_of("On the word 道 in the Laozi")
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
    """What patterns are matched against: half-width characters, with maths and code masked."""
    return _fold_recent(text.masked("math", "code") if text.marks else text.plain)


_fold_recent = lru_cache(8)(fold)  # several questions are asked of one line in a row


def length(text: Text) -> int:
    """The count of characters (字数), in which a Latin word, a number or a formula is one."""
    return len(_WORD.findall(text.masked("math")))


def outside_brackets(text: Text) -> str:
    """The folded characters, with U+FFFC for all that is in maths or between paired brackets."""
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
    """Letters and figures alone, to compare two spellings.

    >>> squeezed("贾　虚"), squeezed("Xiao-Hong")
    ('贾虚', 'xiaohong')
    """
    return "".join(filter(str.isalnum, fold(plain))).casefold()
