"""Runs the build's parser without Sphinx, so that the linter reports the same markup errors."""

from collections import defaultdict
from collections.abc import Collection
from functools import cache
from typing import Any

from docutils import frontend, nodes, utils
from docutils.parsers.rst import Directive, Parser
from docutils.parsers.rst.directives.admonitions import BaseAdmonition
from docutils.readers.standalone import Reader
from markdown_it import MarkdownIt
from myst_parser.config.main import MdParserConfig

from cajcd.doctree.parsing.dispatch import Dispatcher, new_stub
from cajcd.doctree.parsing.renderer import Renderer, myst_parser
from cajcd.doctree.parsing.state import Parsing, fully_underlined, lenient_inliner
from cajcd.doctree.roles import NAMES, role
from cajcd.doctree.transforms.footnotes import fix_footnotes
from cajcd.doctree.tree import find_all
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
_MAX_LINE_LENGTH = 10_000  # docutils' own limit: parsing time is quadratic in the length


@cache
def _parser() -> MarkdownIt:
    return myst_parser(MdParserConfig(all_links_external=True))  # only Sphinx resolves links


def new_tokenizer() -> Tokenizer:
    return Tokenizer(_parser())


def dry_run(
    parsing: Parsing, directives: Collection[str], roles: Collection[str], *, has_prolog: bool
) -> None:
    """Add a manuscript's markup errors to `parsing`, without reading, writing or importing files.

    `directives` and `roles` come from other extensions. A prolog may define names that rST uses.
    """
    settings = frontend.get_default_settings(Parser, Reader)
    vars(settings).update(halt_level=5, file_insertion_enabled=False, language_code="zh_cn")
    vars(settings).update(doctitle_xform=False, docinfo_xform=False)
    document = utils.new_document(parsing.source.path, settings)
    dispatcher = _StubDispatcher(parsing, directives, roles)
    parsing.observe(document)
    with dispatcher.installed():
        if parsing.tokenizer:
            Renderer(parsing.tokenizer, dispatcher).render_into(document, parsing.source.text)
        elif max(map(len, (text := parsing.body_text()).split("\n"))) <= _MAX_LINE_LENGTH:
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

    def __init__(
        self, parsing: Parsing, directives: Collection[str], roles: Collection[str]
    ) -> None:
        super().__init__(parsing, is_markdown=parsing.tokenizer is not None)
        text = parsing.source.text
        self._has_bibtex = "{bibliography}" in text or ".. bibliography::" in text
        self._directives = {name.lower() for name in (*directives, "bibliography")}
        self._roles = {name.lower() for name in (*roles, *NAMES, *names.SPHINX_ROLES)}
        self.has_seen_all = True

    def directive(self, name: str, found: Any) -> Any:
        name = name.lower()
        if name in SPHINX_OPTIONS:
            return _accepting(dict.fromkeys(SPHINX_OPTIONS[name].split(), str), parses=False)
        is_foreign = name in self._directives or _domain(name) in names.SPHINX_DOMAINS
        if is_foreign or name in names.INCLUDES or (found and not name.isascii()):
            self.has_seen_all = False
            return new_stub(lambda directive: [nodes.comment()])
        if name not in names.DIRECTIVES:
            return None
        if not (found and found.__module__.startswith("docutils.")) or name.endswith("class"):
            return _accepting(defaultdict(lambda: str, name=str), parses=name in names.WITH_TEXT)
        if name == "csv-table":
            return type("CsvTable", (_WithoutFile, found), {})
        more = "collapsible" if issubclass(found, BaseAdmonition) else ""
        if more := more or "heading-level" * (name == "rubric"):
            return type(name, (found,), {"option_spec": found.option_spec | {more: str}})
        return found

    def role(self, name: str, found: Any) -> Any:
        name = name.lower().removeprefix("cajcd:")
        is_bibtex = self._has_bibtex and _domain(name) == "cite"
        is_known = is_bibtex or name in self._roles or _domain(name) in names.SPHINX_DOMAINS
        return role if is_known else found


def _domain(name: str) -> str:
    return name.partition(":")[0] if ":" in name else ""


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
        return [] if self.options.keys() & {"file", "url"} else super().run()
