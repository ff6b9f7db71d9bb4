"""Text that the typesetter generates: list markers, footnote marks and standard titles."""

from docutils import nodes
from docutils.languages import en, zh_cn

from cajcd.source.language import Language

_CIRCLED = "".join(
    map(chr, [*range(0x2460, 0x2474), *range(0x3251, 0x3260), *range(0x32B1, 0x32C0)])
)


def list_markers(node: nodes.Element, depth: int) -> list[str]:
    if isinstance(node, nodes.bullet_list):
        return ["•" if depth % 2 else "–"] * len(node)
    start, kind = node.get("start", 1), node.get("enumtype", "arabic")
    ordinals = (_ordinal(n, kind) for n in range(start, start + len(node)))
    return [f"{node.get('prefix', '')}{ordinal}{node.get('suffix', '.')}" for ordinal in ordinals]


def _ordinal(number: int, kind: str) -> str:
    printed = str(number)
    if kind.endswith("alpha") and 1 <= number <= 26:
        printed = chr(ord("A") + number - 1)
    elif kind.endswith("roman") and 1 <= number < 4000:
        printed = _roman(number)
    return printed.lower() if kind.startswith("lower") else printed


def _roman(number: int) -> str:
    """
    >>> _roman(4), _roman(1987)
    ('IV', 'MCMLXXXVII')
    """
    digits = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
    places = zip(f"{number:04}", ("M??", "CDM", "XLC", "IVX"), strict=True)
    return "".join(digits[int(d)].translate(str.maketrans("IVX", signs)) for d, signs in places)


def footnote_mark(label: str) -> str:
    """Return a circled number, so that a footnote mark doesn't look like a citation or a power.

    >>> footnote_mark("2"), footnote_mark("51"), footnote_mark("*")
    ('②', '51)', '*')
    """
    if not (label.isascii() and label.isdigit() and len(label) < 9):
        return label
    return _CIRCLED[int(label) - 1] if 1 <= int(label) <= len(_CIRCLED) else f"{label})"


def continued(number: str, language: Language) -> str:
    """Return the heading for the continuation of a table (续表)."""
    return f"续表{number}" if language == "zh" else " ".join(f"Table {number} (continued)".split())


def admonition_title(kind: str, language: Language) -> str:
    labels: dict[str, str] = (zh_cn if language == "zh" else en).labels
    return labels.get(kind, "")
