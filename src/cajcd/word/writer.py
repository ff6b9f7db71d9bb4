"""Arranged paragraphs and tables as Markdown."""

import re
from collections.abc import Iterator

from cajcd.markdown.gaps import WORD_IMPORT, gap
from cajcd.markdown.to_markdown import link_address, to_markdown
from cajcd.source.findings import Problem
from cajcd.source.language import Say
from cajcd.source.text import Span, Text
from cajcd.source.width import unwrap
from cajcd.word.lines import field_of, is_caption
from cajcd.word.model import PLACE, Cell, Insert, Item, Manuscript, Paragraph, Table
from cajcd.word.numbering import BULLET

_QUOTATIONS = ("quote", "intense quote", "block text")


class Writer:
    """`folder` is where the images will lie, from the Markdown file."""

    def __init__(self, manuscript: Manuscript, folder: str) -> None:
        self.problems: list[Problem] = []
        self.images: set[str] = set()
        self._manuscript, self._folder = manuscript, folder
        self._blocks: list[str] = []
        self._length = 0
        self._labels: dict[tuple[str, str], int] = {}
        self._notes: list[list[Paragraph]] = []
        self._in_references = False
        self._list: list[tuple[int, str]] = []  # each open list's depth in Word, and last marker

    def write(self, items: list[Item]) -> str:
        for item in items:
            if isinstance(item, Table):
                self._list = []
                self._add(self._table(item), item.paragraphs)
            else:
                self._add(self._paragraph(item), [item])
        for label, note in enumerate(self._notes, 1):  # which grows, if a note has a note
            lines = "\n\n    ".join(self._inline(paragraph) for paragraph in note)
            self._add(f"[^{label}]: {lines}".rstrip(), note)
        self._say(self._manuscript.remarks, Span(0, 0))
        return "\n\n".join(self._blocks) + "\n"

    def _add(self, markdown: str, paragraphs: list[Paragraph]) -> None:
        first_line = Span(self._length, self._length + len(markdown.partition("\n")[0]))
        for paragraph in paragraphs:
            self._say(paragraph.remarks, first_line)
        self._blocks.append(markdown)
        self._length += len(markdown) + 2

    def _say(self, remarks: list[Say], span: Span) -> None:
        self.problems += [WORD_IMPORT.at(span, what=remark) for remark in remarks]

    def _paragraph(self, paragraph: Paragraph) -> str:
        if not (paragraph.heading or self._in_references) and (item := self._item(paragraph)):
            return item
        self._list = []
        if paragraph.style in _QUOTATIONS and not paragraph.heading:
            return "> " + self._inline(paragraph)
        if paragraph.heading:
            self._in_references = field_of(paragraph) == "references"
            paragraph.text = unwrap(_without_emphasis(paragraph.text))
            words = self._inline(paragraph, after_marker=True)
            return "#" * paragraph.heading + " " + re.sub(r"(?<= )(?=#+$)", r"\\", words)
        if is_caption(paragraph) and paragraph.bold:
            paragraph.text = paragraph.text.unmarked("strong")
        number = re.fullmatch(r"\D?(\d+)\D?", paragraph.label)
        label = f"[{number[1]}]" if number and self._in_references else None
        return self._inline(paragraph, label=label, displays=True).strip("\n")

    def _item(self, paragraph: Paragraph) -> str | None:
        """An item of a list. Markdown counts on by itself, so any other number is typed out."""
        marker = "-" if paragraph.label == BULLET else paragraph.label
        if not re.fullmatch(r"-|\d{1,9}\.", marker):
            return None
        before = next((old for depth, old in self._list if depth == paragraph.depth), "-")
        if "-" not in (before, marker) and int(marker[:-1]) != int(before[:-1]) + 1:
            return None
        outer = [(depth, old) for depth, old in self._list if depth < paragraph.depth]
        self._list = [*outer, (paragraph.depth, marker)]
        indent = " " * sum(len(old) + 1 for _, old in outer)
        return f"{indent}{marker} {self._inline(paragraph, label='')}"

    def _inline(
        self,
        paragraph: Paragraph,
        *,
        label: str | None = None,
        after_marker: bool = False,
        displays: bool = False,
    ) -> str:
        label = paragraph.label if label is None else label
        text = label + " " * (label[-1:] not in "、）") + paragraph.text
        # After a marker, `1.` or `>` opens no block, so it needs no backslash.
        written = to_markdown("x " + text)[2:] if after_marker else to_markdown(text)
        first, *rest = written.split(PLACE)
        parts = [first]
        for insert, after in zip(paragraph.inserts, rest, strict=True):
            if insert.kind == "formula" and displays:
                parts[-1] = parts[-1].rstrip()
                parts += [f"\n\n$$\n{insert.name}\n$$\n\n", after.lstrip()]
            else:
                # `[^1](…)` would be a link, and `[^1]:` a note's own text.
                guard = "\\" if insert.kind.endswith("note") and after[:1] in ("(", ":") else ""
                parts += [self._insert(insert), guard + after]
        return "".join(parts).replace("\n\n\n\n", "\n\n")

    def _insert(self, insert: Insert) -> str:
        if insert.kind == "image":
            self.images.add(insert.name)
            description = re.sub(r"[\[\]\\`*_<$^~]", r"\\\g<0>", insert.detail)
            return f"![{description}]({link_address(f'{self._folder}/{insert.name}')})"
        if insert.kind == "formula":
            return f"${insert.name}$"
        if insert.kind == "gap":
            return gap(insert.name)
        key = (insert.kind, insert.name)
        if key not in self._manuscript.notes:
            return gap("note")
        if key not in self._labels:
            note = self._manuscript.notes[key]
            if note and insert.detail and note[0].text.plain.startswith(insert.detail):
                note[0].text = note[0].text[len(insert.detail) :].strip()
            self._notes.append(note)
            self._labels[key] = len(self._notes)
        return f"[^{self._labels[key]}]"

    def _table(self, table: Table) -> str:
        cells = [cell for row in table.rows for cell in row]
        if any(cell.rows > 1 or cell.columns > 1 for cell in cells):
            return "\n".join(self._html(table))
        width = max(map(len, table.rows))
        rows = [
            [self._cell(cell, head=number == 0).replace("|", "\\|") for cell in row]
            + [""] * (width - len(row))
            for number, row in enumerate(table.rows)
        ]
        rows.insert(1, [_alignment(table, column) for column in range(width)])
        return "\n".join(f"| {' | '.join(row)} |" for row in rows)

    def _html(self, table: Table) -> Iterator[str]:
        """A pipe table can't merge cells. The head is as deep as its first row's deepest cell."""
        head = max((cell.rows for cell in table.rows[0]), default=1)
        head = head if head < len(table.rows) else 0
        yield "<table>"
        for number, row in enumerate(table.rows):
            tag = "th" if number < head else "td"
            cells = (
                f"<{tag}"
                + f' colspan="{cell.columns}"' * (cell.columns > 1)
                + f' rowspan="{cell.rows}"' * (cell.rows > 1)
                + ">"
                + self._cell(cell, head=number < head).replace("\\<", "&lt;")
                + f"</{tag}>"
                for cell in row
            )
            yield f"<tr>{''.join(cells)}</tr>"
        yield "</table>"

    def _cell(self, cell: Cell, *, head: bool) -> str:
        for paragraph in cell.paragraphs if head else ():
            paragraph.text = paragraph.text.unmarked("strong")
        lines = (self._inline(paragraph, after_marker=True) for paragraph in cell.paragraphs)
        return "<br>".join(lines).replace("\n", "<br>")


def _alignment(table: Table, column: int) -> str:
    cells = [row[column] for row in table.rows[1:] if column < len(row)]
    sides = "".join({paragraph.alignment for cell in cells for paragraph in cell.paragraphs})
    return {"center": ":---:", "right": "---:", "end": "---:"}.get(sides, "---")


def _without_emphasis(text: Text) -> Text:
    """A heading's own weight, or slant, is the journal's to choose. A species' italics stay."""
    slanted = any(m.kind == "em" and m.end - m.start == len(text) for m in text.marks)
    return text.unmarked("strong", "em") if slanted else text.unmarked("strong")
