"""The rules for entries that can't be parsed. Such an entry is printed as typed."""

import re

from cajcd.references.model import CARRIERS, TYPES
from cajcd.source.findings import Problem, Rule
from cajcd.source.language import Message
from cajcd.source.text import Text


def example(entry: str) -> str:
    """Build a manuscript whose list has only this entry."""
    return f"正文[1]。\n\n## 参考文献\n\n[1] {entry}\n"


GOOD = example("甄示例. 冻土的温度场[J]. 示例学报, 2020, 41(2): 10-18.")

TYPE_MISSING = Rule(
    "reference-type-missing",
    "warning",
    "GB/T 7714—2025 §7.3",
    summary=("参考文献没有文献类型标识", "A reference has no type code"),
    message=(
        "这条参考文献没有文献类型标识，将照原样排印。请在题名后加上 [J]、[M]、[EB/OL] 等标识。",
        "This reference has no type code, so it is printed as typed. "
        "Put one such as [J], [M] or [EB/OL] after the title.",
    ),
    bad=example("甄示例. 冻土的温度场. 示例学报, 2020, 41(2): 10-18."),
    good=GOOD,
)
TYPE_UNKNOWN = Rule(
    "reference-type-unknown",
    "error",
    "GB/T 7714—2025 Annex A",
    summary=("文献类型或载体标识不存在", "A type or carrier code does not exist"),
    message=("{found} 不是文献类型标识。{advice}。", "{found} is not a type code. {advice}."),
    bad=example("甄示例. 冻土[ED/OL]. [2020-01-02]. https://example.org/a."),
    good=example("甄示例. 冻土[EB/OL]. [2020-01-02]. https://example.org/a."),
)
UNREAD = Rule(
    "reference-unread",
    "warning",
    "GB/T 7714—2025 §8",
    summary=("参考文献有一部分无法识别", "Part of a reference can't be read"),
    message=(
        "这条参考文献从“{found}”起无法识别，将照原样排印。请检查此处的标点和著录项目的顺序。",
        "This reference can't be read from “{found}” on, so it is printed as typed. "
        "Check the punctuation and the order of the items there.",
    ),
    bad=example("甄示例. 冻土的温度场[J]. 示例学报, 2020年第41卷第2期第10页起."),
    good=GOOD,
)
DATE = Rule(
    "reference-date",
    "error",
    "GB/T 7714—2025 §7.5.4",
    summary=("参考文献中的日期不可能存在", "A reference has an impossible date"),
    message=(
        "{what} {found} {fault}。请核对，按 YYYY-MM-DD 或 YYYY 书写。",
        "The {what} {found} {fault}. Check it, and write it as YYYY-MM-DD or YYYY.",
    ),
    bad=example("甄示例. 冻土[N]. 示例日报, 2021-02-30(2)."),
    good=example("甄示例. 冻土[N]. 示例日报, 2021-02-28(2)."),
)


def mistyped_year(text: Text, start: int, end: int) -> Problem:
    what, fault = Message("年份", "year"), Message("不是 4 位数字", "doesn't have four digits")
    return DATE.at(text.locate(start, end), what=what, found=text.plain[start:end], fault=fault)


def stopped(text: Text, at: int) -> Problem:
    at = min(at, len(text) - 1)
    at += len(text.plain[at : at + 3]) - len(text.plain[at : at + 3].lstrip(" ,.，．"))
    at = min(at, len(text) - 1)
    found = text.plain[at : at + 20] + ("…" if len(text) > at + 20 else "")
    return UNREAD.at(text.locate(at, len(text)), found=found)


def unknown_code(text: Text, code: re.Match[str]) -> Problem:
    kind, carrier = code[1].upper(), (code[2] or "").upper().replace("0", "O")
    if kind == "OL" or (kind not in TYPES and carrier == "OL"):
        advice = Message("网页应写作 [EB/OL]", "Write [EB/OL] for a web page")
    elif kind in TYPES:
        advice = Message(
            f"“/”后的载体标识应是 {'、'.join(CARRIERS)} 之一",
            f"The carrier after “/” is one of {', '.join(CARRIERS)}",
        )
    else:
        advice = Message(f"应是 {'、'.join(TYPES)} 之一", f"Write one of {', '.join(TYPES)}")
    found = text.plain[code.start() : code.end()]
    return TYPE_UNKNOWN.at(text.locate(*code.span()), found=found, advice=advice)
