"""Character width (全角, 半角) and script: normalising and classifying typed text."""

from unicodedata import combining, east_asian_width

from cajcd.source.language import Language
from cajcd.source.patterns import lazy
from cajcd.source.text import Text

SOFT_BREAK = lazy(r"(?<![ \t])[ \t]*\n[ \t]*")
_SHARED_PUNCTUATION = "“”‘’—…"

_FOLD = {chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}
_FOLD |= dict.fromkeys("\u3000\u00a0\u2002\u2003\u2007\u2009\u200a\u202f", " ")
_FOLD_DASHES = _FOLD | dict.fromkeys("‐‑‒–—―−⁃﹣﹘", "-")
_FOLDABLE = lazy(f"[{''.join(_FOLD_DASHES)}]")


def fold(text: str) -> str:
    """Convert full-width ASCII and special spaces to ASCII. Offsets are preserved.

    >>> fold("Ｒ541．71（１）")
    'R541.71(1)'
    """
    return text if text.isascii() else _translated(text, _FOLD)


def fold_dashes(text: str) -> str:
    """Like `fold`, and also convert every kind of dash to a hyphen.

    >>> fold_dashes("1234—5679－0")
    '1234-5679-0'
    """
    return text if text.isascii() else _translated(text, _FOLD_DASHES)


def _translated(text: str, table: dict[str, str]) -> str:
    """Like `str.translate`, but several times faster when few characters are in the table."""
    if found := _FOLDABLE.findall(text):
        for character in table.keys() & found:
            text = text.replace(character, table[character])
    return text


def is_han(character: str) -> bool:
    return (
        "\u3400" <= character <= "\u9fff"
        or "\uf900" <= character <= "\ufaff"
        or "\U00020000" <= character <= "\U0003ffff"
        or character in ("々", "〇")
    )


def is_cjk(character: str) -> bool:
    """Whether a character is Han, kana or CJK punctuation, which need no spaces between them."""
    return (
        "\u2e80" <= character <= "\u33ff"
        or "\ufe30" <= character <= "\ufe4f"
        or "\uff01" <= character <= "\uff60"
        or is_han(character)
    )


def has_han(text: str) -> bool:
    return not text.isascii() and any(map(is_han, text))


def language_by_script(text: Text | str) -> Language:
    """Return the language of a name or a term: Chinese if it has any Han character."""
    return "zh" if has_han(str(text)) else "en"


def columns(text: str, wide: str = "WF") -> int:
    """Return the width in a monospaced font. The East Asian Width classes in `wide` count as 2.

    >>> columns("冻土 ice")
    8
    """
    if text.isascii():
        return len(text)
    return sum(1 + (east_asian_width(c) in wide) for c in text if not combining(c))


def line_joiner(before: str, after: str) -> str:
    """Return the text for a soft line break between two characters: "" in CJK, else a space."""
    wide = [is_cjk(character) for character in (before, after)]
    if all(wide) or (any(wide) and (before in _SHARED_PUNCTUATION or after in _SHARED_PUNCTUATION)):
        return ""
    return " "


def unwrap(text: Text) -> Text:
    """Join hard-wrapped lines, with no space between CJK characters and one space elsewhere.

    >>> unwrap(Text("冻害\\n预警 frost\\ndamage")).plain
    '冻害预警 frost damage'
    """
    if "\n" not in text.plain:
        return text
    plain = text.plain
    return text.sub(
        SOFT_BREAK,
        lambda m: line_joiner(plain[m.start() - 1 : m.start()], plain[m.end() : m.end() + 1]),
    )
