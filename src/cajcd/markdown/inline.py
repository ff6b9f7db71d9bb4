"""markdown-it's inline parser, made to note where tokens end and to try only likely rules."""

import re
from collections.abc import Callable

from markdown_it import MarkdownIt
from markdown_it.parser_inline import ParserInline
from markdown_it.rules_inline.state_inline import Scanned, StateInline
from markdown_it.token import Token
from markdown_it.utils import EnvType

from cajcd.markdown.emphasis import as_typed_in_chinese, field_separators
from cajcd.markdown.refusals import refuse
from cajcd.markdown.safety import MARKUP_LIMIT, has_too_much_markup

InlineRule = Callable[[StateInline, bool], bool]

# The character at which each rule starts. Another plugin's rule is tried at all punctuation.
_OPENINGS = {
    "text": "",
    "newline": "\n",
    "escape": "\\",
    "backticks": "`",
    "strikethrough": "~",
    "emphasis": "*_",
    "link": "[",
    "image": "!",
    "autolink": "<",
    "html_inline": "<",
    "entity": "&",
    "footnote_ref": "[",
    "myst_role": "{",
    "math_inline": "$",
    "sup": "^",
    "sub": "~",
}


class State(StateInline):
    def __init__(self, src: str, md: MarkdownIt, env: EnvType, tokens: list[Token]) -> None:
        super().__init__(src, md, env, tokens)
        self._last: dict[str, int] = {}
        self._separators: set[int] | None = None

    def scanDelims(self, start: int, canSplitWord: bool) -> Scanned:
        scanned = super().scanDelims(start, canSplitWord)
        if self._separators is None:
            self._separators = field_separators(self.src)
        if start in self._separators:
            return Scanned(False, False, scanned.length)
        return as_typed_in_chinese(self.src, start, scanned) if canSplitWord else scanned

    def lies_ahead(self, closer: str) -> bool:
        """Whether a string is still to come, so that no rule seeks it in vain again and again."""
        if closer not in self._last:
            self._last[closer] = self.src.rfind(closer)
        return self._last[closer] > self.pos


def lies_ahead(state: StateInline, closer: str) -> bool:
    return not isinstance(state, State) or state.lies_ahead(closer)


class InlineParser(ParserInline):
    """Gives the last token of each rule `meta["end"]`, its end in the inline content."""

    def __init__(self, replaced: ParserInline) -> None:
        vars(self).update(vars(replaced))
        self._rules: list[InlineRule] = []
        self._rules_at: dict[str, list[InlineRule]] = {}
        self._others: list[InlineRule] = []
        self._stop = self.terminator_re

    def _index_rules(self) -> None:
        self._rules = self.ruler.getRules("")
        rules = [
            (_OPENINGS.get(name), rule)
            for name, rule in zip(self.ruler.get_active_rules(), self._rules, strict=True)
        ]
        openings = "".join(opening or "" for opening, _ in rules)
        self._others = [rule for opening, rule in rules if opening is None]
        self._rules_at = {
            character: [rule for opening, rule in rules if opening is None or character in opening]
            for character in openings
        }
        self._stop = self.terminator_re if self._others else re.compile(f"[{re.escape(openings)}]")

    def tokenize(self, state: StateInline) -> None:
        if self.ruler.getRules("") is not self._rules:
            self._index_rules()
        src, end, tokens = state.src, state.posMax, state.tokens
        rules_at, others, search = self._rules_at, self._others, self._stop.search
        while state.pos < end:
            stop = search(src, state.pos, end)
            at = stop.start() if stop else end
            if at > state.pos:
                state.append_pending(src[state.pos : at])
                state.pos = at
            if at == end:
                break
            count = len(tokens)
            for rule in rules_at.get(src[at], others):
                if rule(state, False):
                    if len(tokens) > count and tokens[-1].type != "text":
                        tokens[-1].meta["end"] = state.pos
                    break
            else:
                state.append_pending(src[at])
                state.pos = at + 1
        if state.pending:
            state.pushPending()

    def parse(self, src: str, md: MarkdownIt, env: EnvType, tokens: list[Token]) -> list[Token]:
        if has_too_much_markup(src):
            first = Token("text_special", "", 0, content=src[0])
            refuse(first, MARKUP_LIMIT)
            tokens += (first, Token("text", "", 0, content=src[1:]))
            return tokens
        state = State(src, md, env, tokens)
        self.tokenize(state)
        if len(tokens) > 1 or "<" in src:
            for rule in self.ruler2.getRules(""):
                rule(state)
        return tokens
