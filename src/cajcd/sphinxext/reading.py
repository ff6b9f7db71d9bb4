"""Reading one document: its article before the parser runs, and its findings after."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform

from cajcd.checks.files import path_of
from cajcd.doctree import tree
from cajcd.doctree.parsing.state import Parsing
from cajcd.doctree.transforms.article import ArticleTransform
from cajcd.doctree.transforms.binding import bind
from cajcd.doctree.transforms.footnotes import mend_footnotes
from cajcd.lint.engine import unreadable
from cajcd.lint.loading import load
from cajcd.lint.pages import as_page
from cajcd.lint.reading import is_rst, read, read_document
from cajcd.manuscript.blocks import Document
from cajcd.markup.limits import NESTING_DEPTH, UNSAFE_DIRECTIVE, UNSAFE_HTML, UNSAFE_LINK
from cajcd.source.files import Source, UnreadableFile
from cajcd.source.folders import MANUSCRIPT_SUFFIXES
from cajcd.source.language import CajcdError, Say
from cajcd.source.text import Text
from cajcd.sphinxext import contents, encoding, freshness, guard, labels, parsers
from cajcd.sphinxext.build import Build
from cajcd.sphinxext.domain import Mention, Record
from cajcd.sphinxext.project import SETTINGS_FILES

# The rules about markup that only a guarded document may not have.
_GUARD_RULES = {rule.name for rule in (NESTING_DEPTH, UNSAFE_DIRECTIVE, UNSAFE_HTML, UNSAFE_LINK)}
_UNGUARDED = Say(
    "{path} 会交给 {parser} 解析，cajcd 无法对它施加稿件的安全限制，因此没有读取。"
    "请从 conf.py 中去掉提供该解析器的扩展，或改正 source_suffix。",
    "{path} would be parsed by {parser}, on which cajcd can't impose its limits for manuscripts, "
    "so it was not read. Remove that parser's extension from conf.py, or correct source_suffix.",
)


@dataclass
class Reading(Parsing):
    """The document that is being read. A `guarded` one may have come from outside."""

    guarded: bool = False
    is_read: bool = False  # by the reader: it is Markdown or rST, and could be decoded
    unreadable: UnreadableFile | None = None

    @property
    def has_our_syntax(self) -> bool:
        """A page that cites has a manuscript's Markdown, unless it would lose markup by that."""
        refused = any(problem.rule in _GUARD_RULES for problem in self.article.problems)
        return self.guarded or (self.has_list and not refused)


def source_read(app: Sphinx, docname: str, content: list[str]) -> None:
    """Read the article, and leave the parser the text that it is to render."""
    build = Build.of(app.env)
    path = build.srcdir / app.env.doc2path(docname, False)
    if path.name in SETTINGS_FILES:
        build.reading, content[0] = Reading(Source("", str(path))), ""
        return
    source = Source(content[0], str(path))
    build.reading = reading = Reading(source, guarded=bool(build.journal))
    if path.suffix.lower() not in MANUSCRIPT_SUFFIXES:
        return
    listed = bool(build.proof or (build.journal and build.journal.issue_of(path)))
    try:
        if encoding.DAMAGED in content[0] or (listed and not content[0].strip()):
            load(str(path))
    except UnreadableFile as error:
        reading.source, reading.is_manuscript = error.source, listed
        reading.unreadable, content[0] = error, ""
        return
    reading.tokenizer = None if is_rst(source) else parsers.new_tokenizer(build)
    document = read_document(source, build.foreign_roles, reading.tokenizer)
    document = _with_labels(document) if app.config.math_number_all else document
    among_pages = not (build.journal or listed)
    article = read(source, build.settings, build.root, document, among_pages=among_pages)
    reading.is_read, reading.is_manuscript = True, listed or article.has_front_matter
    reading.guarded |= reading.is_manuscript
    reading.article = article if reading.is_manuscript else as_page(article, source)
    for name in article.bibliography_files:
        app.env.note_dependency(str(path_of(name.plain, path.parent, build.root)))
    if reading.guarded and (parser := parsers.foreign_parser(app, path)):
        raise CajcdError(_UNGUARDED.format(path=path, parser=parser))
    # Our Markdown parser finds the reader's tokens by the text that they were made from.
    content[0] = (
        source.text if reading.tokenizer and reading.has_our_syntax else reading.body_text()
    )
    if reading.guarded and reading.is_too_deep:
        content[0] = ""


