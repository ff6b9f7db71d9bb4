"""Reads included files, so that their sections, figures and equations are in the outline."""

from collections.abc import Callable
from pathlib import Path

from cajcd.checks.files import check_files, path_of
from cajcd.manuscript.blocks import Document
from cajcd.manuscript.body.formulas import check_formulas
from cajcd.source.files import Source, UnreadableFile
from cajcd.source.findings import Problem
from cajcd.source.text import Span

_MAX_FILES = 100


class Includes:
    """Reads each file once. Its `problems` are located at the manuscript's `include`."""

    def __init__(
        self, source: Source, root: Path | None, read: Callable[[Source], Document]
    ) -> None:
        self._source, self._root, self._read = source, root, read
        self._folder = Path(source.path).parent  # for nested includes too, as in Sphinx
        self._seen = {Path(source.path).resolve()}
        self.problems: list[Problem] = []

    def expand(self, document: Document, span: Span | None = None) -> Document:
        blocks = list(document.blocks)
        for index, name in document.includes:
            if any(check_files([name], self._folder, self._root)):
                continue  # it is reported with the other files
            path = path_of(name.plain, self._folder, self._root).resolve()
            if path in self._seen or len(self._seen) > _MAX_FILES:
                continue
            self._seen.add(path)
            try:
                inner = self._read(Source(Source.read(path).text, self._source.path))
            except UnreadableFile as error:
                self.problems.append(error.problem._replace(span=span or name.span))
                continue
            found = (
                *check_files(inner.files, self._folder, self._root),
                *check_formulas(inner.blocks, (block.text for block in inner.blocks)),
            )
            self.problems += (problem._replace(span=span or name.span) for problem in found)
            content = self.expand(inner, span or name.span).blocks
            blocks[index] = blocks[index]._replace(is_inline=True, after=content)
        return document._replace(blocks=tuple(blocks))
