"""The statistics page. Its template draws the bar charts that are computed here."""

from itertools import accumulate
from typing import Any, NamedTuple

from cajcd.journal.statistics import Figures, volumes
from cajcd.journal.statistics_tables import HEADLINES, WHOLE_VOLUME, breakdowns, headlines
from cajcd.source.language import Language, Message
from cajcd.source.width import is_cjk
from cajcd.sphinxext.site.model import Site

_MAX_BARS = 10
_LABEL_WIDTH = 15  # the width of a label in the narrowest chart, in ems
_WORDS = {
    "issue": Message("期", "Issue"),
    "whole": WHOLE_VOLUME,
    "by_issue": Message("各期分布", "Issue by issue"),
    "note": Message(
        "文章指有文献标志码的稿件，来源文献指其中的 A、B、C 类。除文献标志码和中图分类外，"
        "各项均只统计来源文献；地区和机构按第一作者的第一单位计。全卷数字不含增刊。",
        "An article has a document code, and a paper is one of class A, B or C. Document codes "
        "and CLC classes count articles; all else counts papers. Provinces and institutions are "
        "those of the first author's first affiliation. A volume's figures leave out supplements.",
    ),
}


class Bar(NamedTuple):
    name: str
    label: str  # the name, truncated to fit
    value: int
    share: str
    width: str  # a percentage, so that a chart can stretch without scaling its text


class Chart(NamedTuple):
    title: str
    bars: list[Bar]


def context(site: Site) -> dict[str, Any]:
    return {
        "statistics": volumes(site.build.issues)[::-1],
        "headings": [name for name, _ in HEADLINES.values()],
        "headlines": headlines,
        "charts": lambda figures: charts(figures, site.language),
        "terms": _WORDS,
    }


def charts(figures: Figures, language: Language) -> list[Chart]:
    drawn = []
    for title, table in breakdowns(figures, _MAX_BARS).items():
        rows = [(name.to(language), count) for name, count in table]
        total = sum(count for _, count in rows)
        bars = [
            Bar(name, _truncate(name), count, f"{count / total:.0%}", f"{count / total:.1%}")
            for name, count in rows
        ]
        drawn.append(Chart(title.to(language), bars))
    return drawn


def _truncate(name: str) -> str:
    """Truncate a label to fit, because SVG neither wraps nor truncates text.

    >>> _truncate("示例大学"), len(_truncate("示例" * 20))
    ('示例大学', 15)
    """
    ends = list(accumulate(1 if is_cjk(character) else 0.52 for character in name))
    if not ends or ends[-1] <= _LABEL_WIDTH:
        return name
    return name[: sum(end <= _LABEL_WIDTH - 1 for end in ends)].rstrip() + "…"
