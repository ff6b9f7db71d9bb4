"""Records on a token what the parser refused, for the reader to locate and report."""

from markdown_it.token import Token

from cajcd.markup.limits import Refusal
from cajcd.source.findings import Rule


def refuse(token: Token, rule: Rule, found: str = "") -> None:
    token.meta["refused"] = Refusal(rule, found)


def as_text(token: Token, typed: str) -> None:
    """Turn a token back into literal text. Unlike `text`, `text_special` is not merged early."""
    token.type, token.tag, token.nesting, token.content = "text_special", "", 0, typed
    token.attrs, token.children, token.markup = {}, None, typed
