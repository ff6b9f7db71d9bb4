"""`cajcd stats`: print a journal's evaluation statistics, by issue and by volume."""

import argparse
import json
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from cajcd.cli.console import print_stderr
from cajcd.journal.loading import find_journal
from cajcd.journal.model import Issue, Journal
from cajcd.journal.pagination import paginate_journal
from cajcd.journal.statistics import Figures, VolumeFigures, volumes
from cajcd.journal.statistics_tables import HEADLINES, WHOLE_VOLUME, breakdowns, headlines
from cajcd.lint.engine import Checker
from cajcd.lint.loading import load
from cajcd.lint.reading import read_in
from cajcd.lint.reports.text import Terminal, standard_terminal
from cajcd.manuscript.model import Article
from cajcd.source.folders import display_path
from cajcd.source.language import CajcdError, Language, Message

_PATH = Message(
    "期刊文件夹；给出其中一期的文件夹则只统计该期（默认为当前文件夹）",
    "a journal's folder, or an issue's for that issue alone (default: the current folder)",
)
_JSON = Message("输出 JSON", "print JSON")
_NO_FOLDER = Message("{path}：没有这个文件夹。", "{path}: no such folder.")
_NO_JOURNAL = Message(
    "{path} 及其上级文件夹中都没有 journal.toml。请给出期刊文件夹。",
    "Neither {path} nor a folder above it has a journal.toml. Name a journal's folder.",
)
_BAD_SETTINGS = Message(
    "{place}：{why}\n设置有误，统计结果会不准。请先改正。",
    "{place}: {why}\nThe figures would be wrong. Mend the settings first.",
)
_NO_ISSUES = Message("{path} 中还没有任何一期。", "There is no issue in {path} yet.")
_UNPARSED = Message(
    "注意：{path} 有未能读懂的著录项目，未计入统计。详见 cajcd check。",
    "Note: {path} has fields that weren't understood, and don't count. See cajcd check.",
)


def add_arguments(parser: argparse.ArgumentParser, language: Language) -> None:
    parser.add_argument("path", metavar="DIR", nargs="?", default=".", help=_PATH.to(language))
    parser.add_argument("--json", action="store_true", help=_JSON.to(language))


def run(options: argparse.Namespace) -> int:
    folder, language = Path(options.path), options.lang
    journal = _journal(folder, language)
    issues = [issue for issue in journal.issues if issue.folder.is_relative_to(folder.resolve())]
    articles = {path: _read(path, journal, language) for i in issues for path in i.manuscripts}
    found = volumes(
        paginated for paginated in paginate_journal(journal, articles) if paginated.issue in issues
    )
    # Totals are printed only for a volume whose issues are all selected.
    sizes = Counter(issue.volume_key for issue in journal.issues)
    is_whole = [len(v.issues) == sizes[v.issues[0][0].volume_key] for v in found]
    if options.json:
        whole = [_volume_json(v) for v, wanted in zip(found, is_whole, strict=True) if wanted]
        each = [_issue_json(*pair) for volume in found for pair in volume.issues]
        print(json.dumps({"issues": each, "volumes": whole}, ensure_ascii=False, indent=2))
    elif found:
        terminal = standard_terminal()
        for volume, wanted in zip(found, is_whole, strict=True):
            print(*_report(volume, language, terminal, whole=wanted), sep="\n")
    else:
        print(_NO_ISSUES.format(path=folder).to(language))
    return 0


def _journal(folder: Path, language: Language) -> Journal:
    if not folder.is_dir():
        raise CajcdError(_NO_FOLDER.format(path=folder))
    journal = find_journal(folder)
    if not journal.exists:
        raise CajcdError(_NO_JOURNAL.format(path=folder))
    for source, problem in journal.problems:
        for finding in Checker(journal, language).findings(source, [problem]):
            if finding.severity == "error":
                place = f"{display_path(Path(finding.path))}:{finding.line}"
                raise CajcdError(_BAD_SETTINGS.format(place=place, why=finding.message))
    return journal


def _read(path: Path, journal: Journal, language: Language) -> Article:
    article = read_in(load(display_path(path))[0], journal)
    if any(key not in ("article_id", "doi") for key, _ in article.kept):
        print_stderr(_UNPARSED.format(path=display_path(path)), language)
    return article


def _issue_json(issue: Issue, figures: Figures) -> dict[str, object]:
    about = {"name": issue.name, "year": issue.year, "volume": issue.volume, "number": issue.number}
    return about | _figures_json(figures)


def _volume_json(volume: VolumeFigures) -> dict[str, object]:
    first = volume.issues[0][0]
    names = [issue.name for issue, _ in volume.issues if not issue.is_supplement]
    about = {"year": first.year, "volume": first.volume, "issues": names}
    return about | _figures_json(volume.whole)


def _figures_json(figures: Figures) -> dict[str, object]:
    numbers = {key: value and round(value, 4) for key, value in figures.summary().items()}
    return {
        **numbers,
        "document_codes": dict(sorted(figures.codes.items())),
        "clc_classes": dict(figures.classes.most_common()),
        "reference_types": dict(figures.types.most_common()),
        "reference_ages": dict(sorted(figures.ages.items())),
        "delay_days": sorted(figures.delays),
        "provinces": dict(figures.provinces.most_common()),
        "institutions": dict(figures.institutions.most_common()),
    }


def _report(
    volume: VolumeFigures, language: Language, terminal: Terminal, *, whole: bool
) -> Iterator[str]:
    """Yield a table with a column for each issue and, if `whole`, one for the volume."""
    columns = [(issue.number, figures) for issue, figures in volume.issues]
    columns += [(WHOLE_VOLUME.to(language), volume.whole)] * whole
    names = (name.to(language) for name, _ in HEADLINES.values())
    rows: list[Sequence[str]] = [(volume.label.to(language), *(title for title, _ in columns))]
    rows += zip(names, *(headlines(figures) for _, figures in columns), strict=True)
    tables = [breakdowns(figures) for _, figures in columns]
    for title in dict.fromkeys(title for table in reversed(tables) for title in table):
        counts = [dict(table.get(title, ())) for table in tables]
        rows += [(), (title.to(language),)]
        for name in dict.fromkeys(name for column in reversed(counts) for name in column):
            rows.append((f"  {name.to(language)}", *(str(c.get(name, 0)) for c in counts)))
    yield from _aligned(rows, terminal)
    yield ""


def _aligned(rows: Sequence[Sequence[str]], terminal: Terminal) -> Iterator[str]:
    cells = [[terminal.safe(cell) for cell in row] for row in rows]
    full = [row for row in cells if len(row) > 1]
    widths = [max(map(terminal.width, column)) for column in zip(*full, strict=True)]
    for row in cells:
        gaps = [" " * (width - terminal.width(c)) for c, width in zip(row, widths, strict=False)]
        numbers = (gap + cell for gap, cell in zip(gaps[1:], row[1:], strict=True))
        yield "  ".join([row[0] + gaps[0], *numbers]).rstrip() if row else ""
