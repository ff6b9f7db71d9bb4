"""Lines of reStructuredText, each with its indent and its source position."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cajcd.source.files import Source
from cajcd.source.text import Span, Text

_TAB = 8


class Line(NamedTuple):
    """A line's text, without the white space around it."""

    text: str
    at: int  # the offset of `text`
    indent: int
    span: Span  # the whole line of the file

    def after(self, count: int) -> "Line":
        """Return the rest of the line after a marker of `count` characters."""
        rest = self.text[count:].lstrip()
        skipped = len(self.text) - len(rest)
        return Line(rest, self.at + skipped, self.indent + skipped, self.span)


def read_lines(source: Source) -> list[Line]:
    lines = []
    for start, typed in zip(source.line_starts, source.text.split("\n"), strict=True):
        text = typed.lstrip()
        lead = typed[: len(typed) - len(text)]
        # Ideographic spaces indent a Chinese paragraph's first line, so they don't start a block.
        indent = len(lead[: len(lead) - len(lead.lstrip(" \t"))].expandtabs(_TAB))
        span = Span(start, start + len(typed))
        lines.append(Line(text.rstrip(), start + len(lead), indent, span))
    return lines


def joined(lines: Iterable[Line]) -> Text:
    """Join lines into one text, keeping the line breaks."""
    parts: list[Text] = []
    for line in lines:
        if parts:
            parts.append(Text.at("\n", line.span.start - 1))
        parts.append(Text.at(line.text, line.at))
    return parts[0] if len(parts) == 1 else Text.concat(parts).strip()


def span_of(lines: Sequence[Line]) -> Span:
    return Span(lines[0].span.start, lines[-1].span.end)


def end_of_indented(lines: Sequence[Line], start: int, margin: int) -> int:
    """Return the index after the run of lines from `start` that are indented beyond `margin`."""
    end = start
    for index in range(start, len(lines)):
        if lines[index].text:
            if lines[index].indent <= margin:
                break
            end = index + 1
    return end
