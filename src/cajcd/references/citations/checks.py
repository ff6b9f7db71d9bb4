"""Checks on the citations against their list."""

from collections.abc import Iterator

from cajcd.references.citations import list_checks
from cajcd.references.citations.list_checks import GOOD, NUMERIC, ONE, TWO, example
from cajcd.references.citations.numbers import BRACKETS, collapse, format_runs, read_runs
from cajcd.references.citations.resolution import Resolution, numbers_of
from cajcd.references.style import ReferenceStyle
from cajcd.source.findings import Problem, Rule
from cajcd.source.language import Message
from cajcd.source.suggest import suggestion
from cajcd.source.text import Span

NO_ENTRY = Rule(
    "citation-no-entry",
    "error",
    NUMERIC,
    summary=("引用的文献不在参考文献表中", "A citation has no entry"),
    message=(
        "正文引用了 {cited}，但参考文献中没有相应的条目。{advice}",
        "{cited} is cited, but the references have no such entry. {advice}",
    ),
    bad=example("冻害常见[1]，隧道尤甚[2]。", f"[1] {ONE}"),
    good=GOOD,
)
_ADD = Message("请补上文献，或改正引用。", "Add the entry, or correct the citation.")
_NO_LIST = Message(
    "没有找到带序号的参考文献表：请在“参考文献”标题下列出，每条以 [1] 这样的序号开头。",
    "No numbered list was found: put one under the heading References, each entry beginning "
    "with its number, as [1].",
)
MISPLACED = Rule(
    "reference-misplaced",
    "warning",
    summary=("被引文献没有单独列在参考文献表中", "A cited entry is not an item of the list"),
    message=(
        "文献 [{numbers}] 在参考文献表之外，或接在了上一条后面，因此未被识别。"
        "请把它们放到“参考文献”标题下，每条另起一行，中间不要夹其他内容。",
        "The entries [{numbers}] stand outside the list, or run on from another, so they weren't "
        "read. Put each on a line of its own under the heading References, with nothing between.",
    ),
    bad=example("冻害常见[1]，隧道尤甚[2]。", f"[1] {ONE}", "## 附录", f"[2] {TWO}"),
    good=GOOD,
)
REVERSED = Rule(
    "citation-range",
    "error",
    NUMERIC,
    summary=("引用的起讫序号颠倒", "A cited range runs backwards"),
    message=(
        "引用 [{first}-{last}] 的起始序号大于终止序号。请把较小的序号写在前面。",
        "The citation [{first}-{last}] runs backwards. Put the smaller number first.",
    ),
    bad=example("冻害常见^[2-1]^。", f"[1] {ONE}", f"[2] {TWO}"),
    good=GOOD,
)
OUT_OF_ORDER = Rule(
    "citation-order",
    "warning",
    NUMERIC,
    summary=("文献未按首次引用的顺序编号", "Works are not numbered in order of first citation"),
    message=(
        "[{early}] 的首次引用在 [{late}] 之前。请按首次引用的先后给文献重新编号。",
        "[{early}] is first cited before [{late}]. Renumber the works in order of first citation.",
    ),
    bad=example("隧道尤甚[2]，冻害常见[1]。", f"[1] {ONE}", f"[2] {TWO}"),
    good=GOOD,
)
UNCITED = Rule(
    "reference-uncited",
    "warning",
    NUMERIC,
    summary=("文献未在正文中引用", "Entries are never cited"),
    message=(
        "正文中没有找到对文献 {labels} 的引用。"
        "请在引用处标注（括号残缺的请补全），或从参考文献表中删去。",
        "No citation of {labels} was found. Cite each in the text, with both its brackets, "
        "or take it off the list.",
    ),
    bad=example("冻害常见[1]。", f"[1] {ONE}", f"[2] {TWO}"),
    good=GOOD,
)
_AUTHOR_YEAR = '=== journal.toml ===\n[style]\ncitations = "author-year"\n=== a.md ===\n'
AUTHOR_UNKNOWN = Rule(
    "citation-author-unknown",
    "warning",
    "GB/T 7714—2025 §9.3",
    summary=("无法按著者-出版年制引用", "A work can't be cited by author and year"),
    message=(
        "这条文献未能解析，不知其著者和出版年，因此全文改按顺序编码制排印。请改正它的著录格式。",
        "This entry wasn't parsed, so its author and year are unknown, and the article is printed "
        "with numeric citations instead. Correct the entry's form.",
    ),
    bad=_AUTHOR_YEAR + example("冻害常见[@zhen]。", "[@zhen] 见甄示例的讲义"),
    good=_AUTHOR_YEAR + example("冻害常见[@zhen]。", f"[@zhen] {ONE}"),
)

