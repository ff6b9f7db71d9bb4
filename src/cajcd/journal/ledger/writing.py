"""Appends to the ledger atomically, under a file lock."""

from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from pathlib import Path

from cajcd.journal.ledger.model import Ledger, R, read_ledger
from cajcd.journal.ledger.records import HEADER, Record, write_record
from cajcd.journal.loading import LEDGER_FILE
from cajcd.source.atomic import PARTIAL_SUFFIX, write_atomically
from cajcd.source.files import MAX_BYTES
from cajcd.source.findings import Edit
from cajcd.source.language import CajcdError, Message
from cajcd.source.text import Span

LOCK_FILE = ".ledger.lock"
_LOCK_TIMEOUT = 60  # seconds
_INVALID = Message(
    "{path}:{line}：{problem} 台账修复之前不能写入。",
    "{path}:{line}: {problem} Nothing is added until the ledger is mended.",
)
_BUSY = Message(
    "{path}：等待 {seconds} 秒后台账仍被另一个进程占用。请稍后再试。",
    "{path}: another process still has the ledger after {seconds} seconds. Try again later.",
)
_NO_LOCK = Message("{path}：无法锁定台账（{why}）。", "{path}: the ledger can't be locked ({why}).")
_UNWRITABLE = Message(
    "{path}：记录中有无法按 {encoding} 编码的字符。",
    "{path}: the record has a character that {encoding} can't encode.",
)
_FULL = Message(
    "{path}：台账已达到文件大小的上限。", "{path}: the ledger has reached the size limit."
)


def append(root: Path, decide: Callable[[Ledger], Sequence[R]]) -> Sequence[R]:
    """Call `decide` with the current ledger, and append all the records that it returns, or none.

    The lock stops two processes from deciding at once, and is released if its holder dies. The
    file is replaced atomically, so a crash leaves it unchanged. Raises `CajcdError`.
    """
    from filelock import FileLock, Timeout

    path = root / LEDGER_FILE
    try:
        with FileLock(root / LOCK_FILE, timeout=_LOCK_TIMEOUT):
            for partial_file in root.glob(f".{LEDGER_FILE}.*{PARTIAL_SUFFIX}"):
                partial_file.unlink()
            ledger = read_ledger(root)
            for problem in ledger.problems[:1]:
                line = ledger.source.position(problem.span.start)[0]
                raise CajcdError(_INVALID.format(path=path, line=line, problem=problem.message))
            if records := decide(ledger):
                write_atomically(path, _extended(ledger, records))
            return records
    except Timeout:
        raise CajcdError(_BUSY.format(path=path, seconds=_LOCK_TIMEOUT)) from None
    except OSError as error:
        raise CajcdError(_NO_LOCK.format(path=path, why=error.strerror)) from None


def _extended(ledger: Ledger, records: Sequence[Record]) -> bytes:
    """Return the file's bytes with the records appended, in its own encoding and line ends."""
    source, time = ledger.source, f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%S.%fZ}"
    lines = [] if source.text.strip() else [HEADER]
    if source.text and not source.text.endswith("\n"):
        lines.insert(0, "")
    for record in records:
        if why := ledger.add(record, len(source.line_starts) + len(lines)):
            raise CajcdError(why)
        lines.append(write_record(record, time))
    end = Span(len(source.text), len(source.text))
    try:
        data = source.edited([Edit(end, "\n".join([*lines, ""]))]).to_bytes()
    except UnicodeEncodeError:
        raise CajcdError(_UNWRITABLE.format(path=source.path, encoding=source.encoding)) from None
    if len(data) > MAX_BYTES:
        raise CajcdError(_FULL.format(path=source.path))
    return data
