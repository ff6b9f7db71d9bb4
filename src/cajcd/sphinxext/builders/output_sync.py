"""Output sync: updates a builder's output folder, leaving no stale or partial files."""

import json
import os
from collections.abc import Iterable, Mapping, Set
from contextlib import suppress
from pathlib import Path

from sphinx.builders import Builder

from cajcd.source.atomic import PARTIAL_SUFFIX, write_atomically
from cajcd.source.language import CajcdError, Message

_UNUSABLE = Message(
    "{path}：无法读取或删除（{why}）。如果它已在其他程序中打开，请先关闭。",
    "{path}: can't be read or deleted ({why}). If it is open in another program, close it.",
)

# Maps a path in the output folder to the file's bytes, or to a file to copy.
Files = Mapping[str, bytes | Path]


class SyncBuilder(Builder):
    """A builder that writes all in `finish`: a file needs its whole issue, and no late error."""

    def get_outdated_docs(self) -> str:
        return self.format.upper()

    def get_target_uri(self, docname: str, typ: str | None = None) -> str:
        return ""

    def write_documents(self, docnames: Set[str]) -> None:
        pass


def output_key(builder: Builder) -> str:
    """Return the output folder's cache key, which is relative so that both can move together."""
    outdir, cache = Path(builder.outdir), Path(builder.doctreedir)
    return os.path.relpath(outdir, cache) if outdir.drive == cache.drive else str(outdir)


def sync_output(builder: Builder, files: Files) -> None:
    """Sync the output folder. Old files are deleted first, so a killed build never mixes the two.

    Only this builder's own files are deleted. It lists them in the cache before it writes them.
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
    """Return the files that are missing from the folder, or differ from those in it."""
    return {
        name: data
        for name, data in files.items()
        if not ((outdir / name).is_file() and _bytes(outdir / name) == _bytes(data))
    }


def write(outdir: Path, files: Files) -> None:
    for name, data in files.items():
        write_atomically(outdir / name, _bytes(data))


def remove(outdir: Path, paths: Iterable[Path]) -> None:
    """Delete files, a killed build's partial files beside them, and any folder left empty."""
    to_delete = set(paths)
    folders = {path.parent for path in to_delete}
    to_delete.update(*(folder.glob(f".*{PARTIAL_SUFFIX}") for folder in folders))
    for path in sorted(to_delete):
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            raise CajcdError(_UNUSABLE.format(path=path, why=error.strerror)) from None
    for folder in folders:
        with suppress(OSError):  # stops at the first folder that is not empty
            while outdir in folder.parents:
                folder.rmdir()
                folder = folder.parent


def _bytes(data: bytes | Path) -> bytes:
    try:
        return data.read_bytes() if isinstance(data, Path) else data
    except OSError as error:
        raise CajcdError(_UNUSABLE.format(path=data, why=error.strerror)) from None
