"""The PDF files that the site offers."""

from pathlib import Path

from sphinx.application import Sphinx

from cajcd.journal.model import Issue
from cajcd.sphinxext.builders.pdf import issue_pdfs
from cajcd.sphinxext.state import Build


def find_pdfs(app: Sphinx) -> dict[str, Path]:
    """Return the PDF of each article or contents page that has one, keyed by docname."""
    build = Build.of(app.env)
    found: dict[str, Path] = {}
    for placed in build.issues:
        issue = placed.issue
        found |= issue_pdfs(app, issue) if issue.typeset else _named(build, issue)
    return found


def _named(build: Build, issue: Issue) -> dict[str, Path]:
    """Return the PDFs that a `given` issue names. The settings check reports any skipped here."""
    names = {
        build.docname_of((issue.folder / manuscript).resolve()): name
        for manuscript, name in issue.settings.pdfs.items()
    }
    names[build.contents_docname(issue)] = issue.settings.pdf
    paths = {page: (issue.folder / name).resolve() for page, name in names.items() if page and name}
    return {
        page: path
        for page, path in paths.items()
        if path.is_relative_to(build.root) and path.is_file()
    }
