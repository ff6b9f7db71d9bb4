"""A partly parsed reference, with a record of which characters each field consumed."""

import re
from typing import Any

from cajcd.references.model import EntryLanguage, Reference
from cajcd.references.parsing.name_lists import read_names
from cajcd.references.punctuation import native_width
from cajcd.references.values import read_date, tidy_edition, tidy_numbering, tidy_pages
from cajcd.source.text import Text
from cajcd.source.width import fold, fold_dashes

SEPARATORS = " .,;:"
_PUNCTUATION = SEPARATORS + "()[]<>/、」"
_RICH_FIELDS = ("title", "container")


class ParseError(Exception):
    """Parsing failed at the offset `at`."""

    def __init__(self, at: int) -> None:
        super().__init__(at)
        self.at = at


def subject_of(text: Text) -> str:
    """Return the string that patterns match: half width, maths and code masked, same offsets."""
    subject = fold_dashes(text.masked("math", "code"))
    for typed, plain in ("~-", "〜-", "。.", "【[", "】]", "〔[", "〕]"):
        subject = subject.replace(typed, plain)
    return subject.replace("[\u041c]", "[M]").replace("[\u0421]", "[C]")  # from a Russian keyboard


class ReferenceDraft:
    """The fields parsed so far from `subject[start:end]`."""

    def __init__(self, text: Text, subject: str, start: int, end: int) -> None:
        self.text = text
        self.subject = subject
        self.start = start
        self.end = end
        self.language: EntryLanguage = "zh"
        self.fields: dict[str, Any] = {}
        self.places: dict[str, tuple[int, int]] = {}
        self._consumed: list[tuple[int, int]] = []

    def trim(self, start: int, end: int, characters: str = SEPARATORS) -> tuple[int, int]:
        rest = self.subject[start:end].lstrip(characters)
        if start < end:
            start = end - len(rest)
        return start, start + len(rest.rstrip(characters))

    def put(self, field: str, value: object, start: int, end: int) -> None:
        """Store a value. A field may be given twice only with the same value."""
        if self.fields.setdefault(field, value) != value:
            raise ParseError(start)
        self.places[field] = (start, end)
        self._consumed.append((start, end))

    def skip(self, start: int, end: int) -> None:
        """Mark a keyword of the grammar, such as "In:" or "DOI:", as consumed."""
        if start < end:
            self._consumed.append((start, end))

    def take(self, field: str, start: int, end: int) -> None:
        """Convert these characters, if any, to the field's type, and store the value."""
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
            # An author-year entry has its year after the names, and may have the full date later.
            if field == "issued" and self.fields.pop(field, value).year != value.year:
                raise ParseError(start)
        elif field in ("authors", "host_authors", "translators"):
            if (value := read_names(fold(typed), self.language)) is None:
                raise ParseError(start)
        elif field == "pages":
            value = tidy_pages(self.subject[start:end])
        elif field == "continued":
            value = tidy_numbering(tidy_pages(fold(typed)))
        elif field == "edition":
            value = tidy_edition(fold(typed))
        elif field in ("place", "publisher", "genre"):
            value = native_width(typed, self.language)
        else:
            value = fold(typed)
        self.put(field, value, start, end)

    def take_groups(self, match: re.Match[str]) -> None:
        """Store each named group in the field of that name. Skip groups that begin with _."""
        for name in match.re.groupindex:
            if name[0] == "_":
                self.skip(*match.span(name))
            else:
                self.take(name, *match.span(name))

    def finish(self) -> Reference:
        """Return the reference. Raises `ParseError` if more than punctuation is left over."""
        done = self.start
        for start, end in [*sorted(self._consumed), (self.end, self.end)]:
            if done < start and (left := self.subject[done:start].lstrip(_PUNCTUATION)):
                raise ParseError(start - len(left))
            if end > done:
                done = end
        for mark in self.text.marks:
            if self.start <= mark.start < self.end and not self._preserves(*mark):
                raise ParseError(mark.start)
        return Reference(language=self.language, **self.fields)

    def _preserves(self, start: int, end: int, kind: str, target: str) -> bool:
        """Whether a mark is preserved, or is safe to drop. Only titles can hold markup."""
        places = [self.places[field] for field in _RICH_FIELDS if field in self.places]
        if any(first <= start and end <= last for first, last in places):
            return True
        if kind == "link":
            shown = self.text.plain[start:end].rstrip(".")
            return target.rstrip(".").endswith(shown) or target == self.fields.get("url")
        return kind != "math"
