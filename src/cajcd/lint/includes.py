"""Reads included files, so that their sections, figures and equations are in the outline."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from cajcd.checks.files import check_files, path_of
from cajcd.manuscript.blocks import Document
from cajcd.manuscript.body.formulas import check_formulas
from cajcd.source.files import Source, UnreadableFile
from cajcd.source.findings import Problem
from cajcd.source.text import Span

_MAX_FILES = 50  # which also ends a circle of includes


class Includes:
    """Its `problems`, and the blocks that it reads, are located at the manuscript's `include`."""

    def __init__(
        self, source: Source, root: Path | None, read: Callable[[Source], Document]
    ) -> None:
        self._source, self._root, self._read = source, root, read
        self._folder = Path(source.path).parent  # for nested includes too, as in Sphinx
        self._count = 0
        self.problems: list[Problem] = []

    def expand(self, document: Document, outer: Span | None = None) -> Document:
        blocks = list(document.blocks)
        for index, name, options in document.includes:
            self._count += 1
            if self._count > _MAX_FILES or any(check_files([name], self._folder, self._root)):
                continue
            span = outer or blocks[index].span
            with suppress(UnreadableFile, ValueError):  # the parser reports either
                text = _excerpt(Source.read(path_of(name.plain, self._folder, self._root)), options)
                inner = self.expand(self._read(Source(text, self._source.path)), span)
                found = (
                    *check_files(inner.files, self._folder, self._root),
                    *check_formulas(inner.blocks, (block.text for block in inner.blocks)),
                )
                self.problems += (problem._replace(span=span) for problem in found)
                shift = int(options.get("heading-offset", 0))
                content = tuple(b._replace(span=span, level=b.level + shift) for b in inner.blocks)
                blocks[index] = blocks[index]._replace(is_inline=True, after=content)
        return document._replace(blocks=tuple(blocks))


def _excerpt(source: Source, options: dict[str, str]) -> str:
    lines = slice(
        *(int(options[key]) if key in options else None for key in ("start-line", "end-line"))
    )
    text = "\n".join(source.text.split("\n")[lines])
    text = text.partition(options["start-after"])[2] if "start-after" in options else text
    return text.partition(options["end-before"])[0] if "end-before" in options else text
