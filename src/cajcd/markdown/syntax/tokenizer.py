"""A parser that keeps the reader's tokens for the renderer, so that text is tokenised once."""

from collections.abc import Callable
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.rules_core import StateCore
from markdown_it.token import Token
from markdown_it.utils import EnvType

_READER = "cajcd_reader"


def call_reader(state: StateCore) -> None:
    """A core rule. Later ones merge and change text tokens, which loses their columns."""
    if reader := state.env.pop(_READER, None):
        reader(state.tokens)


class Tokenizer:
    """Stands in for `md` while one file is read and rendered."""

    def __init__(self, md: MarkdownIt) -> None:
        self.md = md
        self.env: EnvType = {}
        self.omitted: set[int] = set()  # where the lines start that are not to be rendered
        self._cache: dict[tuple[str, bool], list[tuple[list[Token], list[int]]]] = {}

    def __getattr__(self, name: str) -> Any:
        return getattr(self.md, name)

    def read(self, text: str, reader: Callable[[list[Token]], None], starts: list[int]) -> None:
        """Tokenise text whose lines start at these offsets. With none, it is inline text."""
        self.env[_READER] = reader
        tokens = (self.md.parse if starts else self.md.parseInline)(text, self.env)
        self._cache.setdefault((text.rstrip("\n"), not starts), []).append((tokens, starts))

    def parse(self, text: str, env: EnvType) -> list[Token]:
        """Return the tokens that were read for a text, or else new ones."""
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
