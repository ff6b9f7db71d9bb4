"""Formulas: their MathML, and the numbers of displayed ones."""

import re
from collections.abc import Callable

from docutils import nodes

from cajcd.maths.mathml import equation_tag, to_mathml
from cajcd.maths.tree import FormulaError
from cajcd.rst import contract
from cajcd.source.language import Say
from cajcd.source.width import fold

_GROUP = r"\{(?:[^{}]|\{[^{}]*+\})*+\}"  # {1}, {\text{A}1}
_BLANK_LINE = re.compile(r"\n[ \t]*+\n\s*+")
_TAG = re.compile(rf"\\(?:tag\*?|label)\s*+{_GROUP}")


def part_equations(document: nodes.document) -> None:
    """In a `math` directive, a blank line parts two equations."""
    for node in contract.find_all(document, nodes.math_block):
        first, *others = _BLANK_LINE.split(node.astext().strip())
        if others and "\\begin" not in node.astext():
            contract.set_children(node, [nodes.Text(first)])
            added = [node.copy() for _ in others]
            for equation, latex in zip(added, others, strict=True):
                equation.attributes.update(ids=[], names=[], label=None, number=None)
                equation += nodes.Text(latex)
            node.parent.replace(node, [node, *added])


def convert_formulas(root: nodes.Element, report: Callable[[nodes.Element, Say], None]) -> None:
    """Give each formula its MathML, and take a displayed one's `\\tag` for its number."""
    for node in contract.find_all(root, nodes.math, nodes.math_block):
        if "cajcd_formula" in node:
            continue
        node["cajcd_formula"] = True
        latex, display = node.astext(), isinstance(node, nodes.math_block)
        try:
            node["cajcd_mathml"] = to_mathml(latex, display)
            tag = equation_tag(latex) if display and "\\tag" in latex else None
        except FormulaError as error:
            report(node, error.message)
            continue
        if tag:
            node["cajcd_number"] = fold(tag).strip("() ")
            contract.set_children(node, [nodes.Text(_TAG.sub("", latex).strip())])


def number_equations(document: nodes.document) -> dict[tuple[str, str], nodes.Element]:
    """A labelled equation with no `\\tag` takes the next number. Returns the numbered ones."""
    numbered: dict[tuple[str, str], nodes.Element] = {}
    last = 0
    for node in contract.find_all(document, nodes.math_block):
        number = node.get("cajcd_number") or (str(last + 1) if node.get("number") else "")
        node["number"] = None  # Sphinx's own, which counts the labelled ones alone
        if number:
            last = int(number) if number.isdecimal() else last
            node["cajcd_number"] = number
            contract.add_id(document, node, nodes.make_id(f"equation-{number}"))
            numbered.setdefault(("equation", number), node)
    return numbered
