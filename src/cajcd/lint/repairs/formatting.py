"""`cajcd format`: rewrites a manuscript in the house style.

A citation gets no superscript, because the build prints it as one whatever the source has.
Citations and identifiers in a title, an abstract or a note are part of that value, and stay.
"""

from collections.abc import Iterator

from cajcd.journal.model import Journal
from cajcd.lint.repairs.apply import Outcome, Step, apply_until_stable
from cajcd.lint.repairs.changes import Proposal
from cajcd.lint.repairs.draft import Region, RepairDraft
from cajcd.lint.repairs.entries import format_entries, format_entry_labels
from cajcd.lint.repairs.fields import format_labels, format_values
from cajcd.lint.repairs.markup import replace_text
from cajcd.references.citations.model import Citation
from cajcd.references.citations.numbers import collapse, format_runs
from cajcd.references.citations.resolution import numbers_of
from cajcd.source.files import Source
from cajcd.source.text import Text


def format_source(source: Source, journal: Journal, allow_loss: bool = False) -> Outcome:
    steps: list[Step] = [
        lambda draft: (
            *format_values(draft),
            *format_identifiers(draft),
            *format_citations(draft),
            *format_entries(draft, allow_loss),
        ),
        # These edits touch the ends of the values and entries, so they need a separate step.
        lambda draft: (*format_labels(draft), *format_entry_labels(draft)),
    ]
    return apply_until_stable(source, journal, steps)


def format_identifiers(draft: RepairDraft) -> Iterator[Proposal]:
    spaced = draft.journal.settings.style.patents == "spaced"
    for found in draft.article.identifiers:
        region = draft.region(found.typed.span)
        if not (found.value and region and draft.is_body(region.block)):
            continue
        # No-break spaces look like spaces in an editor, and the build adds them anyway.
        new = found.printed(spaced=spaced).plain.replace("\xa0", " ")
        if new != found.typed.plain.replace("\xa0", " ").replace("\n", " "):
            yield from replace_text(draft, region, Text(new))


def format_citations(draft: RepairDraft) -> Iterator[Proposal]:
    for citation in draft.bibliography.citations:
        where = draft.region(citation.span)
        if not (citation.sure and citation.runs and where and draft.is_body(where.block)):
            continue
        if draft.bibliography.targets(citation) and not citation.formula:
            region = Region(where.block, citation.start, citation.end)
            yield from _citation(draft, region, citation)


def _citation(draft: RepairDraft, region: Region, citation: Citation) -> Iterator[Proposal]:
    shortest = draft.bibliography.style.shortest_range
    # A page number belongs to the last typed number, so such a citation is not reordered.
    runs = citation.runs if citation.page else collapse(numbers_of(citation.runs), shortest)
    kinds = {mark.kind for mark in draft.marks(region)}
    new = Text(format_runs(runs) if "role" in kinds else f"[{format_runs(runs)}]{citation.page}")
    is_superscript = citation.form == "raised" and bool(kinds & {"sup", "math"})
    if "math" not in kinds and draft.plain(region) == new.plain:
        return
    # Without a superscript, the page number would merge with the sentence.
    if is_superscript or not citation.page:
        yield from replace_text(draft, region, new.marked("sup") if is_superscript else new)
