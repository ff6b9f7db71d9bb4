"""Labels and tables of the evaluation statistics, for both the terminal and the website."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

from cajcd.identifiers import clc_table, provinces
from cajcd.journal.statistics import ABROAD, PRICE_YEARS, UNKNOWN, Figures
from cajcd.source.language import Message

WHOLE_VOLUME = Message("全卷", "Volume")

# The label and number format for keys of `Figures.summary`.
HEADLINES = {
    "articles": (Message("文章数", "Articles"), "d"),
    "papers": (Message("来源文献量", "Papers"), "d"),
    "funded_share": (Message("基金论文比", "Funded share"), ".1%"),
    "mean_authors": (Message("平均作者数", "Mean authors"), ".2f"),
    "mean_references": (Message("平均引文数", "Mean references"), ".2f"),
    "price_index": (Message("普赖斯指数", "Price index"), ".1%"),
    "citing_half_life": (Message("引用半衰期/年", "Citing half-life (years)"), ".1f"),
    "mean_delay_days": (Message("平均发表时滞/天", "Mean delay (days)"), ".0f"),
    "province_count": (Message("地区分布数", "Provinces"), "d"),
    "institution_count": (Message("机构分布数", "Institutions"), "d"),
}
_CODES = {
    "A": Message("学术论文", "research paper"),
    "B": Message("技术报告、总结", "practical report"),
    "C": Message("业务指导、管理", "guidance"),
    "D": Message("动态信息", "news"),
    "E": Message("文件、资料", "document"),
}
_TYPES = {
    "A": Message("档案", "archive"),
    "C": Message("会议录", "proceedings"),
    "CM": Message("地图", "map"),
    "CP": Message("计算机程序", "program"),
    "D": Message("学位论文", "thesis"),
    "DB": Message("数据库", "database"),
    "DS": Message("数据集", "dataset"),
    "EB": Message("网站、网页", "web page"),
    "G": Message("汇编", "collection"),
    "J": Message("期刊", "journal"),
    "M": Message("图书", "book"),
    "N": Message("报纸", "newspaper"),
    "P": Message("专利", "patent"),
    "PP": Message("预印本", "preprint"),
    "R": Message("报告", "report"),
    "S": Message("标准", "standard"),
    "Z": Message("其他", "other"),
}
_SPECIAL = {UNKNOWN: Message("不详", "unknown"), ABROAD: Message("国外", "abroad")}
_OTHERS = Message("其余 {count} 项", "{count} others")
_YEARS = Message("{span} 年", "{span} years")
_DAYS = Message("{span} 天", "{span} days")

Row = tuple[Message, int]


def headlines(figures: Figures) -> list[str]:
    """Return the formatted values of `HEADLINES`."""
    values = figures.summary()
    return [
        "—" if values[key] is None else format(values[key], spec)
        for key, (_, spec) in HEADLINES.items()
    ]


def breakdowns(figures: Figures, most: int | None = None) -> dict[Message, list[Row]]:
    """Return the non-empty tables by title. A ranking merges the rows after its first `most`."""
    funding = [
        (Message("有基金资助", "funded"), figures.funded),
        (Message("无基金资助", "not funded"), figures.papers - figures.funded),
    ]
    codes = [(_coded(code, _CODES[code]), count) for code, count in sorted(figures.codes.items())]
    delays = _binned(figures.delays, (0, 90, 180, 270, 365), _DAYS)
    ages = _binned(figures.ages.elements(), (0, 2, PRICE_YEARS, 10, 20), _YEARS)
    types = _ranked(figures.types, lambda code: _coded(code, _TYPES.get(code)), most)
    regions = _ranked(figures.provinces, _province, most)
    institutions = _ranked(figures.institutions, lambda name: Message(name, name), most)
    tables = {
        Message("文献标志码", "Document codes"): codes,
        Message("中图分类", "CLC classes"): _ranked(figures.classes, _class, most),
        Message("基金论文", "Funded papers"): funding,
        Message("收稿至出版的时滞", "Delay from receipt to publication"): delays,
        Message("参考文献类型", "Reference types"): types,
        Message("参考文献年龄", "Reference ages"): ages,
        Message("第一作者所在地区", "First authors' provinces"): regions,
        Message("第一作者所在机构", "First authors' institutions"): institutions,
    }
    return {title: rows for title, rows in tables.items() if any(count for _, count in rows)}


def _coded(code: str, name: Message | None) -> Message:
    return Message(f"{code} {name.zh}", f"{code} {name.en}") if name else Message(code, code)


def _class(letters: str) -> Message:
    heading = clc_table.heading(letters)
    return _coded(letters, heading.said if heading else None)


def _province(name: str) -> Message:
    province = provinces.find(name)
    return Message(name, province.name_en if province else name)


def _ranked(counts: Counter[str], named: Callable[[str], Message], most: int | None) -> list[Row]:
    """Sort by descending count, merge the long tail into one row, and put the unknown last."""
    keys = sorted(counts.keys() - {UNKNOWN}, key=lambda key: (-counts[key], key))
    cut = most if most and len(keys) > most + 1 else len(keys)
    rows = [(_SPECIAL.get(key) or named(key), counts[key]) for key in keys[:cut]]
    if tail := keys[cut:]:
        rows.append((_OTHERS.format(count=len(tail)), sum(counts[key] for key in tail)))
    return rows + [(_SPECIAL[UNKNOWN], counts[UNKNOWN])] * (UNKNOWN in counts)


def _binned(values: Iterable[int], starts: Sequence[int], unit: Message) -> list[Row]:
    """
    >>> [(name.en, count) for name, count in _binned([0, 4, 5], (0, 5), _YEARS)]
    [('0–4 years', 2), ('≥5 years', 1)]
    """
    counts = Counter(bisect_right(starts, value) - 1 for value in values)
    spans = [Message(f"{a}～{b - 1}", f"{a}–{b - 1}") for a, b in pairwise(starts)]
    spans.append(Message(f"≥{starts[-1]}", f"≥{starts[-1]}"))
    return [(unit.format(span=span), counts[n]) for n, span in enumerate(spans)]
