"""Incremental builds: finds what to reread, rewrite or delete to match a clean build.

Sphinx compares only source times. But a web page also shows its issue and its neighbours, another
builder may have read the sources, and a copied file may be older than the last build.
"""

import hashlib
import json
from collections.abc import Iterable, Set
from pathlib import Path

from sphinx.application import ENV_PICKLE_FILENAME, Sphinx
from sphinx.builders.html import StandaloneHTMLBuilder
from sphinx.environment import BuildEnvironment

from cajcd.journal.loading import ISSUE_FILE, JOURNAL_FILE
from cajcd.source.atomic import write_atomically
from cajcd.source.language import CajcdError
from cajcd.source.version import __version__
from cajcd.sphinxext.builders import output_sync
from cajcd.sphinxext.domain import IDENTIFIER_INDEX
from cajcd.sphinxext.state import Build


def _digest(*values: object) -> str:
    return hashlib.sha256(repr(values).encode("utf-8", "backslashreplace")).hexdigest()[:24]


def _state(path: Path) -> tuple[int, int] | None:
    try:
        found = path.stat()
    except (OSError, ValueError):
        return None
    return found.st_mtime_ns, found.st_size


def read_stamp(build: Build, docname: str) -> str:
    """Return a hash of everything that a document's doctree and findings depend on."""
    env, issue = build.env, build.issue_of(docname)
    files = [str(env.doc2path(docname)), *sorted(map(str, env.dependencies.get(docname, ())))]
    if build.journal:
        files.append(str(build.root / JOURNAL_FILE))
    if issue:
        files.append(str(issue.folder / ISSUE_FILE))
    if table := build.settings.checks.clc_table:
        files.append(str(build.root / table))
    return _digest(
        __version__,
        build.language,
        build.foreign_roles,
        docname in build.contents_pages and issue and build.docnames(issue),
        docname == env.config.root_doc and list(build.contents_pages),
        [(name, _state(build.srcdir / name)) for name in files],
    )


def outdated_sources(
    app: Sphinx, env: BuildEnvironment, added: Set[str], changed: Set[str], removed: Set[str]
) -> list[str]:
    build = Build.of(env)
    rest = (build.records.keys() & env.found_docs) - added - changed
    return [name for name in rest if build.records[name].stamp != read_stamp(build, name)]


def delete_saved_environment(app: Sphinx, env: BuildEnvironment, docnames: list[str]) -> None:
    """Delete the saved environment, so that a killed build's partial doctrees are never reused."""
    if docnames and Build.of(env).is_whole:
        (Path(app.doctreedir) / ENV_PICKLE_FILENAME).unlink(missing_ok=True)


class WrittenDocuments:
    """Tracks the web pages in one output folder, with a hash of each one's inputs."""

    def __init__(self, app: Sphinx) -> None:
        self.app, self.build = app, Build.of(app.env)
        self.outdir = Path(app.outdir)
        key = _digest(output_sync.output_key(app.builder), app.builder.name)
        self._file = Path(app.doctreedir) / f"cajcd-{key}.json"
        self._stamps: dict[str, str] = {}

    def to_write(self) -> list[str]:
        """Return the outdated documents, and delete the output of removed ones."""
        env, build = self.app.env, self.build
        _name_images(env)
        shared = self._shared_stamp()
        everything = _digest(sorted(env.all_docs.items()))
        for docname, read_at in env.all_docs.items():
            lists_others = docname == env.config.root_doc or docname in build.contents_pages
            self._stamps[docname] = _digest(shared, everything if lists_others else read_at)
        written = json.loads(self._file.read_bytes()) if self._file.is_file() else {}
        self._remove(written.keys() - self._stamps.keys())
        outdated = [name for name, stamp in self._stamps.items() if written.get(name) != stamp]
        # Mark them as unwritten until the build ends, in case it is interrupted.
        self._save(self._stamps | dict.fromkeys(outdated, ""))
        return outdated

    def finish(self) -> None:
        self._save(self._stamps)

    def _save(self, stamps: dict[str, str]) -> None:
        write_atomically(self._file, json.dumps(stamps).encode())

    def _shared_stamp(self) -> str:
        env, build = self.app.env, self.build
        articles = [(a.pages, a.article) for issue in build.issues for a in issue.articles]
        return _digest(
            build.failed,
            [(name, title.astext()) for name, title in sorted(env.titles.items())],
            sorted(env.toctree_includes.items()),
            sorted((str(path), name) for path, (_, name) in env.images.items()),
            any(record.mentions for record in build.records.values()),
            [(pages, a.article_id, a.doi, a.title_en, a.authors) for pages, a in articles],
        )

    def _remove(self, docnames: Iterable[str]) -> None:
        builder, env = self.app.builder, self.app.env
        stale: list[Path] = []
        for docname in docnames:
            if isinstance(builder, StandaloneHTMLBuilder):
                stale.append(Path(builder.get_outfilename(docname)))
                copies = self.outdir / "_sources" / docname
                prefix = f"{copies.name}."
                stale += (p for p in copies.parent.glob("*") if p.name.startswith(prefix))
            elif suffix := getattr(builder, "out_suffix", None):
                stale.append(self.outdir / f"{docname}{suffix}")
        if isinstance(builder, StandaloneHTMLBuilder):
            for folder, files in (("_images", env.images), ("_downloads", env.dlfiles)):
                kept = {self.outdir / folder / name for _, name in files.values()}
                stale += (p for p in (self.outdir / folder).rglob("*") if p not in kept)
            # Sphinx leaves behind a backup of its old settings, and an index that is now empty.
            stale.append(self.outdir / ".buildinfo.bak")
            if not any(record.mentions for record in self.build.records.values()):
                stale.append(Path(builder.get_outfilename(IDENTIFIER_INDEX)))
        try:
            output_sync.remove(self.outdir, (path for path in stale if path.is_file()))
        except CajcdError as error:
            self.build.fail(error.message)


def _name_images(env: BuildEnvironment) -> None:
    """Name the copied images in sorted order. Sphinx's names depend on the order of reading."""
    images = sorted((path, sorted(docnames)) for path, (docnames, _) in env.images.items())
    env.images = type(env.images)()
    for path, docnames in images:
        for docname in docnames:
            env.images.add_file(docname, path)
