"""`cajcd format`: a manuscript in the house form."""

from cajcd.journal.model import Journal
from cajcd.lint.repairs.entries import house_entries, house_numbers
from cajcd.lint.repairs.fields import house_labels, house_values
from cajcd.lint.repairs.mentions import house_citations, house_identifiers
from cajcd.lint.repairs.settling import Outcome, Step, settle
from cajcd.source.files import Source


def format_source(source: Source, journal: Journal, allow_loss: bool = False) -> Outcome:
    steps: list[Step] = [
        lambda draft: (
            *house_values(draft),
            *house_identifiers(draft),
            *house_citations(draft),
            *house_entries(draft, allow_loss),
        ),
        # These touch the ends of the values and entries, so they come in a step of their own.
        lambda draft: (*house_labels(draft), *house_numbers(draft)),
    ]
    return settle(source, journal, steps)
