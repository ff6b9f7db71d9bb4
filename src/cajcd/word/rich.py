"""Runs as one paragraph of rich text."""

import re
from collections import Counter

from cajcd.source.text import Mark, MarkKind, Text
from cajcd.source.width import has_han
from cajcd.word.fields import Run
from cajcd.word.model import PLACE, Insert, Paragraph
from cajcd.word.package import number

_RAISED = 6  # half points; some authors raise a citation by hand


def paragraph_of(runs: list[Run]) -> Paragraph:
    parts: list[str] = []
    inserts: list[Insert] = []
    stretches: dict[tuple[MarkKind, str], list[list[int]]] = {}
    at = size = 0
    for run in runs:
        if isinstance(run.content, str) and not number(run.look.get("position")):
            size = number(run.look.get("sz"))
        content = run.content if isinstance(run.content, str) else PLACE
        inserts += [run.content] if isinstance(run.content, Insert) else []
        for key in _marks(run, size):
            found = stretches.setdefault(key, [])
            if found and found[-1][1] == at:
                found[-1][1] += len(content)
            else:
                found.append([at, at + len(content)])
        parts.append(content)
        at += len(content)
    plain = "".join(parts)
    marks = [
        Mark(start + line.start(), start + line.end(), kind, data)
        for (kind, data), found in stretches.items()
        for start, end in found
        for line in re.finditer(r"\S(?:.*\S)?", plain[start:end])
    ]
    return _with_looks(Paragraph(Text(plain, marks).strip(), inserts), runs)


def _marks(run: Run, size: int) -> list[tuple[MarkKind, str]]:
    """`size` is that of the last text on the baseline."""
    if isinstance(run.content, Insert):
        return [("sup", "")] if run.content.kind == "endnote" and _is_raised(run) else []
    if run.kind == "math":
        return [("math", "")]
    wanted: dict[MarkKind, object] = {
        "link": run.kind == "link",
        "strong": run.look.get("b"),
        "em": run.look.get("i"),
        "sup": _is_raised(run),
        "sub": _is_lowered(run, size),
    }
    return [(kind, run.address * (kind == "link")) for kind, on in wanted.items() if on]


def _is_raised(run: Run) -> bool:
    if run.look.get("vertAlign", "baseline") != "baseline":
        return run.look["vertAlign"] == "superscript"
    if number(run.look.get("position")) < _RAISED or not isinstance(run.content, str):
        return False
    return len(run.content) <= 12 and not has_han(run.content)


def _is_lowered(run: Run, size: int) -> bool:
    """Lowered and smaller is how LibreOffice may write a subscript. Lowered alone only aligns."""
    if run.look.get("vertAlign", "baseline") != "baseline":
        return run.look["vertAlign"] == "subscript"
    return number(run.look.get("position")) < 0 < number(run.look.get("sz")) < size


def _with_looks(paragraph: Paragraph, runs: list[Run]) -> Paragraph:
    sizes: Counter[int] = Counter()
    fonts: Counter[str] = Counter()
    weights = []
    for content, look, kind, _ in runs:
        if isinstance(content, str) and kind != "math" and content.strip():
            sizes[number(look.get("sz"))] += len(content)
            fonts[look.get("eastAsia", "")] += len(content) * has_han(content)
            weights += [bool(look.get("b"))] if any(map(str.isalpha, content)) else []
    paragraph.size = max(sizes, key=sizes.__getitem__, default=0)
    paragraph.font = max(+fonts, key=fonts.__getitem__, default="")
    paragraph.bold = bool(weights) and all(weights)
    return paragraph
