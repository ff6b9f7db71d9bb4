"""A manuscript on its way through the changes: its text, and all that was read from it."""

from bisect import bisect_left, bisect_right
from functools import cached_property
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from cajcd.journal.model import Journal
from cajcd.lint.reading import is_rst, read_document, read_in
from cajcd.manuscript.blocks import Block
from cajcd.references.citations.bibliography import Bibliography
from cajcd.source.files import Source
from cajcd.source.text import Mark, Span, Text


class Stretch(NamedTuple):
    """The characters `start:end` of the text of a block, which is given by its number."""

    block: int
    start: int
    end: int


class Draft:
    """It finds the way back from a place in the source to the text of a block."""

    def __init__(self, source: Source, journal: Journal) -> None:
        self.source, self.journal = source, journal
        self.article = read_in(source, journal)
        self.bibliography = self.article.bibliography or Bibliography()
        self.is_rst = is_rst(source)
        self._runs: dict[int, tuple[list[int], list[tuple[Mark, ...]]]] = {}

    @cached_property
    def blocks(self) -> tuple[Block, ...]:
        return read_document(self.source).blocks

    @cached_property
    def is_manuscript(self) -> bool:
        return self.article.has_front_matter or bool(self.journal.issue_of(Path(self.source.path)))

    @cached_property
    def _structural(self) -> frozenset[Span]:
        return frozenset((*self.article.front_spans, *self.article.reference_spans))

    def is_body(self, block: int) -> bool:
        return self.blocks[block].span not in self._structural

    @cached_property
    def _pieces(self) -> list[tuple[int, int, int, int, int]]:
        """Each piece's start and end in the source, its block, and its start and end in that."""
        found = []
        for number, block in enumerate(self.blocks):
            pieces = block.text.pieces
            limits = [*(piece.at for piece in pieces[1:]), len(block.text)]
            for (at, start, end), limit in zip(pieces, limits, strict=False):
                if start < end:
                    found.append((start, end, number, at, limit))
        return sorted(found)

    def stretch(self, span: Span) -> Stretch | None:
        """The characters that stand in a span, if they are some of one block's."""
        pieces = self._pieces
        first = bisect_right(pieces, span.start, key=lambda piece: piece[1])
        last = bisect_left(pieces, span.end, key=lambda piece: piece[0]) - 1
        if first > last or pieces[first][2] != pieces[last][2]:
            return None
        start, _, block, at, limit = pieces[first]
        opening = min(at + max(span.start - start, 0), limit - 1)
        start, end, _, at, limit = pieces[last]
        closing = limit if span.end >= end else min(at + span.end - start, limit)
        return Stretch(block, opening, closing)

    def plain(self, stretch: Stretch) -> str:
        return self.blocks[stretch.block].text.plain[stretch.start : stretch.end]

    def marks(self, stretch: Stretch) -> list[Mark]:
        """The block's marks that are over any of the characters, outermost first."""
        if stretch.block not in self._runs:
            runs = list(self.blocks[stretch.block].text.runs())
            edges = list(accumulate((len(run) for run, _ in runs), initial=0))
            self._runs[stretch.block] = edges, [over for _, over in runs]
        edges, overs = self._runs[stretch.block]
        first, last = bisect_right(edges, stretch.start) - 1, bisect_left(edges, stretch.end)
        return list(dict.fromkeys(mark for over in overs[max(first, 0) : last] for mark in over))

    def text(self, stretch: Stretch) -> Text:
        return self.blocks[stretch.block].text[stretch.start : stretch.end]
