"""Helpers for inline rules: token end offsets, and limits on parsing time."""

from functools import lru_cache

from markdown_it.rules_inline import StateInline

from cajcd.markdown.syntax.refusals import refuse
from cajcd.markup.limits import MARKUP_LIMIT, has_too_much_markup


def record_end(state: StateInline) -> None:
    """Record in `meta["end"]` where the last token ends. markdown-it keeps no columns."""
    if state.tokens and state.tokens[-1].type != "text":
        state.tokens[-1].meta.setdefault("end", state.pos)


def first_rule(state: StateInline, silent: bool) -> bool:
    """Record where the previous token ends, and treat a paragraph with too much markup as text."""
    if silent:
        return False
    record_end(state)
    if state.pos or not has_too_much_markup(state.src):
        return False
    token = state.push("text_special", "", 0)
    token.content, token.meta["end"] = state.src[0], 1
    refuse(token, MARKUP_LIMIT)
    state.push("text", "", 0).content = state.src[1:]
    state.pos = state.posMax
    return True


@lru_cache(maxsize=32)
def last_index(src: str, closer: str) -> int:
    return src.rfind(closer)


def has_closer(state: StateInline, closer: str) -> bool:
    """Tell whether a closing string follows. Repeated failed searches would take quadratic time."""
    return last_index(state.src, closer) > state.pos
