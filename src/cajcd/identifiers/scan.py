"""Finding the identifiers in a text: those in roles, and those with a known prefix.

>>> [(found.kind, str(found.value)) for found in scan(Text("见专利ZL202410999901.X和ZL50装载机"))]
[('patent', 'ZL202410999901.X')]
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from cajcd.identifiers.base import KINDS, NO_BREAK_SPACE, Identifier
from cajcd.identifiers.kinds import PLACEHOLDER_RULES, read
from cajcd.identifiers.prefixes import HINT, NEXT_PATENT, PREFIX_PATTERNS, SKIPPED, URL
from cajcd.source.findings import Problem
from cajcd.source.text import Text
from cajcd.source.width import fold_dashes

# Labels that are not part of the canonical form. They are printed only if they were typed.
_LABELS = {
    "issn": f"ISSN{NO_BREAK_SPACE}",
    "isbn": f"ISBN{NO_BREAK_SPACE}",
    "doi": "DOI:",
    "cstr": "CSTR:",
    "orcid": "ORCID:",
}
_SUPERSCRIPT_MASK = "、"  # replaces a superscript character, because it ends any identifier
_MAX_NOTE_LENGTH = 8  # a short superscript is a note number; a longer one may hold an identifier


class Occurrence(NamedTuple):
    """An identifier at `plain[start:end]` of a text. `label` is a prefix typed inside a role."""

    start: int
    end: int
    kind: str
    value: Identifier | None
    problems: tuple[Problem, ...]
    role: bool
    label: str
    typed: Text

    def printed(self, *, spaced: bool = False) -> Text:
        """Return the house form, or the typed text if the identifier is invalid."""
        return self.label + self.value.printed(spaced=spaced) if self.value else self.typed

    def breaks(self, *, spaced: bool = False) -> tuple[int, ...]:
        """Return the only offsets in `printed` at which a line may break."""
        if self.value is None:
            return ()
        offsets = self.value.breaks(self.value.printed(spaced=spaced).plain)
        return tuple(len(self.label) + offset for offset in offsets)


def scan(text: Text) -> list[Occurrence]:
    """Find and validate every identifier, in order. Code, maths and URLs are skipped."""
    is_hinted = HINT.search(text.plain)
    if not (is_hinted or text.marks):
        return []
    located = [
        (m.start, m.end, m.data, True) for m in text.marks if m.kind == "role" and m.data in KINDS
    ]
    if is_hinted:
        located += _find_prefixed(text)
    if not located:
        return []
    bare = text.unmarked()
    found = (_occurrence(bare, *item) for item in sorted(located))
    return [one for one in found if one.role or not _is_placeholder(one)]


def _is_placeholder(found: Occurrence) -> bool:
    """Whether it only illustrates a format, as `DOI:10.5555/xxxx` does in prose."""
    return any(problem.rule in PLACEHOLDER_RULES for problem in found.problems)


def _occurrence(text: Text, start: int, end: int, kind: str, role: bool) -> Occurrence:
    typed = text[start:end]
    value, problems = read(kind, typed)
    if kind == "crn":
        from cajcd.identifiers.crn import check_citable

        problems += check_citable(value, typed)
    labelled = re.match(rf"{kind}(?!\.)", fold_dashes(typed.plain[:20]).strip().lower())
    label = _LABELS.get(kind, "") if labelled else ""
    return Occurrence(start, end, kind, value, problems, role, label, typed)


def _find_prefixed(text: Text) -> Iterator[tuple[int, int, str, bool]]:
    """Find identifiers by prefix. If two overlap, prefer the earlier, then the first listed."""
    subject = _subject(text)
    capitals = subject.upper()
    found: list[tuple[int, int, int, str | None]] = []
    for rank, (kind, words, pattern, trim) in enumerate(PREFIX_PATTERNS):
        if not any(word in capitals for word in words):
            continue
        for match in re.finditer(pattern, subject):
            start, end = match.start("it"), trim(match) if trim else match.end("it")
            if end is None:
                continue
            found.append((start, rank, end, kind))
            if kind == "patent" and start > match.start():
                while more := re.compile(NEXT_PATENT).match(subject, end):
                    start, end = more.span("it")
                    found.append((start, rank, end, kind))
    done = 0
    for start, _, end, kind in sorted(found):
        if start >= done:
            done = end
            if kind:
                yield start, end, kind, False


def _subject(text: Text) -> str:
    """Return the folded text with the parts to skip masked. Offsets are preserved."""
    notes = [m for m in text.marks if m.kind == "sup" and m.end - m.start <= _MAX_NOTE_LENGTH]
    plain = Text(text.plain, notes).masked("sup").replace(SKIPPED, _SUPERSCRIPT_MASK)
    plain = Text(plain, text.marks).masked("code", "math", "role")
    if "/" in plain or "www." in plain:
        plain = re.sub(URL, lambda match: SKIPPED * len(match[0]), plain)
    return fold_dashes(plain)
