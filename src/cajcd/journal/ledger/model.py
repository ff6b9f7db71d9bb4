"""The ledger (台账): an append-only record of the permanent identifiers that were allocated."""

from collections.abc import Hashable, Iterator
from pathlib import Path
from typing import Any, TypeVar

from cajcd.identifiers.crn import BaseNumber
from cajcd.journal.ledger.records import (
    HEADER,
    VERSION,
    BadRecord,
    Pairing,
    Prefix,
    Publication,
    Record,
    Report,
    Resource,
    Withdrawal,
    read_object,
    read_record,
)
from cajcd.journal.loading import LEDGER_FILE
from cajcd.source.files import Source, UnreadableFile
from cajcd.source.findings import Problem, Rule
from cajcd.source.language import Message

R = TypeVar("R", bound=Record)


def example_ledger(*records: str) -> str:
    """Return a journal's files with these lines in its ledger, for a rule's example."""
    journal = '=== journal.toml ===\n[journal]\nissn = "1234-5679"\n'
    return journal + "\n".join((f"=== {LEDGER_FILE} ===", HEADER, *records, ""))


_FIRST = '{"record": "resource", "identifier": "13100/000001", "title": "甲"}'
MALFORMED = Rule(
    "ledger-malformed",
    "error",
    summary=("台账中有无法读取的行", "A line of the ledger can't be read"),
    message=(
        "台账的这一行无法读取：{why}。请对照版本历史修复，不要删去已发放编号的记录。",
        "This line of the ledger can't be read, because {why}. "
        "Mend it from the file's history, and keep every number that was given out.",
    ),
    bad=example_ledger("<<<<<<< HEAD", _FIRST),
    good=example_ledger(_FIRST),
)
UNKNOWN_VERSION = Rule(
    "ledger-version",
    "error",
    summary=("台账的格式版本无法识别", "The ledger's format version is unknown"),
    message=(
        "台账的第一行应为 {header}。如果台账来自更新的 cajcd，请先升级。",
        "The ledger should begin with the line {header}. If a later cajcd wrote it, upgrade.",
    ),
    bad=example_ledger().replace(HEADER, '{"cajcd-ledger": 99}'),
    good=example_ledger(),
)
CONTRADICTION = Rule(
    "ledger-contradiction",
    "error",
    "GB/T 15416 §5.1, §5.2; GB/T 21063.5 draft §5",
    summary=("台账自相矛盾", "The ledger contradicts itself"),
    message=(
        "{why}这常见于 git 合并之后。请保留实际发放的那一条，为另一条重新取号。",
        "{why} A git merge can do this. Keep the line that was really given out, "
        "and mint the other again.",
    ),
    bad=example_ledger(_FIRST, _FIRST.replace("甲", "乙")),
    good=example_ledger(_FIRST, _FIRST.replace("000001", "000002")),
)

_TAKEN = Message(
    "{what} 已登记在台账第 {line} 行。", "{what} is in the ledger already, on line {line}."
)
_PAIRED = Message(
    "{what} 已在台账第 {line} 行与 {other} 配对，基层编号与部门编号必须一一对应。",
    "{what} is paired with {other} on line {line} of the ledger, and pairs are one to one.",
)
_OTHER_SUFFIX = Message(
    "{what} 在台账第 {line} 行登记为 {other}，后缀不同。",
    "{what} stands on line {line} of the ledger with another suffix: {other}.",
)
_ALLOCATED = Message(
    "前段码 {what} 已在台账第 {line} 行分配给{other}；即使持有者被撤销，也不能再次分配。",
    "The prefix {what} was given to {other} on line {line} of the ledger, "
    "and is never given out again, even once its holder is withdrawn.",
)
_WITHDRAWN = Message(
    "前段码 {what} 的持有者已在台账第 {line} 行撤销。",
    "The holder of the prefix {what} was withdrawn on line {line} of the ledger.",
)
_NOT_ALLOCATED = Message("台账中没有前段码 {what}。", "The ledger doesn't have the prefix {what}.")
_PUBLISHED_AS = Message(
    "{what} 已在台账第 {line} 行以 {other} 发表。",
    "{what} was published as {other}, on line {line} of the ledger.",
)
_BELONGS = Message(
    "{what} 已在台账第 {line} 行给了 {other}。",
    "{what} was given to {other} on line {line} of the ledger.",
)


