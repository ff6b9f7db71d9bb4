"""Regular expressions that are compiled when first used.

Compiling them all would take longer than checking a manuscript, and each needs only some.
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
    """Use the result's methods: the functions of `re` don't take it for a pattern.

    >>> lazy(r"\\d+").findall("2 or 30")
    ['2', '30']
    """
    return cast("re.Pattern[str]", _Lazy(source, flags))
