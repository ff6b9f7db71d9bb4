"""Builds a table node from HTML rows, which may have merged cells and unequal lengths."""

from collections.abc import Sequence
from typing import NamedTuple

from docutils import nodes

_WIDTH = 16  # in characters. The text builder loops forever if a Han character doesn't fit.
_MAX_COLUMNS = 200  # rows are padded only this far, to limit the number of empty cells


class Cell(NamedTuple):
    entry: nodes.entry
    rows: int = 1
    columns: int = 1
    is_header: bool = False


def table_node(rows: Sequence[Sequence[Cell]], title: nodes.title | None) -> nodes.table | None:
    """Build a table, padding short rows. Without header cells, the first row is the header."""
    free_from: list[int] = []  # for each column, the first row that no cell above spans
    built: list[tuple[nodes.row, int]] = []
    for number, cells in enumerate(rows):
        row, column = nodes.row(), 0
        for cell in cells:
            while column < len(free_from) and free_from[column] > number:
                column += 1
            width = _free_columns(free_from, column, cell.columns, number)
            height = min(cell.rows, len(rows) - number)
            free_from[column : column + width] = [number + height] * width
            spans = {"morerows": height - 1, "morecols": width - 1}
            cell.entry.attributes.update({name: more for name, more in spans.items() if more})
            row += cell.entry
            column += width
        built.append((row, sum(free > number for free in free_from[:_MAX_COLUMNS])))
    if not free_from:
        return None
    for row, filled in built:
        row.extend(nodes.entry() for _ in range(min(len(free_from), _MAX_COLUMNS) - filled))
    group = nodes.tgroup(
        "", *(nodes.colspec(colwidth=_WIDTH) for _ in free_from), cols=len(free_from)
    )
    head = _head_rows(rows)
    if head:
        group += nodes.thead("", *(row for row, _ in built[:head]))
    group += nodes.tbody("", *(row for row, _ in built[head:]))
    return nodes.table("", *([title] if title else []), group, classes=["colwidths-auto"])


def _free_columns(free_from: list[int], column: int, wanted: int, row: int) -> int:
    """Return how many columns a cell can span before it meets a cell from a row above."""
    taken = (n for n, free in enumerate(free_from[column : column + wanted]) if free > row)
    return next(taken, wanted)


def _head_rows(rows: Sequence[Sequence[Cell]]) -> int:
    """Count the header rows, with all rows that their cells span. 0 if no body would remain."""
    marked = (n for n, cells in enumerate(rows) if not all(cell.is_header for cell in cells))
    head = next(marked, len(rows))
    if not any(cell.is_header for cells in rows for cell in cells):
        head = 1
    for number, cells in enumerate(rows):
        if number < head:
            head = max([head, *(number + cell.rows for cell in cells)])
    return head if head < len(rows) else 0
