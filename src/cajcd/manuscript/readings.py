"""How Han characters are read, from pypinyin's tables as they lie on disk.

To import the package takes 100 times as long as to look up a name, and 50 MB. It is imported
only if a release stores its tables in another way.
"""

import re
import sys
import unicodedata
from bisect import bisect_left
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from cajcd.source.patterns import lazy

_KEY = re.compile(rb'"(\d+)": ')
_PHRASE = re.compile(rb'"([\x80-\xff]+)": ')
_FIRST_READING = lazy(r'\[\s*"([^"]*)"')


@cache
def _table(name: str) -> bytes:
    from importlib.util import find_spec

    spec = find_spec("pypinyin")
    try:
        return Path(spec.origin).with_name(name).read_bytes() if spec and spec.origin else b""
    except OSError:
        return b""


def _look_up(character: str) -> str:
    """The table is in order of code point, so we bisect it, and read it all only on a miss."""
    table, key = _table("pinyin_dict.json"), b'"%d": "' % ord(character)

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
    if not (toned or _look_up("中")):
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


def syllables(run: str) -> Iterator[str]:
    """A run of Han characters, read by the longest known phrase at each place.

    >>> " ".join(syllables("重庆银行重力"))
    'chong qing yin hang zhong li'
    """
    if not _phrases("重庆"):
        from pypinyin import lazy_pinyin

        yield from map(letters, lazy_pinyin(run))
        return
    at = 0
    while at < len(run):
        known = _phrases(run[at : at + 2]) if at + 1 < len(run) else {}
        phrase = max((phrase for phrase in known if run.startswith(phrase, at)), default=run[at])
        yield from known.get(phrase) or readings(phrase)[:1] or [phrase]
        at += len(phrase)


@cache
def _phrases(beginning: str) -> dict[str, list[str]]:
    """The phrases that begin so, with their syllables. This table too is in order."""
    table, prefix = _table("phrases_dict.json"), beginning.encode()

    def phrase_after(at: int) -> bytes:
        match = _PHRASE.search(table, at)
        return match[1] if match else b"\xff"

    found = {}
    match = _PHRASE.search(table, bisect_left(range(len(table)), prefix, key=phrase_after))
    while match and match[1].startswith(prefix):
        following = _PHRASE.search(table, match.end())
        toned = table[match.end() : following.start() if following else None].decode()
        found[match[1].decode()] = [letters(first) for first in _FIRST_READING.findall(toned)]
        match = following
    return found
