"""The pinyin readings of Han characters. pypinyin is slow to import, so it is imported on use."""

import re
import unicodedata
from functools import cache


@cache
def readings(character: str) -> tuple[str, ...]:
    """Return each reading of a character without its tone, the commonest first.

    >>> readings("吕"), readings("乐")[:2]
    (('lyu',), ('le', 'yue'))
    """
    from pypinyin import pinyin

    toned = pinyin(character, heteronym=True, errors="ignore")
    return tuple(dict.fromkeys(map(letters, toned[0]))) if toned else ()


def letters(typed: str) -> str:
    """Normalise pinyin: lower case, no tones, hyphens or spaces, and ü as in GB/T 28039.

    >>> [letters(typed) for typed in ("LÜ", "Lv", "Xiǎo-hóng", "Xi'an")]
    ['lyu', 'lyu', 'xiaohong', 'xian']
    """
    plain = unicodedata.normalize("NFKD", typed.lower()).replace("u\u0308", "v")
    plain = "".join(filter(str.isalpha, plain))
    return re.sub("(?<=[ln])v(e?)", lambda match: "ue" if match[1] else "yu", plain)
