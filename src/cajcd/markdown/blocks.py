"""A Markdown file as blocks of rich text."""

import re

from markdown_it.rules_core import StateCore
from markdown_it.token import Token
from markdown_it.utils import EnvType

from cajcd.manuscript.blocks import Block, BlockKind, Document
from cajcd.markdown.directives import Directive, read_directive, refuse_directives
from cajcd.markdown.gaps import find_gaps
from cajcd.markdown.html_blocks import HARD_BREAK, UNPRINTED, balance_blocks
from cajcd.markdown.places import Lines, stretch
from cajcd.markdown.refusals import Refusal
from cajcd.markdown.safety import MAX_SIGNS, UNSAFE_HTML
from cajcd.markdown.slips import FENCE_UNCLOSED, FOOTNOTE_MISSING, INCLUDED, TABLE_ROW
from cajcd.markdown.syntax import parser
from cajcd.markdown.texts import MARKUP, Inline
from cajcd.source.files import Source
from cajcd.source.findings import Problem
from cajcd.source.text import Span, Text

_NO_TEXT = Text()

_CONTAINERS: dict[str, BlockKind] = {
    "list_item_open": "item",
    "blockquote_open": "quote",
    "footnote_reference_open": "footnote",
}
_CLOSERS = {name.replace("_open", "_close") for name in _CONTAINERS}
_LEAVES: dict[str, BlockKind] = {
    "th_open": "cell",
    "td_open": "cell",
    "caption_open": "caption",
    "heading_open": "heading",
}

# Directives by what their argument is, and those whose content is not Markdown.
_CAPTIONED = {"table", "list-table", "csv-table"}
_PICTURES = {"image", "figure"}
_INCLUDES = {"include", "literalinclude"}
_TITLED = {"admonition", "rubric", "topic", "sidebar", "centered", "dropdown"}
_NOTES = frozenset({
    "attention", "caution", "danger", "error", "hint", "important", "note", "seealso", "tip",
    "warning",
})  # fmt: skip
_PROSE = frozenset({
    "compound", "container", "deprecated", "epigraph", "figure-md", "glossary", "highlights",
    "hlist", "line-block", "only", "pull-quote", "versionadded", "versionchanged",
})  # fmt: skip
_WITH_TEXT = _CAPTIONED | _TITLED | _NOTES | _PROSE | {"figure"}


def read_markdown(source: Source) -> Document:
    """The blocks of a file, read as the build's parser reads it."""
    reader = Reader({UNPRINTED: True})
    reader.read(Lines.of(source.text, source.line_starts), reader.parse(source.text))
    return reader.document(source)


def _is_unclosed(fence: Token) -> bool:
    first, stop = fence.map or (0, 0)
    content = fence.content
    return stop - first - 1 == content.count("\n") + (content[-1:] not in "\n")


