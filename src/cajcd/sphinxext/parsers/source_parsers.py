"""The Markdown and rST parsers, which add the syntax and the limits of manuscripts."""

from pathlib import Path
from typing import Any

from docutils import nodes
from docutils.statemachine import StringList
from myst_parser.mdit_to_docutils.sphinx_ import SphinxRenderer
from myst_parser.parsers.sphinx_ import MystParser
from sphinx.application import Sphinx
from sphinx.parsers import RSTParser
from sphinx.util import get_filetype

from cajcd.doctree.parsing.renderer import Renderer, myst_parser
from cajcd.doctree.parsing.state import fully_underlined, lenient_inliner
from cajcd.markdown.syntax.tokenizer import Tokenizer
from cajcd.sphinxext.parsers.guard import Guard
from cajcd.sphinxext.state import Build


class _SphinxRenderer(Renderer, SphinxRenderer):
    """Our renderer, with Sphinx's links and equation labels."""


def new_tokenizer(build: Build) -> Tokenizer:
    build.markdown = build.markdown or myst_parser(build.env.myst_config)  # type: ignore[attr-defined]
    return Tokenizer(build.markdown)


class MarkdownParser(MystParser):
    """Renders the reader's tokens. Pages of an ordinary project are left to the base class."""

    def parse(self, inputstring: str, document: nodes.document) -> None:
        build = Build.of(document.settings.env)
        reading = build.reading
        is_markdown = "markdown" in self.supported or (reading and reading.tokenizer)  # no notebook
        if not (reading and reading.has_our_syntax and is_markdown):
            super().parse(inputstring, document)
            return
        tokenizer = reading.tokenizer or new_tokenizer(build)
        reading.observe(document)
        with (guard := Guard(build, reading, is_markdown=True)).installed():
            _SphinxRenderer(tokenizer, guard).render_into(document, inputstring)


class RestParser(RSTParser):
    """Sphinx's parser, which here also recognises markup that touches a Han character."""

    def parse(self, inputstring: str | StringList, document: nodes.document) -> None:
        build = Build.of(document.settings.env)
        reading = build.reading
        self.inliner = lenient_inliner() if reading and reading.guarded else None
        if reading is None or not reading.guarded:
            super().parse(inputstring, document)
            return
        text = fully_underlined(inputstring) if isinstance(inputstring, str) else inputstring
        reading.observe(document)
        with Guard(build, reading).installed():
            super().parse(text, document)


def extend_other_parsers(app: Sphinx) -> None:
    """Mix our parsers into those that another extension, such as MyST-NB, has registered."""
    for parser in set(app.registry.get_source_parsers().values()):
        for ours in (MarkdownParser, RestParser):
            if issubclass(parser, ours.__bases__) and not issubclass(parser, ours):
                bases: Any = (ours,) if parser in ours.__bases__ else (ours, parser)
                extended = type(parser.__name__, bases, {"supported": parser.supported})
                app.add_source_parser(extended, override=True)


def foreign_parser(app: Sphinx, path: Path) -> str:
    """Return the name of the parser for a Markdown or rST file, if it isn't one of ours."""
    parser = app.registry.get_source_parser(get_filetype(app.config.source_suffix, path))
    ours = RestParser if path.suffix.lower() == ".rst" else MarkdownParser
    return "" if issubclass(parser, ours) else f"{parser.__module__}.{parser.__name__}"
