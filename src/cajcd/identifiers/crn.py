"""The scientific and technical report number (中国科学技术报告号), by the draft of GB/T 15416.

A report has a base number (基层编号), from its author, and a department number (部门编号).

>>> number = Crn.parse("CRN 400005353—2012BA123456/003＋400005994/01")
>>> str(number), number.parts["plan_name"]
('CRN 400005353--2012BA123456/003+400005994/01', '国家科技攻关计划')
>>> Crn.parse("491--2009-000003")
DepartmentNumber(department='491', year=2009, serial=3)
"""

import re
from dataclasses import dataclass

from cajcd.identifiers import org_code
from cajcd.identifiers.base import Identifier, ParseResult, Part, invalid, validated
from cajcd.identifiers.typed import malformed_rule, report, squeeze
from cajcd.source.findings import Problem, Rule
from cajcd.source.language import Message
from cajcd.source.patterns import lazy
from cajcd.source.text import Text

MAX_SEQUENCE = 999
MAX_SERIAL = 999_999
PUBLIC = "01"

# Annex A
PLANS = {
    "AA": Message("国家高技术研究发展计划（863 计划）", "High-tech R&D Programme (863)"),
    "BA": Message("国家科技攻关计划", "Key Technologies R&D Programme"),
    "CA": Message("国家自然科学基金", "National Natural Science Foundation"),
    "CB": Message(
        "国家重点基础研究发展规划项目计划（973 计划）", "Key Basic Research Programme (973)"
    ),
    "CC": Message("基础研究重大项目前期研究专项", "preliminary studies for major basic research"),
    "DA": Message("国家重点实验室", "state key laboratories"),
    "DB": Message("国家重大科学工程", "major national science facilities"),
    "DC": Message("国家工程技术研究中心", "national engineering research centres"),
    "DD": Message("科研条件建设", "research infrastructure"),
    "DE": Message("科技基础性工作及社会公益研究专项", "groundwork and public-interest research"),
    "DF": Message("国际科技合作重点项目计划", "key international cooperation projects"),
    "DG": Message("软科学", "soft science"),
    "DH": Message("科普", "popular science"),
    "EA": Message("星火计划", "Spark Programme"),
    "EB": Message("火炬计划", "Torch Programme"),
    "EC": Message("科技成果重点推广计划", "spreading of key results"),
    "ED": Message("国家重点新产品计划", "national key new products"),
    "EE": Message("科技兴贸行动计划", "trade through science and technology"),
    "EF": Message("科技型中小企业科技创新基金", "innovation fund for small technology firms"),
    "EG": Message("科研院所研究开发专项", "R&D fund for research institutes"),
    "EH": Message("国家级高新技术开发区", "national high-tech zones"),
    "EI": Message("生产力促进中心", "productivity promotion centres"),
    "EJ": Message("大学科技园", "university science parks"),
    "EK": Message("农业科技园", "agricultural science parks"),
    "ZX": Message("重大专项", "major national projects"),
}
# Annex B
SECRECY = {
    PUBLIC: Message("公开", "public"),
    "02": Message("内部", "internal"),
    "03": Message("秘密", "confidential"),
    "04": Message("机密", "secret"),
    "05": Message("绝密", "top secret"),
}

_GOOD = "CRN 999900011--2012AA123456/003"
MALFORMED = malformed_rule(
    "crn-malformed",
    "GB/T 15416 §4",
    Message("科技报告号", "report number"),
    Message(
        "基层编号为“9 位组织机构代码--项目编号/3 位报告顺序号+下达部门代码/2 位密级代码”，"
        "项目编号之后的部分可以省略；部门编号形如 491--2009-000003。",
        "A base number is ORGANISATION--PROJECT/SEQUENCE+ISSUER/SECRECY, with organisation codes "
        "of nine characters and a sequence of three digits; it may end after the project. "
        "A department number is like 491--2009-000003.",
    ),
    bad="CRN 99990001--2012AA123456",
    good=_GOOD,
)
PADDING = Rule(
    "crn-padding",
    "error",
    "GB/T 15416 §4.2.3",
    summary=("部门编号的顺序号不是 6 位", "A department number's serial is not six digits"),
    message=(
        "科技报告部门编号“{found}”的顺序号应为 6 位。请写作 {right}。",
        "The serial of the department number “{found}” should have six digits. Write {right}.",
    ),
    bad="CRN 491--2009-3",
    good="CRN 491--2009-000003",
)
UNKNOWN_SECRECY = Rule(
    "crn-secrecy",
    "error",
    "GB/T 15416 Annex B",
    summary=("科技报告号的密级代码不存在", "A report number has no such secrecy level"),
    message=(
        "科技报告号“{found}”的密级代码 {level} 不存在。应为 01（公开）至 05（绝密）之一。",
        "The report number “{found}” has the secrecy level {level}, which doesn't exist. "
        "The levels run from 01 (public) to 05 (top secret).",
    ),
    bad=_GOOD + "+07",
    good=_GOOD + "+01",
)
RESTRICTED = Rule(
    "crn-restricted",
    "error",
    "GB/T 15416 Annex B",
    summary=("稿件引用了非公开的科技报告", "A manuscript cites a restricted report"),
    message=(
        "科技报告“{found}”的密级是 {level}（{name}），不能在公开出版物中引用。"
        "请删去这处引用；如已解密，请改用解密后的编号。",
        "The report “{found}” has the secrecy level {level} ({name}), so a journal must not cite "
        "it. Remove it, or, if it has been released, cite it as released.",
    ),
    bad=_GOOD + "+03",
    good=_GOOD + "+01",
)

