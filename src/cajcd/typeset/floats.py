"""Where an article's figures and tables go, and how its last page is balanced.

Typst can neither keep a float where it is typed when it fits there, nor keep floats of different
widths in order, nor balance columns. So the article is laid out, the marks are read, and the plan
is corrected until it holds. Typst remembers its paragraphs, so each further pass is cheap.
"""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

Mark = dict[str, Any]

_FREE_PASSES = 8  # after so many, only order is mended
_GAP_ALLOWED = 2.5  # lines that a figure may leave empty at the foot of a column
_SLACK = (0.55, 1.55, 3, 5, 8, 13)  # lines to try beyond the half, in turn


class Plan(NamedTuple):
    """`modes` has, for a float, "here", "top", "bottom", "wide-bottom" or "flush".

    The last waits until all earlier floats are out, and may leave a gap.
    """

    modes: dict[str, str]
    spare: float = 0  # points left empty under the last page's columns
    pages: int = 0


class Layout(NamedTuple):
    """What `report` in layout.typ tells. Lengths are in points, from the top of the page."""

    marks: list[Mark]
    pages: int
    top: float
    bottom: float
    pitch: float
    clearance: float

    def all(self, what: str) -> list[Mark]:
        return [mark for mark in self.marks if mark["what"] == what]


def settle(lay_out: Callable[[Plan], Layout], *, balance: bool) -> tuple[Plan, Layout]:
    plan = Plan({})
    layout = lay_out(plan)
    tried: set[tuple[str, str]] = set()  # no float goes back to a mode, so this ends
    passes = 0
    while True:
        passes += 1
        changes = dict(_better_places(plan, layout, tried)) if passes <= _FREE_PASSES else {}
        changes = changes or dict(_for_order(plan, layout, tried))
        if not changes:
            break
        tried |= changes.items()
        plan = Plan(plan.modes | changes)
        layout = lay_out(plan)
    plan = plan._replace(pages=layout.pages)
    disorders = len([*_disorders(plan, layout)])
    for spare in _spares(plan, layout) if balance else ():
        trial = lay_out(plan._replace(spare=spare))
        if trial.pages == layout.pages and len([*_disorders(plan, trial)]) <= disorders:
            return plan._replace(spare=spare), trial
    return plan, layout


def _mode(plan: Plan, mark: Mark) -> str:
    default = "flow" if mark["what"] == "flowing" else "bottom" if mark["wide"] else "top"
    return plan.modes.get(str(mark["item"]), default)


def _is_wide(plan: Plan, mark: Mark) -> bool:
    return bool(mark.get("wide")) or _mode(plan, mark).startswith("wide")


def _better_places(
    plan: Plan, layout: Layout, tried: set[tuple[str, str]]
) -> Iterator[tuple[str, str]]:
    """A float stands where it is typed if it fits there, and else at the top of what follows."""
    anchors = {mark["item"]: mark for mark in layout.all("anchor")}
    for mark in layout.all("top"):
        item, mode, anchor = str(mark["item"]), _mode(plan, mark), anchors[mark["item"]]
        if mark["part"]:
            continue
        same_page = mark["page"] == anchor["page"]
        same_column = same_page and mark["column"] == anchor["column"]
        if _is_wide(plan, mark):
            wanted = ["top"] if mode == "bottom" and not same_page else []
        elif mode == "here":
            gap = _floor(plan, layout, anchor["page"]) - anchor["y"]
            wanted = ["top"] if not same_column and gap > _GAP_ALLOWED * layout.pitch else []
        else:
            wanted = ["here", "bottom"] if mode == "top" and same_column else []
        yield from [(item, new) for new in wanted if (item, new) not in tried][:1]


def _disorders(plan: Plan, layout: Layout) -> Iterator[tuple[Mark, Mark]]:
    """Neighbours of a kind, of which the second is read first."""

    def reading_order(mark: Mark) -> tuple[int, int, int, float]:
        if not _is_wide(plan, mark):
            return mark["page"], 1, mark["column"], mark["y"]
        return mark["page"], 0 if _mode(plan, mark) == "top" else 2, 0, mark["y"]

    marks = sorted(
        layout.all("top") + layout.all("flowing"), key=lambda m: (m["item"], m.get("part", 0))
    )
    for kind in ("figure", "table"):
        for first, second in pairwise(mark for mark in marks if mark["kind"] == kind):
            if reading_order(second) < reading_order(first):
                yield first, second


def _for_order(
    plan: Plan, layout: Layout, tried: set[tuple[str, str]]
) -> Iterator[tuple[str, str]]:
    """A remedy for the first disorder that has one. A float under the columns is read last."""
    for first, second in _disorders(plan, layout):
        remedies = []
        same_page = first["page"] == second["page"]
        if _mode(plan, first) == "bottom" and first["wide"] and same_page and first["page"] > 1:
            remedies.append((str(first["item"]), "top"))
        item = str(second["item"])
        if second["what"] == "flowing":
            remedies.append((item, "flush"))
        elif not _is_wide(plan, second) and not (same_page and _is_wide(plan, first)):
            remedies += [(item, "top"), (item, "bottom")]
        remedies += [(item, "wide-bottom"), (str(first["item"]), "wide-bottom"), (item, "flush")]
        for remedy in remedies:
            if remedy not in tried:
                yield remedy
                return


def _floor(plan: Plan, layout: Layout, page: int) -> float:
    """Where a page's columns end."""
    under = [m for m in layout.all("top") if _is_wide(plan, m) and _mode(plan, m) != "top"]
    edges = (m["y"] - layout.clearance for m in under + layout.all("foot") if m["page"] == page)
    return min(edges, default=layout.bottom)


def _spares(plan: Plan, layout: Layout) -> Iterator[float]:
    """Heights to leave empty on the last page: first the one that would make the columns equal."""
    modes = {m["item"]: (_is_wide(plan, m), _mode(plan, m)) for m in layout.all("top")}
    last = [mark for mark in layout.marks if mark["page"] == layout.pages]
    bottoms = [(mark, *modes[mark["item"]]) for mark in last if mark["what"] == "bottom"]
    ends = [m for m in last if m["what"] == "end"] + [m for m, wide, _ in bottoms if not wide]
    if not ends:
        return
    above = [m["y"] + layout.clearance for m, wide, mode in bottoms if wide and mode == "top"]
    above += [m["y"] + 1.2 * layout.pitch for m in last if m["what"] == "head"]
    ceiling, floor = max(above, default=layout.top), _floor(plan, layout, layout.pages)
    column, y = max((mark["column"], mark["y"]) for mark in ends)
    half = ((floor if column else ceiling) + y) / 2
    for slack in _SLACK:
        if (spare := floor - half - slack * layout.pitch) > layout.pitch / 2:
            yield round(spare, 1)
