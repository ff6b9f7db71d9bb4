"""摘要: the parts of a structured abstract (GB/T 6447)."""

import re
from typing import NamedTuple

from cajcd.source.patterns import lazy
from cajcd.source.text import Mark, Text

_WORD = (
    "(?:研究)?(?:目的|背景|意义|方法|过程|设计|结果|结论|局限|创新|价值|发现|应用背景|文献范围|对象)"
    "|(?i:objectives?|purposes?|aims?|background|significance|methods?|methodology|process|design"
    "|results?|findings?|conclusions?|limitations?|originality|value|context|coverage|approach)"
)
# 目的/意义, Design/Methodology
_HEADING = rf"(?:{_WORD})(?: ?[/／与和] ?(?:{_WORD})){{0,2}}"
_SENTENCE_START = r"^|(?<=[。.．；;])|(?<=[。.．；;] )"
# [目的], 【方法】：, and 结果： at the start of a sentence
_SET_OFF = lazy(
    rf"(?:(?P<bracket>[\[［【〔] ?)|{_SENTENCE_START})(?P<heading>{_HEADING})"
    r"(?(bracket) ?[\]］】〕][:：]?|[:：　])"
)


class Section(NamedTuple):
    """A part of an abstract. The heading is empty where it has none."""

    heading: str
    text: Text


def sections(paragraph: Text) -> list[Section]:
    """A paragraph of an abstract, cut at its headings.

    >>> sections(Text("[目的] 预警。[方法]监测。"))
    [Section(heading='目的', text=Text('预警。')), Section(heading='方法', text=Text('监测。'))]
    """
    found, heading, start = [], "", 0
    for match in _headings(paragraph):
        found.append(Section(heading, paragraph[start : match.start()].strip()))
        heading, start = match["heading"], match.end()
    found.append(Section(heading, paragraph[start:].strip()))
    return [section for section in found if section.heading or section.text]


def with_bold_headings(paragraph: Text) -> Text:
    marks = [
        Mark(match.start(), match.start() + len(match[0].rstrip()), "strong")
        for match in _headings(paragraph)
    ]
    return Text(paragraph.plain, (*paragraph.marks, *marks), paragraph.pieces)


def with_plain_headings(paragraph: Text) -> Text:
    """Without the bold of its headings, which is the house's to give."""
    if not any(mark.kind == "strong" for mark in paragraph.marks):
        return paragraph
    inside = {at for match in _headings(paragraph) for at in range(*match.span())}
    marks = [m for m in paragraph.marks if m.kind != "strong" or not {m.start, m.end - 1} <= inside]
    return Text(paragraph.plain, marks, paragraph.pieces)


def _headings(paragraph: Text) -> list[re.Match[str]]:
    """A structured abstract opens with a heading: `结果：` alone in mid-text is prose."""
    subject = paragraph.masked("math", "code")
    return list(_SET_OFF.finditer(subject)) if _SET_OFF.match(subject) else []
