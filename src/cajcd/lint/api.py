"""The functions of the public API that take paths and strings."""

from os import PathLike, fspath
from pathlib import Path

from cajcd.journal.loading import find_journal
from cajcd.lint.loading import load
from cajcd.lint.reading import read_in
from cajcd.lint.runner import Options, check_targets
from cajcd.lint.targets import find_targets, unsaved_target
from cajcd.manuscript.model import Article, Stage
from cajcd.references import formatter
from cajcd.references.model import Reference
from cajcd.references.parsing.parser import parse_entry
from cajcd.references.style import EditionName, Punctuation, ReferenceStyle, System
from cajcd.source.findings import Finding
from cajcd.source.language import CajcdError, Language, user_language
from cajcd.source.suggest import check_choice
from cajcd.source.text import Text


class InvalidReference(CajcdError, ValueError):
    """A reference can't be parsed completely."""


def read(path: str | PathLike[str]) -> Article:
    """Read a manuscript's metadata, using its journal's settings."""
    journal = find_journal(Path(path))
    source, _ = load(fspath(path))
    return read_in(source, journal)


def check(
    path: str | PathLike[str],
    *,
    stage: Stage | None = None,
    lang: Language | None = None,
    text: str | None = None,
) -> list[Finding]:
    """Return the findings for a file or a folder, or for `text` as if it were saved at `path`."""
    check_choice("stage", stage, Stage | None)
    check_choice("lang", lang, Language | None)
    if text is None:
        targets = find_targets([fspath(path)])
    else:
        targets = unsaved_target(str(Path(path)), text.encode("utf-8", "replace"))
    results = check_targets(targets, Options(lang or user_language(), stage=stage))
    return [finding for result in results for finding in result.findings]


def parse_reference(text: str) -> Reference:
    """Parse one typed entry, in any edition, without its number."""
    entry = parse_entry(Text.at(text))
    if entry.reference is None:
        raise InvalidReference(entry.problems[0].message)
    return entry.reference


def format_reference(
    reference: Reference,
    edition: EditionName = "2025",
    *,
    system: System = "numeric",
    punctuation: Punctuation | None = None,
) -> str:
    """Format an entry as plain text, without a number."""
    check_choice("edition", edition, EditionName)
    check_choice("system", system, System)
    check_choice("punctuation", punctuation, Punctuation | None)
    return formatter.format_reference(reference, ReferenceStyle(edition, system, punctuation)).plain
