"""Which documents a journal has: its listed manuscripts, its pages, and pages with no file."""

from collections.abc import Iterable
from pathlib import Path

from sphinx.project import Project
from sphinx.util.osutil import path_stabilize

from cajcd.journal.loading import ISSUE_FILE, JOURNAL_FILE
from cajcd.journal.model import Journal
from cajcd.source.folders import walk
from cajcd.sphinxext.build import Build

# A page that has no file of its own is read from one of these, as an empty document.
SETTINGS_FILES = (JOURNAL_FILE, ISSUE_FILE)
_NEVER = (".*", "**/.*", "_build")


class JournalProject(Project):
    """`files` are the only ones that may be documents. `added` are documents in any case."""

    def __init__(self, stock: Project, files: set[Path], added: dict[str, Path]) -> None:
        super().__init__(stock.srcdir, (s for s in stock.source_suffix if s not in SETTINGS_FILES))
        self.files, self.added = files, added

    def discover(
        self, exclude_paths: Iterable[str] = (), include_paths: Iterable[str] = ("**",)
    ) -> set[str]:
        self.docnames.clear()
        if self.files:
            super().discover([*exclude_paths, *_NEVER], include_paths)
        for docname in [n for n in self.docnames if self._docname_to_path[n] not in self.files]:
            self.docnames.remove(docname)
            del self._docname_to_path[docname]
        for docname, path in self.added.items():
            if docname not in self.docnames:
                self.docnames.add(docname)
                self._docname_to_path[docname] = type(self.srcdir)(path)
        return self.docnames


def journal_project(stock: Project, build: Build, root_doc: str, proof: str) -> Project | None:
    """The project for a journal or a proof. Any other keeps Sphinx's own."""
    if proof:
        return JournalProject(stock, set(), {root_doc: Path(proof)})
    if not (build.journal and build.is_whole):
        return None
    added = {name: Path(issue.name, ISSUE_FILE) for name, issue in build.contents_pages.items()}
    # Sphinx would pass over a listed manuscript that is excluded, or has a namesake beside it.
    for issue in build.journal.issues:
        listed = (path.relative_to(build.root) for path in issue.manuscripts)
        added |= {path_stabilize(path.with_suffix("")): path for path in listed}
    files = {path.relative_to(build.root) for path in _publishable(build.journal)}
    return JournalProject(stock, files, added | {root_doc: Path(JOURNAL_FILE)})


def _publishable(journal: Journal) -> Iterable[Path]:
    for issue in journal.issues:
        yield from issue.manuscripts
    for path in filter(journal.publishes, walk(journal.root)):
        if path.resolve().is_relative_to(journal.root):
            yield path
