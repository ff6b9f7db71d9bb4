"""The body's citations and identifiers in the house form.

Only their characters are respelt: the build raises a citation whether or not the source does.
Those in a title, an abstract or a note are part of that value, and stay as they are.
"""

from collections.abc import Iterator

from cajcd.lint.repairs.changes import Proposal
from cajcd.lint.repairs.draft import Draft, Stretch
from cajcd.lint.repairs.markup import rewritten
from cajcd.references.citations.model import Citation
from cajcd.references.citations.numbers import collapse, spell
from cajcd.references.citations.resolution import numbers_of
from cajcd.source.text import Text


def house_identifiers(draft: Draft) -> Iterator[Proposal]:
    spaced = draft.journal.settings.style.patents == "spaced"
    for found in draft.article.identifiers:
        stretch = draft.stretch(found.typed.span)
        if not (found.value and stretch and draft.is_body(stretch.block)):
            continue
        # No-break spaces can't be told from spaces in an editor, and the build puts them in.
        new = found.printed(spaced=spaced).plain.replace("\xa0", " ")
        if new != found.typed.plain.replace("\xa0", " ").replace("\n", " "):
            yield from rewritten(draft, stretch, Text(new))


def house_citations(draft: Draft) -> Iterator[Proposal]:
    for citation in draft.bibliography.citations:
        place = draft.stretch(citation.span)
        if not (citation.sure and citation.runs and place and draft.is_body(place.block)):
            continue
        if draft.bibliography.targets(citation) and not citation.formula:
            yield from _citation(
                draft, Stretch(place.block, citation.start, citation.end), citation
            )


def _citation(draft: Draft, stretch: Stretch, citation: Citation) -> Iterator[Proposal]:
    shortest = draft.bibliography.style.shortest_range
    # A page belongs to the last number as typed.
    runs = citation.runs if citation.page else collapse(numbers_of(citation.runs), shortest)
    kinds = {mark.kind for mark in draft.marks(stretch)}
    new = Text(spell(runs) if "role" in kinds else f"[{spell(runs)}]{citation.page}")
    is_raised = citation.form == "raised" and bool(kinds & {"sup", "math"})
    if "math" not in kinds and draft.plain(stretch) == new.plain:
        return
    # On the baseline, a bare page would run into the sentence.
    if is_raised or not citation.page:
        yield from rewritten(draft, stretch, new.marked("sup") if is_raised else new)
