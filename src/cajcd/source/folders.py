"""Which files a folder holds, as a user means it."""

import os
from collections.abc import Iterator
from pathlib import Path

MANUSCRIPT_SUFFIXES = (".md", ".markdown", ".rst")

_NOT_SOURCES = {"_build", "node_modules", "__pycache__"}
# A file by which a folder shows that a tool made it, whatever its name.
_MADE_BY_A_TOOL = {"pyvenv.cfg", ".buildinfo", "CACHEDIR.TAG"}


def walk(top: Path) -> Iterator[Path]:
    """Files under a folder, in a fixed order, less hidden ones, build output and Word's locks."""
    for folder, folders, files in os.walk(top):
        if Path(folder) != top and not _MADE_BY_A_TOOL.isdisjoint(files):
            folders.clear()
            continue
        folders[:] = sorted(n for n in folders if n[0] != "." and n not in _NOT_SOURCES)
        yield from (Path(folder, n) for n in sorted(files) if not n.startswith((".", "~$")))


def shown(path: Path) -> str:
    """A path as findings give it: from the current folder, where it lies below that."""
    here = Path.cwd().resolve()
    return str(path.relative_to(here) if path.is_relative_to(here) else path)
