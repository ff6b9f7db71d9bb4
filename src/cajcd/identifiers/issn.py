"""ISSN (国际标准连续出版物号), by GB/T 9999.2: seven digits and a check digit.

>>> str(Issn.parse("ISSN １２３４－５６７９"))
'1234-5679'
"""

from dataclasses import dataclass

from cajcd.identifiers.base import Identifier, ParseResult, Part, invalid
from cajcd.identifiers.typed import check_digit_rule, malformed_rule, report, squeeze
from cajcd.source.language import Message
from cajcd.source.patterns import lazy
from cajcd.source.text import Text

_CLAUSE = "GB/T 9999.2"
_WHAT = Message("国际标准刊号", "ISSN")
MALFORMED = malformed_rule(
    "issn-malformed",
    _CLAUSE,
    _WHAT,
    Message(
        "应为两组各 4 位数字，末位可以是 X，如 1234-5679。",
        "Write two groups of four digits, of which the last may be X, as in 1234-5679.",
    ),
    bad="{issn}`1234-567`",
    good="{issn}`1234-5679`",
)
CHECK_DIGIT = check_digit_rule(
    "issn-check-digit", _CLAUSE, _WHAT, bad="ISSN 1234-5678", good="ISSN 1234-5679"
)

_NUMBER = lazy(r"([0-9]{4})-{0,2}([0-9]{3})([0-9X])")


@dataclass(frozen=True)
class Issn(Identifier):
    form = "{number}"
    number: str

    def describe(self) -> list[Part]:
        return [
            Part("serial", Message("顺序号", "serial"), self.number[:-1]),
            Part("check_digit", Message("校验位", "check digit"), self.number[-1]),
        ]


def check_digit(digits: str) -> str:
    from stdnum.issn import calc_check_digit

    return str(calc_check_digit(digits))


def read(text: Text) -> ParseResult[Issn]:
    match = _NUMBER.fullmatch(squeeze(text.plain, "ISSN"))
    if not match:
        return invalid(report(MALFORMED, text))
    head, tail, check = match.groups()
    if check != (expected := check_digit(head + tail)):
        return invalid(report(CHECK_DIGIT, text, expected=expected))
    return ParseResult(Issn(f"{head}-{tail}{check}"))
