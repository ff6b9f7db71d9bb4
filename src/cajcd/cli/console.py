"""Input and output helpers that all commands share."""

import re
import sys
from collections.abc import Sequence
from pathlib import Path

from cajcd.lint.reports.text import Terminal
from cajcd.source.language import CajcdError, Language, Message

NO_MANUSCRIPTS = Message(
    "{paths} 中没有 .md 或 .rst 稿件。", "There is no .md or .rst manuscript in {paths}."
)


def split_names(typed: Sequence[str]) -> list[str]:
    """Split the values of a repeatable option at commas and spaces.

    >>> split_names(["html,pdf", "a， b"])
    ['html', 'pdf', 'a', 'b']
    """
    return " ".join(typed).replace(",", " ").replace("，", " ").split()


def print_stderr(message: Message, language: Language) -> None:
    """Print a message to standard error, replacing any control characters in it."""
    lines = map(Terminal().safe, message.to(language).split("\n"))
    print(*lines, sep="\n", file=sys.stderr, flush=True)


def report_error(error: CajcdError, language: Language) -> None:
    """Report an error in one file, without stopping the command."""
    print_stderr(Message("cajcd: {why}", "cajcd: {why}").format(why=error.message), language)


def json_line(row: object) -> str:
    """Serialise a row of JSON Lines, also escaping what some readers take as a newline."""
    import json

    line = json.dumps(row, ensure_ascii=False)
    return re.sub("[\x85\u2028\u2029]", lambda match: f"\\u{ord(match[0]):04x}", line)


def write_output(path: Path, text: str) -> None:
    """Write the file that `-o` names, in UTF-8."""
    from cajcd.source.atomic import write_atomically

    write_atomically(path, text.encode(errors="backslashreplace"))
