"""`cajcd show`: print what was parsed from each manuscript."""

import argparse
from collections.abc import Iterator
from typing import Any

from cajcd.cli.console import NO_MANUSCRIPTS, json_line, print_stderr, report_error
from cajcd.journal.model import Journal
from cajcd.lint.engine import Checker
from cajcd.lint.loading import load
from cajcd.lint.reading import read_in
from cajcd.lint.targets import find_targets
from cajcd.manuscript.export import as_json
from cajcd.manuscript.labels import LABELS
from cajcd.manuscript.model import Article
from cajcd.references.formats.plain import plain_text
from cajcd.references.formats.rows import as_rows
from cajcd.source.files import Source
from cajcd.source.language import CajcdError, Language, Message

_PATHS = Message("稿件或文件夹；- 表示标准输入", "manuscripts or folders; - is standard input")
_JSON = Message("每篇稿件输出一行 JSON", "print one line of JSON for each manuscript")
_ENGLISH = Message("{label}（英文）", "{label} (English)")
_UNPARSED = Message("{label}（未能读懂）", "{label} (not understood)")
_NOTE = Message("其他", "Other")
_CORRESPONDING = Message("通信作者", "corresponding")
_NO_FRONT_MATTER = Message("没有著录项目。", "It has no front matter.")
_ORDER = [name for name in LABELS if name not in ("orcid", "serial_number")]


def add_arguments(parser: argparse.ArgumentParser, language: Language) -> None:
    parser.add_argument("paths", nargs="+", metavar="PATH", help=_PATHS.to(language))
    parser.add_argument("--json", action="store_true", help=_JSON.to(language))


def run(options: argparse.Namespace) -> int:
    """Return status 2 if a file can't be read, and otherwise 0, even if there are findings."""
    status = 0
    targets = [target for path in options.paths for target in find_targets([path]).files]
    if not targets:
        print_stderr(NO_MANUSCRIPTS.format(paths=", ".join(options.paths)), options.lang)
    for name, journal in targets:
        try:
            source, _ = load(name)
        except CajcdError as error:
            report_error(error, options.lang)
            status = 2
            if options.json:
                row = {"path": name, **as_json(Article(), journal.settings.house_style)}
                print(json_line(row | {"references": [], "error": error.message.to(options.lang)}))
            continue
        article = read_in(source, journal)
        row = _row(source, article, journal, options.lang)
        if options.json:
            print(json_line(row))
        else:
            print("\n".join(map(_printable, _lines(row, article, options.lang))), end="\n\n")
    return status


def _row(source: Source, article: Article, journal: Journal, language: Language) -> dict[str, Any]:
    assert article.bibliography
    findings = Checker(journal, language).findings(source, article.problems, article)
    references, _ = as_rows(article.bibliography, source, findings)
    front = as_json(article, journal.settings.house_style)
    return {"path": source.path, **front, "references": references}


def _lines(row: dict[str, Any], article: Article, language: Language) -> Iterator[str]:
    colon = "：" if language == "zh" else ": "
    yield row["path"]
    if not article.has_front_matter:
        yield f"  {_NO_FRONT_MATTER.to(language)}"
    shown: list[tuple[Message, object]] = []
    for name in _ORDER:
        shown.append((LABELS[name].name, row[name]))
        if row.get(f"{name}_en") not in (None, row[name]):
            shown.append((_ENGLISH.format(label=LABELS[name].name), row[f"{name}_en"]))
    for key, text in article.kept:
        label = LABELS[key.removesuffix("_en")].name
        shown.append((_UNPARSED.format(label=label), plain_text(text)))
    for label, value in (*shown, *((_NOTE, note) for note in row["notes"])):
        if isinstance(value, list) and value and isinstance(value[0], dict):
            yield f"  {label.to(language)}{colon}".rstrip()
            yield from (f"    {n}. {_item(item, language)}" for n, item in enumerate(value, 1))
        elif value:
            said = " | ".join(value) if isinstance(value, list) else value
            yield f"  {label.to(language)}{colon}{said}"


def _item(item: dict[str, Any], language: Language) -> str:
    """Format the parts of an author, affiliation, fund, biography or reference on one line."""
    if "csl" in item:
        return str(item["text"])
    parts = []
    for key, value in item.items():
        if value is True:
            parts.append(_CORRESPONDING.to(language))
        elif value and key != "text":
            parts.append(",".join(map(str, value)) if isinstance(value, list) else str(value))
    return " | ".join(dict.fromkeys(parts))


def _printable(line: str) -> str:
    """Replace control characters, which must not reach the terminal."""
    return "".join(" " if sign < " " or "\x7f" <= sign <= "\x9f" else sign for sign in line)
