"""A grant number (基金项目编号). Each funder has its own format, so only a few are decoded.

>>> Grant.parse("No. 2016YFB0100100").parts["year"]
2016
"""

import re
from dataclasses import dataclass
from typing import NamedTuple

from cajcd.identifiers.base import Identifier, ParseResult, Part, invalid
from cajcd.identifiers.typed import INVISIBLE, malformed_rule, remove_stray_spaces, report
from cajcd.source.findings import Problem, Rule
from cajcd.source.language import Message
from cajcd.source.text import Text
from cajcd.source.width import fold_dashes

_CLAUSE = "CAJ-CD 基金项目"
MALFORMED = malformed_rule(
    "grant-malformed",
    _CLAUSE,
    Message("基金项目编号", "grant number"),
    Message(
        "编号应含有数字，一处只写一个。请照立项通知填写。",
        "Write one number, which has digits in it, as the letter of award gives it.",
    ),
    bad="{grant}`待定`",
    good="{grant}`52999901`",
)
FUNDER = Rule(
    "grant-funder",
    "warning",
    _CLAUSE,
    summary=("项目编号不像该基金的编号", "A grant number doesn't fit its funder"),
    message=(
        "“{found}”不像{funder}的项目编号，其编号通常形如 {like}。请照立项通知核对。",
        "“{found}” doesn't look like a number of the {funder}, which are like {like}. "
        "Compare it with the letter of award.",
    ),
    bad="# 题名\n\n摘要：示例。\n\n基金项目：国家自然科学基金资助项目(5299990)\n",
    good="# 题名\n\n摘要：示例。\n\n基金项目：国家自然科学基金资助项目(52999901)\n",
)


class Funder(NamedTuple):
    """A funder, with patterns that match its name and its grant numbers."""

    name: Message
    name_pattern: str
    numbers: str
    like: str


_FUNDERS = (
    Funder(
        Message("国家自然科学基金", "National Natural Science Foundation of China"),
        r"国家自然科学基金|国家自科基金|(?i:National Natural Science Foundation of China)|NSFC",
        r"[0-9]{8}|[A-Z][0-9]{7}|[0-9]{11}|U[0-9]{2}[AB][0-9]{4,5}|[0-9]{3}B[0-9]{4}",
        "52999901, U2099901, U22A20999",
    ),
    Funder(
        Message("国家重点研发计划", "National Key R&D Program of China"),
        r"国家重点研发计划|(?i:National Key (?:R ?& ?D|Research and Development))",
        r"(?P<year>20[0-9]{2})(?:YF[A-Z]|ZD)[0-9]{7}(?:-[0-9]{1,3}){0,2}",
        "2016YFB0100100",
    ),
    Funder(
        Message("国家社会科学基金", "National Social Science Fund of China"),
        r"国家(?:哲学)?社会?科学?基金|(?i:National Social Science F)",
        r"(?P<year>[0-9]{2})(?:[A-Z]{3,4}|&ZD)[0-9]{2,3}|[A-Z]{3}[0-9]{6}",
        "16BRK028",
    ),
)
_LABEL = r"^(?:(?i:grant )?(?i:nos?)(?:\. ?:?|:| (?=[0-9]))|(?:项目|课题)?(?:批准号|编号) ?:?) ?"
_MAX_LENGTH = 80


@dataclass(frozen=True)
class Grant(Identifier):
    form = "{number}"
    number: str

    def describe(self) -> list[Part]:
        number = Part("number", Message("编号", "number"), self.number)
        for funder in _FUNDERS:
            if match := re.fullmatch(funder.numbers, self.number):
                # Other funders use the same formats, so this only suggests the funder.
                like = Message("形式同{name}", "shaped like those of the {name}")
                year = match.groupdict().get("year") or ""
                full_year = int(year) if len(year) == 4 else None
                return [
                    number._replace(meaning=like.format(name=funder.name)),
                    Part("year", Message("立项年", "year"), full_year),
                ]
        return [number]


def read(text: Text) -> ParseResult[Grant]:
    # Not `tidy`, which would change the brackets of a document number such as 示科发〔2025〕7号.
    typed = fold_dashes(text.plain).translate(dict.fromkeys(map(ord, INVISIBLE)))
    number = remove_stray_spaces(re.sub(_LABEL, "", " ".join(typed.split()))).strip(" .,;。、")
    if len(number) > _MAX_LENGTH or not re.search("[0-9]", number) or re.search("[,;、]", number):
        return invalid(report(MALFORMED, text))
    return ParseResult(Grant(number))


def check_funder(funder_name: str, number: Text) -> tuple[Problem, ...]:
    """Warn if a fund's name mentions a known funder, but the number is not in its format."""
    named = [funder for funder in _FUNDERS if re.search(funder.name_pattern, funder_name)]
    grant = read(number).value if named else None
    if grant is None or any(re.fullmatch(f.numbers, grant.number.upper()) for f in named):
        return ()
    return (report(FUNDER, number, funder=named[0].name, like=named[0].like),)
