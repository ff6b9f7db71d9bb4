"""The pinyin of whole phrases. pypinyin's table of them is most of the time its import takes."""

import os
from functools import cache

_NO_PHRASES = "PYPINYIN_NO_PHRASES"  # pypinyin's documented switch


def defer_phrases() -> None:
    """Load the table only when needed. Not for a process that runs other code, such as conf.py."""
    os.environ[_NO_PHRASES] = "1"


@cache
def _load_phrases() -> None:
    if os.environ.get(_NO_PHRASES):
        from pypinyin import load_phrases_dict, phrases_dict

        load_phrases_dict(phrases_dict.phrases_dict)


def toned_syllables(text: str) -> list[str]:
    """Return each character's pinyin and tone, or the character itself if it has none.

    >>> " ".join(toned_syllables("重庆A重力"))
    'chong2 qing4 A zhong4 li4'
    """
    from pypinyin import Style, lazy_pinyin

    _load_phrases()
    # `errors` may give a list, here one item for each character, though its type says a string.
    return lazy_pinyin(text, Style.TONE3, errors=list, neutral_tone_with_five=True)  # type: ignore[arg-type]
