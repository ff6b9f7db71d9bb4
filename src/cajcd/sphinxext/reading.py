"""Reading one document: its article before the parser runs, and its findings after."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform

from cajcd.lint.engine import unreadable
from cajcd.lint.loading import load
from cajcd.lint.pages import as_page
from cajcd.lint.reading import read, without_roles
from cajcd.manuscript.article import Article
from cajcd.markdown.safety import NESTING_DEPTH, UNSAFE_DIRECTIVE, UNSAFE_HTML, UNSAFE_LINK
from cajcd.rst import contract
from cajcd.rst.shaping import Shaper, body_text, cites
from cajcd.rules.building import BAD_MARKUP
from cajcd.source.files import Source, UnreadableFile
from cajcd.source.findings import Finding, Problem
from cajcd.source.folders import MANUSCRIPT_SUFFIXES
from cajcd.source.text import Span
from cajcd.sphinxext import contents, encoding, freshness, guard, labels
from cajcd.sphinxext.build import Build
from cajcd.sphinxext.domain import Mention, Record
from cajcd.sphinxext.project import SETTINGS_FILES

# What is said of markup that only a guarded document may not have.
_GUARD_RULES = {rule.name for rule in (NESTING_DEPTH, UNSAFE_DIRECTIVE, UNSAFE_HTML, UNSAFE_LINK)}


@dataclass
class Reading:
    """The document that is being read. A `guarded` one may have come from outside."""

    source: Source
    article: Article = field(default_factory=Article)
    is_manuscript: bool = False
    guarded: bool = False
    findings: list[Finding] = field(default_factory=list)  # the linter's
    problems: list[Problem] = field(default_factory=list)  # the build's

    @property
    def has_our_syntax(self) -> bool:
        """A page that cites has a manuscript's Markdown, unless it would lose markup by that."""
        refused = any(problem.rule in _GUARD_RULES for problem in self.article.problems)
        return self.guarded or (cites(self.article) and not refused)

    def span(self, line: int | None) -> Span:
        return self.source.line_span(max(line or 1, 1))

    def bad_markup(self, why: str, line: int | None, *, is_error: bool) -> None:
        problem = BAD_MARKUP.at(self.span(line), why=" ".join(why.split()))
        self.problems.append(problem._replace(severity="error" if is_error else "warning"))


def source_read(app: Sphinx, docname: str, content: list[str]) -> None:
    """Read and check the article, and leave the parser only its body."""
    build = Build.of(app.env)
    path = build.srcdir / app.env.doc2path(docname, False)
    if path.name in SETTINGS_FILES:
        build.reading, content[0] = Reading(Source("", str(path))), ""
        return
    build.reading = reading = Reading(Source(content[0], str(path)), guarded=bool(build.journal))
    if path.suffix.lower() not in MANUSCRIPT_SUFFIXES:
        return
    listed = bool(build.proof or (build.journal and build.journal.issue_of(path)))
    try:
        if encoding.DAMAGED in content[0] or (listed and not content[0].strip()):
            load(str(path))
    except UnreadableFile as error:
        reading.findings, content[0] = [unreadable(error, build.language)], ""
        reading.source, reading.is_manuscript = error.source, listed
        return
    source = without_roles(reading.source, build.yielded_roles)
    article = read(source, build.settings, build.root, among_pages=not (build.journal or listed))
    reading.is_manuscript = listed or article.has_front_matter
    reading.guarded |= reading.is_manuscript
    reading.article = article = article if reading.is_manuscript else as_page(article, source)
    findings = build.checker.article_findings(reading.source, article)
    reading.findings = [f for f in findings if reading.guarded or f.rule not in _GUARD_RULES]
    for name in article.bibliography_files:
        base = build.root if name.plain.startswith("/") else path.parent
        app.env.note_dependency(str(base / name.plain.replace("\\", "/").lstrip("/")))
    content[0] = body_text(reading.source, article, is_manuscript=reading.is_manuscript)
    if reading.guarded and any(problem.rule == NESTING_DEPTH.name for problem in article.problems):
        content[0] = ""  # the parsers would run out of stack


class Shape(SphinxTransform):
    """After footnotes and links are resolved, and before Sphinx collects titles and images."""

    default_priority = 705

    def apply(self, **named: object) -> None:
        build, document = Build.of(self.env), self.document
        reading = build.reading
        if reading is None or str(document["source"]).endswith(":<translated>"):
            return
        if reading.guarded:
            guard.guard_nodes(document, build, reading)
        shaper = Shaper(document, reading.source, reading.article, build.settings)
        if reading.is_manuscript:
            document.settings = document.settings.copy()  # Sphinx 8 shares them among documents
            document.settings.smart_quotes = False  # 5' and -- are printed as they were typed
            shaper.shape_article()
            labels.resolve_locally(document, self.env, private=build.journal is not None)
            document.children[0].children[1]["cajcd_docname"] = self.env.docname  # type: ignore[index]
        else:
            shaper.shape_page(mathml=build.journal is not None)
            contents.add_navigation(document, build)
        guard.replace_missing_images(document)
        reading.problems += shaper.problems


def doctree_read(app: Sphinx, doctree: nodes.document) -> None:
    """Keep what was read, with its findings."""
    build, docname = Build.of(app.env), app.env.docname
    reading, build.reading = build.reading, None
    if reading is None:
        return
    known = {(finding.rule, finding.message) for finding in reading.findings}
    known |= {(finding.rule, str(finding.line)) for finding in reading.findings}
    more = [
        finding
        for finding in build.checker.findings(reading.source, reading.problems, reading.article)
        if known.isdisjoint({(finding.rule, finding.message), (finding.rule, str(finding.line))})
    ]
    findings = sorted([*reading.findings, *more], key=lambda found: (found.line, found.column))
    if reading.is_manuscript and not build.is_whole:
        app.env.metadata[docname]["orphan"] = ""
    if reading.guarded:  # by this Sphinx 8.1 would load MathJax, from another host
        app.env.domaindata["math"].get("has_equations", {})[docname] = False
    build.records[docname] = Record(
        reading.source,
        reading.article if reading.is_manuscript else None,
        tuple(findings),
        tuple(_mentions(doctree)),
        freshness.read_stamp(build, docname),
    )


def _mentions(doctree: nodes.document) -> Iterator[Mention]:
    """Each identifier's first place, but for those that the article is itself known by."""
    seen: set[tuple[str, str]] = set()
    for node in contract.find_all(doctree, nodes.inline):
        if "cajcd_value" not in node or node.get("cajcd_own"):
            continue
        key = node["cajcd_kind"], node["cajcd_value"]
        if key not in seen:
            seen.add(key)
            anchor = contract.add_id(doctree, node, f"identifier-{len(seen)}")
            yield Mention(*key, node["cajcd_meaning"], anchor)
