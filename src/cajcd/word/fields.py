"""Word's fields: cross-references, links and equation numbers."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from cajcd.source.language import Say
from cajcd.word import remarks
from cajcd.word.model import Insert
from cajcd.word.styles import Properties
from cajcd.word.symbols import from_symbol_font


class Run(NamedTuple):
    """Characters that look alike, or one insert."""

    content: str | Insert
    look: Properties
    kind: str = ""  # "math", or "link"
    address: str = ""


class Targets(NamedTuple):
    """What each bookmark lies on."""

    labels: Mapping[str, str]  # a numbered paragraph, with its label
    notes: Mapping[str, Insert]


@dataclass
class Field:
    look: Properties
    code: list[str] = field(default_factory=list)
    result: list[Run] | None = None  # what Word last showed; None while the code is being read

    def shown(self, targets: Targets, said: list[Say]) -> list[Run]:
        code = "".join(self.code)
        name, argument, rest = [*code.split(maxsplit=2), "", "", ""][:3]
        name, result = name.upper(), self.result or []
        if name == "REF" and re.search(r"\\[rnw]\b", rest) and argument in targets.labels:
            return self._number(targets.labels[argument], said)
        if name == "NOTEREF" and argument in targets.notes:
            return [Run(targets.notes[argument], result[0].look if result else self.look)]
        if name == "HYPERLINK" and not argument.startswith("\\"):
            return linked(result, argument.strip('"'))
        if name == "TOC":
            return []
        return result or self._from_code(name, argument, rest)

    def _number(self, label: str, said: list[Say]) -> list[Run]:
        """A paragraph's number as it is now. Word keeps the old one until fields are updated."""
        result = self.result or [Run(label.rstrip("."), self.look)]
        shown = "".join(run.content for run in result if isinstance(run.content, str))
        old, new = re.findall(r"\d+", shown), re.findall(r"\d+", label)
        if len(old) != 1 or len(new) != 1 or old == new:
            return result
        now = shown.replace(old[0], new[0])
        said.append(remarks.STALE_NUMBER.format(shown=shown, now=now))
        return [Run(now, result[0].look)]

    def _from_code(self, name: str, argument: str, rest: str) -> list[Run]:
        """Fields that Word draws from their code alone."""
        if name in ("MACROBUTTON", "GOTOBUTTON"):  # MathType numbers its equations with these
            hidden = argument.startswith("MTEdit")
            return [] if hidden else [Run(re.sub(r"\\\* *\w+", "", rest).strip(), self.look)]
        if name == "SYMBOL":
            font = re.search(r'\\f\s*"([^"]*)"', rest)
            known = font and re.fullmatch(r"\d{2,3}", argument)
            sign = from_symbol_font(chr(int(argument)), font[1]) if font and known else None
            return [Run(sign or Insert("gap", "symbol"), self.look)]
        return [Run(Insert("gap", "equation"), self.look)] if name == "EQ" else []


def linked(runs: list[Run], address: str) -> list[Run]:
    """As a link, unless its text is the address already, as when Word links what is typed."""
    shown = "".join(run.content for run in runs if isinstance(run.content, str)).strip()
    if not re.match(r"(?i)https?://|ftp://|mailto:", address) or shown.rstrip("/.") in address:
        return runs
    if re.search(r"://|@|^www\.", shown):
        return runs
    return [run if run.kind else run._replace(kind="link", address=address) for run in runs]
