"""Regular expressions that are compiled when first used.

Compiling all of them takes longer than checking a manuscript, which needs only some.
"""

import re
from typing import Any, cast


class _Lazy:
    def __init__(self, source: str, flags: int) -> None:
        self._arguments = source, flags

    def __getattr__(self, name: str) -> Any:
        value = getattr(re.compile(*self._arguments), name)
        setattr(self, name, value)
        return value


def lazy(source: str, flags: int = 0) -> re.Pattern[str]:
    """Compile on first use. Call the result's methods: the functions of `re` don't accept it.

    >>> lazy(r"\\d+").findall("2 or 30")
    ['2', '30']
    """
    return cast("re.Pattern[str]", _Lazy(source, flags))


def one_of(characters: str) -> str:
    """Return an equivalent of `[characters]` that compiles faster, for use in many patterns.

    A class with scattered characters beyond Latin-1 is compiled to a table of 65,536 entries, which
    is several times slower. The always-failing branch stops `re` from making such a class.

    >>> re.findall(one_of("序跋"), "序2, 跋1")
    ['序', '跋']
    """
    return f"(?:{'|'.join(map(re.escape, characters))}|(?!))"
