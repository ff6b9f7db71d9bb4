"""Regular expressions that are compiled when first used, as most entries need few of them."""

import re
from typing import Any, cast


class _Lazy:
    def __init__(self, source: str) -> None:
        self._source = source

    def __getattr__(self, name: str) -> Any:
        value = getattr(re.compile(self._source), name)
        setattr(self, name, value)
        return value


def lazy(source: str) -> re.Pattern[str]:
    """
    >>> lazy(r"\\d+").findall("2 or 30")
    ['2', '30']
    """
    return cast("re.Pattern[str]", _Lazy(source))
