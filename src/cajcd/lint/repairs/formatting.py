"""`cajcd format`: a manuscript in the house form."""

from functools import partial

from cajcd.journal.model import Journal
from cajcd.lint.repairs.entries import house_entries, house_numbers
from cajcd.lint.repairs.fields import house_labels, house_values
from cajcd.lint.repairs.mentions import house_citations, house_identifiers
from cajcd.lint.repairs.settling import Outcome, Step, settle
from cajcd.source.files import Source


def format_source(source: Source, journal: Journal, allow_loss: bool = False) -> Outcome:
    steps: list[Step] = [
        house_values,
        house_labels,
        lambda draft: (*house_identifiers(draft), *house_citations(draft)),
        partial(house_entries, allow_loss=allow_loss),
        house_numbers,
    ]
    return settle(source, journal, steps)
