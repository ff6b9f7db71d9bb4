"""A reference in the course of being read, and the account of which characters went where."""

import re
from typing import Any

from cajcd.references.model import EntryLanguage, Reference
from cajcd.references.name_lists import read_names
from cajcd.references.punctuation import native_width
from cajcd.references.values import read_date, tidy_edition, tidy_pages
from cajcd.source.text import Text
from cajcd.source.width import fold, fold_dashes

SEPARATORS = " .,;:"
_PUNCTUATION = SEPARATORS + "()[]<>/、」"
_RICH_FIELDS = ("title", "container")


class StoppedError(Exception):
    """The grammar has no place for what stands here."""

    def __init__(self, at: int) -> None:
        super().__init__(at)
        self.at = at


def subject_of(text: Text) -> str:
    """What the patterns read: as long as the text, in half width, with maths and code hidden."""
    subject = fold_dashes(text.masked("math", "code") if text.marks else text.plain)
    if subject.isascii():
        return subject.replace("~", "-")
    for typed, plain in ("~-", "〜-", "。.", "【[", "】]", "〔[", "〕]"):
        if typed in subject:
            subject = subject.replace(typed, plain)
    if "[\u041c]" in subject or "[\u0421]" in subject:  # typed on a Russian keyboard
        subject = subject.replace("[\u041c]", "[M]").replace("[\u0421]", "[C]")
    return subject


class Draft:
    """The fields of `subject[start:end]` that have been read so far."""

    def __init__(self, text: Text, subject: str, start: int, end: int) -> None:
        self.text = text
        self.subject = subject
        self.start = start
        self.end = end
        self.language: EntryLanguage = "zh"
        self.fields: dict[str, Any] = {}
        self.places: dict[str, tuple[int, int]] = {}
        self._spent: list[tuple[int, int]] = []

    def trim(self, start: int, end: int, characters: str = SEPARATORS) -> tuple[int, int]:
        kept = self.subject[start:end].lstrip(characters)
        if start < end:
            start = end - len(kept)
        return start, start + len(kept.rstrip(characters))

    def typed(self, start: int, end: int) -> str:
        return fold(self.text.plain[start:end])

    def put(self, field: str, value: object, start: int, end: int) -> None:
        """Keep a value. A field may be given twice only if both say the same."""
        if self.fields.setdefault(field, value) != value:
            raise StoppedError(start)
        self.places[field] = (start, end)
        self._spent.append((start, end))

    def skip(self, start: int, end: int) -> None:
        """Account for a word of the grammar itself, such as "In:" or "DOI:"."""
        if start < end:
            self._spent.append((start, end))

    def take(self, field: str, start: int, end: int) -> None:
        """Keep these characters, if there are any, in the way that suits the field."""
        if start >= end:
            return
        typed = self.text.plain[start:end]
        value: object
        if field in ("volume", "issue"):
            value = self.subject[start:end].strip()
        elif field in _RICH_FIELDS:
            rich = self.text[start:end] if self.text.marks else Text(typed)
            value = native_width(rich, self.language)
        elif field in ("issued", "updated", "accessed"):
            value = read_date(self.subject[start:end])
            if "issued" in self.fields and field == "issued":
                self._drop_bare_year(value.year, start)
        elif field in ("authors", "host_authors", "translators"):
            if (value := read_names(fold(typed), self.language)) is None:
                raise StoppedError(start)
        elif field == "pages":
            value = tidy_pages(self.subject[start:end])
        elif field == "edition":
            value = tidy_edition(fold(typed))
        elif field in ("place", "publisher", "genre"):
            value = native_width(typed, self.language)
        else:
            value = fold(typed)
        self.put(field, value, start, end)

    def _drop_bare_year(self, year: int, at: int) -> None:
        """An author-year entry has its year after the names, and may have the full date later."""
        if self.fields.pop("issued").year != year:
            raise StoppedError(at)

    def take_groups(self, match: re.Match[str]) -> None:
        """Keep each named group as the field of that name; one that begins with _ is syntax."""
        for name, index in match.re.groupindex.items():
            start, end = match.span(index)
            if start < end and name[0] == "_":
                self.skip(start, end)
            elif start < end:
                self.take(name, start, end)

    def finish(self) -> Reference:
        """The reference, provided that nothing but punctuation is left over."""
        done = self.start
        for start, end in [*sorted(self._spent), (self.end, self.end)]:
            if done < start and (left := self.subject[done:start].lstrip(_PUNCTUATION)):
                raise StoppedError(start - len(left))
            if end > done:
                done = end
        for mark in self.text.marks:
            if self.start <= mark.start < self.end and not self._keeps(*mark):
                raise StoppedError(mark.start)
        return Reference(language=self.language, **self.fields)

    def _keeps(self, start: int, end: int, kind: str, target: str) -> bool:
        """Whether the markup is kept, or means nothing: only titles have room for it."""
        places = [self.places[field] for field in _RICH_FIELDS if field in self.places]
        if any(first <= start and end <= last for first, last in places):
            return True
        if kind == "link":
            shown = self.text.plain[start:end].rstrip(".")
            return target.rstrip(".").endswith(shown) or target == self.fields.get("url")
        return kind != "math"
