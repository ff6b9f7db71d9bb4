"""Applies repairs until the text is stable, and rejects any that would change its content."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, cycle
from typing import NamedTuple

from cajcd.journal.model import Journal
from cajcd.lint.repairs.changes import ANYTHING, WOULD_DIFFER, Change, Proposal, Skipped
from cajcd.lint.repairs.draft import RepairDraft
from cajcd.lint.repairs.rst_alignment import aligned
from cajcd.lint.repairs.snapshot import Snapshot, take_snapshot
from cajcd.source.files import Source
from cajcd.source.findings import Edit
from cajcd.source.language import CajcdError, Message
from cajcd.source.text import Span

Step = Callable[[RepairDraft], Iterable[Proposal]]

_MAX_ROUNDS = 60
# The most times that one round reparses the file to find the harmful changes.
_MAX_TRIALS = 120
_UNSTABLE = Message(
    "{path}：反复改写仍不能稳定，文件未改动。这是 cajcd 的缺陷，请报告。",
    "{path}: rewriting doesn't settle, so the file is unchanged. "
    "This is a fault in cajcd: please report it.",
)


class Outcome(NamedTuple):
    """A manuscript before and after. The spans of `skipped` are in `after`."""

    before: Source
    after: Source
    changes: int
    skipped: list[Skipped]
    rounds: list[list[Edit]]

    @property
    def is_changed(self) -> bool:
        return self.before.text != self.after.text

    def skipped_before(self) -> list[Skipped]:
        """Return `skipped` with its spans mapped back to `before`."""
        offsets = [item.span.start for item in self.skipped]
        for edits in reversed(self.rounds):
            growths = (len(new) - (span.end - span.start) for span, new in edits)
            shifts = list(accumulate(growths, initial=0))
            ends = [span.end + shift for (span, _), shift in zip(edits, shifts[1:], strict=True)]
            offsets = [at - shifts[bisect_right(ends, at)] for at in offsets]
        return [x._replace(span=Span(at, at)) for x, at in zip(self.skipped, offsets, strict=True)]


def apply_until_stable(source: Source, journal: Journal, steps: Sequence[Step]) -> Outcome:
    """Repeat the steps until none changes anything, so that a second run changes nothing either."""
    verifier, count = _Verifier(RepairDraft(source, journal)), 0
    rounds: list[list[Edit]] = []
    idle: list[list[Skipped]] = []
    for step in cycle(steps):
        if len(idle) == len(steps):
            break
        if len(rounds) == _MAX_ROUNDS:
            raise CajcdError(_UNSTABLE.format(path=source.path))
        draft = verifier.draft
        proposals = [aligned(draft, p) if isinstance(p, Change) else p for p in step(draft)]
        skipped = [proposal for proposal in proposals if isinstance(proposal, Skipped)]
        verifier.apply([proposal for proposal in proposals if isinstance(proposal, Change)])
        if verifier.applied:
            count, idle = count + len(verifier.applied), []
            rounds.append(_edits(verifier.applied))
        else:
            idle.append(skipped + [Skipped(c.span, WOULD_DIFFER) for c in verifier.rejected])
    every = sorted({item for some in idle for item in some})
    return Outcome(source, verifier.draft.source, count, every, rounds)


class _Verifier:
    """Verifies changes by reparsing their result, and bisects a failing set to find the cause."""

    def __init__(self, draft: RepairDraft) -> None:
        self.draft = draft
        self._snapshot: Snapshot = {}
        self.applied: list[Change] = []
        self.rejected: list[Change] = []
        self._trials = 0

    def apply(self, changes: list[Change]) -> None:
        """Apply the safe changes. Of two that overlap, the second waits unless the first fails."""
        self.applied, self.rejected, self._trials = [], [], 0
        if changes:
            self._start, self._before = self.draft, self._snapshot or take_snapshot(self.draft)
        while changes and not self.applied:
            disjoint, changes = _split_overlapping(changes)
            self._try(disjoint)

    def _try(self, changes: list[Change]) -> None:
        self._trials += 1
        if self._trials > _MAX_TRIALS:
            self.rejected += changes
            return
        together = [*self.applied, *changes]
        result = RepairDraft(self._start.source.edited(_edits(together)), self._start.journal)
        snapshot = take_snapshot(result)
        if self._is_expected(snapshot, together):
            self.applied, self.draft, self._snapshot = together, result, snapshot
        elif len(changes) == 1:
            self.rejected += changes
        else:
            self._try(changes[: len(changes) // 2])
            self._try(changes[len(changes) // 2 :])

    def _is_expected(self, snapshot: Snapshot, changes: list[Change]) -> bool:
        expected = self._before | {k: v for change in changes for k, v in change.expects.items()}
        return all(
            expected.get(key) is ANYTHING or (key in expected and expected[key] == value)
            for key, value in snapshot.items()
        )


def _edits(changes: Iterable[Change]) -> list[Edit]:
    return sorted(edit for change in changes for edit in change.edits)


def _split_overlapping(changes: list[Change]) -> tuple[list[Change], list[Change]]:
    """Split off the changes that overlap an earlier one. Two insertions at one offset overlap."""
    taken: list[Span] = []
    disjoint: list[Change] = []
    rest: list[Change] = []

    def collides(span: Span) -> bool:
        at = bisect_left(taken, span)
        near = taken[max(at - 1, 0) : at + 1]
        return any(o == span or (o.start < span.end and span.start < o.end) for o in near)

    for change in sorted(changes, key=lambda change: change.span):
        if any(collides(edit.span) for edit in change.edits):
            rest.append(change)
            continue
        disjoint.append(change)
        for edit in change.edits:
            taken.insert(bisect_left(taken, edit.span), edit.span)
    return disjoint, rest
