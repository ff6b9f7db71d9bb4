"""State shared by the build's parsers and the linter's dry run, so that their reports agree."""

import re
from dataclasses import dataclass, field
from typing import Any

from docutils import nodes
from docutils.parsers.rst.states import Inliner
from docutils.utils import column_width

from cajcd.checks.markup import BAD_MARKUP
from cajcd.manuscript.model import Article
from cajcd.markdown.syntax.tokenizer import Tokenizer
from cajcd.markup.limits import NESTING_DEPTH, UNSAFE_DIRECTIVE, Refusal
from cajcd.rst.markup import loosened
from cajcd.source.files import Source
from cajcd.source.findings import Problem
from cajcd.source.language import Message
from cajcd.source.text import Span

_YAML = re.compile(r"---+[ \t]*\n.*?\n(?:---+|\.\.\.)[ \t]*$", re.DOTALL | re.MULTILINE)
# A misplaced horizontal rule loses nothing, and a repeated equation label has a check of its own.
_IGNORED = re.compile(
    '(?:Document|At least one body).* transition|Transition |Duplicate ID: "equat'
)
# A title, perhaps overlined, and its underline.
_TITLE = re.compile(
    r"^(?:([=~^\"'`#*+-])\1*+\n)?( *+\S.*+)\n(([=~^\"'`#*+-])\4*+) *+$", re.MULTILINE
)


@dataclass
class Parsing:
    """One file that has been read and is being parsed to a doctree, with the parser's problems."""

    source: Source
    article: Article = field(default_factory=Article)
    is_manuscript: bool = False
    tokenizer: Tokenizer | None = None  # with the tokens of a Markdown file
    problems: list[Problem] = field(default_factory=list)

    @property
    def has_list(self) -> bool:
        """Whether its text cites a reference list. If not, a page's list is left as typed."""
        bibliography = self.article.bibliography
        return bool(bibliography and any(map(bibliography.targets, bibliography.citations)))

    @property
    def is_too_deep(self) -> bool:
        """Whether the markup is nested so deeply that a parser would overflow the stack."""
        return any(problem.rule == NESTING_DEPTH.name for problem in self.article.problems)

    def replaced_lines(self) -> set[int]:
        """Return the offsets of the lines that the house form replaces."""
        article, text = self.article, self.source.text
        spans: list[Span] = []
        if self.is_manuscript:
            spans += article.front_spans
            if article.bibliography and article.bibliography.listed:
                spans += article.reference_spans
            if self.tokenizer and (yaml := _YAML.match(text)):
                spans.append(Span(*yaml.span()))
        elif self.has_list:
            spans += (span for span in article.reference_spans if span != article.reference_heading)
        return {start for span in spans for start in self.source.starts_of_lines(span)}

    def body_text(self) -> str:
        """Return the text with the replaced lines blanked, so that line numbers don't change."""
        replaced = self.replaced_lines()
        lines = zip(self.source.line_starts, self.source.text.split("\n"), strict=True)
        return "\n".join("" if start in replaced else line for start, line in lines)

    def span(self, line: int | None) -> Span:
        return self.source.line_span(max(line or 1, 1))

    def refuse(self, name: str, line: int) -> None:
        self.problems.append(Refusal(UNSAFE_DIRECTIVE, name).at(self.span(line)))

    def bad_markup(self, why: Message | str, line: int | None, *, is_error: bool = True) -> None:
        why = " ".join(why.split()) if isinstance(why, str) else why
        problem = BAD_MARKUP.at(self.span(line), why=why)
        self.problems.append(problem._replace(severity="error" if is_error else "warning"))

    def observe(self, document: nodes.document) -> None:
        """Collect docutils' messages about a manuscript as problems."""

        def observer(message: nodes.system_message) -> None:
            why = message.children[0].astext() if message.children else ""
            if message["level"] >= reporter.WARNING_LEVEL and not _IGNORED.match(why):
                is_error = message["level"] >= reporter.ERROR_LEVEL
                self.bad_markup(why, message.get("line"), is_error=is_error)

        reporter = document.reporter
        if self.is_manuscript:
            reporter.stream = None  # type: ignore[assignment]
            reporter.attach_observer(observer)


def lenient_inliner() -> Inliner:
    """Return an rST inliner that recognises markup which touches a Han character."""
    # Inliner builds its patterns from `vars` of its own class, so it can't be subclassed.
    inliner = Inliner()
    strict = inliner.parse

    def parse(text: str, *rest: Any) -> Any:
        return strict(loosened(text), *rest)

    inliner.parse = parse  # type: ignore[assignment]
    return inliner


def fully_underlined(text: str) -> str:
    """Lengthen rST underlines: docutils needs two marks per Han character; authors type one."""
    return _TITLE.sub(_underlined, text)


def _underlined(title: re.Match[str]) -> str:
    over, text, under, mark = title.groups()
    if text.isascii() or len(under) < min(4, len(text.strip())) or over not in (None, mark):
        return title[0]
    if not over and text[0] == " ":
        return title[0]
    rule = mark * max(len(under), column_width(text))
    return "\n".join([rule, text, rule] if over else [text, rule])
