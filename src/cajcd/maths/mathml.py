"""Formulas as MathML, for the web and for deposit XML."""

from html import escape

from cajcd.maths.parser import parse
from cajcd.maths.tree import Node, operator, space

NAMESPACE = "http://www.w3.org/1998/Math/MathML"


def to_mathml(latex: str, display: bool = False, *, prefix: str = "") -> str:
    """A `math` element, well-formed as XML and as HTML. Raises `FormulaError`.

    JATS wants the `prefix` "mml". A `\\tag` is left out: `equation_tag` gives it.

    >>> to_mathml("a<b").partition(">")[2]
    '<mrow><mi>a</mi><mo>&lt;</mo><mi>b</mi></mrow></math>'
    """
    attributes = (
        (f"xmlns:{prefix}" if prefix else "xmlns", NAMESPACE),
        ("display", "block" if display else "inline"),
        ("alttext", " ".join(latex.split())),
    )
    return _written(Node("math", "", (parse(latex).root,), attributes), prefix and f"{prefix}:")


def equation_tag(latex: str) -> str | None:
    """The label that `\\tag` gives an equation, as it is printed. Raises `FormulaError`.

    >>> equation_tag(r"E = mc^2 \\tag{2}"), equation_tag("x")
    ('(2)', None)
    """
    return parse(latex).tag


def _written(node: Node, prefix: str) -> str:
    attributes = "".join(f' {name}="{escape(value)}"' for name, value in node.attributes)
    children = _spaced(node.children) if node.tag == "mrow" else node.children
    inner = escape(node.text, quote=False) + "".join(_written(c, prefix) for c in children)
    return f"<{prefix}{node.tag}{attributes}>{inner}</{prefix}{node.tag}>"


def _spaced(row: tuple[Node, ...]) -> tuple[Node, ...]:
    """With TeX's thin spaces around a function's name, which browsers don't add."""
    spaced: list[Node] = []
    for before, node in zip((None, *row), row, strict=False):
        if before and before.kind == "function":
            spaced.append(operator("\u2061"))
            if node.kind in ("normal", "function"):
                spaced.append(space(0.167))
        elif before and node.kind == "function" and before.kind in ("normal", "closing"):
            spaced.append(space(0.167))
        spaced.append(node)
    return tuple(spaced)