class Reader:
    """Gathers blocks from block tokens, and from the directives among them."""

    def __init__(self, env: EnvType | None = None) -> None:
        self.env: EnvType = {} if env is None else env
        self.blocks: list[Block] = []
        self.problems: list[Problem] = []
        self.files: list[Text] = []
        self._containers: list[BlockKind] = ["paragraph"]
        self._footnotes: set[str] = set()
        self._footnote_marks: list[tuple[str, Span]] = []
        self._row: int | None = None  # the line of the open row of a pipe table
        self._marker: Text | None = None
        self._marker_ends: dict[int, int] = {}

    def document(self, source: Source) -> Document:
        complete = "{include}" not in source.text  # another file may hold the notes
        missing = [
            FOOTNOTE_MISSING.at(span, found=f"[^{label}]")
            for label, span in self._footnote_marks
            if label not in self._footnotes and complete
        ]
        problems = (*self.problems, *missing, *find_gaps(source.text))
        return Document(tuple(self.blocks), problems, tuple(self.files))

    def parse(self, text: str) -> list[Token]:
        md = parser()
        state = StateCore(text, md, self.env)
        md.block.parse(text, md, self.env, state.tokens)
        if "```" in text or "~~~" in text or ":::" in text:
            refuse_directives(state)
        if "<" in text:
            balance_blocks(state)
        return state.tokens

    def read(self, lines: Lines, tokens: list[Token]) -> None:
        for first, html, at, attribute in self.env.pop("cajcd_attributes", ()):
            span = lines.html(first, html).locate(at, html.find(">", at) + 1)
            self.problems.append(Refusal(UNSAFE_HTML, attribute).at(span))
        opener = None
        for token in tokens:
            if token.nesting > 0:
                opener = token
                if token.type in _CONTAINERS:
                    self._enter(lines, token)
                elif token.type == "tr_open" and token.map and "within" not in token.meta:
                    self._row = token.map[0]
            elif token.nesting < 0:
                if token.type in _CLOSERS:
                    self._containers.pop()
                    self._marker = None
                elif token.type == "tr_close" and self._row is not None:
                    self._end_row(lines.rest_of_row(self._row))
            elif token.type == "inline" and opener:
                self._leaf(lines, opener, token)
            elif token.type == "plain_paragraphs":
                for first, stop, content in token.meta["paragraphs"]:
                    span = Span(lines.starts[first], lines.ends[stop - 1])
                    self.add(self._containers[-1], span, lines.tails(first, content))
            elif token.type == "plain_cells":
                self._cells(lines, token)
            else:
                self._other(lines, token)

    def _end_row(self, rest: Text) -> None:
        self._row = None
        if rest:
            self.problems.append(Refusal(TABLE_ROW, rest.plain).at(rest.span))

    def _enter(self, lines: Lines, token: Token) -> None:
        self._containers.append(_CONTAINERS[token.type])
        if token.type == "blockquote_open" or not token.map:
            return
        line = token.map[0]
        label = token.meta.get("label") or token.info + token.markup
        if "label" in token.meta:
            self._footnotes.add(label)
        start = lines.offset(line, 0)
        after = max(self._marker_ends.get(lines.ends[line], start) - start, 0)  # `1. 1. text`
        self._marker = lines.find(line, label, after)
        self._marker_ends = {lines.ends[line]: self._marker.span.end}

    def _leaf(self, lines: Lines, opener: Token, token: Token) -> None:
        kind = _LEAVES.get(opener.type) or self._containers[-1]
        if kind == "heading" and len(self._containers) > 1:  # a quoted heading opens no section
            kind = self._containers[-1]
        if not token.content and kind != "heading":
            return
        line = token.map[0] if token.map else 0
        if cuts := token.meta.get("stretches"):
            html = lines.html(*token.meta["within"][:2])
            parts = [stretch(html, start, end) for start, end in cuts]
            content = parts[0] if len(parts) == 1 else Text.join(HARD_BREAK, parts)
            token.map = [line, line + html.plain.count("\n", cuts[0][0], cuts[-1][1]) + 1]
        elif opener.type in ("th_open", "td_open"):
            content = lines.cell(line, token.content)
        elif opener.markup.startswith("#"):
            content = lines.find(
                line, token.content, lines.lines[line].find("#") + len(opener.markup)
            )
        else:
            content = lines.tails(line, token.content)
        level = int(opener.tag[1]) if kind == "heading" else 0
        span = lines.span(opener if opener.type == "heading_open" else token)
        if "refused" in token.meta:
            self._too_deep(token, span)
        self.add(kind, span, content, level, token)

    def _cells(self, lines: Lines, token: Token) -> None:
        html, span = lines.html(*token.meta["within"][:2]), lines.span(token)
        cells = [stretch(html, start, end) for start, end in token.meta["stretches"] if start < end]
        typed = "".join([cell.plain for cell in cells])
        if "[" in typed or MARKUP.search(typed):
            for cell in cells:
                self.add("cell", span, cell)
        else:
            self.blocks += [Block("cell", span, cell) for cell in cells]

    def _too_deep(self, token: Token, span: Span) -> None:
        """One report for a run of such lines."""
        problem = token.meta["refused"].at(span)
        last = self.problems[-1] if self.problems else None
        if last and last.rule == problem.rule and last.span.end + 1 >= span.start:
            self.problems[-1] = last._replace(span=Span(last.span.start, span.end))
        else:
            self.problems.append(problem)

    def add(
        self, kind: BlockKind, span: Span, content: Text, level: int = 0, token: Token | None = None
    ) -> None:
        """Add a block, given its inline content as typed."""
        text = content
        if inline := self._inline(content, token):
            text = inline.text
            self.problems += inline.problems
            self.files += inline.images
            self._footnote_marks += inline.footnotes
            if inline.has_silent:
                text = text.strip()
            if inline.images and not text:
                self.blocks += [Block("image", span, image) for image in inline.images]
                self._marker = None
                return
            # A comment inside a block speaks of that block, so it comes first.
            self.blocks += [Block("comment", span, comment) for comment in inline.comments]
        marker = None
        if kind in ("item", "footnote"):
            marker, self._marker = self._marker, None
            level = self._containers.count("item") if kind == "item" else 0
        self.blocks.append(Block(kind, span, text, level, marker))

    def _inline(self, content: Text, token: Token | None) -> Inline | None:
        """Nothing, for content with no markup. A token that will be printed keeps the result."""
        if token and token.children:
            token.meta["read"] = inline = Inline(content, token.children)
            return inline
        plain = content.plain
        if not ("[" in plain and self.env.get("references")):
            if not (sign := MARKUP.search(plain)):
                return None
            if len(plain) <= MAX_SIGNS and (simple := Inline.simple(content, sign)):
                return simple
        md = parser()
        return Inline(content, md.inline.parse(plain, md, self.env, []))

    def _other(self, lines: Lines, token: Token) -> None:
        if not token.map:
            return
        span, line = lines.span(token), token.map[0]
        if "refused" in token.meta:
            self.problems.append(token.meta["refused"].at(Span(span.start, lines.ends[line])))
        elif token.type.endswith("fence") and _is_unclosed(token):
            head = Span(span.start, lines.ends[line])
            self.problems.append(FENCE_UNCLOSED.at(head, found=token.markup[:9]))
        if token.type in ("fence", "colon_fence") and (directive := read_directive(token)):
            self._directive(lines, token, directive)
        elif token.type in ("fence", "code_block"):
            self.blocks.append(Block("code", span, _NO_TEXT))
        elif token.type == "front_matter":
            self.blocks.append(Block("yaml", span, lines.tails(line + 1, token.content)))
        elif token.type.startswith("math_block"):
            typed = token.meta["typed"]
            text = lines.tails(line, typed) if "\n" in typed else lines.find(line, typed)
            self.blocks.append(Block("math", span, text.strip()))
        elif token.type == "myst_line_comment":
            self.blocks.append(Block("comment", span, lines.tails(line, token.content)))
        elif "comment" in token.meta:
            first, html, at = token.meta["within"]
            text = lines.html(first, html)[at + 4 : at + 4 + len(token.meta["comment"])]
            last = min(line + text.plain.count("\n"), len(lines.ends) - 1)
            self.blocks.append(Block("comment", Span(span.start, lines.ends[last]), text))
        else:
            self.blocks.append(Block("other", span, _NO_TEXT))

    def _directive(self, lines: Lines, token: Token, directive: Directive) -> None:
        name, span, line = directive.name, lines.span(token), (token.map or [0])[0]
        content = token.content.removesuffix("\n")
        column = lines.lines[line].find("}") + 1
        argument = lines.find(line, directive.argument, column)
        body = content.split("\n")[directive.body :] if content else []
        first = line + 1 + directive.body
        if name in ("cajcd", "math"):
            parts = [argument, lines.tails(first, "\n".join(body)) if body else _NO_TEXT]
            text = Text.join("\n", filter(None, parts))
            self.blocks.append(Block("metadata" if name == "cajcd" else "math", span, text))
            return
        head = Span(span.start, lines.ends[line])
        if name in _PICTURES | _INCLUDES:
            self.files.append(argument)
        if name == "include" and directive.options.keys().isdisjoint(("literal", "code")):
            self.problems.append(INCLUDED.at(argument.span, found=argument.plain))
        for option, (number, value) in directive.options.items():
            if (name, option) == ("csv-table", "file"):
                self.files.append(lines.find(line + 1 + number, value))
        if name in _PICTURES:
            self.blocks.append(Block("image", span if name == "image" else head, argument))
        elif name not in _WITH_TEXT:
            self.blocks.append(Block("other" if name in _INCLUDES else "code", span, _NO_TEXT))
        elif argument and name not in _PROSE:
            self.add("caption" if name in _CAPTIONED else "quote", head, argument)
        if name in _WITH_TEXT and body:
            self._body(name, lines.within(first, body))
        elif name in _WITH_TEXT and not argument:
            self.blocks.append(Block("other", span, _NO_TEXT))

    def _body(self, name: str, lines: Lines) -> None:
        if name == "csv-table":
            for number, row in enumerate(lines.lines):
                span = Span(lines.starts[number], lines.ends[number])
                for cell in re.finditer(r'\s*+(?:"((?:[^"]|"")*+)"|([^,]++))', row):
                    at = lines.offset(number, cell.start(cell.lastindex or 0))
                    self.add("cell", span, Text.at(cell[cell.lastindex or 0], at).strip())
            return
        first = len(self.blocks)
        self._containers.append("caption" if name.startswith("figure") else "quote")
        self.read(lines, self.parse("\n".join(lines.lines)))
        self._containers.pop()
        if name == "list-table":
            self.blocks[first:] = [
                Block("cell", block.span, block.text) if block.kind == "item" else block
                for block in self.blocks[first:]
            ]
