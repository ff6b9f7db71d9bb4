"""What importers share: the record type (a CSL item), its rules, and date parsing."""

import re
from typing import NamedTuple

from cajcd.references.model import NO_TEXT
from cajcd.references.values import month_number
from cajcd.source.findings import Problem, Rule
from cajcd.source.language import Message
from cajcd.source.text import Span, Text
from cajcd.source.width import fold_dashes

Item = dict[str, object]


class CslRecord(NamedTuple):
    span: Span
    key: str | None = None
    item: Item | None = None  # None if the record is broken
    problems: tuple[Problem, ...] = ()
    translation: Text = NO_TEXT  # the entry in a second language, as it would be typed


def example(name: str, content: str) -> str:
    """Build a rule's example: a bibliography file, and a manuscript that cites its `doe`."""
    return (
        f"=== {name} ===\n{content}\n=== a.md ===\n---\nbibliography: {name}\n---\n\n见[@doe]。\n"
    )


BROKEN = Rule(
    "bibliography-record",
    "error",
    summary=("文献库中的记录无法读取", "A record of a bibliography file can't be read"),
    message=("这条记录无法读取：{why}", "This record can't be read: {why}"),
    bad=example("a.bib", "@book{doe, title = {Frost} year = 2020}"),
    good=example("a.bib", "@book{doe, title = {Frost}, year = 2020}"),
)
DOUBTFUL = Rule(
    "bibliography-field",
    "warning",
    summary=("文献库记录中有未能理解的内容", "Part of a record wasn't understood"),
    message=("{what}", "{what}"),
    bad=example("a.bib", r"@book{doe, title = {Frost in \mytunnel}}"),
    good=example("a.bib", "@book{doe, title = {Frost in tunnels}}"),
)
NO_TITLE = Message(
    "其中没有题名。请补上，或重新导出。", "it has no title. Add one, or export the record again."
)


def broken(span: Span, key: str | None, why: Message, at: Span | None = None) -> CslRecord:
    return CslRecord(span, key, None, (BROKEN.at(at or span, why=why),))


# 2020-01-02, 2020/1/2/, 2020年1月2日, 20200102, 2020///; a time may follow
_NUMERIC_DATE = re.compile(
    r"(\d{4})(?:(\d\d)(\d\d)|(?:[-/.年] ?(\d\d?)(?:[-/.月] ?(\d\d?))?)?)"
    r"(?:[年月日.]|/+(?:[A-Za-z]+)?)?(?:[ T]\d\d?:\d\d.*)?"
)
# Mar 5, 2020; 5 March 2020; 2020 Mar 5
_WORDED_DATE = re.compile(r"[A-Za-z]{3,9}|\d+")


def csl_date(typed: str) -> Item:
    """Parse a date in any format that databases use. Anything else becomes a literal.

    >>> csl_date("2020/01/02/"), csl_date("Mar 5, 2020")
    ({'date-parts': [[2020, 1, 2]]}, {'date-parts': [[2020, 3, 5]]})
    >>> csl_date("1865（清同治四年）")
    {'literal': '1865（清同治四年）'}
    """
    if match := _NUMERIC_DATE.fullmatch(fold_dashes(typed)):
        return {"date-parts": [[int(part) for part in match.groups() if part and int(part)]]}
    words = _WORDED_DATE.findall(typed)
    years = [int(word) for word in words if word.isdigit() and len(word) == 4]
    months = [month for word in words if (month := month_number(word))]
    days = [int(word) for word in words if word.isdigit() and len(word) <= 2]
    if len(years) == 1 and months and len(words) <= 3:
        return {"date-parts": [[*years, months[0], *days]]}
    return {"literal": typed}


def issued(year: str, date: str) -> Item | None:
    """Combine a year and a date, which may be more precise or lack the year, into a CSL date."""
    if not year:
        return csl_date(date) if date else None
    if date and year.isdigit():
        fuller = csl_date(date if year in date else f"{year} {date}")
        if "literal" not in fuller:
            return fuller
    return csl_date(year)
