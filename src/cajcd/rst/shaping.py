"""A parsed document, from either language, brought into the form that `contract` names.

The lines that the house form replaces are blanked before the parser sees them. So they need be
no valid markup, cost no second parse, and leave every other line its number.
"""

import re
from pathlib import PurePath

from docutils import nodes

from cajcd.journal.settings import Settings
from cajcd.manuscript.article import Article
from cajcd.manuscript.house import front_matter
from cajcd.manuscript.labels import LABELS
from cajcd.rst import contract, house_nodes
from cajcd.rst.captions import shape_floats
from cajcd.rst.equations import convert_formulas, number_equations, part_equations
from cajcd.rst.outline import nest, position_of
from cajcd.rst.splicing import Splicer, prose, unwrap_lines
from cajcd.rules.typesetting import BAD_FORMULA
from cajcd.source.files import Source
from cajcd.source.findings import Problem
from cajcd.source.language import Say
from cajcd.source.text import Span

_YAML = re.compile(r"---+[ \t]*\n.*?\n(?:---+|\.\.\.)[ \t]*$", re.DOTALL | re.MULTILINE)
_REACH = 10_000  # characters of a paragraph in which a formula is sought


def cites(article: Article) -> bool:
    """Whether a page that is no manuscript has a list to print: one that its text cites."""
    bibliography = article.bibliography
    return bool(bibliography and any(map(bibliography.targets, bibliography.citations)))


def body_text(source: Source, article: Article, *, is_manuscript: bool) -> str:
    """The text for the parser."""
    spans: list[Span] = []
    if is_manuscript:
        spans += article.front_spans
        if article.bibliography and article.bibliography.listed:
            spans += article.reference_spans
        if not source.path.endswith(".rst") and (yaml := _YAML.match(source.text)):
            spans.append(Span(*yaml.span()))
    elif cites(article):
        spans += (span for span in article.reference_spans if span != article.reference_heading)
    parts: list[str] = []
    done = 0
    for start, end in sorted(spans):
        start = max(start, done)
        parts += (source.text[done:start], "\n" * source.text.count("\n", start, end))
        done = max(done, end)
    return "".join([*parts, source.text[done:]])


class Shaper:
    """Shapes one document. What it can't print is in `problems`."""

    def __init__(
        self, document: nodes.document, source: Source, article: Article, settings: Settings
    ) -> None:
        self.document = document
        self.source = source
        self.article = article
        self.settings = settings
        self.problems: list[Problem] = []
        self._splicer = Splicer(
            article.language,
            spaced=settings.style.patents == "spaced",
            bibliography=article.bibliography,
        )

    def shape_article(self) -> None:
        document, article = self.document, self.article
        front = front_matter(article, self.settings.house_style)
        contract.fill_lines(document)
        part_equations(document)
        floats = shape_floats(document, article.language)
        self._convert_formulas(document)
        numbered = floats | number_equations(document)
        self._splicer.targets = {key: node["ids"][0] for key, node in numbered.items()}
        self._splice(document)
        self._splicer.targets = {}
        footnotes = _take_footnotes(document)
        entries = self._entries()
        top = self._section([contract.ARTICLE, f"language-{article.language}"], "article")
        title = house_nodes.title_nodes(front) or [nodes.Text(PurePath(self.source.path).stem)]
        top += (nodes.title("", "", *title), house_nodes.front_node(article, front))
        top.line = self._line(article.place("title"))
        for field in contract.find_all(top, nodes.paragraph):
            field.line = self._line(article.place(field.get("cajcd_field", "title_en")))
        self._splice(top)
        self._convert_formulas(top)
        nest(document, top, self._list_section(entries) if entries else None)
        if footnotes:
            top += nodes.container("", *footnotes, classes=[contract.FOOTNOTES])

    def shape_page(self, *, mathml: bool) -> None:
        """A page keeps its structure, and has only its running text and its list printed."""
        self._splice(self.document)
        if mathml:
            self._convert_formulas(self.document)
        if cites(self.article):
            self._insert_list(self._entries())

    def _line(self, span: Span) -> int:
        return self.source.position(span.start)[0]

    def _splice(self, root: nodes.Element) -> None:
        for element in list(prose(root)):
            unwrap_lines(element)
            self._splicer.splice(element)
        for element, problem in self._splicer.faulty_roles:
            span = self.source.line_span(contract.line_of(element))
            self.problems.append(problem._replace(span=span, repair=()))

    def _convert_formulas(self, root: nodes.Element) -> None:
        def report(node: nodes.Element, why: Say) -> None:
            span = self._formula_span(node)
            self.problems.append(BAD_FORMULA.at(span, formula=node.astext(), why=why))

        convert_formulas(root, report)

    def _formula_span(self, node: nodes.Element) -> Span:
        """The parsers give an inline formula only the line on which its paragraph begins."""
        line = self.source.line_span(contract.line_of(node))
        paragraph = self.source.text[line.start : line.start + _REACH].partition("\n\n")[0]
        latex = node.astext()
        at = paragraph.find(latex) if latex and isinstance(node, nodes.math) else -1
        return Span(line.start + at, line.start + at + len(latex)) if at >= 0 else line

    def _list_line(self) -> int:
        spans = self.article.reference_spans
        return self._line(spans[0]) if spans else len(self.source.line_starts)

    def _entries(self) -> list[nodes.paragraph]:
        if not self.article.bibliography:
            return []
        entries = house_nodes.entry_nodes(self.article.bibliography, self.source, self._list_line())
        for entry in entries:
            self._splicer.splice(entry, citations=False)
            self._convert_formulas(entry)
        house_nodes.link_back(self.document, entries, self._splicer.citations)
        return entries

    def _section(self, classes: list[str], name: str) -> nodes.section:
        section = nodes.section(classes=classes)
        section.source = self.document["source"]
        contract.add_id(self.document, section, name)
        return section

    def _list_section(self, entries: list[nodes.paragraph]) -> nodes.section:
        section = self._section([contract.REFERENCES], "references")
        section += (nodes.title("", LABELS["references"].name.to(self.article.language)), *entries)
        section.line = self._list_line()
        return section

    def _insert_list(self, entries: list[nodes.paragraph]) -> None:
        """Under the typed heading, or in a last section if there is none."""
        holder: nodes.Element = self.document
        if not self.article.reference_spans:
            tops = [child for child in holder.children if isinstance(child, nodes.section)]
            (tops[-1] if tops else holder).append(self._list_section(entries))
            return
        line = self._line(self.article.reference_spans[-1])
        while True:
            at = position_of(holder.children, line, self.document)
            before = holder.children[at - 1] if at else None
            if not isinstance(before, nodes.section):
                break
            holder = before
        holder[at:at] = list(entries)


def _take_footnotes(document: nodes.document) -> list[nodes.footnote]:
    """Remove the footnotes, and the rule that MyST puts above them."""
    footnotes = contract.find_all(document, nodes.footnote)
    for parent in {id(footnote.parent): footnote.parent for footnote in footnotes}.values():
        kept = [
            child
            for child in parent.children
            if not isinstance(child, nodes.footnote)
            and not (isinstance(child, nodes.transition) and contract.has_class(child, "footnotes"))
        ]
        contract.set_children(parent, kept)
    return footnotes
