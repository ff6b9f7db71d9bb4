"""Writes rich text as inline reStructuredText."""

import re

from cajcd.rst.markup import may_follow, may_precede
from cajcd.source.text import Mark, Text

# Characters that could start markup or end a link's name, and positions that could start a block.
_SPECIAL = re.compile(r"[\\*`|]|_(?![^\W_])")
_BLOCK_OPENER = re.compile(r"(?m)^(?=(?:[-+•‣⁃]|\.\.|#[.)]|:[^:`\n]+:)(?:\s|$))|(?<=:)(?=:$)")


def to_rst(text: Text) -> str:
    r"""Return rST that parses back to `text`. rST can't nest markup, so the innermost mark wins.

    >>> print(to_rst(Text("CO2浓度*", [Mark(2, 3, "sub")])))
    CO\ :sub:`2`\ 浓度\*
    """
    pieces: list[tuple[str, bool]] = []
    for run, over in text.runs():
        core = run.strip()
        if over and core:
            lead, _, tail = run.partition(core)
            pieces += ((lead, False), (_marked(core, over[-1]), True), (tail, False))
        else:
            pieces.append((_escaped(run), False))
    parts: list[str] = []
    after_markup = False
    for piece, is_markup in pieces:
        if not piece:
            continue
        if parts and (
            (is_markup and (not may_precede(parts[-1][-1]) or _quoted(parts[-1][-1], piece)))
            or (after_markup and (not may_follow(piece[0]) or piece[0] == ":"))
        ):
            parts.append("\\ ")
        parts.append(piece)
        after_markup = is_markup
    return _BLOCK_OPENER.sub(r"\\", "".join(parts))


def _quoted(before: str, markup: str) -> bool:
    """Whether docutils would mistake the markup for a quoted character or part of a role."""
    return before == ":" or (not before.isspace() and markup.lstrip("*`")[:1] in "'\">)]}）”’】》")


def _escaped(run: str) -> str:
    return _SPECIAL.sub(r"\\\g<0>", run)


def _marked(run: str, mark: Mark) -> str:
    if mark.kind == "code":
        return f"``{run}``"
    if mark.kind == "math":
        return f":math:`{run}`"
    if mark.kind == "link":
        if mark.data in ("", run) or mark.data.endswith(f"doi.org/{run}"):
            return _escaped(run)
        return "`{} <{}>`__".format(_escaped(run).replace("<", "\\<"), _escaped(mark.data))
    if mark.kind in ("em", "strong"):
        stars = "*" if mark.kind == "em" else "**"
        return f"{stars}{_escaped(run)}{stars}"
    return f":{mark.data or mark.kind}:`{_escaped(run)}`"
