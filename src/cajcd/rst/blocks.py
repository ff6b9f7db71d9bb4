"""A reStructuredText file as blocks of rich text, with the place of every character.

docutils keeps no columns, and runs a file's directives as it reads them, so the blocks are found
here. Wrapped lines belong to their paragraph or list item however they are indented.
"""

import re
from collections.abc import Sequence

from cajcd.manuscript.blocks import Block, BlockKind, Document
from cajcd.markdown.refusals import Refusal
from cajcd.markdown.safety import (
    MAX_DEPTH,
    NESTING_DEPTH,
    REFUSED_DIRECTIVES,
    UNSAFE_DIRECTIVE,
    UNSAFE_LINK,
    is_safe_url,
)
from cajcd.markdown.slips import INCLUDED
from cajcd.rst import tables
from cajcd.rst.inline import read_inline
from cajcd.rst.lines import Line, end_of_indented, joined, read_lines, span_of
from cajcd.source.files import Source
from cajcd.source.findings import Problem
from cajcd.source.text import Text

_ADORNMENT = re.compile(r"([!-/:-@\[-`{-~])\1*+")  # =====
_ITEM = re.compile(r"(?:[-*+•‣⁃]|(?:\d{1,9}|#)[.)])(?=\s|$)")  # 1.
_FIELD = re.compile(r":([^:`\s][^:`]{0,60}):(?=\s|$)")  # :作者:
_DIRECTIVE = re.compile(r"(?:\|[^|]++\|\s++)?(\w[\w.+:-]{0,60}?) ?::(?=\s|$)")  # figure::
_FOOTNOTE = re.compile(r"\[([^\]\s]++)\](?=\s|$)")  # [#a]
_TARGET = re.compile(r"_[^:]*+:")  # _name:
_LINE_BREAK = re.compile("\n")
_CSV_CELL = re.compile(r'\s*+(?:"((?:[^"]|"")*+)"|([^,]++))')

_SPHINX_FIELDS = frozenset({"orphan", "tocdepth", "nocomments", "nosearch", "no-search"})
_NAMING_FILES = frozenset({"image", "figure", "include", "literalinclude"})
_CAPTIONED = frozenset({"table", "list-table", "csv-table"})
_TITLED = frozenset({"admonition", "topic", "sidebar", "centered"})
_NOTES = frozenset(
    "attention caution danger epigraph error highlights hint important note pull-quote replace "
    "seealso tip warning".split()
)
_WRAPPERS = frozenset("class compound container glossary hlist only rst-class".split())


def read_rst(source: Source) -> Document:
    """The blocks of a file, and what is wrong with its markup."""
    reader = _Reader()
    reader.read(read_lines(source), 0, "paragraph")
    return Document(tuple(reader.blocks), tuple(reader.problems), tuple(reader.files))


