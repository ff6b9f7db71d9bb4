"""Chinese patent numbers (专利申请号), by ZC 0006-2003, and the publication numbers beside them.

>>> number = Patent.parse("ZL 2024 1 0999901．x")
>>> str(number), number.parts["type_name"]
('ZL202410999901.X', '发明专利申请')
>>> Patent.parse("CN 101234567 A")
PatentPublication(prefix='CN', digits='101234567', kind_code='A')
"""

import re
from dataclasses import dataclass
from datetime import date
from itertools import cycle

from cajcd.identifiers.base import NO_BREAK_SPACE, Identifier, ParseResult, Part, invalid, validated
from cajcd.identifiers.typed import check_digit_rule, malformed_rule, report, tidy
from cajcd.source.findings import Problem, Rule
from cajcd.source.language import Message
from cajcd.source.patterns import lazy
from cajcd.source.text import Text

TYPES = {
    "1": Message("发明专利申请", "invention"),
    "2": Message("实用新型专利申请", "utility model"),
    "3": Message("外观设计专利申请", "design"),
    "8": Message("进入中国国家阶段的 PCT 发明专利申请", "PCT invention in the national phase"),
    "9": Message(
        "进入中国国家阶段的 PCT 实用新型专利申请", "PCT utility model in the national phase"
    ),
}
_PREFIXES = {"CN": Message("中国受理", "filed in China"), "ZL": Message("已授权", "granted")}
_KIND_CODES = {
    "A": Message("发明专利申请公布", "published application for an invention"),
    "B": Message("发明专利公告", "announced invention"),
    "C": Message("发明专利授权公告", "granted invention"),
    "U": Message("实用新型公告", "announced utility model"),
    "Y": Message("实用新型授权公告", "granted utility model"),
    "S": Message("外观设计公告", "announced design"),
    "D": Message("外观设计授权公告", "granted design"),
}

_WHAT = Message("专利号", "patent number")
_GOOD = "ZL202410999901.X"
MALFORMED = malformed_rule(
    "patent-malformed",
    "ZC 0006-2003 §4.1",
    _WHAT,
    Message(
        "申请号为 12 位数字（2003 年 10 月以前为 8 位）、圆点和校验位，流水号不能全为 0，"
        "如 ZL202410999901.X；公开号如 CN101234567A。",
        "An application number has 12 digits (8 before October 2003), a dot and a check digit, "
        "and its serial starts at 1: ZL202410999901.X. A publication number is like CN101234567A.",
    ),
    bad="ZL20241099990.X",
    good=_GOOD,
)
CHECK_DIGIT = check_digit_rule(
    "patent-check-digit", "ZC 0006-2003 §5.1", _WHAT, bad="ZL202410999901.3", good=_GOOD
)
NO_CHECK_DIGIT = Rule(
    "patent-check-digit-missing",
    "warning",
    "ZC 0006-2003 §5.1",
    summary=("专利申请号缺少校验位", "A patent application number has no check digit"),
    message=(
        "专利申请号“{found}”缺少校验位。请对照证书补上；如果各位数字无误，应为 {right}。",
        "The patent number “{found}” has no check digit. Copy it from the certificate: "
        "if the other digits are right, the number is {right}.",
    ),
    bad="ZL202410999901",
    good=_GOOD,
)
NO_DOT = Rule(
    "patent-dot",
    "warning",
    "ZC 0006-2003 §5.1",
    summary=("专利申请号的校验位前缺少圆点", "No dot stands before a patent's check digit"),
    message=(
        "专利申请号“{found}”的校验位前缺少圆点。请写作 {right}。",
        "The patent number “{found}” has no dot before its check digit. Write {right}.",
    ),
    bad="ZL202410999901X",
    good=_GOOD,
)
SPACE = Rule(
    "patent-space",
    "warning",
    "ZC 0006-2003 §5.3",
    summary=("专利申请号中有多余的空格", "A patent application number has a stray space"),
    message=(
        "专利申请号“{found}”中有多余的空格：空格只能加在字母之后和种类号两侧。请写作 {right}。",
        "The patent number “{found}” has a stray space: one may stand only after the letters "
        "and on either side of the type's digit. Write {right}.",
    ),
    bad="ZL202410999901. X",
    good="ZL 2024 1 0999901.X",
)
YEAR = Rule(
    "patent-year",
    "error",
    "ZC 0006-2003 §4.2",
    summary=("专利申请号的年号不可能成立", "A patent number has an impossible year"),
    message=(
        "专利申请号“{found}”的年号 {year} 不可能成立：{why}。请对照原件核实。",
        "The patent number “{found}” can't have the year {year}: {why}. "
        "Compare it with the original.",
    ),
    bad="ZL199910999901",
    good=_GOOD,
)
RESERVED_TYPE = Rule(
    "patent-type",
    "warning",
    "ZC 0006-2003 §4.3",
    summary=("专利申请号的种类号是保留值", "A patent number's type is a reserved one"),
    message=(
        "专利申请号“{found}”的种类号 {digit} 是保留值，已规定的只有 1、2、3、8、9。请核对。",
        "The patent number “{found}” has the type {digit}, which is reserved: only 1, 2, 3, 8 "
        "and 9 are in use. Compare it with the original.",
    ),
    bad="ZL202450999901",
    good=_GOOD,
)
PUBLICATION = Rule(
    "patent-publication",
    "warning",
    "ZC 0007",
    summary=("专利公开号的写法不规范", "A patent publication number is incomplete or has ZL"),
    message=(
        "“{found}”像是专利公开（公告）号，应以 CN 开头，以文献种类代码结尾，如 CN101234567A。"
        "ZL 只用在申请号之前。",
        "“{found}” looks like a publication number, which begins with CN and ends with a kind "
        "code, as in CN101234567A. ZL stands only before an application number.",
    ),
    bad="CN101234567",
    good="CN101234567A",
)
_TOO_EARLY = Message("12 位申请号从 2003 年起使用", "numbers of 12 digits began in 2003")
_NOT_OLD = Message("8 位申请号只用于 1985～2003 年", "numbers of 8 digits ran from 1985 to 2003")
_FUTURE = Message("这一年还没有到", "that year is still to come")

