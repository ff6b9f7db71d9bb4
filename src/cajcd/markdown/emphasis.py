"""Asterisks as Chinese manuscripts use them: bold with no space after it, and plain marks."""

import re
from unicodedata import category

from markdown_it.rules_inline.state_inline import Scanned

from cajcd.source.width import is_cjk, is_han

_SEPARATORS = frozenset(",，、;；")
_QUOTES = frozenset("《〈“‘「『")
# 期刊基本参数: CN11-5999/N*1980*b*A4*96*zh*P*￥6.00*1000*12*2026-12; the CN number may be blank
_PARAMETERS = r"(?:CN ?\d[^\n*]{0,24}+|(?=\* ?[12]\d{3} ?\* ?[a-z]))(?:\*[^\n*]{0,16}+){8,10}"


def field_separators(src: str) -> set[int]:
    """The places in a line of serial parameters, where asterisks only separate the fields."""
    if src.count("*") < 8:
        return set()
    return {at for match in re.finditer(_PARAMETERS, src) for at in range(*match.span())}


def as_typed_in_chinese(src: str, start: int, scanned: Scanned) -> Scanned:
    """CommonMark's verdict on a run of asterisks, mended for text that has no spaces."""
    can_open, can_close, length = scanned
    if src[start] != "*":
        return scanned
    before = src[start - 1] if start else " "
    ahead = src[start + length : start + length + 2]
    after = ahead[:1] or " "
    if length == 1 and before.isdigit() and after.isdigit():  # 20*30*40 mm
        return Scanned(False, False, length)
    if _is_note_mark(before, ahead, length):
        can_open = False
    elif not can_open and is_cjk(before):  # 见**《规范》**
        can_open = after in _QUOTES or (length > 1 and (category(after) == "Ps" or after in "$`<"))
    return Scanned(can_open, can_close or _closes(before, after, length), length)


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
