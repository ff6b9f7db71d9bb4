"""Reading a file of references in any format into entries."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from cajcd.references.citations.list_checks import repeated_keys
from cajcd.references.citations.model import MAX_REFERENCES
from cajcd.references.formats.records import BROKEN, CslRecord, example
from cajcd.references.model import Entry, Reference
from cajcd.source.files import Source
from cajcd.source.findings import Problem, Rule
from cajcd.source.language import CajcdError, Message
from cajcd.source.text import Span, Text

UNUSABLE = Rule(
    "bibliography-content",
    "error",
    summary=("文献库中没有记录，或记录过多", "A bibliography has no records, or too many"),
    message=("{why}", "{why}"),
    bad=example("a.bib", "doe: Frost"),
    good=example("a.bib", "@book{doe, title = {Frost}}"),
)
_TOO_MANY = Message(
    "文献超过了每篇稿件 {limit} 条的上限。请只保留本文引用的文献。",
    "There are more than the {limit} references that a manuscript may have. Keep only the works "
    "that are cited.",
)
_NO_RECORDS = Message(
    "文件中没有 {format} 格式的记录。请检查文件及其格式。",
    "The file has no records in the format {format}. Check the file and its format.",
)
_BY_SUFFIX = {
    "bib": "bibtex",
    "json": "csl-json",
    "ris": "ris",
    "enw": "endnote",
    "net": "noteexpress",
}


class Imported(NamedTuple):
    """A file's entries. A broken record has no reference, and its problem is also in `problems`."""

    entries: tuple[Entry, ...] = ()
    problems: tuple[Problem, ...] = ()


FORMATS = ("text", "csl-json", "bibtex", "ris", "endnote", "noteexpress", "refworks")

_SIGNATURES = {
    "csl-json": r'\A\s*(?:\[\s*(?:\]\s*\Z|\{\s*["}\'])|\{\s*")',
    "bibtex": r"^[ \t]*@[ \t]*[A-Za-z]+\s{0,80}[{(]",
    "ris": r"^[ \t]*(?:TY|TI|T1|AU) {1,2}[-–] ",
    "endnote": r"^[ \t]*%(?:0 \w|T .*\n+[ \t]*%[A-Z] )",
    "noteexpress": r"^[ \t]*\{(?:Reference Type|Title)\} ?[:：]",
    "refworks": r"^[ \t]*RT (?:[A-Z][a-z]|[^\x00-\x7f])",
}


def detect_format(source: Source) -> str:
    """Return the format whose signature appears first, or "text" for a typed list.

    >>> [detect_format(Source(text)) for text in ("% mine\\n@book{a,", "[1] Doe J.", '[{"id": 1}]')]
    ['bibtex', 'text', 'csl-json']
    """
    text = source.text.replace("\u00a0", " ")
    found = [
        (match.start(), name)
        for name, sign in _SIGNATURES.items()
        if (match := re.search(sign, text, re.MULTILINE))
    ]
    return min(found)[1] if found else "text"


def too_many(span: Span, limit: int = MAX_REFERENCES) -> Problem:
    return UNUSABLE.at(span, why=_TOO_MANY.format(limit=limit))


def format_of(source: Source) -> str:
    """Detect the format by content, or else by suffix, so that errors refer to the right format."""
    found = detect_format(source)
    suffix = source.path.rpartition(".")[2].lower()
    return _BY_SUFFIX.get(suffix, found) if found == "text" else found


def read_references(
    source: Source,
    format: str | None = None,
    *,
    sentence_case: bool = True,
    limit: int | None = None,
) -> Imported:
    format = format or format_of(source)
    first_line = source.line_span(1)
    found = _entries(source.text, format, sentence_case, limit)
    entries = list(islice(found, limit and limit + 1))
    if limit and len(entries) > limit:
        return Imported((), (too_many(first_line, limit),))
    if not entries and source.text.strip("[] \t\n"):
        return Imported((), (UNUSABLE.at(first_line, why=_NO_RECORDS.format(format=format)),))
    problems = [
        problem for entry in entries for problem in entry.problems if problem.rule == BROKEN.name
    ]
    problems += repeated_keys(entries)
    return Imported(tuple(entries if format == "text" else _keyed(entries)), tuple(problems))


def _entries(text: str, format: str, sentence_case: bool, limit: int | None) -> Iterable[Entry]:
    """Parse a text, importing only the reader that its format needs."""
    if format == "text":
        from cajcd.references.parsing.lists import read_list

        return read_list(Text.at(text), limit)
    text = text.replace("\u00a0", " ")  # common in text copied from a web page
    if format == "bibtex":
        from cajcd.references.formats.bibtex import read_bibtex

        return map(_entry, read_bibtex(text, sentence_case))
    if format == "csl-json":
        from cajcd.references.formats.csl_json import read_csl_json

        return map(_entry, read_csl_json(text))
    from cajcd.references.formats.tagged import read_tagged

    return map(_entry, read_tagged(text, format))


def _entry(record: CslRecord) -> Entry:
    from cajcd.references.csl import from_csl

    entry = Entry(problems=record.problems, span=record.span, key=record.key)
    if record.item is None:
        return entry
    try:
        reference = from_csl(record.item)
    except CajcdError as error:
        return entry._replace(problems=(BROKEN.at(record.span, why=error.message),))
    if typed := record.translation:
        from cajcd.references.parsing.parser import parse_entry

        second = parse_entry(Text.standing_for(typed.plain, record.span, typed.marks))
        reference = reference._replace(parallel=second.reference)
        entry = entry._replace(problems=(*entry.problems, *second.problems))
    return entry._replace(reference=reference)


def _keyed(entries: list[Entry]) -> Iterator[Entry]:
    """Give each record without a key one made of its first author and year: `doe2020`."""
    taken = {entry.key for entry in entries}
    counts: dict[str, int] = {}
    for entry in entries:
        if entry.key or not entry.reference:
            yield entry
            continue
        key = stem = default_key(entry.reference)
        while key in taken:
            counts[stem] = counts.get(stem, 1) + 1
            key = f"{stem}-{counts[stem]}"
        taken.add(key)
        yield entry._replace(key=key)


def default_key(reference: Reference) -> str:
    name = reference.authors.listed[0] if reference.authors else None
    words = (name.family or name.literal) if name else reference.title.plain[:8]
    letters = re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", words)).lower()
    return f"{unicodedata.normalize('NFC', letters)[:20] or 'ref'}{reference.issued.year or ''}"
