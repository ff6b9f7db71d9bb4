"""Rewrites files or prints diffs, for `cajcd format` and `cajcd check --fix`."""

import os
import sys
from collections.abc import Callable, Iterator
from difflib import unified_diff
from pathlib import Path
from typing import Literal

from cajcd.cli.console import print_stderr, report_error
from cajcd.journal.model import Journal
from cajcd.lint.loading import is_word_file, read_text
from cajcd.lint.repairs.apply import Outcome
from cajcd.lint.reports.text import standard_terminal
from cajcd.lint.targets import STANDARD_INPUT, Targets
from cajcd.source.atomic import write_atomically
from cajcd.source.files import Source
from cajcd.source.folders import MANUSCRIPT_SUFFIXES
from cajcd.source.language import CajcdError, Language, Message

Mode = Literal["write", "diff", "check"]

_SKIPPED = Message("{place}: 未改动：{why}", "{place}: left alone: {why}")
_STDIN_WITH_PATHS = Message(
    "改写标准输入（-）时不能同时给出其他路径。",
    "Standard input (-) can't be rewritten together with other paths.",
)
_BAD_SETTINGS = Message(
    "{place}: {message}\n期刊设置有误，无法确定本刊体例，因此没有改写它的稿件。",
    "{place}: {message}\nWith a fault in the journal's settings its house form is unknown, "
    "so its manuscripts were not rewritten.",
)
_WORD = Message(
    "{path}：不能改写 Word 等排版文件。请先用 cajcd import 把 .docx 转成 Markdown，再改写后者。",
    "{path}: a Word or page-layout file can't be rewritten. "
    "Turn the .docx into Markdown with cajcd import, and rewrite that.",
)
_OTHER = Message(
    "{path}：只能改写 Markdown（.md）和 reStructuredText（.rst）稿件。",
    "{path}: only Markdown (.md) and reStructuredText (.rst) manuscripts can be rewritten.",
)
_READ_ONLY = Message(
    "{path}：文件是只读的，未改动。请去掉只读属性，或用 --diff 查看修改。",
    "{path}: the file is read-only, and is unchanged. Make it writable, or use --diff.",
)
_CHANGED = Message(
    "{path}：文件在此期间被别的程序改动了，因此没有覆盖它。请再运行一次。",
    "{path}: something else changed the file meanwhile, so it was not overwritten. Run this again.",
)


def rewrite(
    targets: Targets, change: Callable[[Source, Journal], Outcome], mode: Mode, language: Language
) -> tuple[list[Outcome], list[CajcdError]]:
    """Apply `change` to each file. A failure is reported, and doesn't stop the other files."""
    if len(targets.files) > 1 and any(name == STANDARD_INPUT for name, _ in targets.files):
        raise CajcdError(_STDIN_WITH_PATHS)
    faults = {journal.root: _settings_error(journal) for journal in targets.journals}
    outcomes, failures = [], list(filter(None, faults.values()))
    for failure in failures:
        report_error(failure, language)
    for name, journal in targets.files:
        if journal.exists and faults[journal.root]:
            continue
        try:
            outcome = change(open_manuscript(name), journal)
            _write_result(outcome, mode)
        except CajcdError as error:
            report_error(error, language)
            failures.append(error)
            continue
        outcomes.append(outcome)
        source = outcome.after if mode == "write" else outcome.before
        for skipped in outcome.skipped if mode == "write" else outcome.skipped_before():
            place = "{}:{}:{}".format(name, *source.position(skipped.span.start))
            print_stderr(_SKIPPED.format(place=place, why=skipped.why), language)
    return outcomes, failures


def _settings_error(journal: Journal) -> CajcdError | None:
    """Return any settings error: a misspelt `references` would select the wrong edition."""
    if not journal.settings_error:
        return None
    source, problem = journal.settings_error
    place = "{}:{}:{}".format(source.path, *source.position(problem.span.start))
    return CajcdError(_BAD_SETTINGS.format(place=place, message=problem.message))


def open_manuscript(name: str) -> Source:
    if is_word_file(name):
        raise CajcdError(_WORD.format(path=name))
    source = read_text(name)
    if name != STANDARD_INPUT and Path(name).suffix.lower() not in (*MANUSCRIPT_SUFFIXES, ".txt"):
        raise CajcdError(_OTHER.format(path=name))
    return source


def save(outcome: Outcome) -> None:
    """Replace the file, if it is writable and has not changed since it was read."""
    path = Path(outcome.before.path)
    try:
        is_as_read = path.is_file() and path.read_bytes() == outcome.before.to_bytes()
        # Replacing a file needs only the folder's permission, so check the file's own too.
        is_writable = bool(path.stat().st_mode & 0o222) and os.access(path, os.W_OK)
    except OSError:
        is_as_read = is_writable = False
    if not (is_as_read and is_writable):
        raise CajcdError((_READ_ONLY if is_as_read else _CHANGED).format(path=path))
    write_atomically(path, outcome.after.to_bytes())


def _write_result(outcome: Outcome, mode: Mode) -> None:
    if mode == "diff" and sys.stdout.isatty():
        terminal = standard_terminal()
        for line in _diff(outcome):
            print(terminal.safe(line.rstrip("\r\n")))
    elif mode == "diff":
        sys.stdout.buffer.write("".join(_diff(outcome)).encode(errors="surrogateescape"))
    elif mode == "write" and outcome.before.path == STANDARD_INPUT:
        sys.stdout.buffer.write(outcome.after.to_bytes())
    elif mode == "write" and outcome.is_changed:
        save(outcome)


def _diff(outcome: Outcome) -> Iterator[str]:
    name = Path(outcome.before.path).as_posix()
    for line in unified_diff(_lines(outcome.before), _lines(outcome.after), name, name):
        yield line if line.endswith("\n") else f"{line}\n\\ No newline at end of file\n"


def _lines(source: Source) -> list[str]:
    """Split into lines. A UTF-8 file keeps its line ends, so that `patch` can apply the diff."""
    is_exact = source.encoding == "utf-8" and b"\n" in (saved := source.to_bytes())
    *lines, last = (saved.decode() if is_exact else source.text).split("\n")
    return [*(f"{line}\n" for line in lines), *filter(None, [last])]
