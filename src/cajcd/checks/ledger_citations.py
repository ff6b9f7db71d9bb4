"""Checks the report numbers and resource identifiers that a manuscript cites against the ledger."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from cajcd.identifiers.base import Identifier
from cajcd.identifiers.crn import BaseNumber, Crn, DepartmentNumber, check_citable
from cajcd.identifiers.gov_resource import GovResource
from cajcd.identifiers.scan import Occurrence
from cajcd.journal.config.settings import LedgerSettings
from cajcd.journal.ledger.model import Ledger, example_ledger
from cajcd.journal.ledger.records import Pairing, Report, Resource
from cajcd.journal.ledger.series import last_positions, series_position
from cajcd.source.files import Source
from cajcd.source.findings import Problem, Rule

_BASE = "CRN 999900011--2012AA123456/001"
_LEDGER = example_ledger(
    f'{{"record": "report", "number": "{_BASE}+01"}}',
    f'{{"record": "pairing", "number": "{_BASE}", "department_number": "CRN 491--2026-000001"}}',
    '{"record": "resource", "identifier": "13100/JT-1"}',
)
_CITING = _LEDGER + "=== a.md ===\n"

MISMATCH = Rule(
    "ledger-mismatch",
    "error",
    "GB/T 15416 §5.1, §5.2",
    summary=("稿件中的科技报告号与台账不符", "A report number contradicts the ledger"),
    message=(
        "稿件写的是 {found}，而台账第 {line} 行登记的是 {right}。请按台账改正。",
        "The manuscript has {found}, but line {line} of the ledger has {right}. "
        "Write what the ledger has.",
    ),
    bad=_CITING + f"{_BASE}（部门编号 CRN 491--2026-000002）",
    good=_CITING + f"{_BASE}（部门编号 CRN 491--2026-000001）",
)
UNMINTED = Rule(
    "ledger-unminted",
    "error",
    "GB/T 15416 §6; GB/T 21063.5 draft §5.2",
    summary=("稿件使用了尚未发放的编号", "A manuscript cites a number not yet given out"),
    message=(
        "{found} 还没有发放：台账中这一序列只排到第 {last} 号，以后它会发给别的对象。"
        "请核对编号，或先用 cajcd mint 登记。",
        "{found} has not been given out: in the ledger its series has reached {last}, so it "
        "would go to something else. Check it, or record it with cajcd mint.",
    ),
    bad=_CITING + _BASE.replace("/001", "/002"),
    good=_CITING + _BASE,
)
UNRECORDED = Rule(
    "ledger-unrecorded",
    "warning",
    "GB/T 15416 §6; GB/T 21063.5 draft §5.2",
    summary=("本单位的编号不在台账中", "One of this body's own numbers is not in the ledger"),
    message=(
        "{found} 属于台账所管理的序列，但台账中没有它。请核对编号，或用 cajcd mint 登记。",
        "{found} belongs to a series that the ledger keeps, but is not in it. "
        "Check it, or record it with cajcd mint.",
    ),
    bad=_CITING + "{gov-resource}`13100/JT-2`",
    good=_CITING + "{gov-resource}`13100/JT-1`",
)

# Text between two numbers that marks them as the same report's: `（`, `，部门编号为 `.
_ROLE_MARKUP = r"[`\s]|\{[-:a-z]+\}|:[-:a-z]+:"
_SAME_REPORT = (
    r"[(（]|[(（，,；;]?(?:即|其?(?:部门|基层)编号[为是：:]?|(?i:department|base)number:?)"
)
_LONGEST_GAP = 60


class CitationChecker:
    """Checks cited numbers. A series that is allocated elsewhere need not be in the ledger."""

    def __init__(self, ledger: Ledger, settings: LedgerSettings) -> None:
        self.ledger = ledger
        minted: list[Identifier] = [record.number for record in ledger.of(Report)]
        minted += [record.identifier for record in ledger.of(Resource)]
        if "department-numbers" in settings.allocates:
            minted += [record.department_number for record in ledger.of(Pairing)]
        self.last = last_positions(minted)
        self.prefixes = {record.identifier.prefix for record in ledger.of(Resource)}

    def check(self, occurrences: Sequence[Occurrence], source: Source) -> Iterator[Problem]:
        for found in occurrences:
            number = found.value
            if isinstance(number, Crn):
                yield from self._check_report(found, number)
            elif isinstance(number, GovResource) and not self.ledger.find(Resource, number):
                yield from self._unknown(found, number)
        for first, second in pairwise(occurrences):
            if _are_paired(first, second, source):
                yield from self._check_pair(first, second)

    def _check_report(self, found: Occurrence, number: Crn) -> Iterator[Problem]:
        pairing = self._pairing(number)
        base = pairing[0].number if pairing else number
        records = self.ledger.reports(base) if isinstance(base, BaseNumber) else []
        if not records:
            yield from self._unknown(found, number)
        for right, line in records:
            # The ledger may mark a report as restricted even if the manuscript doesn't.
            if restricted := check_citable(right, found.typed):
                yield from () if found.problems else restricted
                return
            if isinstance(number, BaseNumber) and not number.agrees_with(right):
                yield MISMATCH.at(found.typed.span, found=number, line=line, right=right)
                return

    def _pairing(self, number: Identifier | None) -> tuple[Pairing, int] | None:
        key = number.report if isinstance(number, BaseNumber) else number
        return self.ledger.find(Pairing, key)

    def _check_pair(self, first: Occurrence, second: Occurrence) -> Iterator[Problem]:
        one, other = self._pairing(first.value), self._pairing(second.value)
        if one != other and (known := one or other):
            pairing, line = known
            yield MISMATCH.at(
                second.typed.span,
                found=f"{first.value} = {second.value}",
                line=line,
                right=f"{pairing.number} = {pairing.department_number}",
            )

    def _unknown(self, found: Occurrence, number: Identifier) -> Iterator[Problem]:
        series, at = series_position(number) or (None, 0)
        has_our_prefix = isinstance(number, GovResource) and number.prefix in self.prefixes
        if at > self.last.get(series, at):
            yield UNMINTED.at(found.typed.span, found=number, last=self.last[series])
        elif series in self.last or has_our_prefix:
            yield UNRECORDED.at(found.typed.span, found=number)


def _are_paired(first: Occurrence, second: Occurrence, source: Source) -> bool:
    if {type(first.value), type(second.value)} != {BaseNumber, DepartmentNumber}:
        return False
    start, end = first.typed.span.end, second.typed.span.start
    if not 0 < end - start <= _LONGEST_GAP:
        return False
    return bool(re.fullmatch(_SAME_REPORT, re.sub(_ROLE_MARKUP, "", source.text[start:end])))
