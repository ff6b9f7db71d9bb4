"""`cajcd: ignore RULE` comments, each of which silences rules for the next block."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

from cajcd.manuscript.blocks import Block
from cajcd.manuscript.model import Suppression
from cajcd.source.findings import Problem
from cajcd.source.patterns import lazy
from cajcd.source.text import Span, Text

_IGNORE = lazy(r"\s*cajcd\s*[:：]\s*ignore\b")
_RULE_NAME = lazy(r"[^\s,，;；、]+")


def find_suppressions(blocks: Sequence[Block]) -> Iterator[Suppression]:
    waiting: list[Text] = []
    for index, block in enumerate(blocks):
        if block.kind == "comment":
            if opening := _IGNORE.match(block.text.plain):
                found = _RULE_NAME.finditer(block.text.plain, opening.end())
                waiting += (block.text[name.start() : name.end()] for name in found)
        elif waiting:
            # A comment before a table applies to all of it.
            table = {one for one in block.path if one.kind == "table"}
            last = index
            while last + 1 < len(blocks) and not table.isdisjoint(blocks[last + 1].path):
                last += 1
            yield Suppression(tuple(waiting), block.span._replace(end=blocks[last].span.end))
            waiting = []
    if waiting:
        yield Suppression(tuple(waiting), blocks[-1].span)


def silencer(suppressions: Iterable[Suppression]) -> Callable[[Problem], bool]:
    """Return a function that tells whether a comment silences a problem."""
    blocks: dict[str, list[Span]] = defaultdict(list)
    for suppression in suppressions:
        for name in suppression.rules:
            blocks[name.plain].append(suppression.span)

    def silenced(problem: Problem) -> bool:
        spans = blocks.get(problem.rule, ())
        before = bisect_right(spans, problem.span.start, key=lambda span: span.start)
        return before > 0 and problem.span.start <= spans[before - 1].end

    return silenced
