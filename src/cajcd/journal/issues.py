"""Reading `issue.toml` files, and checking the manuscripts that they list."""

from collections.abc import Iterable
from pathlib import Path

from cajcd.journal.config.issue import IssueSettings
from cajcd.journal.config.schema import read_settings
from cajcd.journal.config.toml import KeyPath, Toml
from cajcd.journal.model import Issue, Section
from cajcd.source.files import Source
from cajcd.source.findings import Problem, Rule
from cajcd.source.folders import MANUSCRIPT_SUFFIXES
from cajcd.source.language import Message
from cajcd.source.suggest import suggestion


def example_issue(*names: str, more: str = "") -> str:
    """An `issue.toml` for a rule's examples."""
    listed = ", ".join(f'"{name}"' for name in names)
    head = f"=== 2026-06/issue.toml ===\nyear = 2026\nnumber = 6\n{more}"
    return f"{head}[[section]]\narticles = [{listed}]\n"


_JOURNAL = "=== journal.toml ===\n\n"
_PAPER = "=== 2026-06/frost.md ===\n# 隧道冻害\n"
_GOOD = _JOURNAL + example_issue("frost.md") + _PAPER

LISTED_MISSING = Rule(
    "listed-file",
    "error",
    summary=("某期列出的文件不存在或不能用", "A file that an issue lists is missing or won't do"),
    message=("本期列出的 {name} {fault}", "The issue lists {name}, which {fault}"),
    bad=_JOURNAL + example_issue("forst.md") + _PAPER,
    good=_GOOD,
)
_ABSENT = Message("不存在。{hint}", "doesn't exist. {hint}")
_CHECK_NAME = Message("请核对文件名。", "Check the file's name.")
_OUTSIDE = Message(
    "在期刊文件夹之外。请把它移进来。", "lies outside the journal's folder. Move it in."
)
_NO_MANUSCRIPT = Message(
    "不是 .md 或 .rst 稿件。Word 稿件请先用 cajcd import 转换。",
    "is no .md or .rst manuscript. Convert a Word file with cajcd import first.",
)
_RESERVED = Message(
    "与整期的输出文件或本期的另一篇稿件同名（不计扩展名）。请改名。",
    "is named, but for its ending, as the issue's own output or another of its manuscripts is. "
    "Rename it.",
)
_NOT_LISTED = Message(
    "不在任何 [[section]] 中。请核对文件名。", "is in no [[section]]. Check the file's name."
)
LISTED_TWICE = Rule(
    "listed-twice",
    "error",
    summary=("同一稿件列了两次", "A manuscript is listed twice"),
    message=(
        "{name} 已在 {place} 列出。请删去其中一处。",
        "{name} is already listed at {place}. Remove one of the two.",
    ),
    bad=_JOURNAL + example_issue("frost.md", "frost.md") + _PAPER,
    good=_GOOD,
)
ISSUE_REPEATED = Rule(
    "issue-repeated",
    "error",
    "CAJ-CD 文章编号",
    summary=("两期的年份和期次相同", "Two issues have the same year and number"),
    message=(
        "{other} 已经是{label}。请改正其中一期的 year 或 number。",
        "{other} is already {label}. Correct the year or number of one of them.",
    ),
    bad=_GOOD + "=== copy/issue.toml ===\nyear = 2026\nnumber = 6\n",
    good=_GOOD + "=== 2027-01/issue.toml ===\nyear = 2027\nnumber = 1\n",
)


