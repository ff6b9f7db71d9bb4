"""The ORCID iD, an ISNI of ISO 27729: fifteen digits and a check digit.

>>> Orcid.parse("0000 0002 1825 0097").url
'https://orcid.org/0000-0002-1825-0097'
"""

import re
from dataclasses import dataclass

from cajcd.identifiers.base import Identifier, ParseResult, Part, invalid
from cajcd.identifiers.typed import check_digit_rule, malformed_rule, report, squeeze
from cajcd.source.language import Message
from cajcd.source.text import Text

_WHAT = Message("研究者标识（ORCID）", "ORCID iD")
_GOOD = "ORCID: 0000-0002-1825-0097"
MALFORMED = malformed_rule(
    "orcid-malformed",
    "ISO 27729",
    _WHAT,
    Message(
        "应为四组各 4 位数字，末位可以是 X，如 0000-0002-1825-0097。",
        "Write four groups of four digits, of which the last may be X: 0000-0002-1825-0097.",
    ),
    bad="{orcid}`0000-0002-1825-009`",
    good=_GOOD,
)
CHECK_DIGIT = check_digit_rule(
    "orcid-check-digit", "ISO 27729", _WHAT, bad="ORCID: 0000-0002-1825-0098", good=_GOOD
)
_LEAD = r"(?:ORCID(?:ID)?:?)?(?:(?:HTTPS?://)?(?:WWW\.)?ORCID\.ORG/)?"


@dataclass(frozen=True)
class Orcid(Identifier):
    digits: str

    def __str__(self) -> str:
        return "-".join(self.digits[at : at + 4] for at in range(0, 16, 4))

    @property
    def url(self) -> str:
        return f"https://orcid.org/{self}"

    def describe(self) -> list[Part]:
        return [
            Part("serial", Message("顺序号", "serial"), str(self)[:-1]),
            Part("check_digit", Message("校验位", "check digit"), self.digits[-1]),
        ]


def check_digit(body: str) -> str:
    """Compute the check digit by ISO 7064 MOD 11-2."""
    total = sum(int(digit) << power for power, digit in enumerate(reversed(body), 1))
    return "0123456789X"[(12 - total) % 11]


def read(text: Text) -> ParseResult[Orcid]:
    match = re.fullmatch(_LEAD + "([0-9]{15}[0-9X])/?", squeeze(text.plain).replace("-", ""))
    if not match:
        return invalid(report(MALFORMED, text))
    if match[1][-1] != (expected := check_digit(match[1][:-1])):
        return invalid(report(CHECK_DIGIT, text, expected=expected))
    return ParseResult(Orcid(match[1]))
