"""Names that must be one of a few, and the nearest to a misspelt one."""

from collections.abc import Iterable
from typing import Any, Literal, get_args, get_origin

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


def choices(shape: Any) -> tuple[object, ...]:
    """The values that this type is limited to, if it is.

    >>> choices(Literal["full", "half"] | None), choices(int)
    (('full', 'half'), ())
    """
    if get_origin(shape) is Literal:
        return get_args(shape)
    return tuple(choice for inner in get_args(shape) for choice in choices(inner))


def check_choice(name: str, value: object, shape: Any) -> None:
    """For an argument of the public API, whose type is a `Literal`, perhaps with `None`."""
    if value not in choices(shape) and not (value is None and type(None) in get_args(shape)):
        raise ValueError(f"{name} can't be {value!r}: it is one of {choices(shape)}")
