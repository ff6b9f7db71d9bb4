"""The serial parameters (期刊基本参数) of CAJ-CD: eleven fields about an issue, each optional.

>>> line = SerialParameters.parse("CN11-5999/N*1980*b*A4*128*zh+en*P*¥20.00* *24*2026-12")
>>> line.pages, line.copies, line.languages
(128, None, ('zh', 'en'))
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from cajcd.identifiers import cn
from cajcd.identifiers.base import Identifier, ParseResult, Part, invalid, validated
from cajcd.identifiers.cn import Cn
from cajcd.identifiers.typed import report, tidy
from cajcd.source.findings import Problem, Rule
from cajcd.source.language import Message
from cajcd.source.text import Text

FREQUENCIES = {
    "w": Message("周刊", "weekly"),
    "s": Message("半月刊", "twice a month"),
    "m": Message("月刊", "monthly"),
    "b": Message("双月刊", "every two months"),
    "q": Message("季刊", "quarterly"),
    "f": Message("半年刊", "twice a year"),
    "a": Message("年刊", "yearly"),
}
LANGUAGES = {
    "zh": Message("汉文", "Chinese"),
    "en": Message("英文", "English"),
    "mn": Message("蒙古文", "Mongolian"),
    "kk": Message("哈萨克文", "Kazakh"),
    "ug": Message("维吾尔文", "Uyghur"),
    "bo": Message("藏文", "Tibetan"),
    "ko": Message("朝鲜文", "Korean"),
}
CARRIERS = {
    "P": Message("印刷本", "print"),
    "M": Message("缩微制品", "microform"),
    "MT": Message("磁带", "magnetic tape"),
    "DK": Message("磁盘", "disk"),
    "CD": Message("光盘", "optical disc"),
    "OL": Message("联机网络", "online"),
}
SYSTEMS = {"n": Message("顺序编码制", "numeric"), "d": Message("著者-出版年制", "author-year")}

_CLAUSE = "CAJ-CD 期刊基本参数"
_GOOD = "{serial-parameters}`CN 11-5999/N * 1980 * b * A4 * 96 * zh * P * ￥20.00 *  * 9 * 2026-12`"
COUNT = Rule(
    "serial-parameters-count",
    "error",
    _CLAUSE,
    summary=("期刊基本参数不是 11 项", "The serial parameters are not eleven"),
    message=(
        "期刊基本参数“{found}”有 {count} 项，应为用 * 隔开的 11 项：国内统一刊号、创刊年、"
        "出版周期、开本、页数、语种、载体、定价、印数、文章总篇数、出版年月。"
        "缺项用一个空格代替。",
        "The serial parameters “{found}” have {count} fields. Write eleven, with * between them: "
        "CN number, founding year, frequency, size, pages, language, carrier, price, copies, "
        "articles, and year and month. A space stands for one that is unknown.",
    ),
    bad="{serial-parameters}`CN 11-5999/N * 1980 * b`",
    good=_GOOD,
)
FIELD = Rule(
    "serial-parameters-field",
    "error",
    _CLAUSE,
    summary=("期刊基本参数的某一项有误", "One of the serial parameters is wrong"),
    message=(
        "期刊基本参数中的{label}“{found}”有误，应为{shape}。",
        "In the serial parameters, “{found}” is wrong for the {label}. Write {shape}.",
    ),
    bad=_GOOD.replace("* b *", "* x *"),
    good=_GOOD,
)

_LABELS = {
    "cn": Message("国内统一刊号", "CN number"),
    "founded": Message("创刊年", "founding year"),
    "frequency": Message("出版周期", "frequency"),
    "size": Message("开本", "size"),
    "pages": Message("页数", "pages"),
    "languages": Message("语种", "language"),
    "carrier": Message("载体", "carrier"),
    "price": Message("定价", "price"),
    "copies": Message("印数", "copies"),
    "articles": Message("文章总篇数", "articles"),
    "date": Message("出版年月", "date"),
}
_WHOLE_NUMBER = (r"([0-9]{1,9})", Message("整数", "a whole number"), int)
_CARRIER = "(?:" + "|".join(CARRIERS) + ")"
# For each field after the first: a pattern whose group is the value, a description of it, and a
# function that normalises it.
_SHAPES: dict[str, tuple[str, Message, Callable[[str], object]]] = {
    "founded": (
        r"((?:1[89]|2[01])[0-9]{2})",
        Message("四位数的年份", "a year of four digits"),
        int,
    ),
    "frequency": (
        f"([{''.join(FREQUENCIES)}])",
        Message("周期代码 w、s、m、b、q、f、a 之一", "one of w, s, m, b, q, f and a"),
        str.lower,
    ),
    "size": (
        r"([AB][0-9]|[大小]?[0-9]{1,2})[开K]?",
        Message("开本代号或开数，如 A4、16", "a size such as A4 or 16"),
        str.upper,
    ),
    "pages": _WHOLE_NUMBER,
    "languages": (
        r"([a-z]{2}(?:\+[a-z]{2})*)",
        Message("双字母语种代码，如 zh、zh+en", "two-letter codes, such as zh or zh+en"),
        lambda codes: tuple(codes.lower().split("+")),
    ),
    "carrier": (
        rf"({_CARRIER}(?:\+{_CARRIER})*)",
        Message("载体代码 P、M、MT、DK、CD、OL 之一", "one of P, M, MT, DK, CD and OL"),
        str.upper,
    ),
    "price": (
        r"(?:[￥¥]|RMB|CNY)?([0-9]{1,6}(?:\.[0-9]{1,2})?)元?",
        Message("金额，如 ￥20.00", "a price such as ￥20.00"),
        lambda price: f"{float(price):.2f}",
    ),
    "copies": _WHOLE_NUMBER,
    "articles": _WHOLE_NUMBER,
    "date": (
        r"([12][0-9]{3}[-./年](?:0?[1-9]|1[0-2]))月?",
        Message("年和月，如 2026-12", "a year and a month, such as 2026-12"),
        lambda date: f"{date[:4]}-{int(date[5:]):02}",
    ),
}
_NOT_AFTER_DATE = Message("不晚于出版年月的年份", "a year no later than the issue's")


@dataclass(frozen=True)
class SerialParameters(Identifier):
    """The parameters. `system` is the citation system's letter, added by the 2006 revision."""

    cn: Cn | None = None
    founded: int | None = None
    frequency: str | None = None
    size: str | None = None
    pages: int | None = None
    languages: tuple[str, ...] = ()
    carrier: str | None = None
    price: str | None = None
    copies: int | None = None
    articles: int | None = None
    date: str | None = None
    system: str | None = None

    def __str__(self) -> str:
        fields = ["" if part.value is None else str(part.value) for part in self.describe()]
        return " ".join(" * ".join(fields if self.system else fields[:-1]).split())

    def describe(self) -> list[Part]:
        values: dict[str, str | int | None] = {name: getattr(self, name) for name in _LABELS} | {
            "cn": str(self.cn) if self.cn else None,
            "languages": "+".join(self.languages) or None,
            "price": self.price and f"￥{self.price}",
        }
        names = [LANGUAGES.get(code, Message(code, code)) for code in self.languages]
        languages = Message("、", ", ").join(names)
        meanings = {
            "frequency": FREQUENCIES.get(self.frequency or ""),
            "languages": languages if names else None,
            "carrier": CARRIERS.get(self.carrier or ""),
        }
        system = SYSTEMS.get(self.system or "")
        return [
            *(Part(key, label, values[key], meanings.get(key)) for key, label in _LABELS.items()),
            Part("system", Message("参考文献体系", "citation system"), self.system, system),
        ]

    def breaks(self, printed: str) -> tuple[int, ...]:
        return tuple(match.end() for match in re.finditer(r"\*\s(?=.)", printed))