_PREFIX = lazy(r"(CN|ZL)? ?:? ?")
_APPLICATION = lazy(r"([0-9]{12}|[0-9]{8})(?:(\.?)([0-9X]))?")
_PUBLICATION = lazy(r"([0-9]{7,9})([A-WYZ][0-9]?)?")
_WELL_SPACED = lazy(r"(?:[0-9]{4} ?[0-9] ?[0-9]{7}|[0-9]{2} ?[0-9] ?[0-9]{5})(?:\.?[0-9X])?")
_LAST_YEAR_UNCHECKED = 1988


@dataclass(frozen=True)
class Patent(Identifier):
    """An application or a publication. `prefix` is CN, ZL or empty."""

    prefix: str
    digits: str

    def __str__(self) -> str:
        return self.printed().plain


@dataclass(frozen=True)
class Application(Patent):
    check_digit: str | None = None

    @property
    def groups(self) -> tuple[str, str, str]:
        """The digits of the year, the type and the serial."""
        at = 4 if len(self.digits) == 12 else 2
        return self.digits[:at], self.digits[at], self.digits[at + 1 :]

    @property
    def year(self) -> int:
        year = int(self.groups[0])
        return year if len(self.digits) == 12 else year + (1900 if year >= 85 else 2000)

    def describe(self) -> list[Part]:
        _, digit, serial = self.groups
        status, meaning = _PREFIXES.get(self.prefix), TYPES.get(digit, Message("保留", "reserved"))
        return [
            Part("prefix", Message("前缀", "prefix"), self.prefix or None, status),
            Part("year", Message("申请年", "year"), self.year),
            Part("type", Message("种类", "type"), digit, meaning),
            Part("serial", Message("流水号", "serial"), serial),
            Part("check_digit", Message("校验位", "check digit"), self.check_digit),
        ]

    def printed(self, *, spaced: bool = False) -> Text:
        gap = NO_BREAK_SPACE if spaced else ""
        number = gap.join(filter(None, (self.prefix, *self.groups)))
        return Text(number + (f".{self.check_digit}" if self.check_digit else ""))


@dataclass(frozen=True)
class PatentPublication(Patent):
    """The number of a published document (公开号, 公告号), which has no check digit."""

    kind_code: str | None = None

    @property
    def name(self) -> Message:
        return Message("专利公开（公告）号", "Patent publication number")

    def describe(self) -> list[Part]:
        meaning = _KIND_CODES.get((self.kind_code or "")[:1])
        return [
            Part("prefix", Message("前缀", "prefix"), self.prefix or None),
            Part("publication", Message("文献号", "document number"), self.digits),
            Part("kind_code", Message("文献种类", "kind code"), self.kind_code, meaning),
        ]

    def printed(self, *, spaced: bool = False) -> Text:
        gap = NO_BREAK_SPACE if spaced else ""
        return Text(gap.join(filter(None, (self.prefix, self.digits, self.kind_code))))


def check_digit(digits: str) -> str:
    """Compute the check digit as real numbers do. The standard gives no algorithm."""
    total = sum(weight * int(digit) for weight, digit in zip(cycle(range(2, 10)), digits))
    return "0123456789X"[total % 11]


def read(text: Text) -> ParseResult[Patent]:
    typed = re.sub("[·•・]", ".", tidy(text.plain).upper())
    lead = _PREFIX.match(typed)
    prefix, spaced = (lead[1] or "", typed[lead.end() :]) if lead else ("", typed)
    number = spaced.replace(" ", "")
    application, publication = _APPLICATION.fullmatch(number), _PUBLICATION.fullmatch(number)
    # CN and nine bare digits is a publication, not an old application with its check digit.
    if publication and (publication[2] or (prefix == "CN" and len(number) != 8)):
        irregular = prefix == "ZL" or not publication[2]
        problems = [report(PUBLICATION, text)] if irregular else []
        return validated(PatentPublication(prefix, publication[1], publication[2]), problems)
    if not application:
        return invalid(report(MALFORMED, text))
    value = Application(prefix, application[1], application[3])
    problems = _check(text, value)
    if not _WELL_SPACED.fullmatch(spaced):
        problems.append(report(SPACE, text, repair=str(value), right=value))
    elif value.check_digit and not application[2] and not problems:
        problems.append(report(NO_DOT, text, repair=str(value), right=value))
    return validated(value, problems)


def _check(text: Text, value: Application) -> list[Problem]:
    year, digit, serial = value.groups
    if not int(serial):
        return [report(MALFORMED, text)]
    problems = []
    if len(year) == 2 and value.year > 2003:
        problems.append(report(YEAR, text, year=year, why=_NOT_OLD))
    elif len(year) == 4 and not 2003 <= value.year <= date.today().year:
        why = _TOO_EARLY if value.year < 2003 else _FUTURE
        problems.append(report(YEAR, text, year=year, why=why))
    expected = check_digit(value.digits)
    if value.check_digit not in (None, expected):
        problems.append(report(CHECK_DIGIT, text, expected=expected))
    elif not (value.check_digit or problems) and value.year > _LAST_YEAR_UNCHECKED:
        problems.append(report(NO_CHECK_DIGIT, text, right=f"{value}.{expected}"))
    if digit not in TYPES:
        problems.append(report(RESERVED_TYPE, text, digit=digit))
    return problems
