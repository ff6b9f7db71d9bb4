"""The functions of the public API that take paths and strings."""

from os import PathLike, fspath
from pathlib import Path
from typing import get_args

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
from cajcd.source.text import Text
from cajcd.source.width import unwrap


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
    _choose("stage", stage, (*get_args(Stage), None))
    _choose("lang", lang, (*get_args(Language), None))
    options = Options(lang or user_language(), stage=stage)
    results = check_targets(find_targets([fspath(path)]), options)
    return [finding for result in results for finding in result.findings]


def parse_reference(text: str) -> Reference:
    """One typed entry, in any edition, without its number."""
    entry = parse_entry(unwrap(Text.at(text)).strip())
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
    _choose("edition", edition, get_args(EditionName))
    _choose("system", system, get_args(System))
    _choose("punctuation", punctuation, (*get_args(Punctuation), None))
    return formatter.format_reference(reference, ReferenceStyle(edition, system, punctuation)).plain


def _choose(name: str, value: object, choices: tuple[object, ...]) -> None:
    if value not in choices:
        raise ValueError(f"{name} can't be {value!r}: it is one of {choices}")
