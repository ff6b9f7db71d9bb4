"""A standard's number (标准编号), printed by GB/T 1.1: an em dash before the year if Chinese.

>>> [str(Standard.parse(typed)) for typed in ("GB/T7714-2025", "DB11/T 999-2020", "ISO690：2021")]
['GB/T 7714—2025', 'DB11/T 999—2020', 'ISO 690:2021']
"""

import re
from dataclasses import dataclass
from datetime import date

from cajcd.identifiers import provinces
from cajcd.identifiers.base import Identifier, ParseResult, Part, invalid, validated
from cajcd.identifiers.typed import malformed_rule, report, tidy
from cajcd.source.findings import Problem, Rule
from cajcd.source.language import Message
from cajcd.source.patterns import lazy
from cajcd.source.text import Text

_CLAUSE = "GB/T 1.1"
MALFORMED = malformed_rule(
    "standard-malformed",
    _CLAUSE,
    Message("标准编号", "standard number"),
    Message(
        "应为代号、顺序号和年份，如 GB/T 7714—2025、DB11/T 999—2020、ISO 690:2021。",
        "Write the code, the number and the year, as in GB/T 7714—2025, DB11/T 999—2020 "
        "or ISO 690:2021.",
    ),
    bad="{standard}`GB/T 7714—205`",
    good="{standard}`GB/T 7714—2025`",
)
REGION = Rule(
    "standard-region",
    "error",
    _CLAUSE,
    summary=("地方标准的行政区划代码不存在", "A local standard names no province"),
    message=(
        "地方标准“{found}”中的 {region} 不是省级行政区划代码。请核对 DB 之后的数字。",
        "In the local standard “{found}”, {region} is no province's code. "
        "Check the digits after DB.",
    ),
    bad="DB19/T 999—2020",
    good="DB11/T 999—2020",
)
YEAR = Rule(
    "standard-year",
    "warning",
    _CLAUSE,
    summary=("标准的发布年份还没有到", "A standard is dated in the future"),
    message=(
        "标准“{found}”的发布年份 {year} 还没有到。请核对年份。",
        "The standard “{found}” is dated {year}, which is still to come. Check the year.",
    ),
    bad="GB/T 7714—2099",
    good="GB/T 7714—2025",
)

_LEVELS = {
    "national": Message("国家标准", "national standard"),
    "local": Message("地方标准", "local standard"),
    "association": Message("团体标准", "association standard"),
    "enterprise": Message("企业标准", "enterprise standard"),
    "international": Message("国际标准", "international standard"),
    "foreign": Message("国外标准", "foreign standard"),
    "trade": Message("行业标准", "trade standard"),
}
_STATUSES = {"T": Message("推荐性", "recommended"), "Z": Message("指导性技术文件", "guidance")}

