"""The Markdown and reStructuredText parsers, with the syntax and the limits of manuscripts."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from docutils import nodes
from docutils.parsers.rst.states import Inliner
from docutils.statemachine import StringList
from docutils.utils import column_width
from markdown_it import MarkdownIt
from myst_parser.parsers.mdit import create_md_parser
from myst_parser.parsers.sphinx_ import MystParser
from sphinx.parsers import RSTParser

from cajcd.markdown.syntax import syntax_plugin
from cajcd.rst.footnotes import mend_footnotes
from cajcd.rst.html_tags import fold_tags
from cajcd.rst.markup import loosened
from cajcd.sphinxext.build import Build
from cajcd.sphinxext.guard import GuardedDirectives
from cajcd.sphinxext.reading import Reading
from cajcd.sphinxext.renderer import Renderer

# A title, perhaps overlined, and its underline.
_TITLE = re.compile(
    r"^(?:([=~^\"'`#*+-])\1*+\n)?( *+\S.*+)\n(([=~^\"'`#*+-])\4*+) *+$", re.MULTILINE
)


class MarkdownParser(MystParser):
    """MyST's own for the pages of an ordinary project, and stricter for a journal's."""

    def parse(self, inputstring: str, document: nodes.document) -> None:
        build = Build.of(document.settings.env)
        reading = build.reading
        if reading is None or not reading.has_our_syntax:
            super().parse(inputstring, document)
            return
        # While it is in use, a directive that parses Markdown gets another.
        parser, build.markdown = build.markdown or _manuscript_parser(document.settings.env), None
        parser.options["document"] = document
        with _watching(document, build, reading, checks_includes=False):
            parser.render(inputstring)
            fold_tags(document)
        build.markdown = parser


def _manuscript_parser(env: Any) -> MarkdownIt:
    """Front matter that changes MyST's settings is not honoured: it could switch on anything."""
    parser = create_md_parser(env.myst_config, Renderer).use(syntax_plugin)
    return parser.disable("wordcount", ignoreInvalid=True)


class RestParser(RSTParser):
    """Sphinx's own, which here sees markup that touches a Han character."""

    def parse(self, inputstring: str | StringList, document: nodes.document) -> None:
        build = Build.of(document.settings.env)
        reading = build.reading
        self.inliner = _lenient_inliner() if reading and reading.guarded else None
        if reading is None or not reading.guarded:
            super().parse(inputstring, document)
            return
        if isinstance(inputstring, str):
            inputstring = _TITLE.sub(_fully_underlined, inputstring)
        with _watching(document, build, reading, checks_includes=True):
            super().parse(inputstring, document)


def _lenient_inliner() -> Inliner:
    # Inliner builds its patterns from `vars` of its own class, and so can't be subclassed.
    inliner = Inliner()
    strict = inliner.parse

    def parse(text: str, *rest: Any) -> Any:
        return strict(loosened(text), *rest)

    inliner.parse = parse  # type: ignore[assignment]
    return inliner


def _fully_underlined(title: re.Match[str]) -> str:
    """docutils wants two marks under each Han character, and authors type one."""
    over, text, under, mark = title.groups()
    if text.isascii() or len(under) < min(4, len(text.strip())) or over not in (None, mark):
        return title[0]
    if not over and text[0] == " ":
        return title[0]
    rule = mark * max(len(under), column_width(text))
    return "\n".join([rule, text, rule] if over else [text, rule])


@contextmanager
def _watching(
    document: nodes.document, build: Build, reading: Reading, *, checks_includes: bool
) -> Iterator[None]:
    """Guard the directives, and make findings of what docutils says of a manuscript."""

    def observe(message: nodes.system_message) -> None:
        if message["level"] >= reporter.WARNING_LEVEL:
            why = message.children[0].astext() if message.children else ""
            is_error = message["level"] >= reporter.ERROR_LEVEL
            reading.bad_markup(why, message.get("line"), is_error=is_error)

    reporter = document.reporter
    if reading.is_manuscript:
        reporter.stream = None  # type: ignore[assignment]
        reporter.attach_observer(observe)
    with GuardedDirectives(build, reading, checks_includes=checks_includes):
        yield
    if reading.is_manuscript:
        mend_footnotes(document, reading.source, reading.article)
