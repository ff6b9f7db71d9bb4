"""The unified social credit code (统一社会信用代码), by GB 32100. It holds an organisation code.

>>> Uscc.parse("12100000 400005994 R").parts["org_code"]
'400005994'
"""

from dataclasses import dataclass

from cajcd.identifiers import org_code, provinces
from cajcd.identifiers.base import Identifier, ParseResult, Part, invalid, validated
from cajcd.identifiers.typed import check_digit_rule, malformed_rule, report, squeeze
from cajcd.source.language import Message
from cajcd.source.patterns import lazy
from cajcd.source.text import Text

ALPHABET = "0123456789ABCDEFGHJKLMNPQRTUWXY"
_AUTHORITIES = {
    "1": Message("机构编制", "public institutions"),
    "5": Message("民政", "civil affairs"),
    "9": Message("市场监管", "market regulation"),
    "N": Message("农业", "agriculture"),
    "Y": Message("其他", "other"),
}
_CATEGORIES = {
    "11": Message("机关", "state organ"),
    "12": Message("事业单位", "public institution"),
    "51": Message("社会团体", "association"),
    "52": Message("民办非企业单位", "private non-profit body"),
    "53": Message("基金会", "foundation"),
    "91": Message("企业", "enterprise"),
    "92": Message("个体工商户", "sole trader"),
    "93": Message("农民专业合作社", "farmers' cooperative"),
}

_WHAT = Message("统一社会信用代码", "unified social credit code")
_GOOD = "统一社会信用代码：91110000999900011A"
MALFORMED = malformed_rule(
    "uscc-malformed",
    "GB 32100",
    _WHAT,
    Message(
        "应为 18 位数字或大写字母，第 3～8 位是数字，不使用 I、O、S、V、Z。",
        "Write 18 digits and capital letters, without I, O, S, V or Z. "
        "The third to the eighth are digits.",
    ),
    bad=_GOOD[:-1],
    good=_GOOD,
)
CHECK_DIGIT = check_digit_rule(
    "uscc-check-digit", "GB 32100", _WHAT, bad=_GOOD[:-1] + "0", good=_GOOD
)
_NUMBER = lazy(rf"[{ALPHABET}]{{2}}[0-9]{{6}}[{ALPHABET}]{{10}}")


@dataclass(frozen=True)
class Uscc(Identifier):
    form = "{code}"
    code: str

    def describe(self) -> list[Part]:
        code = self.code
        province = provinces.BY_CODE.get(code[2:4])
        is_national = code[2:8] == "100000"
        region = Message("国家级", "national") if is_national else province and province.said
        authority = _AUTHORITIES.get(code[0])
        return [
            Part("authority", Message("登记管理部门", "registry"), code[0], authority),
            Part("category", Message("机构类别", "category"), code[1], _CATEGORIES.get(code[:2])),
            Part("region", Message("登记机关行政区划", "region"), code[2:8], region),
            Part("org_code", Message("组织机构代码", "organisation code"), code[8:17]),
            Part("check_digit", Message("校验位", "check digit"), code[17]),
        ]


def check_digit(body: str) -> str:
    return ALPHABET[-sum(3**at * ALPHABET.index(sign) for at, sign in enumerate(body)) % 31]


def read(text: Text) -> ParseResult[Uscc]:
    code = squeeze(text.plain).replace("-", "")
    if not _NUMBER.fullmatch(code):
        return invalid(report(MALFORMED, text))
    problems = org_code.check(code[8:17], text)
    if code[17] != (expected := check_digit(code[:17])):
        problems.append(report(CHECK_DIGIT, text, expected=expected))
    return validated(Uscc(code), problems)
