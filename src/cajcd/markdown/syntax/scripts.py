"""Rules for `^superscripts^` and `~subscripts~` that ignore typed powers and ranges."""

import re
from collections.abc import Callable

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline

from cajcd.markdown.syntax.inline import record_end
from cajcd.source.patterns import lazy
from cajcd.source.width import has_han, is_han

_SUP = lazy(r"\^((?:\\.|[^\\^\n]){1,80}+)\^")  # ^2\*^
_SUB = lazy(r"~((?:\\\S|[^\\~\s]){1,40}+)~")  # ~max~
_OPERAND = lazy(r"[-−]?\d|\{")  # what follows the ^ of 10^-3 or the ~ of 1~3
_ONE_TERM = r"[-+−]?[\d.]+[-+−]?|[A-Za-z]+|[-+−]"  # 2, 2+, max, +
_NOTE_MARKS = r"[\d\s,，*\\#†‡)）a-z–-]+"  # 1, 2\*
_CITATION = r"\\?[\[［【(（].*[\]］】)）][\d\s,–-]*"  # [1, 3]25


def scripts_plugin(md: MarkdownIt) -> None:
    md.inline.ruler.after("emphasis", "sup", _rule("sup", _SUP, _is_superscript))
    md.inline.ruler.after("emphasis", "sub", _rule("sub", _SUB, _is_subscript))


def _rule(
    tag: str, pattern: re.Pattern[str], accepts: Callable[[re.Match[str]], bool]
) -> Callable[[StateInline, bool], bool]:
    def rule(state: StateInline, silent: bool) -> bool:
        match = pattern.match(state.src, state.pos, state.posMax)
        if match is None or _splits_literal(match[1]) or not accepts(match):
            return False
        if not silent:
            limit, delimiter = state.posMax, state.src[state.pos]
            state.pos, state.posMax = match.span(1)
            state.push(f"{tag}_open", tag, 1).markup = delimiter
            state.md.inline.tokenize(state)
            record_end(state)
            state.push(f"{tag}_close", tag, -1).markup = delimiter
            state.posMax = limit
        state.pos = match.end()
        return True

    return rule


def _is_superscript(match: re.Match[str]) -> bool:
    content, after = match[1], match.string[match.end() : match.end() + 1]
    if content != content.strip():
        return False
    if re.fullmatch(_CITATION, content):
        return True
    if _OPERAND.match(match.string, match.end()):  # x^2+y^2
        return re.fullmatch(rf"{_ONE_TERM}|[\d,*\\]+", content) is not None
    if " " in content:  # x^a and y^b
        return re.fullmatch(_NOTE_MARKS, content) is not None and not re.search("[a-z]{2}", content)
    if re.search("[+=][A-Za-z]$", content) and after.isalpha():  # x^n+y^n
        return False
    return not has_han(content) or (len(content) <= 6 and not re.search("[，。；]", content))


def _is_subscript(match: re.Match[str]) -> bool:
    src, content = match.string, match[1]
    before, after = src[match.start() - 1 : match.start()], src[match.end() : match.end() + 1]
    if before.isdigit() or before in ("%", "~") or after == "~":
        return False  # 1~3,5~6
    if has_han(content):  # ρ~水~, but not 周一~周三和周四~周五
        return len(content) <= 4 and all(map(is_han, content)) and not is_han(before)
    if re.fullmatch(_ONE_TERM, content):  # C~6~H~12~
        return True
    if _OPERAND.match(src, match.end()):  # 5m~10m~20m
        return False
    lists = re.search("[,，、;；]", content) is not None
    return not (lists and after.isalnum() and not is_han(after))  # x~i,j~, but not A~C,D~F


def _splits_literal(content: str) -> bool:
    """Whether the closing delimiter would be inside maths or code."""
    return bool((content.count("$") - content.count("\\$")) % 2 or content.count("`") % 2)
