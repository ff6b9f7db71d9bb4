"""Turns a text's marks into properly nested events, for the Markdown and HTML writers."""

from collections.abc import Iterator

from cajcd.source.text import Mark, Text

LITERAL = ("code", "math", "role")


def nested(text: Text) -> Iterator[str | tuple[bool, Mark]]:
    """Yield strings, and each mark as it opens (True) and closes. Overlapping marks are split.

    Marks inside a literal mark are ignored, so its content is yielded as one string.
    """
    opened: list[Mark] = []
    held: list[str] = []
    for run, marks in (*text.runs(), ("", ())):
        literal = next((n for n, mark in enumerate(marks) if mark.kind in LITERAL), len(marks))
        over = marks[: literal + 1]
        shared = 0
        while shared < min(len(opened), len(over)) and opened[shared] is over[shared]:
            shared += 1
        if held and not (run and shared == len(opened) == len(over)):
            yield "".join(held)
            held = []
        while len(opened) > shared:
            yield False, opened.pop()
        for mark in over[shared:]:
            opened.append(mark)
            yield True, mark
        held += [run] if run else []
