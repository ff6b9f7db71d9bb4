"""The nearest known name to a misspelt one."""

from collections.abc import Iterable

from cajcd.source.language import Say


def suggestion(typed: str, known: Iterable[str], otherwise: Say | None = None) -> Say:
    """A sentence that offers the nearest name. With none near: `otherwise`, or all the names.

    >>> suggestion("isn", ["issn", "title"]).en
    'Did you mean issn?'
    """
    from difflib import get_close_matches

    names = list(known)
    if near := get_close_matches(typed.lower(), names, n=1):
        return Say("是不是 {name}？", "Did you mean {name}?").format(name=near[0])
    listed = Say("可用的有：{names}。", "There are: {names}.").format(names=", ".join(names))
    return otherwise or listed
