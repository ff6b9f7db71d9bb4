"""What `cajcd format` and `cajcd check --fix` share: files in; files, diffs and notes out."""

import sys
from collections.abc import Callable, Iterator
from difflib import unified_diff
from pathlib import PurePath
from typing import Literal, NamedTuple

from cajcd.cli.console import complain, tell
from cajcd.journal.model import Journal
from cajcd.lint.repairs.saving import open_manuscript, save
from cajcd.lint.repairs.settling import Outcome
from cajcd.lint.reports.text import standard_terminal
from cajcd.lint.targets import STANDARD_INPUT, Targets
from cajcd.source.files import Source
from cajcd.source.language import CajcdError, Language, Say

Mode = Literal["write", "diff", "check"]

_LEFT = Say("{place}: 未改动：{why}", "{place}: left alone: {why}")
_ALONE = Say(
    "改写标准输入（-）时不能同时给出其他路径。",
    "Standard input (-) can't be rewritten together with other paths.",
)
_BAD_SETTINGS = Say(
    "{place}: {message}\n期刊设置有误，无法确定本刊体例，因此没有改写它的稿件。",
    "{place}: {message}\nWith a fault in the journal's settings its house form is unknown, "
    "so its manuscripts were not rewritten.",
)


class Rewritten(NamedTuple):
    outcomes: list[Outcome]
    failures: list[CajcdError]


def rewrite(
    targets: Targets, change: Callable[[Source, Journal], Outcome], mode: Mode, language: Language
) -> Rewritten:
    """A file that fails is reported, and the others are still done."""
    if len(targets.files) > 1 and any(name == STANDARD_INPUT for name, _ in targets.files):
        raise CajcdError(_ALONE)
    done = Rewritten([], [])
    faults = {journal.root: _fault(journal) for journal in targets.journals}
    done.failures.extend(filter(None, faults.values()))
    for error in done.failures:
        complain(error, language)
    for name, journal in targets.files:
        if journal.exists and faults[journal.root]:
            continue
        try:
            outcome = change(open_manuscript(name), journal)
            _deliver(outcome, mode)
        except CajcdError as error:
            complain(error, language)
            done.failures.append(error)
            continue
        done.outcomes.append(outcome)
        source = outcome.after if mode == "write" else outcome.before
        for left in outcome.left if mode == "write" else outcome.left_before():
            place = "{}:{}:{}".format(name, *source.position(left.span.start))
            tell(_LEFT.format(place=place, why=left.why), language)
    return done


def _fault(journal: Journal) -> CajcdError | None:
    """A misspelt `references` would otherwise turn every list into the default edition."""
    if not journal.fault:
        return None
    source, problem = journal.fault
    place = "{}:{}:{}".format(source.path, *source.position(problem.span.start))
    return CajcdError(_BAD_SETTINGS.format(place=place, message=problem.message))


def _deliver(outcome: Outcome, mode: Mode) -> None:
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
    """A UTF-8 file's are as they were saved, so that `patch` can apply the diff."""
    is_exact = source.encoding == "utf-8" and b"\n" in (saved := source.to_bytes())
    *lines, last = (saved.decode() if is_exact else source.text).split("\n")
    return [*(f"{line}\n" for line in lines), *filter(None, [last])]
