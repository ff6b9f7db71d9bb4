"""The science and technology resource identifier (科技资源标识, CSTR), by GB/T 32843.

>>> Cstr.parse("CSTR：99999.14.example.2026.001").url
'https://cstr.cn/99999.14.example.2026.001'
"""

import re
from dataclasses import dataclass
from urllib.parse import quote

from cajcd.identifiers.base import Identifier, ParseResult, Part, invalid, validated
from cajcd.identifiers.typed import malformed_rule, path_breaks, remove_stray_spaces, report, tidy
from cajcd.source.findings import Rule
from cajcd.source.language import Message
from cajcd.source.text import Text

_GOOD = "CSTR:99999.14.example.001"
MALFORMED = malformed_rule(
    "cstr-malformed",
    "GB/T 32843",
    Message("科技资源标识（CSTR）", "CSTR"),
    Message(
        "应为“注册机构代码.资源类型代码.内部标识符”，如 99999.14.example.001。",
        "Write the registrant, the resource's type and a local part, with dots between them, "
        "as in 99999.14.example.001.",
    ),
    bad="CSTR:99999.14",
    good=_GOOD,
)
UNUSUAL = Rule(
    "cstr-unusual",
    "warning",
    "GB/T 32843",
    summary=("CSTR 的前两段位数不常见", "A CSTR's first two parts have unusual widths"),
    message=(
        "CSTR“{found}”可能有误：注册机构代码通常是 5 位数字，资源类型代码是 2 位数字。请核对。",
        "The CSTR “{found}” may be wrong: a registrant usually has five digits, and a type two. "
        "Check it.",
    ),
    bad="CSTR:9999.14.example.001",
    good=_GOOD,
)
_LEAD = r"(?i:cstr ?:? ?)?(?i:(?:https?://)?(?:www\.)?cstr\.cn/(?:cstr:)?)?"
_NUMBER = r"([0-9][0-9A-Z]{0,8})\.([0-9]{1,4})\.([!-~]+)"


@dataclass(frozen=True)
class Cstr(Identifier):
    form = "{registrant}.{resource_type}.{local}"
    registrant: str
    resource_type: str
    local: str

    @property
    def url(self) -> str:
        return "https://cstr.cn/" + quote(str(self), safe="/:;()")

    def describe(self) -> list[Part]:
        return [
            Part("registrant", Message("注册机构", "registrant"), self.registrant),
            Part("type", Message("资源类型", "resource type"), self.resource_type),
            Part("local", Message("内部标识符", "local part"), self.local),
        ]

    def breaks(self, printed: str) -> tuple[int, ...]:
        return path_breaks(printed, len(self.registrant) + 1)


def read(text: Text) -> ParseResult[Cstr]:
    match = re.fullmatch(_LEAD + _NUMBER, remove_stray_spaces(tidy(text.plain)))
    if not match:
        return invalid(report(MALFORMED, text))
    usual = match[1].isdigit() and (len(match[1]), len(match[2])) == (5, 2)
    return validated(Cstr(*match.groups()), [] if usual else [report(UNUSUAL, text)])
