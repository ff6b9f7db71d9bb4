"""Generates the files that `cajcd init` writes."""

import dataclasses
from collections.abc import Iterator, Mapping
from datetime import date
from importlib.resources import files
from textwrap import wrap
from typing import Any

from cajcd.journal.config.issue import IssueSettings
from cajcd.journal.config.schema import to_toml
from cajcd.journal.config.settings import Settings
from cajcd.source.language import Language, Message
from cajcd.source.suggest import choices

_HEAD = Message(
    "# 以 # 开头的行不起作用。要用某项设置，删去它行首的 #。\n"
    "# 含 example.org、10.5555、1234-5679 或“示例”的值都是占位用的，出版前请改成本刊的。\n",
    "# A line that begins with # does nothing. To use a setting, remove its #.\n"
    "# A value with example.org, 10.5555, 1234-5679 or 示例 in it is a stand-in:\n"
    "# give the journal's own before you publish.\n",
)
_LIST = Message(
    "# 每个栏目写一个 [[section]]。articles 按刊出顺序列出本文件夹中的稿件。",
    "# One [[section]] for each section. `articles` lists this folder's manuscripts, in order.",
)
_FOR_GIVEN_ISSUES = {"page_count", "pdf", "pdfs", "section"}


def starter_files(title: str, issn: str, today: date, language: Language) -> dict[str, str]:
    """Return each file's text, keyed by its path in the journal."""
    folder = f"{today.year}-01"
    return {
        "journal.toml": _journal(title, issn, today, language),
        "conf.py": 'extensions = ["cajcd"]\nhtml_theme = "cajcd"\n',
        f"{folder}/issue.toml": _issue(today, language),
        f"{folder}/template.md": _read_resource("manuscript.md.in").replace("@DATE@", str(today)),
        f"{folder}/figure.svg": _read_resource("figure.svg"),
        ".gitignore": "_build/\n.ledger.lock\n~$*\n",
        ".github/workflows/journal.yml": _read_resource("workflow.yml"),
    }


def _journal(title: str, issn: str, today: date, language: Language) -> str:
    chosen = {
        "title": title,
        "issn": issn,
        "founded": today.year,
        "frequency": "b",
        "publisher": f"《{title}》编辑部",
        "email": "editor@example.org",
        "url": "https://journal.example.org",
        "doi": "10.5555/j.issn.{issn}.{year}.{issue}.{seq:03}",
    }
    lines = [_HEAD.to(language)]
    for table in dataclasses.fields(Settings):
        lines += (f"# {table.metadata['help'].to(language)}", f"[{table.name}]", "")
        if dataclasses.is_dataclass(table.type):
            lines += _commented(table.type, chosen if table.name == "journal" else {}, language)
        else:
            lines += ('# keyword-count = "off"', "")
    return "\n".join(lines)


def _issue(today: date, language: Language) -> str:
    chosen = {"year": today.year, "volume": 1, "number": "1", "date": today, "pages": "typeset"}
    section = '[[section]]\ntitle = "研究论文"\ntitle_en = "Articles"\narticles = ["template.md"]\n'
    return "\n".join([*_commented(IssueSettings, chosen, language), _LIST.to(language), section])


def _commented(table: Any, chosen: Mapping[str, object], language: Language) -> Iterator[str]:
    """Yield each setting after its help text. One that is not in `chosen` is commented out."""
    for field in dataclasses.fields(table):
        if table is IssueSettings and field.name in _FOR_GIVEN_ISSUES:
            continue
        allowed = " | ".join(map(to_toml, choices(field.type)))
        help = f"{field.metadata['help'].to(language).replace('`', '')} {allowed}"
        yield from (f"# {line}" for line in wrap(help, 96))
        if field.name in chosen:
            yield f"{field.name} = {to_toml(chosen[field.name])}\n"
        else:
            unset = field.default in (None, dataclasses.MISSING)
            yield f"# {field.name} ={'' if unset else ' ' + to_toml(field.default)}\n"


def _read_resource(name: str) -> str:
    return files(__package__).joinpath(name).read_text("utf-8")
