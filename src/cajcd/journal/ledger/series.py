"""Finds the next number in each of the ledger's series. Gaps in a series are never reused."""

import re
from collections.abc import Hashable, Iterable

from cajcd.identifiers import gov_resource
from cajcd.identifiers.base import Identifier
from cajcd.identifiers.crn import MAX_SEQUENCE, MAX_SERIAL, BaseNumber, DepartmentNumber
from cajcd.identifiers.gov_resource import GovResource
from cajcd.identifiers.provinces import Province
from cajcd.journal.ledger.model import Ledger
from cajcd.journal.ledger.records import Pairing, Prefix, Report, Resource
from cajcd.source.language import CajcdError, Message

_USED_UP = Message("{series} 的编号已经用完。", "{series} has no number left.")


def series_position(number: Identifier) -> tuple[Hashable, int] | None:
    """Return the series that a number belongs to, and its position in that series."""
    match number:
        case BaseNumber(creator, project, sequence):
            # GB/T 15416 §4.1.3.3: a project's only report may omit the sequence number.
            return (creator, project), int(sequence or 1)
        case DepartmentNumber(department, year, serial):
            return (department, year), serial
        case GovResource(prefix, suffix) if re.fullmatch("[0-9]{6}", suffix):
            return prefix, int(suffix)
    return None


def last_positions(numbers: Iterable[Identifier]) -> dict[Hashable, int]:
    """Return the highest position used in each series."""
    last: dict[Hashable, int] = {}
    for series, at in filter(None, map(series_position, numbers)):
        last[series] = max(at, last.get(series, 0))
    return last


def _next(numbers: Iterable[Identifier], series: Hashable, most: int, name: str) -> int:
    following = last_positions(numbers).get(series, 0) + 1
    if following > most:
        raise CajcdError(_USED_UP.format(series=name))
    return following


def next_sequence(ledger: Ledger, creator: str, project: str) -> str:
    numbers = [record.number for record in ledger.of(Report)]
    numbers += [record.number for record in ledger.of(Pairing)]
    return f"{_next(numbers, (creator, project), MAX_SEQUENCE, f'{creator}--{project}'):03}"


def next_department_number(ledger: Ledger, department: str, year: int) -> DepartmentNumber:
    numbers = [record.department_number for record in ledger.of(Pairing)]
    serial = _next(numbers, (department, year), MAX_SERIAL, f"{department}--{year}")
    return DepartmentNumber(department, year, serial)


def next_resource(ledger: Ledger, prefix: str) -> GovResource:
    """Return a prefix's next six-digit serial. Other suffixes are internal, and are ignored."""
    numbers = [record.identifier for record in ledger.of(Resource)]
    return GovResource(prefix, f"{_next(numbers, prefix, MAX_SERIAL, prefix):06}")


def next_prefix(ledger: Ledger, province: Province, level: str, city: str, own: str) -> str:
    """Return the first unused prefix in Annex B's order. `own` is the prefix in the settings."""
    used = {own, *(record.prefix for record in ledger.of(Prefix))}
    used |= {record.identifier.prefix for record in ledger.of(Resource)}
    for prefix in gov_resource.prefixes(province, level, city):
        if prefix not in used:
            return prefix
    series = Message("{start}（{level}）", "{start} ({level})").format(
        start=province.resource_prefix + city, level=gov_resource.LEVELS[level]
    )
    raise CajcdError(_USED_UP.format(series=series))
