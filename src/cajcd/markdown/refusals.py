"""Notes on tokens of what the parser refused, for the reader to place and report."""

from typing import NamedTuple

from markdown_it.token import Token

from cajcd.markdown.safety import MAX_DEPTH
from cajcd.source.findings import Problem, Rule
from cajcd.source.language import quoted
from cajcd.source.text import Span

_SHOWN = 60  # characters quoted in a message


class Refusal(NamedTuple):
    rule: Rule
    found: str = ""

    def at(self, span: Span) -> Problem:
        found = quoted(self.found, _SHOWN)
        return self.rule.at(span, found=found, name=found, limit=MAX_DEPTH)


def refuse(token: Token, rule: Rule, found: str = "") -> None:
    token.meta["refused"] = Refusal(rule, found)


def as_text(token: Token, typed: str) -> None:
    """Turn a token back into what was typed. Unlike `text`, it is not merged before reading."""
    token.type, token.tag, token.nesting, token.content = "text_special", "", 0, typed
    token.attrs, token.children, token.markup = {}, None, typed
