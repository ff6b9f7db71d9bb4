"""Runs the build's parser without Sphinx, so that the linter reports the same markup errors."""

from collections import defaultdict
from functools import cache
from typing import Any

from docutils import frontend, nodes, utils
from docutils.parsers.rst import Directive, Parser
from docutils.parsers.rst.directives.admonitions import BaseAdmonition
from docutils.parsers.rst.directives.misc import Class
from docutils.readers.standalone import Reader
from markdown_it import MarkdownIt
from myst_parser.config.main import MdParserConfig

from cajcd.doctree.parsing.dispatch import Dispatcher, new_stub
from cajcd.doctree.parsing.renderer import Renderer, myst_parser
from cajcd.doctree.parsing.state import Parsing, fully_underlined, lenient_inliner
from cajcd.doctree.roles import NAMES, role
from cajcd.doctree.transforms.footnotes import fix_footnotes
from cajcd.doctree.tree import find_all
from cajcd.journal.config.settings import CheckSettings
from cajcd.markdown.syntax.tokenizer import Tokenizer
from cajcd.markup import names

_CODE = "force linenos dedent lineno-start emphasize-lines caption class name"
# Sphinx's versions of these have other options than docutils' own.
SPHINX_OPTIONS = {
    "math": "label name class no-wrap nowrap",
    "code": "class force name number-lines",
    "code-block": _CODE,
    "sourcecode": _CODE,
}
_SPHINX_SUBSTITUTIONS = ("today", "version", "release", "translation progress")
# docutils takes quadratic time past these limits, so the linter leaves such a file to the build.
_MAX_LINE_LENGTH, _MAX_NAMES = 10_000, 1000


@cache
def _parser() -> MarkdownIt:
    """Only Sphinx resolves links and highlights code."""
    return myst_parser(MdParserConfig(all_links_external=True, highlight_code_blocks=False))


def new_tokenizer() -> Tokenizer:
    return Tokenizer(_parser())


def dry_run(parsing: Parsing, known: CheckSettings | None, *, has_prolog: bool) -> None:
    """Add a manuscript's markup errors to `parsing`, without reading, writing or importing files.

    Without `known`, any directive or role may exist. A prolog may define names that rST uses.
    """
    text = parsing.body_text()
    is_too_long = not parsing.tokenizer and max(map(len, text.split("\n"))) > _MAX_LINE_LENGTH
    if is_too_long or sum(map(text.count, (")=", ".. _", "`_", "]_", "[^"))) > _MAX_NAMES:
        return
    settings = frontend.get_default_settings(Parser, Reader)
    vars(settings).update(halt_level=5, file_insertion_enabled=False, language_code="zh_cn")
    vars(settings).update(doctitle_xform=False, docinfo_xform=False)
    document = utils.new_document(parsing.source.path, settings)
    dispatcher = _StubDispatcher(parsing, None if "default-domain" in text else known)
    parsing.observe(document)
    with dispatcher.installed():
        if parsing.tokenizer:
            Renderer(parsing.tokenizer, dispatcher).render_into(document, parsing.source.text)
        else:
            Parser(inliner=lenient_inliner()).parse(fully_underlined(text), document)
    fix_footnotes(document, parsing.source, parsing.article)
    if dispatcher.has_seen_all and (parsing.tokenizer or not has_prolog):
        _resolve_names(document)


def _resolve_names(document: nodes.document) -> None:
    """Resolve links, footnotes and substitutions, except those that Sphinx resolves itself."""
    for node in find_all(document, nodes.citation_reference, nodes.substitution_reference):
        if isinstance(node, nodes.citation_reference) or node["refname"] in _SPHINX_SUBSTITUTIONS:
            node.parent.remove(node)
    document.transformer.add_transforms(Reader().get_transforms())
    document.transformer.apply_transforms()


class _StubDispatcher(Dispatcher):
    """Runs docutils' own directives and roles, and only checks the names of all others."""

    def __init__(self, parsing: Parsing, known: CheckSettings | None) -> None:
        super().__init__(parsing, is_markdown=parsing.tokenizer is not None)
        self._known = known
        self.has_seen_all = True  # no stub has hidden a name that the text may refer to

    def _is_foreign(self, name: str, setting: str) -> bool:
        domain = name.partition(":")[0] if ":" in name else ""
        is_bibtex = name == "bibliography" or domain == "cite"  # sphinxcontrib-bibtex
        if is_bibtex or domain in names.SPHINX_DOMAINS or self._known is None:
            return True
        return name in map(str.lower, getattr(self._known, setting))

    def directive(self, name: str, found: Any) -> Any:
        name = name.lower()
        found = Class if name in ("rst-class", "cssclass") else found
        if name in SPHINX_OPTIONS:
            self.has_seen_all &= name == "math"
            return _accepting(dict.fromkeys(SPHINX_OPTIONS[name].split(), str), parses=False)
        if not (found or name in names.DIRECTIVES or self._is_foreign(name, "directives")):
            return None
        is_docutils = found and found.__module__.startswith("docutils.") and name.isascii()
        if not is_docutils or name in ("class", "include"):
            self.has_seen_all = False
            parses = name in names.WITH_TEXT and name != "only"  # which may hold sections
            return _accepting(defaultdict(lambda: str, name=str), parses=parses)
        if name == "csv-table":
            return type("CsvTable", (_WithoutFile, found), {})
        more = "collapsible" if issubclass(found, BaseAdmonition) else ""
        if more := more or "heading-level" * (name == "rubric"):
            return type(name, (found,), {"option_spec": found.option_spec | {more: str}})
        return found

    def role(self, name: str, found: Any) -> Any:
        name = name.lower().removeprefix("cajcd:")
        is_sphinx = name in NAMES or name in names.SPHINX_ROLES
        return role if is_sphinx or (not found and self._is_foreign(name, "roles")) else found


def _accepting(options: dict[str, Any], *, parses: bool) -> type[Directive]:
    def run(directive: Directive) -> list[nodes.Node]:
        node = nodes.container()
        directive.add_name(node)
        if parses:
            directive.state.nested_parse(directive.content, directive.content_offset, node)
        return [node]

    spec = {"optional_arguments": 1, "final_argument_whitespace": True, "option_spec": options}
    return type("StandIn", (new_stub(run),), spec)


class _WithoutFile(Directive):
    def run(self) -> Any:
        if self.options.keys().isdisjoint(("file", "url")):
            return super().run()
        self.add_name(node := nodes.container())
        return [node]