def read(text: Text) -> ParseResult[SerialParameters]:
    fields = text.split(re.compile(r"\\?[*＊∗﹡]"))
    typed = [tidy(field.plain).replace(" ", "") for field in fields]
    system = None
    if len(fields) == len(_LABELS) + 1:
        # The letter has no fixed position, but no other field can be n or d.
        at = next((at for at, field in enumerate(typed) if field.lower() in SYSTEMS), None)
        if at is not None:
            system = typed.pop(at).lower()
            del fields[at]
    if len(fields) != len(_LABELS):
        return invalid(report(COUNT, text, count=len(fields)))
    number = cn.read(fields[0]) if typed[0] else ParseResult[Cn](None)
    problems: list[Problem] = list(number.problems)
    found: dict[str, Any] = {}
    for name, field, value in zip(_SHAPES, fields[1:], typed[1:], strict=True):
        pattern, shape, normalise = _SHAPES[name]
        if match := re.fullmatch(pattern, value, re.IGNORECASE | re.ASCII):
            found[name] = normalise(match[1])
        elif value:
            problems.append(report(FIELD, field, label=_LABELS[name], shape=shape))
    if found.get("founded", 0) > int(found.get("date", "9999")[:4]):
        problems.append(report(FIELD, fields[1], label=_LABELS["founded"], shape=_NOT_AFTER_DATE))
    return validated(SerialParameters(number.value, **found, system=system), problems)
