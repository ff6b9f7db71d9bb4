"""Lines of reStructuredText, each with its indent and its place in the source."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cajcd.source.files import Source
from cajcd.source.text import Span, Text

_TAB = 8


class Line(NamedTuple):
    """What a line holds, without the white space around it."""

    text: str
    at: int  # the offset of `text`
    indent: int
    span: Span  # the whole line of the file

    def after(self, count: int) -> "Line":
        """What follows a marker of so many characters."""
        rest = self.text[count:].lstrip()
        skipped = len(self.text) - len(rest)
        return Line(rest, self.at + skipped, self.indent + skipped, self.span)


def read_lines(source: Source) -> list[Line]:
    lines = []
    for start, typed in zip(source.line_starts, source.text.split("\n"), strict=True):
        text = typed.lstrip()
        lead = typed[: len(typed) - len(text)]
        # Ideographic spaces indent a Chinese paragraph's first line, and no block.
        indent = len(lead[: len(lead) - len(lead.lstrip(" \t"))].expandtabs(_TAB))
        lines.append(
            Line(text.rstrip(), start + len(lead), indent, Span(start, start + len(typed)))
        )
    return lines


def joined(lines: Iterable[Line]) -> Text:
    """Lines as one text, with their breaks."""
    parts: list[Text] = []
    for line in lines:
        if parts:
            parts.append(Text.at("\n", line.span.start - 1))
        parts.append(Text.at(line.text, line.at))
    return parts[0] if len(parts) == 1 else Text.concat(parts).strip()


def span_of(lines: Sequence[Line]) -> Span:
    return Span(lines[0].span.start, lines[-1].span.end)


def end_of_indented(lines: Sequence[Line], start: int, margin: int) -> int:
    """Past the last of the lines from `start` that lie to the right of a margin."""
    end = start
    for index in range(start, len(lines)):
        if lines[index].text:
            if lines[index].indent <= margin:
                break
            end = index + 1
    return end