def read_issues(
    root: Path, paths: Iterable[Path], unsaved: Path | None = None
) -> tuple[tuple[Issue, ...], list[tuple[Source, Problem]]]:
    """The issues, oldest first. One that lacks its year or number is reported and left out."""
    listing = _Listing(root, unsaved)
    issues: dict[tuple[int, str], Issue] = {}
    for path in paths:
        toml = Toml.read(path)
        settings, found = read_settings(IssueSettings, toml)
        listing.problems += [(toml.source, problem) for problem in found]
        sections = listing.sections(path.parent, toml, settings)
        name = path.parent.relative_to(root).as_posix()
        issue = Issue(name, path.parent, toml, settings, sections)
        if not (settings.year and settings.number):
            continue
        if (first := issues.setdefault((issue.year, issue.number_code), issue)) is not issue:
            span = toml.value_span(("number",))
            problem = ISSUE_REPEATED.at(span, other=first.name, label=first.label)
            listing.problems.append((toml.source, problem))
    return tuple(issues[key] for key in sorted(issues)), listing.problems


class _Listing:
    def __init__(self, root: Path, unsaved: Path | None) -> None:
        self.root, self.unsaved = root, unsaved
        self.problems: list[tuple[Source, Problem]] = []
        self.listed: dict[Path, tuple[Toml, KeyPath]] = {}
        self.names: dict[Path, set[str]] = {}

    def sections(self, folder: Path, toml: Toml, settings: IssueSettings) -> tuple[Section, ...]:
        stems = {"issue", "index"}
        sections = []
        for index, section in enumerate(settings.section):
            paths = [
                self.manuscript(folder, name, toml, ("section", index, "articles", n), stems)
                for n, name in enumerate(section.articles)
            ]
            sections.append(Section(section.title, section.title_en, tuple(filter(None, paths))))
        if settings.pdf:
            self.file(folder, settings.pdf, toml, ("pdf",))
        for name, pdf in settings.pdfs.items():
            self.file(folder, pdf, toml, ("pdfs", name))
            if not any(name in section.articles for section in settings.section):
                self.refuse(name, _NOT_LISTED, toml, ("pdfs", name))
        return tuple(sections)

    def manuscript(
        self, folder: Path, name: str, toml: Toml, key: KeyPath, stems: set[str]
    ) -> Path | None:
        if not (path := self.file(folder, name, toml, key)):
            return None
        if path in self.listed:
            other, other_key = self.listed[path]
            line, _ = other.source.position(other.value_span(other_key).start)
            place = f"{other.source.path}:{line}"
            problem = LISTED_TWICE.at(toml.value_span(key), name=name, place=place)
            self.problems.append((toml.source, problem))
        elif path.suffix.lower() not in MANUSCRIPT_SUFFIXES:
            self.refuse(name, _NO_MANUSCRIPT, toml, key)
        elif path.stem.casefold() in stems:
            self.refuse(name, _RESERVED, toml, key)
        else:
            stems.add(path.stem.casefold())
            self.listed[path] = (toml, key)
            return path
        return None

    def file(self, folder: Path, name: str, toml: Toml, key: KeyPath) -> Path | None:
        typed = folder / name.replace("\\", "/").replace("\0", "")
        if typed.parent not in self.names:
            exists = typed.parent.is_dir()
            self.names[typed.parent] = {p.name for p in typed.parent.iterdir()} if exists else set()
        # By the folder's own spelling, so that a wrong letter case fails on Windows as in CI.
        is_saved = typed.name in self.names[typed.parent] and typed.is_file()
        if not (is_saved or (self.unsaved and typed.resolve() == self.unsaved.resolve())):
            is_pdf = typed.suffix.lower() == ".pdf"
            alike = (n for n in self.names[typed.parent] if n.lower().endswith(".pdf") == is_pdf)
            hint = suggestion(typed.name, sorted(alike), _CHECK_NAME)
            self.refuse(name, _ABSENT.format(hint=hint), toml, key)
        elif (path := typed.resolve()).is_relative_to(self.root):
            return path
        else:
            self.refuse(name, _OUTSIDE, toml, key)
        return None

    def refuse(self, name: str, fault: Message, toml: Toml, key: KeyPath) -> None:
        problem = LISTED_MISSING.at(toml.value_span(key), name=name, fault=fault)
        self.problems.append((toml.source, problem))
