"""The typed reference list in the journal's edition, entry by entry."""

from collections.abc import Iterator

from cajcd.identifiers.doi import doi_url
from cajcd.lint.repairs.changes import (
    ANYTHING,
    ENTANGLED,
    WOULD_DIFFER,
    Change,
    LeftAlone,
    Proposal,
)
from cajcd.lint.repairs.draft import Draft, Stretch
from cajcd.lint.repairs.markup import rewritten
from cajcd.lint.repairs.meaning import TARGETS, entry_key, work_of
from cajcd.references.checks import SURNAME_CASE, check_entry
from cajcd.references.formatter import format_entry, format_versions
from cajcd.references.losses import Loss, dropped
from cajcd.references.model import Entry
from cajcd.references.parser import parse_entry
from cajcd.references.style import ReferenceStyle
from cajcd.references.wrapping import on_one_line
from cajcd.source.findings import Edit
from cajcd.source.language import Say
from cajcd.source.text import Span, Text

_LOSS = Say("本刊体例会略去{what}。", "The house form would drop {what}.")
_LOST = Say("{what}“{value}”", "the {what} “{value}”")
_UNREAD = Say(
    "这条文献未能完全读懂。原因见 cajcd check。",
    "This entry was not understood in full. cajcd check says why.",
)
_DOUBTFUL_NAME = Say(
    "有一个姓名的读法不能确定。请按“姓 名的首字母”和本人所用的大小写录入，如 McDonald J A。",
    "A name can be read in more than one way. Type its surname, in its owner's capitals, "
    "and then its initials, as in McDonald J A.",
)
_MOST_NAMED = 4


def house_entries(draft: Draft, allow_loss: bool) -> Iterator[Proposal]:
    """An entry that was read with a doubt is not rewritten: that would make the guess a fact."""
    # The build prints [S.l.] for a missing place. In the source it would hide that one is missing.
    style = draft.bibliography.style._replace(fill_imprint=False)
    for rank, entry in enumerate(draft.bibliography.entries):
        if not _is_in_list(draft, entry):
            continue
        if entry.reference and not entry.problems:
            yield from _entry(draft, rank, entry, style, allow_loss)
        else:
            yield LeftAlone(entry.span, _UNREAD)


def _is_in_list(draft: Draft, entry: Entry) -> bool:
    start = entry.text.span.start
    place = draft.stretch(Span(start, start + 1))
    return place is not None and draft.blocks[place.block].kind != "yaml"


def _entry(
    draft: Draft, rank: int, entry: Entry, style: ReferenceStyle, allow_loss: bool
) -> Iterator[Proposal]:
    assert entry.reference
    versions = [_as_typed_links(text, entry.text) for text in format_versions(entry, style)]
    versions = [_with_typed_roles(text, entry.text) for text in versions]
    new = Text.join(" ", versions)
    parts = _languages(draft.source.text, entry)
    pairs = list(zip(parts, versions if len(parts) > 1 else [new], strict=True))
    pairs = [(old, text) for old, text in pairs if on_one_line(old) != text]
    if not pairs:
        return
    if _has_doubtful_name(entry, style):
        yield LeftAlone(entry.span, _DOUBTFUL_NAME)
        return
    losses = dropped(entry.reference, style)
    if losses and not allow_loss:
        yield LeftAlone(entry.span, _said(losses), is_loss=True)
        return
    again = parse_entry(new)
    prints_the_same = again.reference and format_entry(again, style) == format_entry(entry, style)
    if again.problems or not prints_the_same or not (losses or work_of(again) == work_of(entry)):
        yield LeftAlone(entry.span, WOULD_DIFFER)
        return
    edits: list[Edit] = []
    for old, text in pairs:
        stretch = draft.stretch(old.span)
        for made in rewritten(draft, stretch, text) if stretch else [None]:
            if not isinstance(made, Change):
                yield LeftAlone(entry.span, ENTANGLED)
                return
            edits += made.edits
    if edits:
        expects = {entry_key(rank): work_of(again), TARGETS: ANYTHING} if losses else {}
        yield Change(entry.span, tuple(edits), expects)


def _has_doubtful_name(entry: Entry, style: ReferenceStyle) -> bool:
    """MCDONALD may be Mcdonald, and `Doe, John A.` one person or two."""
    names = entry.reference.authors.listed if entry.reference else ()
    lone = (name.literal for name in names[:-1] if name.literal.isalpha())
    return any(word.istitle() for word in lone) or any(
        problem.rule == SURNAME_CASE.name for problem in check_entry(entry, style)
    )


def _with_typed_roles(printed: Text, typed: Text) -> Text:
    """An identifier that was typed in a role stays in it."""
    for start, end, kind, name in typed.marks:
        at = printed.plain.find(typed.plain[start:end]) if kind == "role" else -1
        if at >= 0:
            role = printed[at : at + end - start].unmarked().marked("role", name)
            printed = printed[:at] + role + printed[at + end - start :]
    return printed


def _as_typed_links(printed: Text, typed: Text) -> Text:
    """Without the links that the formatter puts on addresses, but for those that were typed."""
    linked = {mark.data for mark in typed.marks if mark.kind == "link"}

    def is_added(start: int, end: int, address: str) -> bool:
        shown = printed.plain[start:end]
        return address not in linked and (address.endswith(shown) or address == doi_url(shown))

    marks = [m for m in printed.marks if m.kind != "link" or not is_added(m.start, m.end, m.data)]
    return Text(printed.plain, marks)


def _languages(source: str, entry: Entry) -> list[Text]:
    """The entry, in two parts if its second language begins a line."""
    text = entry.text
    starts = [start for field, (start, _) in entry.places.items() if field.startswith("parallel.")]
    if not starts:
        return [text]
    first = text[: len(text.plain[: min(starts)].rstrip("(（[［ "))]
    second = text[len(first) :].strip()
    return [first, second] if "\n" in source[first.span.end : second.span.start] else [text]


def _said(losses: list[Loss]) -> Say:
    named = [_LOST.format(what=loss.what, value=loss.value) for loss in losses[:_MOST_NAMED]]
    what = Say("、", ", ").join(named)
    if more := len(losses) - len(named):
        what = Say(f"{what.zh}等 {len(losses)} 项", f"{what.en} and {more} more")
    return _LOSS.format(what=what)


def house_numbers(draft: Draft) -> Iterator[Proposal]:
    """Each label as `[1] `. The markers of a Markdown or rST list stay.

    It is one change, for beside a number in brackets a bare one is no label.
    """
    edits: list[Edit] = []
    for entry in draft.bibliography.entries:
        if not (entry.label and entry.text and entry.number is not None):
            continue
        start = entry.text.span.start
        label, text = draft.stretch(entry.label.span), draft.stretch(Span(start, start + 1))
        if not (label and text and label.block == text.block and _is_in_list(draft, entry)):
            continue
        gap = Stretch(label.block, label.end, text.start)
        wanted = [(label, f"[{entry.number}]"), *([] if draft.plain(gap).strip() else [(gap, " ")])]
        for stretch, new in wanted:
            made = rewritten(draft, stretch, Text(new)) if draft.plain(stretch) != new else ()
            edits += (edit for one in made if isinstance(one, Change) for edit in one.edits)
    if edits:
        yield Change(edits[0].span, tuple(edits))
