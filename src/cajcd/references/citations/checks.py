"""Checks on a list as a whole, and on its citations."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from cajcd.references.citations.numbers import BRACKETS, collapse, read_runs, spell
from cajcd.references.citations.resolution import Resolution, numbers_of
from cajcd.references.model import Entry
from cajcd.references.style import ReferenceStyle
from cajcd.source.findings import Problem, Rule
from cajcd.source.language import Say
from cajcd.source.patterns import lazy
from cajcd.source.suggest import suggestion
from cajcd.source.text import Span
from cajcd.source.width import fold

_NUMERIC = "GB/T 7714—2025 §9.2"
_ONE = "甄示例. 冻土学[M]. 北京：示例出版社，2020."
_TWO = "贾虚. 隧道工程[M]. 北京：示例出版社，2021."


def _example(body: str, *entries: str) -> str:
    return "\n\n".join([body, "## 参考文献", *entries]) + "\n"


_GOOD = _example("冻害常见[1]，隧道尤甚[2]。", f"[1] {_ONE}", f"[2] {_TWO}")

NO_ENTRY = Rule(
    "citation-no-entry",
    "error",
    _NUMERIC,
    summary=Say("引用的文献不在参考文献表中", "A citation has no entry"),
    message=Say(
        "正文引用了 {cited}，但参考文献中没有相应的条目。{advice}",
        "{cited} is cited, but the references have no such entry. {advice}",
    ),
    bad=_example("冻害常见[1]，隧道尤甚[2]。", f"[1] {_ONE}"),
    good=_GOOD,
)
_ADD = Say("请补上文献，或改正引用。", "Add the entry, or correct the citation.")
_NO_LIST = Say(
    "没有找到带序号的参考文献表：请在“参考文献”标题下列出，每条以 [1] 这样的序号开头。",
    "No numbered list was found: put one under the heading References, each entry beginning "
    "with its number, as [1].",
)
MISPLACED = Rule(
    "reference-misplaced",
    "warning",
    "cajcd",
    summary=Say("被引文献没有单独列在参考文献表中", "A cited entry is not an item of the list"),
    message=Say(
        "文献 [{numbers}] 在参考文献表之外，或接在了上一条后面，因此未被识别。"
        "请把它们放到“参考文献”标题下，每条另起一行，中间不要夹其他内容。",
        "The entries [{numbers}] stand outside the list, or run on from another, so they weren't "
        "read. Put each on a line of its own under the heading References, with nothing between.",
    ),
    bad=_example("冻害常见[1]，隧道尤甚[2]。", f"[1] {_ONE}", "## 附录", f"[2] {_TWO}"),
    good=_GOOD,
)
REVERSED = Rule(
    "citation-range",
    "error",
    _NUMERIC,
    summary=Say("引用的起讫序号颠倒", "A cited range runs backwards"),
    message=Say(
        "引用 [{first}-{last}] 的起始序号大于终止序号。请把较小的序号写在前面。",
        "The citation [{first}-{last}] runs backwards. Put the smaller number first.",
    ),
    bad=_example("冻害常见^[2-1]^。", f"[1] {_ONE}", f"[2] {_TWO}"),
    good=_GOOD,
)
OUT_OF_ORDER = Rule(
    "citation-order",
    "warning",
    _NUMERIC,
    summary=Say("文献未按首次引用的顺序编号", "Works are not numbered in order of first citation"),
    message=Say(
        "[{early}] 的首次引用在 [{late}] 之前。请按首次引用的先后给文献重新编号。",
        "[{early}] is first cited before [{late}]. Renumber the works in order of first citation.",
    ),
    bad=_example("隧道尤甚[2]，冻害常见[1]。", f"[1] {_ONE}", f"[2] {_TWO}"),
    good=_GOOD,
)
UNCITED = Rule(
    "reference-uncited",
    "warning",
    _NUMERIC,
    summary=Say("文献未在正文中引用", "Entries are never cited"),
    message=Say(
        "正文中没有找到对文献 {labels} 的引用。请在引用处标注，或从参考文献表中删去。",
        "No citation of {labels} was found. Cite each in the text, or take it off the list.",
    ),
    bad=_example("冻害常见[1]。", f"[1] {_ONE}", f"[2] {_TWO}"),
    good=_GOOD,
)
NUMBERING = Rule(
    "reference-numbering",
    "warning",
    _NUMERIC,
    summary=Say("参考文献的序号不连续或重复", "The list's numbers have a gap or a repeat"),
    message=Say(
        "{fault}。参考文献应从 [1] 起连续编号，请核对序号及正文中的引用。",
        "{fault}. Number the entries from [1] without a break, and check their citations.",
    ),
    bad=_example("冻害常见[1]，隧道尤甚[3]。", f"[1] {_ONE}", f"[3] {_TWO}"),
    good=_GOOD,
)
_GAP = Say("[{number}] 之前缺少 [{missing}]", "[{missing}] is missing before [{number}]")
_REPEAT = Say("序号 [{number}] 重复", "The number [{number}] is used again")
_BACKWARDS = Say("[{number}] 排在 [{previous}] 之后", "[{number}] comes after [{previous}]")
_UNNUMBERED = Say("这一条没有序号", "This entry has no number")
KEY_REPEATED = Rule(
    "reference-key-repeated",
    "error",
    "cajcd",
    summary=Say("两条文献的引用键相同", "Two entries have the same key"),
    message=Say(
        "引用键 {key} 已用于另一条文献，无法确定引用的是哪一条。请给其中一条换一个键。",
        "Another entry has the key {key}, so a citation could mean either. Give one a new key.",
    ),
    bad=_example("冻害常见[@zhen]。", f"[@zhen] {_ONE}", f"[@zhen] {_TWO}"),
    good=_example("冻害常见[@zhen; @jia]。", f"[@zhen] {_ONE}", f"[@jia] {_TWO}"),
)
SAME_WORK = Rule(
    "reference-duplicate",
    "warning",
    _NUMERIC,
    summary=Say("同一文献著录了两次", "The same work is listed twice"),
    message=Say(
        "{again} 与 {first} 是同一文献。请只保留一条；"
        "引用不同页码时，把页码写在引用之后，如 [2]25。",
        "{again} is the same work as {first}. Keep one; to cite another page, put it after the "
        "citation, as [2]25.",
    ),
    bad=_example("冻害常见[1]，隧道尤甚[2]。", f"[1] {_ONE}", f"[2] {_ONE}"),
    good=_GOOD,
)
_AUTHOR_YEAR = '=== journal.toml ===\n[style]\ncitations = "author-year"\n=== a.md ===\n'
NAMELESS = Rule(
    "citation-author-unknown",
    "warning",
    "GB/T 7714—2025 §9.3",
    summary=Say("无法按著者-出版年制引用", "A work can't be cited by author and year"),
    message=Say(
        "这条文献未能解析，不知其著者和出版年，因此全文改按顺序编码制排印。请改正它的著录格式。",
        "This entry wasn't parsed, so its author and year are unknown, and the article is printed "
        "with numeric citations instead. Correct the entry's form.",
    ),
    bad=_AUTHOR_YEAR + _example("冻害常见[@zhen]。", "[@zhen] 见甄示例的讲义"),
    good=_AUTHOR_YEAR + _example("冻害常见[@zhen]。", f"[@zhen] {_ONE}"),
)

# Each suggestion reads every key, so only the first few misspellings get one.
_MOST_SUGGESTIONS = 10
_MOST_RUN_ON = 5


def check_list(found: Resolution, style: ReferenceStyle, source: str) -> list[Problem]:
    entries = found.works[: found.typed]
    unresolved = list(_unresolved(found))
    mendable = [*_order(found, style), *numbering(entries)]
    if mendable and source and not unresolved:
        from cajcd.references.citations.renumbering import renumber

        mendable[0] = mendable[0]._replace(repair=renumber(found, style, source))
    # A record of a bibliography file has no place in the manuscript but its citation.
    placed = [
        work if index < found.typed else work._replace(span=found.first_citation[index].span)
        for index, work in enumerate(found.works)
    ]
    return [*unresolved, *mendable, *_uncited(found), *repeated_keys(entries), *duplicates(placed)]


def _unresolved(found: Resolution) -> Iterator[Problem]:
    yield from _unknown_numbers(found)
    yield from _unknown_keys(found)


def _unknown_keys(found: Resolution) -> Iterator[Problem]:
    unknown = [
        (citation, item.key)
        for citation in found.citations
        for item in citation.keys
        if item.key not in found.by_key
    ]
    for count, (citation, key) in enumerate(unknown):
        advice = _ADD
        if count < _MOST_SUGGESTIONS:
            advice = suggestion(key, [*found.by_key, *found.library], _ADD)
        yield NO_ENTRY.at(citation.span, cited=f"@{key}", advice=advice)


def _unknown_numbers(found: Resolution) -> Iterator[Problem]:
    wanting = []
    for citation in found.citations:
        for first, last in citation.runs:
            if first > last:
                yield REVERSED.at(citation.span, first=first, last=last)
        if missing := found.missing(citation.runs):
            wanting.append((citation, missing))
    if not wanting:
        return
    # An entry that is there, though not where it should be, makes no error of its citations.
    misplaced = _misplaced(found)
    cited = set(numbers_of({run for _, missing in wanting for run in missing}))
    if there := cited.intersection(misplaced):
        yield MISPLACED.at(misplaced[min(there)], numbers=spell(collapse(there)))
    absent = cited - there
    for citation, missing in wanting:
        if there:
            missing = collapse(absent.intersection(numbers_of(missing)))
        if missing and not found.by_number:
            # One cause, so one finding.
            yield NO_ENTRY.at(citation.span, cited=f"[{spell(collapse(absent))}]", advice=_NO_LIST)
            return
        if missing:
            yield NO_ENTRY.at(citation.span, cited=f"[{spell(missing)}]", advice=_ADD)


def _misplaced(found: Resolution) -> dict[int, Span]:
    """The labels that stand in the body, or in the middle of the entry before."""
    labels = {s.runs[0].first: s.span for s in reversed(found.strays) if s.runs and not s.page}
    for entry in found.works[: found.typed]:
        for match in BRACKETS.finditer(entry.text.plain):
            number = read_runs(match[0])[0].first
            if entry.number is not None and 0 < number - entry.number < _MOST_RUN_ON:
                labels.setdefault(number, entry.text.locate(*match.span()))
    return labels


def _cited_as_typed(found: Resolution) -> dict[int, Span]:
    """Where each number first stands in a bracket such as [3, Theorem 2.1]."""
    return {stray.runs[0].first: stray.span for stray in reversed(found.strays) if stray.page}


def _order(found: Resolution, style: ReferenceStyle) -> list[Problem]:
    """The first work that is cited ahead of its turn. One slip displaces all that follow."""
    as_typed = _cited_as_typed(found)
    firsts = [
        (number, citation)
        for index, citation in found.first_citation.items()
        if (number := found.works[index].number) is not None
        and citation.span <= as_typed.get(number, citation.span)
    ]
    if style.system == "numeric":
        for (number, citation), due in zip(firsts, sorted(n for n, _ in firsts), strict=True):
            if number != due:
                return [OUT_OF_ORDER.at(citation.span, early=number, late=due)]
    return []


def _label_span(entry: Entry) -> Span:
    return entry.label.span if entry.label else entry.span


def numbering(entries: Sequence[Entry]) -> Iterator[Problem]:
    numbers = [entry.number for entry in entries if entry.number is not None]
    before = {number: below for below, number in pairwise(sorted({0, *numbers}))}
    seen: set[int] = set()
    previous = 0
    for entry in entries if numbers else ():
        number = entry.number
        if number is None:
            if entry.key is None:
                yield NUMBERING.at(entry.span, fault=_UNNUMBERED)
            continue
        fault = None
        if number in seen:
            fault = _REPEAT.format(number=number)
        elif number < previous:
            fault = _BACKWARDS.format(number=number, previous=previous)
        elif (first := before.get(number, -1) + 1) < number:
            missing = f"{first}-{number - 1}" if first < number - 1 else first
            fault = _GAP.format(number=number, missing=missing)
        if fault:
            yield NUMBERING.at(_label_span(entry), fault=fault)
        seen.add(number)
        previous = number


def _uncited(found: Resolution) -> Iterator[Problem]:
    """Once for a list. Where it has no labels its citations are words, which aren't sought."""
    cited = [found.works[index] for index in found.first_citation]
    labels = {None, *(entry.number for entry in cited), *(entry.key for entry in cited)}
    labels.update(_cited_as_typed(found))
    uncited = [e for e in found.works[: found.typed] if {e.number, e.key} - labels]
    if uncited:
        numbers = spell(collapse(entry.number for entry in uncited if entry.number is not None))
        named = [f"[{numbers}]"] * bool(numbers) + [f"@{e.key}" for e in uncited if e.key]
        yield UNCITED.at(_label_span(uncited[0]), labels=", ".join(named))


