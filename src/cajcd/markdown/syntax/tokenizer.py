"""Caches the reader's tokens for the renderer, so that text is tokenised only once."""

from collections.abc import Callable
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.rules_core import StateCore
from markdown_it.token import Token
from markdown_it.utils import EnvType

_READER = "cajcd_reader"


def call_reader(state: StateCore) -> None:
    """Pass the tokens to the reader, before later core rules merge text and so lose columns."""
    if reader := state.env.pop(_READER, None):
        reader(state.tokens)


class Tokenizer:
    """A caching proxy for `md`, used while one file is read and rendered."""

    def __init__(self, md: MarkdownIt) -> None:
        self.md = md
        self.env: EnvType = {}
        self.omitted: set[int] = set()  # the start offsets of the lines not to render
        self._cache: dict[tuple[str, bool], list[tuple[list[Token], list[int]]]] = {}

    def __getattr__(self, name: str) -> Any:
        return getattr(self.md, name)

    def read(self, text: str, reader: Callable[[list[Token]], None], starts: list[int]) -> None:
        """Tokenise text for `reader`. `starts` are its line offsets, or empty for inline text."""
        self.env[_READER] = reader
        tokens = (self.md.parse if starts else self.md.parseInline)(text, self.env)
        self._cache.setdefault((text.rstrip("\n"), not starts), []).append((tokens, starts))

    def parse(self, text: str, env: EnvType) -> list[Token]:
        """Return the cached tokens for a text, or else parse it."""
        if cached := self._cache.get((text.rstrip("\n"), False)):
            return without_lines(*cached.pop(0), self.omitted)
        return self.md.parse(text, env)

    def parseInline(self, text: str, env: EnvType) -> list[Token]:
        cached = self._cache.get((text, True))
        return cached.pop(0)[0] if cached else self.md.parseInline(text, env)


def without_lines(tokens: list[Token], starts: list[int], omitted: set[int]) -> list[Token]:
    """Drop the blocks that begin on an omitted line, and the lists that this leaves empty."""
    kept: list[Token] = []
    emptied = False
    for token in tokens:
        if token.nesting == 0 and token.map and starts[token.map[0]] in omitted:
            emptied = True
        elif token.nesting < 0 and emptied and kept[-1].nesting > 0:
            kept.pop()
        else:
            if emptied and token.type == "list_item_open" and kept[-1].type == "ordered_list_open":
                kept[-1].attrs["start"] = int(token.info)
            kept.append(token)
            emptied = False
    return kept
