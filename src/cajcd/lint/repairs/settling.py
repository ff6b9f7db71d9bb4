"""Making changes until none is left, each only if the manuscript still says the same."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, cycle
from typing import NamedTuple

from cajcd.journal.model import Journal
from cajcd.lint.repairs.changes import ANYTHING, WOULD_DIFFER, Change, LeftAlone, Proposal
from cajcd.lint.repairs.columns import aligned
from cajcd.lint.repairs.draft import Draft
from cajcd.lint.repairs.meaning import Meaning, meaning_of
from cajcd.source.files import Source
from cajcd.source.findings import Edit
from cajcd.source.language import CajcdError, Say
from cajcd.source.text import Span

Step = Callable[[Draft], Iterable[Proposal]]

_MAX_ROUNDS = 60
# Each search for the changes that do harm reads the file again so often at most.
_MAX_TRIALS = 120
_UNSETTLED = Say(
    "{path}：反复改写仍不能稳定，文件未改动。这是 cajcd 的缺陷，请报告。",
    "{path}: rewriting doesn't settle, so the file is unchanged. "
    "This is a fault in cajcd: please report it.",
)


class Outcome(NamedTuple):
    """A manuscript before and after. The spans of `left` are in `after`."""

    before: Source
    after: Source
    changes: int
    left: list[LeftAlone]
    rounds: list[list[Edit]]

    @property
    def is_changed(self) -> bool:
        return self.before.text != self.after.text

    def left_before(self) -> list[LeftAlone]:
        """`left`, placed in `before`."""
        places = [left.span.start for left in self.left]
        for edits in reversed(self.rounds):
            growths = (len(new) - (span.end - span.start) for span, new in edits)
            shifts = list(accumulate(growths, initial=0))
            ends = [span.end + shift for (span, _), shift in zip(edits, shifts[1:], strict=True)]
            places = [at - shifts[bisect_right(ends, at)] for at in places]
        return [x._replace(span=Span(at, at)) for x, at in zip(self.left, places, strict=True)]


def settle(source: Source, journal: Journal, steps: Sequence[Step]) -> Outcome:
    """Take the steps in turn until none changes anything, so that a second run won't either."""
    guard, count = _Guard(Draft(source, journal)), 0
    rounds: list[list[Edit]] = []
    idle: list[list[LeftAlone]] = []
    for step in cycle(steps):
        if len(idle) == len(steps):
            break
        if len(rounds) == _MAX_ROUNDS:
            raise CajcdError(_UNSETTLED.format(path=source.path))
        draft = guard.draft
        proposals = [aligned(draft, p) if isinstance(p, Change) else p for p in step(draft)]
        left = [proposal for proposal in proposals if isinstance(proposal, LeftAlone)]
        guard.admit([proposal for proposal in proposals if isinstance(proposal, Change)])
        if guard.made:
            count, idle = count + len(guard.made), []
            rounds.append(_edits(guard.made))
        else:
            idle.append(left + [LeftAlone(change.span, WOULD_DIFFER) for change in guard.refused])
    every = sorted({left for some in idle for left in some})
    return Outcome(source, guard.draft.source, count, every, rounds)


class _Guard:
    """Tries changes by reading their result, and halves a set that does harm to find the cause."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self._meaning: Meaning = {}
        self.made: list[Change] = []
        self.refused: list[Change] = []
        self._trials = 0

    def admit(self, changes: list[Change]) -> None:
        """Of two that overlap, the second waits for the next round, unless the first is refused."""
        self.made, self.refused, self._trials = [], [], 0
        if changes:
            self._start, self._before = self.draft, self._meaning or meaning_of(self.draft)
        while changes and not self.made:
            apart, changes = _apart(changes)
            self._try(apart)

    def _try(self, changes: list[Change]) -> None:
        self._trials += 1
        if self._trials > _MAX_TRIALS:
            self.refused += changes
            return
        together = [*self.made, *changes]
        result = Draft(self._start.source.edited(_edits(together)), self._start.journal)
        meaning = meaning_of(result)
        if self._is_expected(meaning, together):
            self.made, self.draft, self._meaning = together, result, meaning
        elif len(changes) == 1:
            self.refused += changes
        else:
            self._try(changes[: len(changes) // 2])
            self._try(changes[len(changes) // 2 :])

    def _is_expected(self, meaning: Meaning, changes: list[Change]) -> bool:
        expected = self._before | {k: v for change in changes for k, v in change.expects.items()}
        return all(
            expected.get(key) is ANYTHING or (key in expected and expected[key] == value)
            for key, value in meaning.items()
        )


def _edits(changes: Iterable[Change]) -> list[Edit]:
    return sorted(edit for change in changes for edit in change.edits)


def _apart(changes: list[Change]) -> tuple[list[Change], list[Change]]:
    """Those that overlap no earlier one, and the rest. Two insertions at one place overlap."""
    taken: list[Span] = []
    apart: list[Change] = []
    rest: list[Change] = []

    def collides(span: Span) -> bool:
        at = bisect_left(taken, span)
        near = taken[max(at - 1, 0) : at + 1]
        return any(o == span or (o.start < span.end and span.start < o.end) for o in near)

    for change in sorted(changes, key=lambda change: change.span):
        if any(collides(edit.span) for edit in change.edits):
            rest.append(change)
            continue
        apart.append(change)
        for edit in change.edits:
            taken.insert(bisect_left(taken, edit.span), edit.span)
    return apart, rest