class Ledger:
    """A parsed ledger: its valid records, and a problem for each invalid line."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.records: list[Record] = []
        self.problems: list[Problem] = []
        self._by_key: dict[tuple[type, Hashable], tuple[Any, int]] = {}
        versioned = False
        for at, line in enumerate(map(str.strip, source.text.split("\n")), 1):
            if not line:
                continue
            try:
                row = read_object(line)
                if row == {"cajcd-ledger": VERSION}:  # may repeat after a git merge
                    versioned = True
                elif not versioned or "cajcd-ledger" in row:
                    self.problems.append(UNKNOWN_VERSION.at(source.line_span(at), header=HEADER))
                    break
                elif why := self.add(read_record(row), at):
                    self.problems.append(CONTRADICTION.at(source.line_span(at), why=why))
            except BadRecord as error:
                self.problems.append(MALFORMED.at(source.line_span(at), why=error.message))

    def of(self, kind: type[R]) -> Iterator[R]:
        """Yield the records of one kind, oldest first."""
        return (record for record in self.records if isinstance(record, kind))

    def find(self, kind: type[R], key: Hashable) -> tuple[R, int] | None:
        """Return the record that has a key, and its line number. `unique_keys` defines the keys."""
        return self._by_key.get((kind, key))

    def reports(self, number: BaseNumber) -> list[tuple[BaseNumber, int]]:
        """Return each recorded form of a report's base number, with its line number."""
        report, pairing = self.find(Report, number.report), self.find(Pairing, number.report)
        return [(found[0].number, found[1]) for found in (report, pairing) if found]

    def add(self, record: Record, line: int) -> Message | None:
        """Add a record. If it conflicts with an earlier one, return the reason instead."""
        if why := self._conflict(record):
            return why
        self.records.append(record)
        self._by_key.update({(type(record), key): (record, line) for key in unique_keys(record)})
        return None

    def _conflict(self, record: Record) -> Message | None:
        if isinstance(record, Publication):
            return self._publication_conflict(record)
        for key, what in unique_keys(record).items():
            if earlier := self.find(type(record), key):
                return _repeated(what, *earlier)
        if isinstance(record, Report | Pairing):
            number = record.number
            for other, line in self.reports(number):
                if not number.agrees_with(other):
                    return _OTHER_SUFFIX.format(what=number, line=line, other=other)
        if isinstance(record, Withdrawal) and not self.find(Prefix, record.prefix):
            return _NOT_ALLOCATED.format(what=record.prefix)
        if isinstance(record, Resource):
            prefix = record.identifier.prefix
            if withdrawal := self.find(Withdrawal, prefix):
                return _repeated(prefix, *withdrawal)
        return None

    def _publication_conflict(self, record: Publication) -> Message | None:
        """Check a publication. An article's later record may only add a number, such as a DOI."""
        for key, what in unique_keys(record).items():
            if (found := self.find(Publication, key)) and found[0].manuscript != record.manuscript:
                return _BELONGS.format(what=what, line=found[1], other=found[0].manuscript)
        if found := self.find(Publication, Path(record.manuscript)):
            earlier, line = found
            if not unique_keys(earlier).keys() < unique_keys(record).keys():
                numbers = ", ".join(map(str, filter(None, (earlier.article_id, earlier.doi))))
                return _PUBLISHED_AS.format(what=record.manuscript, line=line, other=numbers)
        return None


def unique_keys(record: Record) -> dict[Hashable, object]:
    """Map each key that must be unique among records of this kind to its form in messages."""
    match record:
        case Report(number):
            return {number.report: number}
        case Pairing(number, department_number):
            return {number.report: number, department_number: department_number}
        case Prefix(prefix) | Withdrawal(prefix):
            return {prefix: prefix}
        case Resource(identifier):
            return {identifier: identifier}
        case Publication(manuscript, article_id, doi):
            held = {Path(manuscript): manuscript, article_id: article_id, doi and doi.key: doi}
            return {key: what for key, what in held.items() if key}


def _repeated(what: object, earlier: Record, line: int) -> Message:
    match earlier:
        case Pairing(number, department_number):
            other = number if what == department_number else department_number
            return _PAIRED.format(what=what, line=line, other=other)
        case Prefix(_, holder):
            return _ALLOCATED.format(what=what, line=line, other=holder)
        case Withdrawal():
            return _WITHDRAWN.format(what=what, line=line)
        case _:
            return _TAKEN.format(what=what, line=line)


def read_ledger(root: Path) -> Ledger:
    """Read a journal's ledger, which is empty if the file is missing. No lock is needed."""
    path = root / LEDGER_FILE
    try:
        return Ledger(Source.read(path) if path.exists() else Source("", str(path)))
    except UnreadableFile as error:
        ledger = Ledger(error.source)
        ledger.problems.append(error.problem)
        return ledger
