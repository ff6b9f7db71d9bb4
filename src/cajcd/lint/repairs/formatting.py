"""`cajcd format`: rewrite a manuscript in the house style."""

from cajcd.journal.model import Journal
from cajcd.lint.repairs.apply import Outcome, Step, apply_until_stable
from cajcd.lint.repairs.entries import format_entries, format_entry_labels
from cajcd.lint.repairs.fields import format_labels, format_values
from cajcd.lint.repairs.mentions import format_citations, format_identifiers
from cajcd.source.files import Source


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
