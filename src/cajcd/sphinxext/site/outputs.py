"""The files that the site adds to Sphinx's own."""

from pathlib import Path

from cajcd.source.atomic import write_atomically
from cajcd.sphinxext import replacing

_LIST = ".cajcd-site"


class Outputs:
    """It lists them in the output folder, so that a withdrawn article's files go with it."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._kept: set[str] = set()

    def keep(self, name: str) -> Path:
        """Count a file as part of this build."""
        self._kept.add(name)
        return self.folder / name

    def write(self, name: str, data: bytes) -> None:
        path = self.keep(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)

    def finish(self, files: replacing.Files) -> None:
        """Delete what an earlier build made and this one did not. Then write `files`, whole."""
        root, listing = self.folder.resolve(), self.folder / _LIST
        earlier = listing.read_text(encoding="utf-8").split("\n") if listing.is_file() else []
        # A build that was killed wrote these, and never came to list them.
        earlier += (f"_search/{path.name}" for path in root.glob("_search/*.js"))
        self._kept.update(files)
        new = replacing.changed(root, files)
        old = ((root / name).resolve() for name in {*earlier} - self._kept | {*new})
        replacing.remove(root, (path for path in old if root in path.parents and not path.is_dir()))
        write_atomically(listing, "\n".join(sorted(self._kept)).encode())
        replacing.write(root, new)
