"""Labels and tables of the evaluation statistics, for both the terminal and the website."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from cajcd.identifiers import clc_table, provinces
from cajcd.journal.statistics import ABROAD, PRICE_YEARS, UNKNOWN, Figures
from cajcd.source.language import Say

WHOLE_VOLUME = Say("全卷", "Volume")

# The label and number format for keys of `Figures.summary`.
HEADLINES = {
    "articles": (Say("文章数", "Articles"), "d"),
    "papers": (Say("来源文献量", "Papers"), "d"),
    "funded_share": (Say("基金论文比", "Funded share"), ".1%"),
    "mean_authors": (Say("平均作者数", "Mean authors"), ".2f"),
    "mean_references": (Say("平均引文数", "Mean references"), ".2f"),
    "price_index": (Say("普赖斯指数", "Price index"), ".1%"),
    "citing_half_life": (Say("引用半衰期/年", "Citing half-life (years)"), ".1f"),
    "mean_delay_days": (Say("平均发表时滞/天", "Mean delay (days)"), ".0f"),
    "province_count": (Say("地区分布数", "Provinces"), "d"),
    "institution_count": (Say("机构分布数", "Institutions"), "d"),
}
_CODES = {
    "A": Say("学术论文", "research paper"),
    "B": Say("技术报告、总结", "practical report"),
    "C": Say("业务指导、管理", "guidance"),
    "D": Say("动态信息", "news"),
    "E": Say("文件、资料", "document"),
}
_TYPES = {
    "A": Say("档案", "archive"),
    "C": Say("会议录", "proceedings"),
    "CM": Say("地图", "map"),
    "CP": Say("计算机程序", "program"),
    "D": Say("学位论文", "thesis"),
    "DB": Say("数据库", "database"),
    "DS": Say("数据集", "dataset"),
    "EB": Say("网站、网页", "web page"),
    "G": Say("汇编", "collection"),
    "J": Say("期刊", "journal"),
    "M": Say("图书", "book"),
    "N": Say("报纸", "newspaper"),
    "P": Say("专利", "patent"),
    "PP": Say("预印本", "preprint"),
    "R": Say("报告", "report"),
    "S": Say("标准", "standard"),
    "Z": Say("其他", "other"),
}
_SPECIAL = {UNKNOWN: Say("不详", "unknown"), ABROAD: Say("国外", "abroad")}
_OTHERS = Say("其余 {count} 项", "{count} others")
_YEARS = Say("{span} 年", "{span} years")
_DAYS = Say("{span} 天", "{span} days")

Row = tuple[Say, int]


class Breakdown(NamedTuple):
    title: Say
    rows: list[Row]

    @property
    def total(self) -> int:
        return sum(count for _, count in self.rows)


def headlines(figures: Figures) -> list[str]:
    """Return the formatted values of `HEADLINES`."""
    values = figures.summary()
    return [
        "—" if values[key] is None else format(values[key], spec)
        for key, (_, spec) in HEADLINES.items()
    ]


def breakdowns(figures: Figures, most: int | None = None) -> list[Breakdown]:
    """Return the non-empty breakdowns. In a ranking, rows after the first `most` are merged."""
    funding = [
        (Say("有基金资助", "funded"), figures.funded),
        (Say("无基金资助", "not funded"), figures.papers - figures.funded),
    ]
    codes = [(_coded(code, _CODES[code]), count) for code, count in sorted(figures.codes.items())]
    found = (
        Breakdown(Say("文献标志码", "Document codes"), codes),
        Breakdown(Say("中图分类", "CLC classes"), _ranked(figures.classes, _class, most)),
        Breakdown(Say("基金论文", "Funded papers"), funding),
        Breakdown(
            Say("收稿至出版的时滞", "Delay from receipt to publication"),
            _binned(figures.delays, (0, 90, 180, 270, 365), _DAYS),
        ),
        Breakdown(Say("参考文献类型", "Reference types"), _ranked(figures.types, _type, most)),
        Breakdown(
            Say("参考文献年龄", "Reference ages"),
            _binned(figures.ages.elements(), (0, 2, PRICE_YEARS, 10, 20), _YEARS),
        ),
        Breakdown(
            Say("第一作者所在地区", "First authors' provinces"),
            _ranked(figures.provinces, _province, most),
        ),
        Breakdown(
            Say("第一作者所在机构", "First authors' institutions"),
            _ranked(figures.institutions, lambda name: Say(name, name), most),
        ),
    )
    return [breakdown for breakdown in found if breakdown.total]


def _coded(code: str, name: Say | None) -> Say:
    return Say(f"{code} {name.zh}", f"{code} {name.en}") if name else Say(code, code)


def _class(letters: str) -> Say:
    heading = clc_table.heading(letters)
    return _coded(letters, heading.said if heading else None)


def _type(code: str) -> Say:
    return _coded(code, _TYPES.get(code))


def _province(name: str) -> Say:
    province = provinces.find(name)
    return Say(name, province.name_en if province else name)


def _ranked(counts: Counter[str], named: Callable[[str], Say], most: int | None) -> list[Row]:
    """Sort by descending count, merge the long tail into one row, and put the unknown last."""
    keys = sorted(counts.keys() - {UNKNOWN}, key=lambda key: (-counts[key], key))
    cut = most if most and len(keys) > most + 1 else len(keys)
    rows = [(_SPECIAL.get(key) or named(key), counts[key]) for key in keys[:cut]]
    if tail := keys[cut:]:
        rows.append((_OTHERS.format(count=len(tail)), sum(counts[key] for key in tail)))
    return rows + [(_SPECIAL[UNKNOWN], counts[UNKNOWN])] * (UNKNOWN in counts)


def _binned(values: Iterable[int], starts: Sequence[int], unit: Say) -> list[Row]:
    """
    >>> [(name.en, count) for name, count in _binned([0, 4, 5], (0, 5), _YEARS)]
    [('0–4 years', 2), ('≥5 years', 1)]
    """
    counts = Counter(bisect_right(starts, value) - 1 for value in values)
    spans = [Say(f"{a}～{b - 1}", f"{a}–{b - 1}") for a, b in pairwise(starts)]
    spans.append(Say(f"≥{starts[-1]}", f"≥{starts[-1]}"))
    return [(unit.format(span=span), counts[n]) for n, span in enumerate(spans)]
