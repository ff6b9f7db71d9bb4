"""Generates Typst source. A manuscript's text reaches Typst only through `string`, escaped."""

import re
from collections.abc import Iterable, Mapping
from datetime import date

_UNSAFE = re.compile(r'[\\"\x00-\x1f\x7f-\x9f\u2028\u2029]')


class Code(str):
    """A Typst expression that we generated. Any other `str` is data, and is escaped."""

    __slots__ = ()


AUTO = Code("auto")
EMPTY = Code("[]")


def string(text: str) -> Code:
    """Return a Typst string literal.

    >>> print(string('#"a"'))
    "#\\u{22}a\\u{22}"
    """
    return Code('"' + _UNSAFE.sub(lambda found: f"\\u{{{ord(found[0]):x}}}", text) + '"')


def value(data: object) -> Code:
    """Convert Python data to a Typst expression.

    >>> print(value({"first_page": 5, "names": ["a"], "doi": None}))
    ("first-page":5,"names":("a",),"doi":none)
    """
    match data:
        case Code():
            return data
        case str():
            return string(data)
        case None:
            return Code("none")
        case bool() | int() | float():
            return Code(str(data).lower())
        case date():
            return call("datetime", year=data.year, month=data.month, day=data.day)
        case Mapping():
            pairs = (f"{string(key.replace('_', '-'))}:{value(v)}" for key, v in data.items())
            return Code(f"({','.join(pairs) or ':'})")
        case list() | tuple():
            return Code(f"({''.join(f'{value(item)},' for item in data)})")
    raise TypeError(f"no Typst form for {data!r}")


def call(function: str, /, *arguments: object, **named: object) -> Code:
    options = (f"{name.replace('_', '-')}:{value(given)}" for name, given in named.items())
    return Code(f"{function}({','.join([*map(value, arguments), *options])})")


def content(parts: Iterable[Code], between: str = "") -> Code:
    """Join expressions in a content block. White space `between` them is safe only for blocks."""
    return Code("[" + between.join(f"#{part};" for part in parts) + "]")