def _with_labels(document: Document) -> Document:
    """Number every `math` directive, as Sphinx's `math_number_all` asks."""
    blocks = (
        block._replace(marker=Text(" ")) if block.kind == "math" and block.marker == "" else block
        for block in document.blocks
    )
    return document._replace(blocks=tuple(blocks))


class _OfTheFile(SphinxTransform):
    def apply(self, **named: object) -> None:
        build = Build.of(self.env)
        if build.reading and not str(self.document["source"]).endswith(":<translated>"):
            self.run(build, build.reading)

    def run(self, build: Build, reading: Reading) -> None:
        raise NotImplementedError


class Bind(_OfTheFile):
    default_priority = 11  # just after Sphinx has given every node its typed source

    def run(self, build: Build, reading: Reading) -> None:
        if outline := reading.article.outline:
            bind(self.document, outline.blocks)
        if reading.is_manuscript:
            mend_footnotes(self.document, reading.source, reading.article)


class Shape(_OfTheFile):
    default_priority = 705  # after footnotes and links are resolved, before titles are collected

    def run(self, build: Build, reading: Reading) -> None:
        document = self.document
        if reading.guarded:
            guard.Guard(build, reading).check_nodes(document)
        transform = ArticleTransform(document, reading, build.settings)
        if reading.is_manuscript:
            document.settings = document.settings.copy()  # Sphinx 8 shares them among documents
            document.settings.smart_quotes = False  # 5' and -- are printed as they were typed
            transform.render_article()
            labels.resolve_locally(document, self.env, private=build.journal is not None)
            document.children[0].children[1]["cajcd_docname"] = self.env.docname  # type: ignore[index]
        else:
            transform.render_page(mathml=build.journal is not None)
            contents.add_navigation(document, build)
        guard.replace_missing_images(document)


def doctree_read(app: Sphinx, doctree: nodes.document) -> None:
    """Check what was read, and keep it with its findings."""
    build, docname = Build.of(app.env), app.env.docname
    reading, build.reading = build.reading, None
    if reading is None:
        return
    source, article = reading.source, reading.article
    if reading.unreadable:
        findings = [unreadable(reading.unreadable, build.language)]
    elif reading.is_read:
        findings = build.checker.article_findings(source, article, reading.problems)
    else:
        findings = build.checker.findings(source, reading.problems)
    if reading.is_manuscript and not build.is_whole:
        app.env.metadata[docname]["orphan"] = ""
    if reading.guarded:  # or Sphinx 8.1 would load MathJax, from another host
        app.env.domaindata["math"].get("has_equations", {})[docname] = False
    build.records[docname] = Record(
        source,
        replace(article, outline=None),
        reading.is_manuscript,
        tuple(f for f in findings if reading.guarded or f.rule not in _GUARD_RULES),
        tuple(_mentions(doctree)),
        freshness.read_stamp(build, docname),
    )


def _mentions(doctree: nodes.document) -> Iterator[Mention]:
    """Each identifier's first place, but for those that the article is itself known by."""
    seen: set[tuple[str, str]] = set()
    for node in tree.find_all(doctree, nodes.inline):
        if "cajcd_value" not in node or node.get("cajcd_own"):
            continue
        key = node["cajcd_kind"], node["cajcd_value"]
        if key not in seen:
            seen.add(key)
            anchor = tree.add_id(doctree, node, f"identifier-{len(seen)}")
            yield Mention(*key, node["cajcd_meaning"], anchor)
