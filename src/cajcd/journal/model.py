"""A journal and its issues, as loaded from their settings files."""

import datetime
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from cajcd.journal.config.settings import Settings
from cajcd.journal.config.toml import Toml
from cajcd.source.files import Source
from cajcd.source.findings import Problem
from cajcd.source.language import Message

if TYPE_CHECKING:
    from cajcd.journal.config.issue import IssueSettings


class Section(NamedTuple):
    """A section (栏目). Its manuscripts are resolved paths of files that exist."""

    title: str
    title_en: str
    manuscripts: tuple[Path, ...]


class Issue(NamedTuple):
    name: str  # the folder, relative to the journal's root, with forward slashes
    folder: Path
    toml: Toml
    settings: "IssueSettings"
    sections: tuple[Section, ...]

    def __hash__(self) -> int:
        return hash(self.folder)

    @property
    def year(self) -> int:
        return self.settings.year

    @property
    def volume(self) -> int | None:
        return self.settings.volume

    @property
    def volume_key(self) -> str:
        """Equal for the issues of one volume or, in a journal without volumes, of one year."""
        return f"volume-{self.volume}" if self.volume else f"year-{self.year}"

    @property
    def number(self) -> str:
        """As printed: `6`, `9-10`, `S1`."""
        return "-".join(part.lstrip("0") for part in self.settings.number.upper().split("-"))

    @property
    def number_code(self) -> str:
        """As in an article number: `06`, `S1`. A combined issue takes its first number."""
        return self.number.split("-")[0].zfill(2)

    @property
    def is_supplement(self) -> bool:
        return self.number.startswith("S")

    @property
    def date(self) -> datetime.date | None:
        return self.settings.date

    @property
    def typeset(self) -> bool:
        return self.settings.pages == "typeset"

    @property
    def short_label(self) -> Message:
        """The label without the year: 第6期, 增刊1."""
        if self.is_supplement:
            nth = self.number[1:].lstrip("0")
            return Message(f"增刊{nth}", f"Suppl. {nth}".strip())
        return Message(f"第{self.number}期", f"No. {self.number}")

    @property
    def label(self) -> Message:
        zh, en = self.short_label
        return Message(f"{self.year}年{zh}", f"{en.replace('Suppl.', 'Supplement')}, {self.year}")

    @property
    def manuscripts(self) -> tuple[Path, ...]:
        return tuple(path for section in self.sections for path in section.manuscripts)


@dataclass(frozen=True)
class Journal:
    """`root` is the folder of `journal.toml`. Without that file, every setting has its default."""

    root: Path
    settings: Settings = field(default_factory=Settings)
    issues: tuple[Issue, ...] = ()  # oldest first
    toml: Toml | None = None
    problems: tuple[tuple[Source, Problem], ...] = ()
    files: tuple[Path, ...] = ()  # the settings files that were read

    @property
    def exists(self) -> bool:
        return self.toml is not None

    @property
    def settings_error(self) -> tuple[Source, Problem] | None:
        """The first error in `journal.toml` itself. It makes the settings unreliable."""
        own = self.toml and self.toml.source
        errors = (pair for pair in self.problems if pair[1].severity == "error")
        return next((pair for pair in errors if pair[0] is own), None)

    def issue_of(self, path: Path) -> Issue | None:
        """Return the issue that lists a manuscript."""
        return self._listed.get(path.resolve()) if self.issues else None

    def publishes(self, path: Path) -> bool:
        """Tell whether a build makes a page of a file that no issue lists.

        In an issue's folder only its contents page is: any other file is a draft, or was withdrawn.
        """
        folders = {issue.folder for issue in self.issues} - {self.root}
        path = path.parent.resolve() / path.name
        is_readme = path.parent == self.root and path.stem == "README"
        if is_readme or self.settings.excludes(path, self.root):
            return False
        return folders.isdisjoint(path.parents) or (path.parent in folders and path.stem == "index")

    @cached_property
    def _listed(self) -> dict[Path, Issue]:
        return {path: issue for issue in self.issues for path in issue.manuscripts}
