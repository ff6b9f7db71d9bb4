"""Converting rich text to plain text."""

from cajcd.source.text import Text


def plain_text(text: Text) -> str:
    """Return the characters, with `$` around maths so that it stays recognisable.

    >>> from cajcd.source.text import Mark
    >>> plain_text(Text("On x^2", [Mark(3, 6, "math")]))
    'On $x^2$'
    """
    parts: list[str] = []
    done = 0
    for mark in text.marks:
        if mark.kind == "math" and mark.start >= done:
            parts += (text.plain[done : mark.start], f"${text.plain[mark.start : mark.end]}$")
            done = mark.end
    return "".join([*parts, text.plain[done:]])
