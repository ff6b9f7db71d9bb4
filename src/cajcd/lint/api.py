"""The functions of the public API that take paths and strings."""

from os import PathLike, fspath
from pathlib import Path

from cajcd.journal.loading import find_journal
from cajcd.lint.loading import load
from cajcd.lint.reading import read_in
from cajcd.lint.runner import Options, check_targets
from cajcd.lint.targets import find_targets
from cajcd.manuscript.article import Article, Stage
from cajcd.references import formatter
from cajcd.references.model import Reference
from cajcd.references.parser import parse_entry
from cajcd.references.style import EditionName, Punctuation, ReferenceStyle, System
from cajcd.source.findings import Finding
from cajcd.source.language import CajcdError, Language, user_language
from cajcd.source.suggest import check_choice
from cajcd.source.text import Text


class InvalidReference(CajcdError, ValueError):
    """A reference can't be accounted for in full."""


def read(path: str | PathLike[str]) -> Article:
    """What a manuscript says of itself, read with its journal's settings."""
    journal = find_journal(Path(path))
    source, _ = load(fspath(path))
    return read_in(source, journal)


def check(
    path: str | PathLike[str], *, stage: Stage | None = None, lang: Language | None = None
) -> list[Finding]:
    """The findings that `cajcd check` gives for a file or a folder."""
    check_choice("stage", stage, Stage | None)
    check_choice("lang", lang, Language | None)
    options = Options(lang or user_language(), stage=stage)
    results = check_targets(find_targets([fspath(path)]), options)
    return [finding for result in results for finding in result.findings]


def parse_reference(text: str) -> Reference:
    """One typed entry, in any edition, without its number."""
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
    """An entry as plain text, without a number."""
    check_choice("edition", edition, EditionName)
    check_choice("system", system, System)
    check_choice("punctuation", punctuation, Punctuation | None)
    return formatter.format_reference(reference, ReferenceStyle(edition, system, punctuation)).plain
