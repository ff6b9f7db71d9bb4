"""Reads a file for the linter, with a dry run of the parser if that could find an error."""

from pathlib import Path

from cajcd.journal.model import Journal
from cajcd.lint.reading import is_rst, read, read_document
from cajcd.manuscript.model import Article
from cajcd.source.files import Source
from cajcd.source.findings import Problem
from cajcd.source.patterns import lazy

_DIRECTIVE_OR_ROLE = lazy(r"\{(?:[\w+:-]++\}`|(?<=[`~:\s]\{)[^\s{}]++\}(?!\S))")
_DEFINITION = lazy(r"(?m)^[ >]*+(?:\[[^\[\]\n]++\](?=:)|\([^()\n]++\)(?==))")  # [a]:, (a)=
# A conf.py that does more than list "cajcd" and "myst_parser" as its extensions.
_EXTENDED = lazy(
    r"""def setup|\bextensions\b(?!\s*=\s*\[(?:\s*["'](?:cajcd|myst_parser)["'],?)*\s*\])"""
)
_FOOTNOTE_MARK = lazy(r"\[\^[^\s\[\]]++\]")


def needs_dry_run(source: Source) -> bool:
    """Markdown has errors only in directives, roles, and names that are undefined or repeated."""
    text = source.text
    has_ticks_or_fence = any(s in text for s in ("`", "~~~", ":::"))
    if is_rst(source) or (has_ticks_or_fence and _DIRECTIVE_OR_ROLE.search(text)):
        return True
    if not any(s in text for s in ("]:", ")=", "[^")):
        return False
    names = [name.lstrip(" >").lower() for name in _DEFINITION.findall(text)]
    marks = map(str.lower, _FOOTNOTE_MARK.findall(text))
    return len(set(names)) < len(names) or not set(names).issuperset(marks)


def read_and_parse(
    source: Source, journal: Journal, root: Path | None, *, reads_files: bool = True
) -> tuple[Article, list[Problem]]:
    """Return a file's article, and the markup errors that a build would find in a manuscript."""
    settings = journal.settings
    if not needs_dry_run(source):
        return read(source, settings, root, reads_files=reads_files), []
    from cajcd.doctree.parsing.dry_run import dry_run, new_tokenizer
    from cajcd.doctree.parsing.state import Parsing

    tokenizer = None if is_rst(source) else new_tokenizer()
    document = read_document(source, settings.checks.roles, tokenizer)
    article = read(source, settings, root, document, reads_files=reads_files)
    parsing = Parsing(source, article, True, tokenizer)
    is_manuscript = article.has_front_matter or journal.issue_of(Path(source.path))
    if is_manuscript and not parsing.is_too_deep:
        folders = Path(source.path).resolve().parents if reads_files else ()
        found = next(filter(Path.is_file, (folder / "conf.py" for folder in folders)), None)
        conf = Source.read_or_blank(found).text if found else ""
        # Without a journal.toml, other extensions' names can't be listed.
        known = settings.checks if journal.exists or not _EXTENDED.search(conf) else None
        dry_run(parsing, known, has_prolog="rst_prolog" in conf or "rst_epilog" in conf)
    return article, parsing.problems
