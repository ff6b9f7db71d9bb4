"""Rewrites files or prints diffs, for `cajcd format` and `cajcd check --fix`."""

import sys
from collections.abc import Callable, Iterator
from difflib import unified_diff
from pathlib import PurePath
from typing import Literal

from cajcd.cli.console import print_stderr, report_error
from cajcd.journal.model import Journal
from cajcd.lint.repairs.apply import Outcome
from cajcd.lint.repairs.saving import open_manuscript, save
from cajcd.lint.reports.text import standard_terminal
from cajcd.lint.targets import STANDARD_INPUT, Targets
from cajcd.source.files import Source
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
    name = PurePath(outcome.before.path).as_posix()
    for line in unified_diff(_lines(outcome.before), _lines(outcome.after), name, name):
        yield line if line.endswith("\n") else f"{line}\n\\ No newline at end of file\n"


def _lines(source: Source) -> list[str]:
    """Split into lines. A UTF-8 file keeps its line ends, so that `patch` can apply the diff."""
    is_exact = source.encoding == "utf-8" and b"\n" in (saved := source.to_bytes())
    *lines, last = (saved.decode() if is_exact else source.text).split("\n")
    return [*(f"{line}\n" for line in lines), *filter(None, [last])]
