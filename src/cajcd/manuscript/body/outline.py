"""The outline: the structure of the body, which both the checks and the build use."""

from collections.abc import Iterable, Iterator
from functools import cached_property

from cajcd.manuscript.blocks import Block, Container
from cajcd.manuscript.body.floats import Float, FloatFinder
from cajcd.manuscript.body.formulas import Equation, find_equations
from cajcd.manuscript.body.inline import Cited, Mention, find_cited, find_mentions
from cajcd.manuscript.body.sections import Heading, find_headings
from cajcd.source.language import Language

WITHOUT_PROSE = ("code", "math", "comment", "yaml", "metadata", "image", "other")


class Outline:
    """The body's blocks in reading order, and its structure, which refers to them by index.

    Each part is computed on first use, and cached.
    """

    def __init__(self, blocks: Iterable[Block] = (), language: Language = "zh") -> None:
        self.language = language
        self.blocks: list[Block] = []
        self.own: list[int] = []  # the blocks that are not in another's `before` or `after`
        for block in blocks:
            self.blocks += _nested(block.before, block.path) if block.before else ()
            self.own.append(len(self.blocks))
            self.blocks.append(block)
            self.blocks += _nested(block.after, block.path) if block.after else ()

    @cached_property
    def headings(self) -> list[Heading]:
        return find_headings(self.blocks)

    @cached_property
    def equations(self) -> list[Equation]:
        return list(find_equations(self.blocks))

    @cached_property
    def _floats(self) -> FloatFinder:
        return FloatFinder(self.blocks, self.language)

    @property
    def floats(self) -> list[Float]:
        return self._floats.floats

    @property
    def widths(self) -> dict[int, str]:
        """The requested width, "wide" or "column", of a float or equation, by its first block."""
        return self._floats.widths

    @property
    def numbers(self) -> set[tuple[str, str]]:
        """The kind and number of everything that a mention can refer to."""
        floats = {(found.kind, found.number) for found in self.floats}
        return {*floats, *(("equation", equation.number) for equation in self.equations)}

    @cached_property
    def cited(self) -> list[list[Cited]]:
        """The identifiers and citations of each block."""
        return [[] if b.kind in WITHOUT_PROSE else find_cited(b.text) for b in self.blocks]

    @cached_property
    def titles(self) -> set[int]:
        """The blocks of headings and captions, which mention nothing."""
        captions = (index for found in self.floats for index in found.caption_blocks)
        return {*captions, *(heading.block for heading in self.headings)}

    @cached_property
    def mentions(self) -> list[list[Mention]]:
        """The mentions in each block, whether or not their figure, table or equation exists."""
        return [
            [] if n in self.titles or b.kind in WITHOUT_PROSE else find_mentions(b.text)
            for n, b in enumerate(self.blocks)
        ]


def _nested(blocks: Iterable[Block], path: tuple[Container, ...]) -> Iterator[Block]:
    """Flatten nested blocks, prefixing each one's path with that of its parent."""
    for block in blocks:
        inner = (*path, *block.path)
        yield from _nested(block.before, inner)
        yield block._replace(path=inner)
        yield from _nested(block.after, inner)
