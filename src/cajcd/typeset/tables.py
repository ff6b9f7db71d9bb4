"""A doctree table as a grid: the position of each cell, and where the table may break."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from docutils import nodes

from cajcd.doctree.parts import head_and_body
from cajcd.source.width import is_cjk
from cajcd.typeset.text_writer import LONGEST_WORD

_UNBROKEN = re.compile(r"[^\s\u2e80-\uffff]+")
_SHORT = 4  # CJK characters: a cell is never narrower than this many of them


class GridCell(NamedTuple):
    entry: nodes.Element | None  # None pads a short row
    x: int
    colspan: int = 1
    rowspan: int = 1


class Grid(NamedTuple):
    columns: int
    head: list[GridCell]
    groups: list[list[GridCell]]  # runs of rows that no merged cell crosses


def grid_of(table: nodes.Element) -> Grid:
    head, rest = head_and_body(table)
    rows, taken = _position_cells([*head, *rest])
    columns = max((max(row, default=0) + 1 for row in taken), default=1)
    groups: list[list[GridCell]] = []
    in_head = reach = 0
    for y, cells in enumerate(rows):
        if y >= reach:
            groups.append([])
            in_head += y < len(head)
        gaps = (GridCell(None, x) for x in range(columns) if x not in taken[y])
        groups[-1] += sorted([*cells, *gaps], key=lambda cell: cell.x)
        reach = max([reach, *(y + cell.rowspan for cell in cells)])
    return Grid(columns, [cell for group in groups[:in_head] for cell in group], groups[in_head:])


def _position_cells(rows: Sequence[nodes.Node]) -> tuple[list[list[GridCell]], list[set[int]]]:
    """Return each row's cells and occupied columns. A span that would overlap is shortened."""
    taken: list[set[int]] = [set() for _ in rows]
    placed: list[list[GridCell]] = []
    for y, row in enumerate(rows):
        placed.append([])
        x = 0
        for entry in row.children:
            assert isinstance(entry, nodes.Element)
            while x in taken[y]:
                x += 1
            wanted = entry.get("morecols", 0) + 1
            colspan = next((n for n in range(1, wanted) if x + n in taken[y]), wanted)
            rowspan = min(entry.get("morerows", 0) + 1, len(rows) - y)
            for below in taken[y : y + rowspan]:
                below.update(range(x, x + colspan))
            placed[-1].append(GridCell(entry, x, colspan, rowspan))
    return placed, taken


def unbreakable(text: str) -> list[str]:
    """Return text samples, the widest of which gives the cell's minimum width.

    >>> unbreakable("冻结指数的均值 12.5±0.3 kg")
    ['12.5±0.3', '冻结指数']
    """
    word = max(_UNBROKEN.findall(text), key=len, default="")
    han = "".join(filter(is_cjk, text))[:_SHORT]
    return [sample for sample in (word[:LONGEST_WORD], han) if sample]
