"""Whether a name in Latin letters spells a Chinese name in pinyin (GB/T 28039)."""

import re
import sys
import unicodedata
from bisect import bisect_left
from functools import cache
from itertools import product
from pathlib import Path

from cajcd.manuscript.article import Pinyin
from cajcd.manuscript.surnames import OWN_READINGS, split_name
from cajcd.source.patterns import lazy

_INITIAL = "(?:[zcs]h|[bpmfdtnlgkhjqxrzcsyw])?"
_FINAL = "(?:[iu]?(?:ang|an|ao|ai|a)|i?ong|[ei]ng|[eiu]n|[eu]i|[oi]u|[iu]e|uo|er|yu|[eiou])"
_KEY = re.compile(rb'"(\d+)": ')
_WORDS = lazy(r"[\s,]+")


@cache
def _table() -> bytes:
    """pypinyin's table as it lies on disk. To import the package takes 100 times as long."""
    from importlib.util import find_spec

    spec = find_spec("pypinyin")
    try:
        return (
            Path(spec.origin).with_name("pinyin_dict.json").read_bytes()
            if spec and spec.origin
            else b""
        )
    except OSError:
        return b""


def _look_up(character: str) -> str:
    """The table is in order of code point, so we bisect it, and read it all only on a miss."""
    table, key = _table(), b'"%d": "' % ord(character)

    def code_after(at: int) -> int:
        match = _KEY.search(table, at)
        return int(match[1]) if match else sys.maxunicode

    near = bisect_left(range(len(table)), ord(character), key=code_after)
    start = table.find(key, near)
    start = table.find(key) if start < 0 else start
    if start < 0:
        return ""
    return table[start + len(key) : table.index(b'"', start + len(key))].decode("utf-8")


@cache
def readings(character: str) -> tuple[str, ...]:
    """Each reading of a character without its tone, the commonest first.

    >>> readings("吕"), readings("乐")[:2]
    (('lyu',), ('le', 'yue'))
    """
    toned = _look_up(character)
    if not (toned or _look_up("中")):  # a release that stores its table in another way
        from pypinyin.pinyin_dict import pinyin_dict

        toned = pinyin_dict.get(ord(character), "")
    return tuple(dict.fromkeys(letters(reading) for reading in toned.split(",") if reading))


def letters(typed: str) -> str:
    """In lower case without tones, hyphens or spaces, and with ü as GB/T 28039 spells it.

    >>> [letters(typed) for typed in ("LÜ", "Lv", "Xiǎo-hóng", "Xi'an")]
    ['lyu', 'lyu', 'xiaohong', 'xian']
    """
    plain = unicodedata.normalize("NFKD", typed.lower()).replace("u\u0308", "v")
    plain = "".join(filter(str.isalpha, plain))
    return re.sub("(?<=[ln])v(e?)", lambda match: "ue" if match[1] else "yu", plain)


def _choices(
    name: str, *, any_reading: bool
) -> tuple[list[tuple[str, ...]], list[tuple[str, ...]]]:
    """The ways to read the family name and the given name."""
    family, given = split_name(name)
    ordinary = list(product(*map(readings, family)))
    own = [tuple(reading.split()) for reading in OWN_READINGS.get(family, "").split("|") if reading]
    return own + ordinary if any_reading else own or ordinary, list(product(*map(readings, given)))


def spell(name: str) -> Pinyin | None:
    """The likeliest pinyin of a Han Chinese name, or None for any other name.

    >>> spell("曾小红").printed(), spell("迪丽·热巴")
    ('ZENG Xiaohong', None)
    """
    families, givens = _choices(name, any_reading=False) if all(split_name(name)) else ([], [])
    return Pinyin(families[0], givens[0]) if families and givens else None


def fit(name: str, typed: str, *, any_reading: bool = False) -> Pinyin | None:
    """The pinyin that was typed, if it spells the characters, family name first or last.

    >>> fit("王晓虹", "Xiao-hong Wang"), fit("曾虚", "CENG Xu")
    (Pinyin(family=('wang',), given=('xiao', 'hong')), None)
    """
    if not all(split_name(name)):
        return None
    families, givens = _choices(name, any_reading=any_reading)
    for family, given in divisions(typed):
        fitting = [
            [s for s in ways if "".join(s) == part]
            for ways, part in ((families, family), (givens, given))
        ]
        if all(fitting):
            return Pinyin(fitting[0][0], fitting[1][0])
    return None


def divisions(typed: str) -> list[tuple[str, str]]:
    """Each way to take a typed name as a family name and a given name."""
    spaced = re.sub(r"^([A-ZÜ]{2,})(?=[A-Z][a-z])", r"\1 ", typed)  # WANGXiaohong
    words = [letters(word) for word in _WORDS.split(spaced)[:6]]
    cuts = [("".join(words[:at]), "".join(words[at:])) for at in range(1, len(words))]
    return cuts + [(last, first) for first, last in cuts]


def is_pinyin(word: str, syllables: int) -> bool:
    """Whether lower-case letters have the shape of so many syllables."""
    return bool(re.fullmatch(f"(?:{_INITIAL}{_FINAL}){{{syllables}}}", word))
