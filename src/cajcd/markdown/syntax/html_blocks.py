"""Blocks of HTML, taken apart: a table into cells, and other text into paragraphs."""

import re
from bisect import bisect_right

from markdown_it.rules_block import StateBlock
from markdown_it.rules_core import StateCore
from markdown_it.token import Token

from cajcd.markdown.syntax import allowed_html
from cajcd.markdown.syntax.allowed_html import BLOCK_TAGS, TABLE_TAGS, Tag
from cajcd.markdown.syntax.inline import last_index
from cajcd.markdown.syntax.refusals import refuse
from cajcd.markup.limits import MAX_DEPTH, UNSAFE_HTML
from cajcd.source.patterns import lazy

HARD_BREAK = "  \n"  # between the paragraphs of a cell
UNPRINTED = "cajcd_unprinted"  # in `env` when the tokens will be read, and no more
_MAX_SPAN = 100  # rows or columns under one cell
_UNWRAPPED = frozenset({"html", "body", "p"})  # what these hold stands as well without them
_PLAIN_CELL = lazy(r"(?:</tr><tr>)?<td>((?!\s)[^<\n]*+(?<!\s))</td>")
_CELLS = ("td", "th", "caption")


def html_block(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """Lines that open with a comment or a harmless block tag. Other lines are a paragraph."""
    src, begin = state.src, state.bMarks[start] + state.tShift[start]
    if not src.startswith("<", begin) or state.is_code_block(start):
        return False
    if not state.md.options.get("html"):
        return False
    is_comment = src.startswith("<!--", begin)
    if is_comment:
        close = src.find("-->", begin + 2) if last_index(src, "-->") > begin else -1
        if close < 0:
            return False
    else:
        match = re.compile(allowed_html.TAG).match(src, begin)
        if match is None or match[2].lower() not in BLOCK_TAGS:
            return False
    if silent:
        return True
    if is_comment:
        stop = min(bisect_right(state.bMarks, close), end)
    else:
        stop = _end_of_markup(state, start, end)
    _Splitter(state, start, state.getLines(start, stop, state.blkIndent, False)).run()
    state.line = stop
    return True


def _end_of_markup(state: StateBlock, start: int, end: int) -> int:
    """The next blank line, but for one inside a table."""
    tables = 0
    for line in range(start, end):
        begin = state.bMarks[line]
        if state.isEmpty(line):
            closed = max(last_index(state.src, tag) for tag in ("</table", "</TABLE"))
            if tables <= 0 or closed < begin:
                return line
        elif line > start and state.sCount[line] < state.blkIndent:
            return line
        text = state.src[begin : state.eMarks[line]].lower()
        tables += text.count("<table") - text.count("</table")
    return end


class _Splitter:
    """Each token's `meta["within"]` is the block's first line, its text, and an offset in that."""

    def __init__(self, state: StateBlock, start: int, html: str) -> None:
        self.state, self.start, self.html = state, start, html
        self.line, self.counted = start, 0
        self.opened: list[Token] = []  # the table, and its row and cell
        self.inner_tables = 0
        self.stretches: list[tuple[int, int]] = []  # of the open cell

    def run(self) -> None:
        html, done, at = self.html, 0, 0
        search, last_comment = re.compile(f"{allowed_html.TAG}|<!--").search, html.rfind("-->")
        while match := search(html, at):
            begin, at = match.span()
            if match[2] is None and last_comment >= at - 2:
                self._text(done, begin)
                done = at = html.index("-->", at - 2) + 3
                self._comment(begin, at)
            elif match[2] and match[2].lower() in BLOCK_TAGS:
                self._text(done, begin)
                self._tag(allowed_html.read_tag(match), begin)
                done = at = self._plain_cells(at)
        self._text(done, len(html))
        self._close_to(0, len(html))

    def _comment(self, begin: int, end: int) -> None:
        if not self.opened:
            token = self._push("html_block", "", 0, begin)
            token.meta["comment"] = self.html[begin + 4 : end - 3]
            token.content = allowed_html.clean_comment(token.meta["comment"]) + "\n"

    def _plain_cells(self, at: int) -> int:
        """One token for a run of usual cells, of which a paper has hundreds, if none is printed."""
        in_row = len(self.opened) == 2 and self.opened[1].tag == "tr" and not self.inner_tables
        stretches = []
        if in_row and UNPRINTED in self.state.env:
            while match := _PLAIN_CELL.match(self.html, at):
                stretches.append(match.span(1))
                at = match.end()
        if stretches:
            self._push("plain_cells", "", 0, at).meta["stretches"] = stretches
        return at

    def _line_at(self, at: int) -> int:
        if at > self.counted:
            self.line += self.html.count("\n", self.counted, at)
            self.counted = at
        return self.line

    def _push(self, kind: str, tag: str, nesting: int, at: int) -> Token:
        self._line_at(at)
        token = self.state.push(kind, tag, nesting)  # type: ignore[arg-type]
        if nesting >= 0:
            token.map = [self.line, self.line + 1]
            token.meta["within"] = (self.start, self.html, at)
        return token

    def _text(self, begin: int, end: int) -> None:
        typed = self.html[begin:end]
        if not typed.strip():
            return
        begin, end = end - len(typed.lstrip()), begin + len(typed.rstrip())
        if self.opened and self.opened[-1].tag not in _CELLS:  # stray text gets a cell of its own
            self._table_tag(Tag("td", False, {}), begin)
        self.stretches.append((begin, end))
        if not self.opened:
            self._push("paragraph_open", "p", 1, begin)
            self._inline(begin)
            self._push("paragraph_close", "p", -1, end)

    def _inline(self, at: int) -> None:
        stretches, self.stretches = self.stretches, []
        token = self._push("inline", "", 0, stretches[0][0] if stretches else at)
        token.content = HARD_BREAK.join(self.html[begin:end] for begin, end in stretches)
        token.children, token.meta["stretches"] = [], stretches

    def _tag(self, tag: Tag, at: int) -> None:
        if tag.name == "table" and self.opened and (self.inner_tables or not tag.closing):
            self.inner_tables += -1 if tag.closing else 1  # its cells become lines of this one
        elif tag.name in TABLE_TAGS and not self.inner_tables:
            self._table_tag(tag, at)
        elif not self.opened and tag.name not in _UNWRAPPED:
            token = self._push("html_block", "", 0, at)
            token.content, token.meta["tag"] = tag.html() + "\n", tag
        if tag.refused:
            # The note needs a token, and tags that leave none of their own are common.
            notes = self.state.env.setdefault("cajcd_attributes", [])
            notes.append((self.start, self.html, at, tag.refused[0]))

    def _table_tag(self, tag: Tag, at: int) -> None:
        depth = {"table": 0, "td": 2, "th": 2}.get(tag.name, 1)
        if len(self.opened) == 2 and self.opened[1].tag == "caption":
            self._close_to(1, at)
        self._close_to(depth, at)
        if tag.closing or tag.name not in ("table", "tr", *_CELLS):
            return
        for name in ("table", "tr")[len(self.opened) : depth]:
            self._open(name, at)
        self._open(tag.name, at).attrs = _cell_attributes(tag) if tag.attributes else {}

    def _open(self, name: str, at: int) -> Token:
        kind = "html_table" if name == "table" else name
        self.opened.append(self._push(f"{kind}_open", name, 1, at))
        return self.opened[-1]

    def _close_to(self, depth: int, at: int) -> None:
        while len(self.opened) > depth:
            opener = self.opened.pop()
            if opener.tag in _CELLS:
                self._inline(at)
            self._push(opener.type.replace("_open", "_close"), opener.tag, -1, at)
            if opener.map:
                opener.map[1] = self.line + 1


def _cell_attributes(tag: Tag) -> dict[str, str | int | float]:
    if tag.name not in ("td", "th"):
        return {}
    kept: dict[str, str | int | float] = {}
    for name in ("colspan", "rowspan"):
        typed = tag.attributes.get(name, "").strip()[:6]
        if typed.isdecimal() and int(typed) > 1:
            kept[name] = min(int(typed), _MAX_SPAN)
    layout = f"{tag.attributes.get('style', '')};text-align:{tag.attributes.get('align', '')}"
    if side := re.search(r"text-align\s*:\s*(left|right|center)", layout.lower()):
        kept["style"] = f"text-align:{side[1]}"
    return kept


def balance_blocks(state: StateCore) -> None:
    """Keep block tags in pairs, so that a manuscript can't close the page around it."""
    opened: list[Token] = []
    for token in state.tokens:
        tag = token.meta.get("tag") if token.type == "html_block" else None
        if tag is None or tag.name in allowed_html.VOID_TAGS:
            continue
        if not tag.closing and len(opened) < MAX_DEPTH:
            opened.append(token)
        elif tag.closing and any(other.meta["tag"].name == tag.name for other in opened):
            while (inner := opened.pop().meta["tag"].name) != tag.name:
                token.content = token.content.replace(tag.html(), f"</{inner}>{tag.html()}")
        else:
            _drop(token)
    for token in opened:
        _drop(token)


def _drop(token: Token) -> None:
    refuse(token, UNSAFE_HTML, token.content)
    token.content = token.content.replace("<", "&lt;")
