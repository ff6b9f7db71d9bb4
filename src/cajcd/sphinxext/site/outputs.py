"""The files that the site adds to Sphinx's own."""

import filecmp
import shutil
from pathlib import Path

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

    def copy(self, name: str, source: Path) -> None:
        path = self.keep(name)
        if not (path.is_file() and filecmp.cmp(source, path, shallow=False)):
            path.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, path)

    def remove_stale(self) -> None:
        """Delete what the last build made and this one did not."""
        listing = self.folder / _LIST
        earlier = listing.read_text(encoding="utf-8").split("\n") if listing.is_file() else []
        root = self.folder.resolve()
        for name in set(earlier) - self._kept:
            path = (root / name).resolve()
            if path.is_relative_to(root) and path.is_file():
                path.unlink()
        listing.write_text("\n".join(sorted(self._kept)), encoding="utf-8")
