"""Rules, the problems that they notice, and findings: problems placed in a file and worded."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from cajcd.source.language import Say
from cajcd.source.text import Span

Severity = Literal["error", "warning"]

# Every rule whose module has been imported. `rules.catalog` imports them all.
RULES: dict[str, "Rule"] = {}


class Edit(NamedTuple):
    """Replace a span of the source with other source text."""

    span: Span
    replacement: str


class Rule:
    """One thing that can be wrong. All that is said about it stands in its definition.

    `message` is a template that says what was found, what is wrong and what to write.
    `bad` and `good` are Markdown manuscripts, of which only the first breaks the rule. One that
    needs other files has a line `=== NAME ===` before each file. `seen_by` is "build" for what
    only a build can show, and "other" for what only another command, a Word file or a file too
    long for an example can.
    """

    __slots__ = ("bad", "clause", "good", "message", "name", "seen_by", "severity", "summary")

    def __init__(
        self,
        name: str,
        severity: Severity,
        clause: str,
        *,
        summary: Say,
        message: Say,
        bad: str,
        good: str,
        seen_by: Literal["check", "build", "other"] = "check",
    ) -> None:
        self.name = name
        self.severity = severity
        self.clause = clause
        self.summary = summary
        self.message = message
        self.bad = bad
        self.good = good
        self.seen_by = seen_by
        if RULES.setdefault(name, self).summary != summary:
            raise ValueError(f"two rules are named {name}")

    def at(self, span: Span, /, *, fix: str | Iterable[Edit] = (), **values: object) -> "Problem":
        """A breach of the rule. `fix` replaces the span, or lists edits: one right answer only."""
        edits = (Edit(span, fix),) if isinstance(fix, str) else tuple(fix)
        return Problem(
            self.name, self.severity, self.clause, self.message.format(**values), span, edits
        )


class Problem(NamedTuple):
    """A breach of a rule, before the file, the language and the journal's settings are known."""

    rule: str
    severity: Severity
    clause: str
    message: Say
    span: Span
    repair: tuple[Edit, ...] = ()


@dataclass(frozen=True, slots=True)
class Finding:
    """A problem as users see it. Columns count characters from 1, and the end is exclusive."""

    path: str
    line: int
    column: int
    end_line: int
    end_column: int
    rule: str
    severity: Severity
    message: str
    clause: str
    repair: tuple[Edit, ...] = ()

    def as_json(self) -> dict[str, object]:
        names = ("path", "line", "column", "end_line", "end_column", "rule", "severity")
        values = {name: getattr(self, name) for name in (*names, "message", "clause")}
        return values | {"fixable": bool(self.repair)}
