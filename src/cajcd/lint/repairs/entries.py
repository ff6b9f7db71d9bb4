"""The typed reference list in the journal's edition, entry by entry."""

from collections.abc import Iterator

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
from cajcd.references.addresses import doi_url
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
_MOST_NAMED = 4


def house_entries(draft: Draft, allow_loss: bool) -> Iterator[Proposal]:
    """An entry that was read with a doubt is not rewritten: that would make the guess a fact."""
    # The build prints [S.l.] for a missing place. In the source it would hide that one is missing.
    style = draft.bibliography.style._replace(fill_imprint=False)
    for rank, entry in enumerate(draft.bibliography.entries):
        if entry.reference and not entry.problems and _is_in_list(draft, entry):
            yield from _entry(draft, rank, entry, style, allow_loss)


def _is_in_list(draft: Draft, entry: Entry) -> bool:
    start = entry.text.span.start
    place = draft.stretch(Span(start, start + 1))
    return place is not None and draft.blocks[place.block].kind != "yaml"


def _entry(
    draft: Draft, rank: int, entry: Entry, style: ReferenceStyle, allow_loss: bool
) -> Iterator[Proposal]:
    assert entry.reference
    versions = [_as_typed_links(text, entry.text) for text in format_versions(entry, style)]
    new = Text.join(" ", versions)
    parts = _languages(draft.source.text, entry)
    pairs = list(zip(parts, versions if len(parts) > 1 else [new], strict=True))
    pairs = [(old, text) for old, text in pairs if on_one_line(old) != text]
    if not pairs:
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
    more = len(losses) - len(named)
    zh = "、".join(say.zh for say in named) + (f"等 {len(losses)} 项" if more else "")
    en = ", ".join(say.en for say in named) + (f" and {more} more" if more else "")
    return _LOSS.format(what=Say(zh, en))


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
