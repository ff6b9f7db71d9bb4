"""Checks on the files that a manuscript names: images, includes and tables."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from cajcd.rules.scripts import check_scripts
from cajcd.source.findings import Problem, Rule
from cajcd.source.language import Say
from cajcd.source.patterns import lazy
from cajcd.source.text import Text

_PAPER = "=== journal.toml ===\n\n=== a.md ===\n# 隧道冻害\n\n关键词：隧道\n\n"
_FIGURE = '\n=== depth.svg ===\n<svg xmlns="http://www.w3.org/2000/svg"/>\n'

FILE_MISSING = Rule(
    "file-missing",
    "error",
    "cajcd",
    summary=Say("稿件引用的文件不存在", "A file that the manuscript names is missing"),
    message=Say(
        "找不到文件 {name}。请把它放在稿件旁边，或改正文件名。",
        "There is no file {name}. Put it beside the manuscript, or correct its name.",
    ),
    bad=_PAPER + "![](dpeth.svg)" + _FIGURE,
    good=_PAPER + "![](depth.svg)" + _FIGURE,
)
FILE_OUTSIDE = Rule(
    "file-outside",
    "error",
    "cajcd",
    summary=Say(
        "稿件引用了期刊文件夹之外的文件", "The manuscript names a file outside the journal"
    ),
    message=Say(
        "{name} 不在期刊文件夹之内，不会被读取。请把文件复制到稿件旁边，并改用它的文件名。",
        "{name} lies outside the journal's folder, and is not read. "
        "Copy the file beside the manuscript, and give that name.",
    ),
    bad=_PAPER + "![](../depth.svg)" + _FIGURE,
    good=_PAPER + "![](depth.svg)" + _FIGURE,
)

_ELSEWHERE = lazy(r"[A-Za-z][\w+.-]*:|[/\\]{2}")  # a URL, a drive or a network share


def check_files(names: Iterable[Text], folder: Path, root: Path | None) -> Iterator[Problem]:
    """`folder` is the manuscript's. Without a `root`, a file may be anywhere on the disk."""
    for name in names:
        typed = name.plain
        if typed.startswith("data:") or (root is None and typed.startswith("/")):
            continue
        if _ELSEWHERE.match(typed):
            yield FILE_OUTSIDE.at(name.span, name=typed)
            continue
        # As in Sphinx, a leading slash is the journal's folder, and `.*` is any ending.
        base = root if root and typed.startswith("/") else folder
        try:
            path = base / typed.replace("\\", "/").lstrip("/")
            path = path.resolve() if root or ".." in typed else path
            if root and not path.is_relative_to(root):
                yield FILE_OUTSIDE.at(name.span, name=typed)
            elif not (any(path.parent.glob(path.name)) if path.suffix == ".*" else path.is_file()):
                yield FILE_MISSING.at(name.span, name=typed)
            elif path.suffix.lower() == ".svg" and (problem := check_scripts(name, path)):
                yield problem
        except (OSError, ValueError, RuntimeError):  # a name that no file can have, or a link loop
            yield FILE_MISSING.at(name.span, name=typed)
