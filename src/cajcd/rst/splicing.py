"""Citations, identifiers and mentions of figures in running text, replaced by their nodes.

They are found by the linter's own functions, in text that is rebuilt from the nodes.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from docutils import nodes

from cajcd.identifiers.base import Identifier
from cajcd.identifiers.scan import scan
from cajcd.references.citations.bibliography import Bibliography
from cajcd.references.citations.find import find_citations
from cajcd.references.citations.model import Citation
from cajcd.rst import contract
from cajcd.rst.text_nodes import leaves, marks_only, split, to_nodes, to_text
from cajcd.source.findings import Problem
from cajcd.source.language import Language
from cajcd.source.text import Text
from cajcd.source.width import SOFT_BREAK, fold, joint

_NUMBER = r"\d{1,3}(?:[.-]\d{1,3}(?![\d.]))?(?!\d)"  # 3, 2-1
# 代表3人 and 发表2篇 mention no table.
_TABLE = rf"(?<![代发量仪外地体年钟电水])表 ?(?P<table>{_NUMBER})(?![篇个次种名位年项条人])"
_FIGURE = rf"(?<![试意企力地])图 ?(?P<figure>{_NUMBER})"
_EQUATION = rf"(?:式|方程|\bEq(?:uation|\.) ?) ?\((?P<equation>{_NUMBER}[a-z]?)\)"
_ENGLISH = rf"\bFig(?:ure|\.)? ?(?P<figure_en>{_NUMBER})|\bTab(?:le|\.) ?(?P<table_en>{_NUMBER})"
_MENTION = re.compile("|".join((_TABLE, _FIGURE, _EQUATION, _ENGLISH)))
# What most table cells hold: a number, or words with no digit and no key.
_BARE_VALUE = re.compile(r"[-+−±.%~～<>\d\s]*+|[^\d@]*+")
_MENTION_WORD = re.compile("[图表式程]|Fig|Tab|Eq")

_PROSE = (
    nodes.paragraph,
    nodes.title,
    nodes.caption,
    nodes.term,
    nodes.line,
    nodes.rubric,
    nodes.attribution,
    nodes.field_name,
)
# The id of each numbered figure, table and equation, by its kind and number.
Targets = Mapping[tuple[str, str], str]


class _Splice(NamedTuple):
    start: int
    end: int
    make: Callable[[], list[nodes.Node]]


def prose(root: nodes.Element) -> Iterator[nodes.Element]:
    """The elements that hold running text, in order."""
    for child in root.children:
        if isinstance(child, _PROSE):
            yield child
        elif isinstance(child, nodes.Element) and not isinstance(
            child, nodes.FixedTextElement | nodes.Inline | nodes.Invisible | nodes.system_message
        ):
            yield from prose(child)


def unwrap_lines(element: nodes.Element) -> None:
    """Soft line breaks as they print: nothing between CJK characters, and a space elsewhere."""
    found = list(filter(len, contract.find_all(element, nodes.Text)))  # an empty node is true
    if "\n" not in "".join(found):
        return
    changed: dict[int, nodes.Element] = {}
    new: dict[int, nodes.Text] = {}
    for index, leaf in enumerate(found):
        parent = leaf.parent
        if "\n" not in leaf or isinstance(parent, nodes.math | nodes.raw | nodes.literal):
            continue
        if contract.has_class(parent, contract.BREAK):
            continue
        before = found[index - 1][-1] if index else " "
        after = found[index + 1][0] if index + 1 < len(found) else " "
        joined = _joined(before, leaf.astext(), after)
        new[id(leaf)], changed[id(parent)] = nodes.Text(joined), parent
    for parent in changed.values():
        contract.set_children(parent, [new.get(id(child), child) for child in parent.children])


def _joined(before: str, text: str, after: str) -> str:
    def printed(match: re.Match[str]) -> str:
        start, end = match.span()
        return joint(text[start - 1 : start] or before, text[end : end + 1] or after)

    return SOFT_BREAK.sub(printed, text)


def identifier_node(
    value: Identifier, language: Language, *, spaced: bool = False, text: Text | None = None
) -> nodes.inline:
    """An identifier as it is printed, in pieces that no line break may part."""
    text = value.printed(spaced=spaced) if text is None else text
    node = nodes.inline(
        classes=[contract.IDENTIFIER],
        cajcd_kind=value.kind,
        cajcd_value=str(value),
        cajcd_meaning=value.explanation.to(language),
        support_smartquotes=False,
    )
    holder: nodes.Element = node
    if value.url:
        holder = nodes.reference(refuri=value.url)
        node += holder
    breaks = value.breaks(text.plain)
    if not breaks:
        node["classes"].append(contract.NOBREAK)
        holder += to_nodes(text)
    for start, end in pairwise((0, *breaks, len(text))) if breaks else ():
        holder += nodes.inline("", "", *to_nodes(text[start:end]), classes=[contract.NOBREAK])
    return node


class Splicer:
    """Prints what one document's running text holds."""

    def __init__(
        self, language: Language, *, spaced: bool = False, bibliography: Bibliography | None = None
    ) -> None:
        self.language = language
        self.spaced = spaced
        self.bibliography = bibliography
        self.targets: Targets = {}
        self.citations: list[nodes.Element] = []
        # The linter sees these too, unless they come from an included file or a docstring.
        self.faulty_roles: list[tuple[nodes.Element, Problem]] = []

    def splice(self, element: nodes.Element, *, citations: bool = True) -> None:
        only = element.children[0] if len(element.children) == 1 else None
        if isinstance(only, nodes.Text) and _BARE_VALUE.fullmatch(only):
            return
        text = to_text(element.children)
        found = list(self._identifiers(element, text))
        if citations and self.bibliography:
            found += self._citations(text, self.bibliography)
        if self.targets and not isinstance(element, nodes.title | nodes.caption):
            found += self._mentions(text)
        if not found:
            return
        chosen: list[_Splice] = []
        for splice in sorted(found, key=lambda splice: splice[:2]):
            if not chosen or splice.start >= chosen[-1].end:
                chosen.append(splice)
        parts = split(element.children, [edge for splice in chosen for edge in splice[:2]])
        children = parts[0]
        for splice, typed, after in zip(chosen, parts[1::2], parts[2::2], strict=True):
            children += (*_in_place_of(typed, splice), *after)
        contract.set_children(element, children)

    def _identifiers(self, element: nodes.Element, text: Text) -> Iterator[_Splice]:
        for found in scan(text):
            if found.role and found.value is None:
                self.faulty_roles += ((element, problem) for problem in found.problems)
            if found.value is not None:
                make = partial(self._identifier, found.value, found.printed(spaced=self.spaced))
                yield _Splice(found.start, found.end, make)

    def _identifier(self, value: Identifier, text: Text) -> list[nodes.Node]:
        return [identifier_node(value, self.language, text=text)]

    def _citations(self, text: Text, bibliography: Bibliography) -> Iterator[_Splice]:
        for citation in find_citations(text):
            if printed := bibliography.printed(citation):
                make = partial(self._citation, citation, printed, bibliography)
                yield _Splice(citation.start, citation.end, make)

    def _citation(
        self, citation: Citation, printed: Text, bibliography: Bibliography
    ) -> list[nodes.Node]:
        formula, label = printed[: len(citation.formula)], printed[len(citation.formula) :]
        inner = to_nodes(label)
        only = inner[0] if len(inner) == 1 else None
        node = only if isinstance(only, nodes.superscript) else nodes.inline("", "", *inner)
        node["classes"].append(contract.CITATION)
        node["cajcd_targets"] = [listed.anchor for listed in bibliography.targets(citation)]
        self.citations.append(node)
        return [*to_nodes(formula), node]

    def _mentions(self, text: Text) -> Iterator[_Splice]:
        if not _MENTION_WORD.search(text.plain):
            return
        for match in _MENTION.finditer(fold(text.masked("code", "math", "link", "role", "sup"))):
            group = match.lastgroup or ""
            kind = group.removesuffix("_en")
            if target := self.targets.get((kind, match[group])):
                words = text.plain[match.start() : match.end()]
                yield _Splice(*match.span(), partial(_mention, kind, target, words))


def cross_reference(kind: str, target: str) -> nodes.reference:
    return nodes.reference(refid=target, internal=True, classes=[contract.XREF], cajcd_kind=kind)


def _mention(kind: str, target: str, words: str) -> list[nodes.Node]:
    node = cross_reference(kind, target)
    node += nodes.Text(words)
    return [node]


def _in_place_of(typed: list[nodes.Node], splice: _Splice) -> list[nodes.Node]:
    """The new nodes, in the bold or italics that the typed ones had. A link stays as it is."""
    if any(isinstance(leaf, nodes.reference) for leaf in leaves(typed)):
        return typed
    if len(to_text(typed)) != splice.end - splice.start:  # part of a node that can't be cut
        return typed
    made = [*splice.make(), *marks_only(typed)]
    while len(typed) == 1 and isinstance(style := typed[0], nodes.strong | nodes.emphasis):
        made, typed = [type(style)("", "", *made)], style.children
    return made