_YEAR = r"(?:19|20)[0-9]{2}"
_DATED = rf"(?:(?P<joint>-)(?P<year>{_YEAR}|[0-9]{{2}}))?"  # -2025; -86 until the 1990s
_SERIAL = r"[0-9]{1,6}(?:\.[0-9]{1,4}){0,2}"  # 7713.2
_LOOSE_SERIAL = rf"[A-Z]?{_SERIAL}[A-Z]?(?:-[0-9]{{1,4}}){{0,3}}?"  # D31-02, 150.1A
_LOOSE_DATED = rf"(?:(?P<joint>[-:])(?P<year>{_YEAR}|(?<=-)[5-9][0-9]))?"
_ORGANISATIONS = r"(?:ISO|IEC)(?:/(?:IEC|IEEE|ASTM|TS|TR|PAS|F?DIS)){0,3}(?: (?:TS|TR|GUIDE))?"
# For each level: patterns for its code, its number and its year. The first match wins.
_FORMS = {
    "national": (r"GB(?:/[TZ])?", _SERIAL, _DATED),
    "local": (r"DB ?[0-9]{2}(?:[0-9]{2}){0,2}/[TZ]?", _SERIAL, _DATED),
    "association": (r"T/[A-Z]{2,10}", _LOOSE_SERIAL, _LOOSE_DATED),
    "enterprise": (r"Q/(?:[A-Z]{2,10}|[0-9A-Z]{2,12}(?= ))", _LOOSE_SERIAL, _LOOSE_DATED),
    "international": (
        _ORGANISATIONS,
        r"[0-9]{1,6}(?:-[A-Z]?[0-9]{1,3}){0,3}",
        rf"(?:[-:](?P<year>{_YEAR}))?",
    ),
    "foreign": (
        r"(?:ANSI|ASME|ASTM|BS|DIN|EN|IEEE|ITU-[RT]|JIS|NF|RFC)"
        r"(?:/[A-Z]{2,4}| (?:EN|ISO|IEC|STD)){0,3}",
        r"[A-Z]{0,3}[ .]?[0-9][-0-9A-Z.:/]{0,30}",
        "",
    ),
    "trade": (
        r"(?!GB[/ 0-9]|DB[ 0-9]|ISO|IEC)(?:CAJ-CD ?B|[A-Z]{2,4}?)(?:/[TZ])?",
        rf"(?:(?<=[ /TZ])|(?<=JTG)|(?![A-Z])){_LOOSE_SERIAL}",
        _LOOSE_DATED,
    ),
}
# A language, a revised printing, an amendment, or the international standard that it adopts.
_ADDITION = lazy(
    r"(?<=[0-9]) ?(\((?:[A-Za-z]{1,2}|[0-9]{4}(?: ?年?版)?)\)"
    r"|/(?i:Amd|Cor)\.? ?[0-9]{1,2}(?::[0-9]{4})?"
    r"|/(?:ISO|IEC)[A-Z/]{0,9} ?[0-9][-0-9]{0,12}(?::[0-9]{4})?)$"
)


@dataclass(frozen=True)
class Standard(Identifier):
    """A standard. `joint` (an em dash or a colon) precedes the year, and `addition` follows it."""

    level: str
    code: str
    number: str
    year: str | None = None
    joint: str = "—"
    addition: str = ""

    def __str__(self) -> str:
        dated = f"{self.joint}{self.year}" if self.year else ""
        return f"{self.code} {self.number}{dated}{self.addition}"

    def describe(self) -> list[Part]:
        level = _LEVELS[self.level]
        if self.code[-2] == "/" and (force := _STATUSES.get(self.code[-1])):
            level = Message("{level}，{force}", "{level}, {force}").format(level=level, force=force)
        region = self.code[2:].partition("/")[0] if self.level == "local" else None
        province = provinces.BY_CODE.get(region[:2]) if region else None
        return [
            Part("code", Message("代号", "code"), self.code, level),
            Part("region", Message("地区", "region"), region, province and province.said),
            Part("number", Message("顺序号", "number"), self.number),
            Part("year", Message("发布年", "year"), self.year),
        ]


def read(text: Text) -> ParseResult[Standard]:
    typed = re.sub(r" ?(?:(-)-*|([/:.])) ?", r"\1\2", tidy(text.plain))
    addition = _ADDITION.search(typed)
    typed = typed[: addition.start() if addition else None].upper()
    typed = re.sub(r"^GB ?T(?=[ 0-9])", "GB/T", typed)  # as in file names
    for level, (code, number, dated) in _FORMS.items():
        if match := re.fullmatch(rf"(?P<code>{code}) ?(?P<number>{number}){dated}", typed):
            found = match.groupdict()
            joint = "—" if found.get("joint") == "-" else ":"
            name = found["code"].replace(" ", "") if level == "local" else found["code"]
            added = addition[1] if addition else ""
            value = Standard(level, name, found["number"].strip(), found.get("year"), joint, added)
            return validated(value, _check(text, value))
    return invalid(report(MALFORMED, text))


def _check(text: Text, value: Standard) -> list[Problem]:
    problems = []
    if value.level == "local" and value.code[2:4] not in provinces.BY_CODE:
        problems.append(report(REGION, text, region=value.code[2:4]))
    if value.year and int(value.year) > date.today().year:
        problems.append(report(YEAR, text, year=value.year))
    return problems