# Each suggestion compares every key, so only the first few unknown keys get one.
_MAX_SUGGESTIONS = 10
_MAX_RUN_ON = 5


def check_list(found: Resolution, style: ReferenceStyle, source: str) -> list[Problem]:
    entries = found.works[: found.typed]
    unresolved = [*_unknown_numbers(found), *_unknown_keys(found)]
    fixable = [*_order(found, style), *list_checks.numbering(entries)]
    if fixable and source and not unresolved:
        from cajcd.references.citations.renumbering import renumber

        fixable[0] = fixable[0]._replace(repair=renumber(found, style, source))
    # A record from a bibliography file is not in the manuscript, so locate it at its citation.
    located = [
        work if index < found.typed else work._replace(span=found.first_citation[index].span)
        for index, work in enumerate(found.works)
    ]
    repeated = [*list_checks.repeated_keys(entries), *list_checks.duplicates(located)]
    return [*unresolved, *fixable, *_uncited(found), *repeated]


def _unknown_keys(found: Resolution) -> Iterator[Problem]:
    unknown = [
        (citation, item.key)
        for citation in found.citations
        for item in citation.keys
        if item.key not in found.by_key
    ]
    for count, (citation, key) in enumerate(unknown):
        advice = _ADD
        if count < _MAX_SUGGESTIONS:
            advice = suggestion(key, [*found.by_key, *found.library], _ADD)
        yield NO_ENTRY.at(citation.span, cited=f"@{key}", advice=advice)


def _unknown_numbers(found: Resolution) -> Iterator[Problem]:
    unmatched = []
    for citation in found.citations:
        for first, last in citation.runs:
            if first > last:
                yield REVERSED.at(citation.span, first=first, last=last)
        if missing := found.missing(citation.runs):
            unmatched.append((citation, missing))
    if not unmatched:
        return
    # If an entry exists but is misplaced, report that instead of its citations.
    misplaced = _misplaced(found)
    cited = set(numbers_of({run for _, missing in unmatched for run in missing}))
    if there := cited.intersection(misplaced):
        yield MISPLACED.at(misplaced[min(there)], numbers=format_runs(collapse(there)))
    absent = cited - there
    for citation, missing in unmatched:
        if there:
            missing = collapse(absent.intersection(numbers_of(missing)))
        if missing and not found.by_number:
            # One cause, so one finding.
            yield NO_ENTRY.at(
                citation.span, cited=f"[{format_runs(collapse(absent))}]", advice=_NO_LIST
            )
            return
        if missing:
            yield NO_ENTRY.at(citation.span, cited=f"[{format_runs(missing)}]", advice=_ADD)


def _misplaced(found: Resolution) -> dict[int, Span]:
    """Find the entry labels that are in the body, or in the middle of the previous entry."""
    labels = {s.runs[0].first: s.span for s in reversed(found.strays) if s.runs and not s.page}
    for entry in found.works[: found.typed]:
        for match in BRACKETS.finditer(entry.text.plain):
            number = read_runs(match[0])[0].first
            if entry.number is not None and 0 < number - entry.number < _MAX_RUN_ON:
                labels.setdefault(number, entry.text.locate(*match.span()))
    return labels


def _cited_as_typed(found: Resolution) -> dict[int, Span]:
    """Map each number to its first span in a bracket such as [3, Theorem 2.1]."""
    return {stray.runs[0].first: stray.span for stray in reversed(found.strays) if stray.page}


def _order(found: Resolution, style: ReferenceStyle) -> list[Problem]:
    """Report only the first work cited out of order, since one mistake shifts all the rest."""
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


def _uncited(found: Resolution) -> Iterator[Problem]:
    """Report uncited entries in one finding. Skip unlabelled ones: they are cited in words."""
    cited = [found.works[index] for index in found.first_citation]
    labels = {None, *(entry.number for entry in cited), *(entry.key for entry in cited)}
    labels.update(_cited_as_typed(found))
    uncited = [e for e in found.works[: found.typed] if {e.number, e.key} - labels]
    if uncited:
        numbers = format_runs(collapse(e.number for e in uncited if e.number is not None))
        named = [f"[{numbers}]"] * bool(numbers) + [f"@{e.key}" for e in uncited if e.key]
        yield UNCITED.at(list_checks.label_span(uncited[0]), labels=", ".join(named))
