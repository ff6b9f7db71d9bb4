"""Asterisks in Chinese manuscripts: bold with no space after it, and literal asterisks."""

import re
from functools import lru_cache
from unicodedata import category

from markdown_it import rules_inline
from markdown_it.rules_inline import StateInline

from cajcd.source.width import is_cjk, is_han

_SEPARATORS = frozenset(",，、;；")
_QUOTES = frozenset("《〈“‘「『")
# 期刊基本参数: CN11-5999/N*1980*b*A4*96*zh*P*￥6.00*1000*12*2026-12; the CN number may be blank
_PARAMETERS = r"(?:CN ?\d[^\n*]{0,24}+|(?=\* ?[12]\d{3} ?\* ?[a-z]))(?:\*[^\n*]{0,16}+){8,10}"


def emphasis(state: StateInline, silent: bool) -> bool:
    """Run markdown-it's rule, then correct whether the delimiters can open and close."""
    start = state.pos
    if not rules_inline.emphasis.tokenize(state, silent):
        return False
    run = state.delimiters[start - state.pos :]
    if start in _field_separators(state.src):
        flanking = False, False
    elif state.src[start] == "*":
        flanking = _flanking(state.src, start, len(run), run[0].open, run[0].close)
    else:
        return True
    for delimiter in run:
        delimiter.open, delimiter.close = flanking
    return True


@lru_cache(maxsize=2)
def _field_separators(src: str) -> set[int]:
    """Return the offsets within serial parameters, where asterisks only separate the fields."""
    if src.count("*") < 8:
        return set()
    return {at for match in re.finditer(_PARAMETERS, src) for at in range(*match.span())}


def _flanking(src: str, start: int, length: int, opens: bool, closes: bool) -> tuple[bool, bool]:
    """Adapt CommonMark's decision on a run of asterisks to text that has no spaces."""
    before = src[start - 1] if start else " "
    ahead = src[start + length : start + length + 2]
    after = ahead[:1] or " "
    if length == 1 and before.isdigit() and after.isdigit():  # 20*30*40 mm
        return False, False
    if _is_note_mark(before, ahead, length):
        opens = False
    elif not opens and is_cjk(before):  # 见**《规范》**
        opens = after in _QUOTES or (length > 1 and (category(after) == "Ps" or after in "$`<"))
    return opens, closes or _closes(before, after, length)


def _is_note_mark(before: str, ahead: str, length: int) -> bool:
    return (
        ahead[:1] in _SEPARATORS  # 张三1,*，李四2,*
        or ahead in ("和*", "与*", "及*", "或*")  # **和***分别表示
        or (length == 1 and is_han(before) and ahead[:1].isdigit())  # 张三*1，李四*2
    )


def _closes(before: str, after: str, length: int) -> bool:
    """Whether a run between punctuation and a letter ends emphasis."""
    if before.isspace() or category(before) in ("Ps", "Pi"):
        return False
    if before in _SEPARATORS:  # **注意，**本文; but not *P<0.05，**P<0.01
        return length == 2 and is_cjk(after)
    if length == 1 and before in ":：。":  # 注：*表示显著
        return False
    return is_cjk(before) or is_cjk(after) or (length > 1 and before in ":]”")  # **摘要：**本文
