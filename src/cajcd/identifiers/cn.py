"""The CN serial number (国内统一连续出版物号), by GB/T 9999.1: region, serial and CLC class.

>>> str(Cn.parse("cn11—5999／n"))
'CN 11-5999/N'
"""

from dataclasses import dataclass

from cajcd.identifiers import clc_table, provinces
from cajcd.identifiers.base import Identifier, ParseResult, Part, invalid, validated
from cajcd.identifiers.typed import malformed_rule, report, squeeze
from cajcd.source.findings import Problem, Rule
from cajcd.source.language import Message
from cajcd.source.patterns import lazy
from cajcd.source.text import Text

_CLAUSE = "GB/T 9999.1"
_GOOD = "CN 11-5999/N"
MALFORMED = malformed_rule(
    "cn-malformed",
    _CLAUSE,
    Message("国内统一刊号", "CN serial number"),
    Message(
        "应为“CN 2 位地区号-4 位序号/分类号”，序号从 0001 起，如 CN 11-5999/N。",
        "Write CN, a region of two digits, a serial of four from 0001, and a class, "
        "as in CN 11-5999/N.",
    ),
    bad="{cn}`CN 11-599/N`",
    good=_GOOD,
)
REGION = Rule(
    "cn-region",
    "error",
    _CLAUSE,
    summary=("国内统一刊号的地区号不存在", "A CN serial number names no province"),
    message=(
        "国内统一刊号“{found}”的地区号 {region} 不存在。应为 GB/T 2260 的省级代码（北京也用 10）。",
        "The CN serial number “{found}” has the region {region}, which doesn't exist. "
        "Write the province's code from GB/T 2260 (Beijing also has 10).",
    ),
    bad="CN 19-5999/N",
    good=_GOOD,
)
CLASS = Rule(
    "cn-class",
    "error",
    _CLAUSE,
    summary=("国内统一刊号的分类号有误", "The class of a CN serial number is wrong"),
    message=("国内统一刊号“{found}”{why}", "The CN serial number “{found}” {why}"),
    bad="CN 11-5999/W",
    good=_GOOD,
)
_NEWSPAPER = Message(
    "的序号在 0001～0999 之间，属于报纸，而报纸没有分类号。请核对序号，或删去分类号。",
    "has a serial below 1000, which is a newspaper's, and a newspaper has no class. "
    "Check the serial, or drop the class.",
)
_NO_CLASS = Message(
    "缺少分类号。请在斜线后写出中图法类号，如 /N。",
    "has no class. Write its CLC class after a slash, as in /N.",
)
_UNKNOWN_CLASS = Message(
    "的分类号不是中图法的类号。请对照期刊出版许可证核实。",
    "has a class that the CLC doesn't have. Compare it with the journal's licence.",
)

# The first serial of each range.
_CARRIERS = (
    (9000, Message("有形的电子连续出版物", "serial on an electronic carrier")),
    (6000, Message("网络连续出版物", "online serial")),
    (1000, Message("印刷版期刊", "printed journal")),
    (1, Message("报纸", "newspaper")),
)
_NUMBER = lazy(r"([0-9]{2})-{0,2}(?!0000)([0-9]{4})(?:/([A-Z]{1,2})([0-9]{0,3}))?")


@dataclass(frozen=True)
class Cn(Identifier):
    region: str
    serial: str
    subject: str | None = None

    def __str__(self) -> str:
        return f"CN {self.region}-{self.serial}" + (f"/{self.subject}" if self.subject else "")

    def describe(self) -> list[Part]:
        province = _province(self.region)
        carrier = next(name for first, name in _CARRIERS if int(self.serial) >= first)
        heading = clc_table.heading(self.subject) if self.subject else None
        return [
            Part("region", Message("地区号", "region"), self.region, province and province.said),
            Part("serial", Message("序号", "serial"), self.serial, carrier),
            Part("class", Message("分类号", "class"), self.subject, heading and heading.said),
        ]


def _province(region: str) -> provinces.Province | None:
    return provinces.BY_CODE.get("11" if region == "10" else region)


def read(text: Text) -> ParseResult[Cn]:
    match = _NUMBER.fullmatch(squeeze(text.plain, "CN"))
    if not match:
        return invalid(report(MALFORMED, text))
    region, serial, letters, digits = match.groups()
    problems: list[Problem] = []
    if not _province(region):
        problems.append(report(REGION, text, region=region))
    if int(serial) < 1000:
        why = _NEWSPAPER if letters else None
    elif not letters:
        why = _NO_CLASS
    else:
        why = None if letters in clc_table.CLASSES else _UNKNOWN_CLASS
    if why:
        problems.append(report(CLASS, text, why=why))
    return validated(Cn(region, serial, letters + digits if letters else None), problems)