# Word processors turn two hyphens into one dash, and some real numbers double the last hyphen.
_DEPARTMENT = lazy(r"([0-9]{3})-{1,3}((?:19|20)[0-9]{2})-{1,3}(0{0,3}[0-9]{1,6})")
_CREATOR = rf"(?P<creator>{org_code.PATTERN})-{{1,3}}"  # 400005994--
_PROJECT = r"(?P<project>\w(?:[-\w.&()\[\]]{0,58}[\w)\]])?)"  # 2012AA123456, or a funder's own form
_SEQUENCE = r"(?:/(?P<sequence>[0-9]{2,3}))?"  # /003; the draft's own example has two digits
_ISSUER = rf"(?P<issuer>{org_code.PATTERN})"
_SUFFIX = rf"(?:\+(?!$){_ISSUER}?(?:(?:/|(?<=\+))(?P<secrecy>[0-9]{{2}}))?)?"  # +400005994/01
_BASE = lazy(_CREATOR + _PROJECT + _SEQUENCE + _SUFFIX)


class Crn(Identifier):
    """A base number or a department number. Its canonical form begins with CRN (§5.4)."""


@dataclass(frozen=True)
class BaseNumber(Crn):
    """A base number (基层编号). `sequence` keeps its leading zeros as typed."""

    creator: str
    project: str
    sequence: str | None = None
    issuer: str | None = None
    secrecy: str | None = None

    def __str__(self) -> str:
        record = "/".join(filter(None, (self.project, self.sequence)))
        suffix = "/".join(filter(None, (self.issuer, self.secrecy)))
        return f"CRN {self.creator}--{record}" + (f"+{suffix}" if suffix else "")

    @property
    def report(self) -> tuple[str, str, int | None]:
        """The report's identity, which ignores the suffix (§3.7) and the sequence's padding."""
        return self.creator, self.project, int(self.sequence) if self.sequence else None

    def agrees_with(self, other: "BaseNumber") -> bool:
        """Whether two suffixes agree in every part that both of them have."""
        pairs = ((self.issuer, other.issuer), (self.secrecy, other.secrecy))
        return all(mine == theirs for mine, theirs in pairs if mine and theirs)

    def describe(self) -> list[Part]:
        match = re.match(r"((?:19|20)[0-9]{2})([A-Z]{2})[0-9]", self.project)
        year, plan = (int(match[1]), match[2]) if match and match[2] in PLANS else (None, None)
        return [
            Part("creator", Message("创建者", "creator"), self.creator),
            Part("project", Message("项目编号", "project"), self.project),
            Part("year", Message("立项年度", "year"), year),
            Part("plan", Message("计划", "plan"), plan, PLANS.get(plan or "")),
            Part("sequence", Message("报告顺序号", "report"), self.sequence),
            Part("issuer", Message("计划下达部门", "issuing body"), self.issuer),
            Part(
                "secrecy", Message("密级", "secrecy"), self.secrecy, SECRECY.get(self.secrecy or "")
            ),
        ]

    def breaks(self, printed: str) -> tuple[int, ...]:
        # With a suffix it can be wider than a column. Breaking after + shows that more follows.
        return (printed.index("+") + 1,) if self.issuer else ()


@dataclass(frozen=True)
class DepartmentNumber(Crn):
    form = "CRN {department}--{year}-{serial:06}"
    department: str
    year: int
    serial: int

    def describe(self) -> list[Part]:
        return [
            Part("department", Message("部门代码", "department"), self.department),
            Part("year", Message("年度", "year"), self.year),
            Part("serial", Message("顺序号", "serial"), f"{self.serial:06}"),
        ]


def read(text: Text) -> ParseResult[Crn]:
    typed = squeeze(text.plain, "CRN")
    if match := _DEPARTMENT.fullmatch(typed):
        number = DepartmentNumber(match[1], int(match[2]), int(match[3]))
        if len(match[3]) != 6:
            right = str(number) if squeeze(text.plain) != typed else str(number)[len("CRN ") :]
            return invalid(report(PADDING, text, repair=right, right=right))
        return ParseResult(number)
    match = _BASE.fullmatch(typed)
    if not match:
        return invalid(report(MALFORMED, text))
    base = BaseNumber(
        match["creator"].replace("-", ""),
        match["project"],
        match["sequence"],
        match["issuer"] and match["issuer"].replace("-", ""),
        match["secrecy"],
    )
    codes = filter(None, dict.fromkeys((base.creator, base.issuer)))
    problems = [problem for code in codes for problem in org_code.check(code, text)]
    if base.secrecy and base.secrecy not in SECRECY:
        problems.append(report(UNKNOWN_SECRECY, text, level=base.secrecy))
    return validated(base, problems)


def check_citable(number: Identifier | None, text: Text) -> tuple[Problem, ...]:
    """Report a restricted report: its number is valid, but a manuscript must not cite it."""
    if isinstance(number, BaseNumber) and number.secrecy and number.secrecy != PUBLIC:
        return (report(RESTRICTED, text, level=number.secrecy, name=SECRECY[number.secrecy]),)
    return ()
