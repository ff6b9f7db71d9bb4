"""The organisation code (组织机构代码), by GB 11714: eight characters and a check digit.

>>> str(OrgCode.parse("40000599-4"))
'400005994'
"""

import re
from dataclasses import dataclass

from cajcd.identifiers.base import Identifier, ParseResult, Part, invalid, validated
from cajcd.identifiers.typed import check_digit_rule, malformed_rule, report, squeeze
from cajcd.source.findings import Problem
from cajcd.source.language import Message
from cajcd.source.text import Text

PATTERN = r"[0-9A-Z]{8}-?[0-9X]"

_WHAT = Message("组织机构代码", "organisation code")
MALFORMED = malformed_rule(
    "org-code-malformed",
    "GB 11714",
    _WHAT,
    Message(
        "应为 8 位数字或大写字母，再加 1 位校验位，如 99990001-1。",
        "Write eight digits or capital letters and a check digit, as in 99990001-1.",
    ),
    bad="{org-code}`9999001`",
    good="{org-code}`999900011`",
)
CHECK_DIGIT = check_digit_rule(
    "org-code-check-digit",
    "GB 11714",
    _WHAT,
    bad="组织机构代码：99990001-2",
    good="组织机构代码：99990001-1",
)
_WEIGHTS = (3, 7, 9, 10, 5, 8, 4, 2)


@dataclass(frozen=True)
class OrgCode(Identifier):
    form = "{code}"
    code: str

    def describe(self) -> list[Part]:
        return [
            Part("body", Message("本体代码", "body"), self.code[:8]),
            Part("check_digit", Message("校验位", "check digit"), self.code[8]),
        ]


def check_digit(body: str) -> str:
    total = sum(weight * int(sign, 36) for weight, sign in zip(_WEIGHTS, body, strict=True))
    return "0123456789X"[-total % 11]


def check(code: str, within: Text) -> list[Problem]:
    """Validate the check digit of a code. Any problem is located at the identifier `within`."""
    expected = check_digit(code[:8])
    if code[8] == expected:
        return []
    return [CHECK_DIGIT.at(within.strip().span, found=code, expected=expected)]


def read(text: Text) -> ParseResult[OrgCode]:
    typed = squeeze(text.plain)
    if not re.fullmatch(PATTERN, typed):
        return invalid(report(MALFORMED, text))
    code = typed.replace("-", "")
    return validated(OrgCode(code), check(code, text))
