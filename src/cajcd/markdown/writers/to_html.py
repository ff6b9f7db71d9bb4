"""Writes rich text as HTML."""

from html import escape

from cajcd.markdown.writers.nesting import nested
from cajcd.markup.limits import is_safe_url
from cajcd.maths.mathml import to_mathml
from cajcd.maths.tree import FormulaError
from cajcd.source.text import Mark, Text
from cajcd.source.width import unwrap


def to_html(text: Text) -> str:
    """Return inline HTML, with maths as MathML. A link to an unsafe address becomes plain text.

    >>> to_html(Text("CO2 <5\\n%", [Mark(2, 3, "sub")]))
    'CO<sub>2</sub> &lt;5 %'
    """
    parts = []
    in_maths = False
    for event in nested(unwrap(text)):
        if isinstance(event, str):
            parts.append(maths_html(event) if in_maths else escape(event))
        else:
            opens, mark = event
            in_maths = opens and mark.kind == "math"
            parts.append(_tags(mark)[not opens])
    return "".join(parts)


def maths_html(latex: str, *, display: bool = False) -> str:
    """Return a formula as MathML, or as LaTeX source if it is invalid."""
    try:
        return to_mathml(latex, display)
    except FormulaError:
        return f'<code class="math">{escape(latex)}</code>'


def _tags(mark: Mark) -> tuple[str, str]:
    if mark.kind == "link" and is_safe_url(mark.data):
        return f'<a href="{escape(mark.data)}">', "</a>"
    if mark.kind in ("link", "math", "role"):
        return "", ""
    return f"<{mark.kind}>", f"</{mark.kind}>"
