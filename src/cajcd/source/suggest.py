"""Validating a name against a set of choices, and suggesting the closest match."""

from collections.abc import Iterable
from typing import Any, Literal, get_args, get_origin

from cajcd.source.language import Message


def suggestion(typed: str, known: Iterable[str], otherwise: Message | None = None) -> Message:
    """Suggest the closest known name. If none is close, return `otherwise` or list them all.

    >>> suggestion("isn", ["issn", "title"]).en
    'Did you mean issn?'
    """
    from difflib import get_close_matches

    names = list(known)
    if near := get_close_matches(typed.lower(), names, n=1):
        return Message("是不是 {name}？", "Did you mean {name}?").format(name=near[0])
    listed = Message("可用的有：{names}。", "There are: {names}.").format(names=", ".join(names))
    return otherwise or listed


def choices(shape: Any) -> tuple[object, ...]:
    """Return the values of every `Literal` in a type.

    >>> choices(Literal["full", "half"] | None), choices(int)
    (('full', 'half'), ())
    """
    if get_origin(shape) is Literal:
        return get_args(shape)
    return tuple(choice for inner in get_args(shape) for choice in choices(inner))


def check_choice(name: str, value: object, shape: Any) -> None:
    """Validate a public API argument against its `Literal` type, which may allow `None`."""
    if value not in choices(shape) and not (value is None and type(None) in get_args(shape)):
        raise ValueError(f"{name} can't be {value!r}: it is one of {choices(shape)}")
