"""Parsing and formatting a numeric citation, such as `[1,3-5]25`."""

import re
from collections.abc import Iterable
from itertools import groupby

from cajcd.references.citations.model import Run
from cajcd.source.patterns import lazy, one_of
from cajcd.source.text import Span, Text
from cajcd.source.width import fold_dashes

OPENING = "[［〔【"

_GAP = one_of(" \n\u3000\u00a0") + "{0,3}"
_NUMBER = r"[0-9０-９]{1,4}"
_DASH = r"(?:--|-|~|－|～|–|—|―|−|‐|‑|〜)"
_COMMA = one_of(",，、;；")
_RUN = rf"{_NUMBER}(?:{_GAP}{_DASH}{_GAP}{_NUMBER})?"  # 3-5
_LIST = rf"{_GAP}{_RUN}(?:{_GAP}{_COMMA}{_GAP}{_RUN}){{0,99}}{_GAP}"  # 1, 3-5
_BRACKET = rf"[{re.escape(OPENING)}]{_LIST}[\]］〕】]"  # [1, 3-5]
# [1], [1][2], and [1]-[3] as IEEE writes it
BRACKETS = lazy(rf"{_BRACKET}(?:{_DASH}?{_BRACKET}){{0,99}}")

_RUNS = lazy(r"(\d+)(?:[\s\]〕】]*(?:--?|[~〜])[\s\[〔【]*(\d+))?")
_PAGES = rf"[0-9]{{1,5}}(?:{_DASH}[0-9]{{1,5}})?"
# A page in the same superscript as the bracket: 25, 15-16, xii, and CAJ-CD's (P25).
_SUP_PAGE = rf" ?(?:{_PAGES}(?:[,，] ?{_PAGES})*|[ivxlc]+|[(（][Pp]{{0,2}}\.? ?{_PAGES}[)）])"
# On the baseline, a number must not be the rest of the sentence, as it is in 文献[2]2020年的数据.
_BASELINE_PAGE = rf"{_PAGES}(?=[。，；、）]|[.,;)](?!\d)|\s*$)|[(（][Pp]{{1,2}}\.? ?{_PAGES}[)）]"
_BASELINE_RANGE = rf"[0-9]{{1,3}}{_DASH}[0-9]{{1,3}}(?=[的中所指认提给对])"
_LATEX_BRACKETS = r"(?:\[(?:[\d\s,，~–-]|\\sim|\\[,; ]|\{\s*(?:[,-]|\\sim)\s*\})+\]\s*)+(?<=\])"

# No list is this long, so a larger number is a year or a measurement.
_MAX_NUMBER = 999
# A wider range is taken for an interval, unless something else marks it as a citation.
_WIDEST = 30


def is_list(typed: str) -> bool:
    return re.fullmatch(_LIST, typed) is not None


def read_runs(typed: str) -> tuple[Run, ...]:
    """
    >>> [tuple(run) for run in read_runs("［1，3～5］[7]-[9]")]
    [(1, 1), (3, 5), (7, 9)]
    """
    found = _RUNS.findall(fold_dashes(typed))
    return tuple(Run(int(first), int(last or first)) for first, last in found)


def is_plausible(runs: tuple[Run, ...], marked: bool) -> bool:
    """Whether the numbers look like a citation. `marked`: it is a superscript or follows 文献."""
    if marked:
        return all(0 < run.first <= _MAX_NUMBER and 0 < run.last <= _MAX_NUMBER for run in runs)
    # [110] and [112] are directions in a crystal, whose indices are small.
    return all(
        0 < first <= last <= min(_MAX_NUMBER, first + _WIDEST)
        and (last < 100 or max(str(last)) > "4")
        for first, last in runs
    )


def page_after(subject: str, end: int, superscript_end: int) -> str:
    """Return the page, as typed, after the bracket that ends at `end`."""
    following = subject[end : end + 1]
    if superscript_end:
        match = re.compile(_SUP_PAGE).match(subject, end, superscript_end)
    elif following.isdigit() or following in ("(", "（"):
        match = re.compile(f"{_BASELINE_PAGE}|{_BASELINE_RANGE}").match(subject, end)
    else:
        return ""
    return match[0] if match else ""


def tidy_page(typed: str) -> str:
    """
    >>> tidy_page("（P15～16）")
    '15-16'
    """
    if not typed:
        return ""
    bare = "".join(fold_dashes(typed).split()).strip("()").lstrip("Pp.")
    return bare.replace("--", "-").replace("~", "-").replace("〜", "-")


def last_in_latex(latex: str, reach: int) -> re.Match[str] | None:
    """Find the last bracket of numbers near a formula's end. Converters add spaces: `[ 1 2 ]`."""
    found = list(re.compile(_LATEX_BRACKETS).finditer(latex, max(0, len(latex) - 2 * reach)))
    return found[-1] if found else None


def from_latex(latex: str) -> str:
    r"""
    >>> from_latex(r"[ 1 5 \sim 1 7 ]")
    '[15-17]'
    """
    return re.sub(r"\\[,;]|[\s{}~\\]", "", re.sub(r"\\sim|(?<=\d)~(?=\d)", "-", latex))


def rewritable(text: Text, start: int, end: int) -> Span | None:
    """Return the source span of the numbers in `plain[start:end]`, if it contains no markup."""
    offsets = [at for at in range(start, end) if text.plain[at].isdigit()]
    if not offsets or not text.pieces:
        return None
    span = text.locate(offsets[0], offsets[-1] + 1)
    return span if span.end - span.start == offsets[-1] + 1 - offsets[0] else None


def collapse(numbers: Iterable[int], shortest: int = 2) -> list[Run]:
    """Sort numbers, and merge `shortest` or more consecutive ones into a range.

    >>> [tuple(run) for run in collapse([5, 1, 2, 7, 6], shortest=3)]
    [(1, 1), (2, 2), (5, 7)]
    """
    runs: list[Run] = []
    # Consecutive numbers are all at the same distance from their indexes.
    for _, pairs in groupby(enumerate(sorted(set(numbers))), lambda pair: pair[1] - pair[0]):
        members = [number for _, number in pairs]
        is_range = len(members) >= shortest
        runs += [Run(members[0], members[-1])] if is_range else [Run(n, n) for n in members]
    return runs


def format_runs(runs: Iterable[Run]) -> str:
    """
    >>> format_runs([Run(1, 1), Run(5, 7)])
    '1,5-7'
    """
    return ",".join(str(a) if a == b else f"{a}-{b}" for a, b in runs)
