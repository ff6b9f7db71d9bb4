"""How every command reads a list of names, and writes notes and results."""

import re
import sys
from collections.abc import Sequence
from pathlib import Path

from cajcd.lint.reports.text import Terminal
from cajcd.source.language import CajcdError, Language, Say

NO_MANUSCRIPTS = Say(
    "{paths} 中没有 .md 或 .rst 稿件。", "There is no .md or .rst manuscript in {paths}."
)


def names_in(typed: Sequence[str]) -> list[str]:
    """The values of an option that may be repeated, and may list several.

    >>> names_in(["html,pdf", "a， b"])
    ['html', 'pdf', 'a', 'b']
    """
    return " ".join(typed).replace(",", " ").replace("，", " ").split()


def tell(message: Say, language: Language) -> None:
    """On standard error, and with none of a manuscript's control characters."""
    lines = map(Terminal().safe, message.to(language).split("\n"))
    print(*lines, sep="\n", file=sys.stderr, flush=True)


def complain(error: CajcdError, language: Language) -> None:
    """Of one file, where the command goes on with the others."""
    tell(Say("cajcd: {why}", "cajcd: {why}").format(why=error.message), language)


def json_line(row: object) -> str:
    """One object of JSON Lines. Some readers end a line at more characters than JSON escapes."""
    import json

    line = json.dumps(row, ensure_ascii=False)
    return re.sub("[\x85\u2028\u2029]", lambda match: f"\\u{ord(match[0]):04x}", line)


def write_output(path: Path, text: str) -> None:
    """The file that `-o` names, in UTF-8."""
    from cajcd.source.atomic import write_atomically

    write_atomically(path, text.encode(errors="backslashreplace"))