def repeated_keys(entries: Sequence[Entry]) -> Iterator[Problem]:
    seen: set[str] = set()
    for entry in entries:
        if entry.key in seen:
            yield KEY_REPEATED.at(_label_span(entry), key=entry.key)
        if entry.key:
            seen.add(entry.key)


def duplicates(entries: Sequence[Entry]) -> Iterator[Problem]:
    first: dict[tuple[object, ...], int] = {}
    for index, entry in enumerate(entries):
        earliest = min(
            [first.setdefault(mark, index) for mark in _identities(entry)], default=index
        )
        if earliest < index:
            again, original = _name(entry, index), _name(entries[earliest], earliest)
            yield SAME_WORK.at(entry.span, again=again, first=original)


def _name(entry: Entry, index: int) -> str | Say:
    if entry.key:
        return f"@{entry.key}"
    if entry.number is not None:
        return f"[{entry.number}]"
    return Say("第 {n} 条", "entry {n}").format(n=index + 1)


_NOT_LETTERS = lazy(r"[\W_]+")


def _letters(words: str) -> str:
    return _NOT_LETTERS.sub("", fold(words)).casefold()


def _identities(entry: Entry) -> Iterator[tuple[object, ...]]:
    """Each of these, if two entries share it, makes them one work."""
    work = entry.reference
    if not work:
        if letters := _letters(entry.text.plain):
            yield ("text", letters)
        return
    # The chapters of a book may share its DOI.
    if work.doi and work.type == "J":
        yield ("doi", work.doi.casefold())
    if title := _letters(work.title.plain):
        author = work.authors.listed[0] if work.authors else None
        name = _letters(author.family or author.literal) if author else work.url
        # Instalments share a title, and differ in their pages. A book's pages are what is cited.
        page = work.pages.partition("-")[0] if work.container else ""
        details = (work.issued.year, work.volume, work.edition, work.version, work.number, page)
        yield ("title", title, name, *details)
