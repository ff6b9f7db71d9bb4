"""Dollar maths. It produces the same tokens as mdit-py-plugins' dollarmath, which it replaces.

That plugin mistakes prices for formulas, misses a display formula directly under a line of text,
and renumbers `$$…$$ (3)`.
"""

import re

from markdown_it.rules_block import StateBlock
from markdown_it.rules_inline import StateInline

from cajcd.source.patterns import lazy
from cajcd.source.width import has_han, is_cjk

_INLINE = lazy(r"(\$\$?+)((?:[^\\$]++|\\.)++)\1", re.DOTALL)
_AMOUNT = lazy(r" ?\d")
_CLOSING = lazy(r"\$\$\s*+(?:[(（]([^()（）$]+)[)）]\s*+)?$")  # $$ (label)
_NUMBER = r"[A-Z]?[\d.-]+[a-z]?"  # 3, 2-1, A1, 4b


def inline_maths(state: StateInline, silent: bool) -> bool:
    match = formula_at(state.src, state.pos, state.posMax)
    if match is None:
        return False
    if not silent:
        token = state.push("math_inline", "math", 0)
        token.markup, token.content = match[1], match[2]
    state.pos = match.end()
    return True


def formula_at(src: str, start: int, end: int) -> re.Match[str] | None:
    """Match an inline formula at `start`. Group 1 is its delimiter, and group 2 its LaTeX."""
    match = _INLINE.match(src, start, end)
    return None if match is None or match[2].isspace() or _is_money(match) else match


def _is_money(match: re.Match[str]) -> bool:
    content = match[2]
    if "\\" in content or "^" in content or "_" in content:
        return False
    if _AMOUNT.match(content) and _AMOUNT.match(match.string, match.end()):  # $5 and $10
        return match.string[match.end()] != " " or content.endswith("US")
    return has_han(content) and ("，" in content or "。" in content or content[0].isdigit())


def display_maths(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    begin = state.bMarks[start] + state.tShift[start]
    if not state.src.startswith("$$", begin) or state.is_code_block(start):
        return False
    lines = [state.src[begin + 2 : state.eMarks[start]]]
    last = start
    while "$$" not in lines[-1]:
        last += 1
        if last >= end:
            return False
        line = state.src[state.bMarks[last] + state.tShift[last] : state.eMarks[last]]
        if not lines[-1].strip() and len(lines) > 1 and (line[:1] == "#" or is_cjk(line[:1])):
            return False  # the formula was never closed, and the text continues here
        lines.append(line)
    closing = _CLOSING.match(lines[-1], lines[-1].index("$$"))
    if closing is None:
        return False
    if not silent:
        lines[-1] = lines[-1][: closing.start()]
        label = (closing[1] or "").strip()
        numbered = re.fullmatch(_NUMBER, label)
        kind = "math_block_label" if label and not numbered else "math_block"
        token = state.push(kind, "math", 0)
        token.content = token.meta["typed"] = "\n".join(lines)
        if numbered:
            token.content += rf"\tag{{{label}}}"
        else:
            token.info = "-".join(label.split())
        token.markup, token.map = "$$", [start, last + 1]
        state.line = last + 1
    return True
