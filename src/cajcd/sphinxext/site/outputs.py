"""The files that the website writes in addition to Sphinx's."""

from pathlib import Path

from cajcd.source.atomic import write_atomically
from cajcd.sphinxext.builders import output_sync

_LIST = ".cajcd-site"


class Outputs:
    """Lists these files in the output folder, so that a withdrawn article's can be deleted."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._registered: set[str] = set()

    def register(self, name: str) -> Path:
        """Register a file as part of this build, and return its path."""
        self._registered.add(name)
        return self.folder / name

    def write(self, name: str, data: bytes) -> None:
        path = self.register(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)

    def finish(self, files: output_sync.Files) -> None:
        """Delete the files that only an earlier build made, then write `files` atomically."""
        root, listing = self.folder.resolve(), self.folder / _LIST
        earlier = listing.read_text(encoding="utf-8").split("\n") if listing.is_file() else []
        # A killed build may have written these without listing them.
        earlier += (f"_search/{path.name}" for path in root.glob("_search/*.js"))
        self._registered.update(files)
        new = output_sync.changed(root, files)
        old = ((root / name).resolve() for name in {*earlier} - self._registered | {*new})
        output_sync.remove(
            root, (path for path in old if root in path.parents and not path.is_dir())
        )
        write_atomically(listing, "\n".join(sorted(self._registered)).encode())
        output_sync.write(root, new)
