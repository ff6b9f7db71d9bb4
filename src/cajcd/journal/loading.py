"""Finding a journal, and reading its settings files."""

from pathlib import Path

from cajcd.journal.config.schema import read_settings
from cajcd.journal.config.settings import Settings
from cajcd.journal.config.toml import Toml
from cajcd.journal.model import Journal
from cajcd.source.folders import walk

JOURNAL_FILE = "journal.toml"
ISSUE_FILE = "issue.toml"
LEDGER_FILE = "ledger.jsonl"


def find_root(path: Path) -> Path | None:
    """The nearest folder at or above a path that has a `journal.toml`."""
    # A link belongs to the journal in which it stands, wherever it leads.
    start = path.resolve() if path.is_dir() else path.parent.resolve()
    return next((at for at in (start, *start.parents) if (at / JOURNAL_FILE).is_file()), None)


def find_journal(path: Path) -> Journal:
    """The journal that a file or folder belongs to, or the defaults."""
    if root := find_root(path):
        return load_journal(root)
    return Journal((path if path.is_dir() else path.parent).resolve())


def load_journal(root: Path, unsaved: Path | None = None) -> Journal:
    """Load a journal, with its faults in `problems`. An issue may list the `unsaved` file."""
    from cajcd.journal.issues import read_issues

    root = root.resolve()
    if not (root / JOURNAL_FILE).is_file():
        return Journal(root)
    toml = Toml.read(root / JOURNAL_FILE)
    settings, found = read_settings(Settings, toml)
    paths = [
        path
        for path in walk(root)
        if path.name == ISSUE_FILE and find_root(path) == root and not settings.excludes(path, root)
    ]
    issues, problems = read_issues(root, paths, unsaved)
    problems[:0] = [(toml.source, problem) for problem in found]
    return Journal(root, settings, issues, toml, tuple(problems), (root / JOURNAL_FILE, *paths))
