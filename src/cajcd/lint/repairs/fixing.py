"""`cajcd check --fix`: the repairs that findings carry, and the spellings that are beyond doubt."""

from bisect import bisect_right
from collections.abc import Iterator
from functools import lru_cache, partial
from pathlib import PurePath

from cajcd.lint.engine import Checker
from cajcd.lint.repairs import meaning
from cajcd.lint.repairs.changes import ANYTHING, Change, LeftAlone, Proposal
from cajcd.lint.repairs.draft import Draft
from cajcd.lint.repairs.fields import CODED, begins_in, name_of, respelt_values
from cajcd.lint.repairs.settling import Outcome, Step, settle
from cajcd.manuscript.labelled import DATES
from cajcd.source.files import Source
from cajcd.source.findings import Finding, Problem
from cajcd.source.language import Say
from cajcd.source.text import Span

_RENUMBERING = ("citation-order", "reference-numbering")
# A spelling is no finding, but it goes with a rule: what switches that off leaves it alone.
_RULE_OF = dict.fromkeys(DATES, "date-malformed") | {"clc": "clc-separator"}
_TEXT_SUFFIXES = (".md", ".markdown", ".rst", ".txt", ".inc", ".csv")
_INCLUDES = Say(
    "包含进来的“{name}”中也可能有引用，因此没有重新编号。",
    "The included file “{name}” may hold citations too, so nothing was renumbered.",
)


def fix_source(source: Source, checker: Checker) -> Outcome:
    @lru_cache(maxsize=1)
    def repairable(draft: Draft) -> list[Finding]:
        """One file's findings. Those of a settings or bibliography file have no repair here."""
        found = checker.article_findings(draft.source, draft.article)
        return [finding for finding in found if finding.repair and finding.path == source.path]

    steps: list[Step] = [
        lambda draft: _repairs(draft, repairable(draft)),
        partial(_spellings, checker=checker),
        lambda draft: _renumbering(draft, repairable(draft)),
    ]
    return settle(source, checker.journal, steps)


def _repairs(draft: Draft, findings: list[Finding]) -> Iterator[Proposal]:
    """A repair may alter the value that it lies in, and nothing else."""
    entries = [entry.span for entry in draft.bibliography.entries]
    fields = sorted(draft.article.fields, key=lambda field: field.span)
    for finding in findings:
        if finding.rule in _RENUMBERING:
            continue
        span = finding.repair[0].span
        altered = [meaning.IDENTIFIERS, "kept", "notes"]
        rank = bisect_right(entries, span.start, key=lambda span: span.start) - 1
        at = bisect_right(fields, span.start, key=lambda field: field.span.start) - 1
        if rank >= 0 and span.start <= entries[rank].end:
            altered += (meaning.entry_key(rank), meaning.TARGETS)
        elif at >= 0 and span.start <= fields[at].span.end:
            altered += (fields[at].key, fields[at].key.replace("title", "subtitle"))
        else:
            altered.append(meaning.BODY)
        yield Change(span, finding.repair, dict.fromkeys(altered, ANYTHING))


def _spellings(draft: Draft, checker: Checker) -> Iterator[Proposal]:
    """Date forms, the separators of keywords and class numbers, and identifiers' width and case."""
    article = draft.article
    commented = {suppression.span for suppression in article.suppressions}
    faulty = sorted(problem.span for problem in article.problems)
    for field, proposal in respelt_values(draft, CODED):
        name = name_of(field)
        rule = _RULE_OF.get(name, f"{name.replace('_', '-')}-malformed")
        problem = Problem(rule, "warning", "", Say("", ""), proposal.span)
        # A finding that is still there was switched off, or has no one right answer.
        if field.block in commented or begins_in(faulty, field.value.span):
            continue
        if isinstance(proposal, Change) and checker.findings(draft.source, [problem]):
            yield proposal


def _renumbering(draft: Draft, findings: list[Finding]) -> Iterator[Proposal]:
    """The entries move, and each citation must go on naming the same ones."""
    article = draft.article
    for finding in findings:
        if finding.rule not in _RENUMBERING:
            continue
        at = draft.source.line_span(finding.line).start + finding.column - 1
        texts = [n for n in article.files if PurePath(n.plain).suffix.lower() in _TEXT_SUFFIXES]
        if texts:
            yield LeftAlone(Span(at, at), _INCLUDES.format(name=texts[0]))
            continue
        altered = [
            meaning.NUMBERING,
            *map(meaning.entry_key, range(len(draft.bibliography.entries))),
        ]
        cited = sorted(citation.span for citation in draft.bibliography.citations)
        for field in article.fields:
            if begins_in(cited, field.span):
                altered += (field.key, field.key.replace("title", "subtitle"))
        yield Change(Span(at, at), finding.repair, dict.fromkeys(altered, ANYTHING))
