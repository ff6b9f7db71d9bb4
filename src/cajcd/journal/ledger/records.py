"""The ledger's (台账) file format: a version line, then one JSON object per line."""

import json
from contextlib import suppress
from typing import Any, NamedTuple, get_args

from cajcd.identifiers.article_id import ArticleId
from cajcd.identifiers.base import InvalidIdentifier
from cajcd.identifiers.crn import BaseNumber, Crn, DepartmentNumber
from cajcd.identifiers.doi import Doi
from cajcd.identifiers.gov_resource import GovResource, is_prefix
from cajcd.source.language import CajcdError, Message

VERSION = 1
HEADER = json.dumps({"cajcd-ledger": VERSION})


class Report(NamedTuple):
    """A base number (基层编号) that a report's creator allocated to it."""

    number: BaseNumber
    title: str = ""


class Pairing(NamedTuple):
    """The department number (部门编号) that is paired with a report's base number."""

    number: BaseNumber
    department_number: DepartmentNumber


class Prefix(NamedTuple):
    """A prefix (前段码) of government resource identifiers, and the body that holds it."""

    prefix: str
    holder: str


class Withdrawal(NamedTuple):
    """A prefix's holder was dissolved. Its identifiers stay valid; the prefix is never reused."""

    prefix: str


class Resource(NamedTuple):
    identifier: GovResource
    title: str = ""


class Publication(NamedTuple):
    """A published article's identifiers. `manuscript` is relative to the journal's folder."""

    manuscript: str
    article_id: ArticleId | None = None
    doi: Doi | None = None
    title: str = ""


Record = Report | Pairing | Prefix | Withdrawal | Resource | Publication

_RECORDS: dict[str, type[Record]] = {kind.__name__.lower(): kind for kind in get_args(Record)}
_NOT_JSON = Message("它不是一个完整的 JSON 对象", "it is not a whole JSON object")
_CONFLICT = Message("它是 git 合并冲突的标记", "it is the mark of a git merge conflict")
_NO_KIND = Message("record 应为 {kinds} 之一", "its record is none of {kinds}")
_BAD_KEY = Message("{key} 缺失或无效", "its {key} is missing or invalid")
_UNKNOWN_KEY = Message("有未知的键 {key}", "it has the unknown key {key}")


class BadRecord(CajcdError):
    """A line is not a valid record. The message is a clause that follows “because”."""


def write_record(record: Record, time: str) -> str:
    """Serialise a record. The time stops git from merging two allocations of a number into one.

    >>> write_record(Prefix("13100", "示例局"), "2026-12-15T08:00:00Z")
    '{"record": "prefix", "prefix": "13100", "holder": "示例局", "time": "2026-12-15T08:00:00Z"}'
    """
    values = {key: str(value) for key, value in record._asdict().items() if value}
    row = {"record": type(record).__name__.lower(), **values, "time": time}
    return json.dumps(row, ensure_ascii=False)


def read_object(line: str) -> dict[str, object]:
    """Parse a line as a JSON object, or raise `BadRecord`."""
    if line.startswith(("<<<<<<<", "=======", ">>>>>>>", "|||||||")):
        raise BadRecord(_CONFLICT)
    try:
        row = json.loads(line)
    except (ValueError, RecursionError):
        row = None
    if not isinstance(row, dict):
        raise BadRecord(_NOT_JSON)
    return row


def read_record(row: dict[str, object]) -> Record:
    """Convert a JSON object to a record, or raise `BadRecord`."""
    record = _RECORDS.get(str(row.get("record")))
    if record is None:
        raise BadRecord(_NO_KIND.format(kinds=", ".join(_RECORDS)))
    if unknown := row.keys() - {"record", "time", *record._fields}:
        raise BadRecord(_UNKNOWN_KEY.format(key=min(unknown)))
    keys = (key for key in record._fields if key in row or key not in record._field_defaults)
    return record(**{key: _value(key, row.get(key)) for key in keys})


def _value(key: str, written: object) -> Any:
    with suppress(InvalidIdentifier):
        if isinstance(written, str) and (value := _parse(key, written)) is not None:
            return value
    raise BadRecord(_BAD_KEY.format(key=key))


def _parse(key: str, written: str) -> object:
    match key:
        case "number" | "department_number":
            number = Crn.parse(written)
            return number if isinstance(number, BaseNumber) == (key == "number") else None
        case "prefix":
            return written if is_prefix(written) else None
        case "identifier":
            return GovResource.parse(written)
        case "article_id":
            return ArticleId.parse(written)
        case "doi":
            return Doi.parse(written)
        case _:
            return written
