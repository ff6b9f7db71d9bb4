"""Bringing a builder's output folder up to date, so that nothing stale or half-written stays."""

import json
import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from sphinx.builders import Builder

from cajcd.source.atomic import PARTIAL_SUFFIX, write_atomically
from cajcd.source.language import CajcdError, Say

_UNUSABLE = Say(
    "{path}：无法读取或删除（{why}）。如果它已在其他程序中打开，请先关闭。",
    "{path}: can't be read or deleted ({why}). If it is open in another program, close it.",
)

# Files by their place in the output: each one's bytes, or the file that it is a copy of.
Files = Mapping[str, bytes | Path]


def output_key(builder: Builder) -> str:
    """Names the output folder in the cache, and still does when the two are moved together."""
    outdir, cache = Path(builder.outdir), Path(builder.doctreedir)
    return os.path.relpath(outdir, cache) if outdir.drive == cache.drive else str(outdir)


def replace_output(builder: Builder, files: Files) -> None:
    """Old files go before new ones come, so a killed build leaves no mixture of the two.

    Only what this builder wrote is deleted. It lists that in the cache, before it writes.
    """
    outdir, key = Path(builder.outdir), output_key(builder)
    record = Path(builder.doctreedir) / f"{builder.name}.json"
    written = json.loads(record.read_bytes()) if record.is_file() else {}
    new = changed(outdir, files)
    gone = [name for name in written.get(key, ()) if name not in files]
    remove(outdir, (outdir / name for name in (*gone, *new)))
    write_atomically(record, json.dumps(written | {key: sorted(files)}).encode())
    write(outdir, new)


def changed(outdir: Path, files: Files) -> Files:
    """Those that the folder doesn't hold already."""
    return {
        name: data
        for name, data in files.items()
        if not ((outdir / name).is_file() and _bytes(outdir / name) == _bytes(data))
    }


def write(outdir: Path, files: Files) -> None:
    for name, data in files.items():
        write_atomically(outdir / name, _bytes(data))


def remove(outdir: Path, paths: Iterable[Path]) -> None:
    """Delete files, what a killed build left beside them, and the folders that this empties."""
    doomed = set(paths)
    folders = {path.parent for path in doomed}
    doomed.update(*(folder.glob(f".*{PARTIAL_SUFFIX}") for folder in folders))
    for path in sorted(doomed):
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            raise CajcdError(_UNUSABLE.format(path=path, why=error.strerror)) from None
    for folder in folders:
        with suppress(OSError):  # at the first that is not empty
            while outdir in folder.parents:
                folder.rmdir()
                folder = folder.parent


def _bytes(data: bytes | Path) -> bytes:
    try:
        return data.read_bytes() if isinstance(data, Path) else data
    except OSError as error:
        raise CajcdError(_UNUSABLE.format(path=data, why=error.strerror)) from None