class _Reader:
    """Each method that takes `start` reads one construct there, and returns where it ends."""

    def __init__(self) -> None:
        self.blocks: list[Block] = []
        self.problems: list[Problem] = []
        self.files: list[Text] = []
        self._styles: list[tuple[str, bool]] = []  # of headings, by rank
        self._depth = self._lists = self._number = 0
        self._marker: Text | None = None

    def read(self, lines: Sequence[Line], margin: int | None, kind: BlockKind) -> None:
        """Read lines whose paragraphs are of a kind. The margin is by default the first line's."""
        filled = [line for line in lines if line.text]
        if not filled:
            return
        if self._depth >= MAX_DEPTH:
            self.problems.append(Refusal(NESTING_DEPTH).at(filled[0].span))
            self._add("other", filled)
            return
        self._depth += 1
        margin = filled[0].indent if margin is None else margin
        at = 0
        while at < len(lines):
            if not lines[at].text:
                at += 1
            elif lines[at].indent > margin:
                end = end_of_indented(lines, at, margin)
                self.read(lines[at:end], None, "quote" if kind == "paragraph" else kind)
                at = end
            else:
                at = self._construct(lines, at, kind)
        self._depth -= 1

    def _construct(self, lines: Sequence[Line], start: int, kind: BlockKind) -> int:
        text = lines[start].text
        if text == ".." or text.startswith((".. ", "__ ")):
            end = start + 1
            if text != ".." or (end < len(lines) and lines[end].text):
                end = end_of_indented(lines, end, lines[start].indent)
            self._explicit(lines[start:end], kind)
            return end
        if (end := tables.end_of_table(lines, start)) > start:
            for cell in tables.cells(lines[start:end]):
                self.read(cell, None, "cell")
            return end
        if self._depth == 1 and (end := self._heading(lines, start)) > start:
            return end
        if match := _ITEM.match(text):
            return self._item(lines, start, match.end(), kind)
        if match := _FIELD.match(text):
            end = end_of_indented(lines, start + 1, lines[start].indent)
            if match[1] in _SPHINX_FIELDS:
                self._add("other", lines[start:end])
            else:  # a labelled line
                self._prose(kind, [lines[start].after(1), *lines[start + 1 : end]])
            return end
        return self._paragraph(lines, start, kind)

    def _heading(self, lines: Sequence[Line], start: int) -> int:
        first, second, third = ([line.text for line in lines[start : start + 3]] + ["", ""])[:3]
        over = bool(_ADORNMENT.fullmatch(first))
        if over and not second and len(first) >= 4:
            self._add("other", lines[start : start + 1])  # a transition
            return start + 1
        title, under = (second, third) if over else (first, second)
        end = start + 2 + over
        if not (title and _ADORNMENT.fullmatch(under)) or (over and first[0] != under[0]):
            return start
        if len(under) < min(4, len(title)) or lines[end - 1].indent:
            return start
        if (under[0], over) not in self._styles:
            self._styles.append((under[0], over))
        text = read_inline(joined([lines[end - 2]]), self.problems, rigid=True)
        self._add("heading", lines[start:end], text, self._styles.index((under[0], over)) + 1)
        return end

    def _item(self, lines: Sequence[Line], start: int, width: int, kind: BlockKind) -> int:
        head, end = lines[start], start + 1
        while end < len(lines) and _wraps(lines[end], head.indent):
            end += 1
        end = end_of_indented(lines, end, head.indent)
        marker = Text.at(head.text[:width], head.at)
        if not self._lists and width > 1:
            self._number = self._number + 1 if head.text[0] == "#" else int(marker.plain[:-1])
            if head.text[0] == "#":
                marker = Text.standing_for(f"{self._number}.", marker.span)
        self._marker = marker
        self._lists += 1
        inner: BlockKind = "cell" if kind == "cell" else "item"
        self.read([head.after(width), *lines[start + 1 : end]], None, inner)
        self._lists -= 1
        self._marker = None
        return end

    def _paragraph(self, lines: Sequence[Line], start: int, kind: BlockKind) -> int:
        end = start + 1
        while end < len(lines) and lines[end].text and not lines[end].text.startswith(".. "):
            end += 1
        own = list(lines[start:end])
        if own[0].text.startswith(">>>"):
            self._add("code", own)
            return end
        if own[0].text[:2] in ("|", "| "):  # a line block
            own = [line.after(1) if line.text[:2] in ("|", "| ") else line for line in own]
        last = own[-1].text
        if not last.endswith("::"):
            self._prose(kind, own)
            return end
        kept = last[:-2].rstrip() if last[-3:-2] in ("", " ") else last[:-1]
        self._prose(kind, [*own[:-1], own[-1]._replace(text=kept)])
        after = end_of_indented(lines, end, own[0].indent)
        if after > end:
            self._add("code", lines[end + 1 : after] or lines[end:after])
        return after

    def _explicit(self, lines: Sequence[Line], kind: BlockKind) -> None:
        head = lines[0].after(2)
        if match := _DIRECTIVE.match(head.text):
            self._directive(match[1].lower(), [head.after(match.end()), *lines[1:]], kind)
        elif match := _FOOTNOTE.match(head.text):
            self._marker = Text.at(match[1], head.at + 1)
            self.read([head.after(match.end()), *lines[1:]], None, "footnote")
            self._marker = None
        elif (match := _TARGET.match(head.text)) or lines[0].text.startswith("__"):
            self._check_address(joined([head.after(match.end() if match else 0), *lines[1:]]))
            self._add("other", lines)
        else:
            self._add("comment", lines, joined([head, *lines[1:]]))

    def _directive(self, name: str, lines: Sequence[Line], kind: BlockKind) -> None:
        if name in ("cajcd", "cajcd:cajcd"):
            self._add("metadata", lines, read_inline(joined(lines), self.problems))
            return
        argument, options, content = _parts(lines)
        if name in REFUSED_DIRECTIVES or not name.isascii():
            self.problems.append(Refusal(UNSAFE_DIRECTIVE, f"{name}::").at(lines[0].span))
        for option in options:
            if option.text.startswith(":target:"):
                self._check_address(joined([option.after(len(":target:"))]))
            elif option.text.startswith((":file:", ":diff:")):
                self.files.append(joined([option.after(len(":file:"))]))
        if name in _NAMING_FILES:
            self.files.append(joined(argument).sub(_LINE_BREAK, ""))
        if name == "include" and not any(o.text.startswith((":lit", ":code")) for o in options):
            self.problems.append(INCLUDED.at(self.files[-1].span, found=self.files[-1].plain))
        if name == "math":
            self._add("math", lines, joined([*argument, *content]))
        elif name in ("image", "figure"):
            self._add("image", [*argument, *options], joined(argument))
            self.read(content, None, "caption")
        elif name in _CAPTIONED:
            self._prose("caption", argument)
            self._table(name, options, content)
        elif name == "rubric":
            self._prose(kind, argument)
        elif name in _TITLED or name in _NOTES:
            self._prose("quote", argument)
            self.read(content, None, "quote")
        elif name in _WRAPPERS:
            self._add("other", [*argument, *options])
            self.read(content, None, "quote")
        else:
            self._add("code", lines)

    def _table(self, name: str, options: Sequence[Line], content: Sequence[Line]) -> None:
        if name != "csv-table":
            self.read(content, None, "cell")
            return
        headers = [line.after(len(":header:")) for line in options if line.text[:8] == ":header:"]
        for line in (*headers, *content):
            for cell in _CSV_CELL.finditer(line.text):
                group = cell.lastindex or 0
                self._prose(
                    "cell", [line._replace(text=cell[group], at=line.at + cell.start(group))]
                )

    def _check_address(self, address: Text) -> None:
        if not is_safe_url(address.plain):
            self.problems.append(Refusal(UNSAFE_LINK, address.plain).at(address.span))

    def _prose(self, kind: BlockKind, lines: Sequence[Line]) -> None:
        text = read_inline(joined(lines), self.problems, rigid=kind == "cell")
        if not text.strip():
            self._add("other", lines)
            return
        marker = self._marker if kind in ("item", "footnote") else None
        level = self._lists if kind == "item" else 0
        self._marker = None
        self.blocks.append(Block(kind, span_of(lines), text.strip(), level, marker))

    def _add(
        self, kind: BlockKind, lines: Sequence[Line], text: Text | None = None, level: int = 0
    ) -> None:
        self.blocks.append(Block(kind, span_of(lines), text or Text(), level))
        if kind == "heading":
            self._number = 0


def _wraps(line: Line, margin: int) -> bool:
    """Whether a line straight after an item's goes on with it, though it may not be indented."""
    opens = _ITEM.match(line.text) or line.text.startswith(".. ")
    return bool(line.text) and (line.indent > margin or not opens)


def _parts(lines: Sequence[Line]) -> tuple[Sequence[Line], Sequence[Line], Sequence[Line]]:
    """A directive's argument, which has at least one line, its options and its content."""
    blank = next((n for n in range(1, len(lines)) if not lines[n].text), len(lines))
    first = next((n for n in range(1, blank) if _FIELD.match(lines[n].text)), blank)
    return lines[:first], lines[first:blank], lines[blank:]
