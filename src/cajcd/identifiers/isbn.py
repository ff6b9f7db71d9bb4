"""ISBN (国际标准书号), by GB/T 5795: thirteen digits, or ten before 2007.

>>> str(Isbn.parse("ISBN 978 7 5064 2595 7"))
'978-7-5064-2595-7'
"""

import re
from dataclasses import dataclass

from cajcd.identifiers.base import Identifier, ParseResult, Part, invalid
from cajcd.identifiers.typed import check_digit_rule, malformed_rule, report, squeeze
from cajcd.source.language import Message
from cajcd.source.text import Text

_WHAT = Message("国际标准书号", "ISBN")
_GOOD = "ISBN 978-7-5064-2595-7"
MALFORMED = malformed_rule(
    "isbn-malformed",
    "GB/T 5795",
    _WHAT,
    Message(
        "应为以 978 或 979 开头的 13 位数字；2007 年以前的为 10 位，末位可以是 X。",
        "Write 13 digits that begin with 978 or 979, or, for a book from before 2007, "
        "ten, of which the last may be X.",
    ),
    bad="ISBN 978-7-5064-259-7",
    good=_GOOD,
)
CHECK_DIGIT = check_digit_rule(
    "isbn-check-digit", "GB/T 5795", _WHAT, bad="ISBN 978-7-5064-2595-8", good=_GOOD
)


@dataclass(frozen=True)
class Isbn(Identifier):
    digits: str

    def __str__(self) -> str:
        return "-".join(filter(None, self._elements()))

    def _elements(self) -> tuple[str, ...]:
        # Hyphenation needs stdnum's table, which is slow to load. Validation doesn't need it.
        from stdnum import isbn

        return tuple(isbn.split(self.digits))

    def describe(self) -> list[Part]:
        prefix, group, publisher, item, check = self._elements()
        china = Message("中国", "China") if group == "7" and prefix != "979" else None
        return [
            Part("prefix", Message("前缀", "prefix"), prefix or None),
            Part("group", Message("组区号", "group"), group or None, china),
            Part("publisher", Message("出版者号", "publisher"), publisher or None),
            Part("item", Message("出版序号", "item"), item),
            Part("check_digit", Message("校验位", "check digit"), check),
        ]


def check_digit(body: str) -> str:
    if len(body) == 9:
        return "0123456789X"[sum(at * int(digit) for at, digit in enumerate(body, 1)) % 11]
    return str(-sum((1, 3)[at % 2] * int(digit) for at, digit in enumerate(body)) % 10)


def read(text: Text) -> ParseResult[Isbn]:
    digits = re.sub(r"^ISBN-?1[03]:|^ISBN:?|-", "", squeeze(text.plain))
    if not re.fullmatch(r"97[89][0-9]{10}|[0-9]{9}[0-9X]", digits):
        return invalid(report(MALFORMED, text))
    if digits[-1] != (expected := check_digit(digits[:-1])):
        return invalid(report(CHECK_DIGIT, text, expected=expected))
    return ParseResult(Isbn(digits))
