"""`^superscripts^` and `~subscripts~`, told from typed powers and ranges."""

import re

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline

from cajcd.markdown.syntax.inline import note_end
from cajcd.source.patterns import lazy
from cajcd.source.width import has_han, is_han

_SUP = lazy(r"\^((?:\\.|[^\\^\n]){1,80}+)\^")  # ^2\*^
_SUB = lazy(r"~((?:\\\S|[^\\~\s]){1,40}+)~")  # ~max~
_OPERAND = lazy(r"[-−]?\d|\{")  # what follows the sign in 10^-3 or 1~3
_ONE_TERM = r"[-+−]?[\d.]+[-+−]?|[A-Za-z]+|[-+−]"  # 2, 2+, max, +
_NOTE_MARKS = r"[\d\s,，*\\#†‡)）a-z–-]+"  # 1, 2\*
_CITATION = r"\\?[\[［【(（].*[\]］】)）][\d\s,–-]*"  # [1, 3]25


def scripts_plugin(md: MarkdownIt) -> None:
    md.inline.ruler.after("emphasis", "sup", _superscript)
    md.inline.ruler.after("emphasis", "sub", _subscript)


def _superscript(state: StateInline, silent: bool) -> bool:
    match = _SUP.match(state.src, state.pos, state.posMax)
    return match is not None and _is_superscript(match) and _push(state, silent, "sup", match)


def _subscript(state: StateInline, silent: bool) -> bool:
    match = _SUB.match(state.src, state.pos, state.posMax)
    return match is not None and _is_subscript(match) and _push(state, silent, "sub", match)


def _is_superscript(match: re.Match[str]) -> bool:
    content = match[1]
    if content != content.strip() or _cuts_a_span(content):
        return False
    if re.fullmatch(_CITATION, content):
        return True
    if _OPERAND.match(match.string, match.end()):  # x^2+y^2
        return re.fullmatch(rf"{_ONE_TERM}|[\d,*\\]+", content) is not None
    if " " in content:  # x^a and y^b
        return re.fullmatch(_NOTE_MARKS, content) is not None and not re.search("[a-z]{2}", content)
    if (
        re.search("[+=][A-Za-z]$", content)
        and match.string[match.end() : match.end() + 1].isalpha()
    ):
        return False  # x^n+y^n
    return not has_han(content) or (len(content) <= 6 and not re.search("[，。；]", content))


def _is_subscript(match: re.Match[str]) -> bool:
    src, content = match.string, match[1]
    before, after = src[match.start() - 1 : match.start()], src[match.end() : match.end() + 1]
    if before.isdigit() or before in ("%", "~") or after == "~" or _cuts_a_span(content):
        return False  # 1~3,5~6
    if has_han(content):  # ρ~水~, but not 周一~周三和周四~周五
        return len(content) <= 4 and all(map(is_han, content)) and not is_han(before)
    if re.fullmatch(_ONE_TERM, content):  # C~6~H~12~
        return True
    if _OPERAND.match(src, match.end()):  # 5m~10m~20m
        return False
    lists = re.search("[,，、;；]", content) is not None
    return not (lists and after.isalnum() and not is_han(after))  # x~i,j~, but not A~C,D~F


def _cuts_a_span(content: str) -> bool:
    """Whether the closing sign would lie inside maths or code."""
    return bool((content.count("$") - content.count("\\$")) % 2 or content.count("`") % 2)


def _push(state: StateInline, silent: bool, tag: str, match: re.Match[str]) -> bool:
    if not silent:
        limit, sign = state.posMax, state.src[state.pos]
        state.pos, state.posMax = match.span(1)
        state.push(f"{tag}_open", tag, 1).markup = sign
        state.md.inline.tokenize(state)
        note_end(state)
        state.push(f"{tag}_close", tag, -1).markup = sign
        state.posMax = limit
    state.pos = match.end()
    return True
