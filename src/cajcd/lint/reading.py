"""A file's `Article`, by the reader of its markup language and the journal's settings."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from cajcd.identifiers.clc_table import ClcTable, load_table
from cajcd.journal.model import Journal
from cajcd.journal.settings import Settings
from cajcd.manuscript.article import Article
from cajcd.manuscript.blocks import Document
from cajcd.manuscript.reader import read_article
from cajcd.references.model import Entry
from cajcd.rules.files import check_files
from cajcd.source.files import Source, UnreadableFile
from cajcd.source.findings import Problem, Rule
from cajcd.source.language import CajcdError, Say
from cajcd.source.text import Piece, Text

RST_SUFFIXES = (".rst",)

UNREADABLE_BIBLIOGRAPHY = Rule(
    "bibliography-unreadable",
    "error",
    "cajcd",
    summary=Say("参考文献文件无法读取", "A bibliography file can't be read"),
    message=Say("{name}：{reason}", "{name}: {reason}"),
    bad="=== a.md ===\n---\nbibliography: a.bib\n---\n\n=== a.bib ===\n\0",
    good="=== a.md ===\n---\nbibliography: a.bib\n---\n\n=== a.bib ===\n@misc{a, title={冰}}\n",
)
_IN_FILE = Say("{name} 第 {line} 行：{message}", "{name}, line {line}: {message}")


def without_roles(source: Source, names: Sequence[str]) -> Source:
    """With another name, as long, for each role that is another extension's."""
    if not names:
        return source
    role = re.compile(rf"(?<![A-Za-z0-9])([:{{])({'|'.join(names)})(?=[:}}]`)")
    return Source(role.sub(lambda match: match[1] + "x" * len(match[2]), source.text), source.path)


def read_document(source: Source) -> Document:
    # The linter never sees conf.py, but this directive shows whose `cite` is.
    if "{bibliography}" in source.text or ".. bibliography::" in source.text:
        source = without_roles(source, ["cite"])
    if Path(source.path).suffix.lower() in RST_SUFFIXES:
        from cajcd.rst.blocks import read_rst

        return read_rst(source)
    from cajcd.markdown.blocks import read_markdown

    return read_markdown(source)


def read(
    source: Source,
    settings: Settings | None = None,
    root: Path | None = None,
    *,
    among_pages: bool = False,
) -> Article:
    """`root` is the journal's folder, outside which no bibliography file is read."""
    settings = settings or Settings()
    library = _Library(Path(source.path).parent, root, settings.reference_style.sentence_case)
    article = read_article(
        read_document(source),
        settings.reference_style,
        library=library.load,
        inline=_inline,
        clc_table=_clc_table(settings, root),
        source=source.text,
        among_pages=among_pages,
    )
    if not (library.origins and article.bibliography):
        return article
    cited = (library.origins[key](p) for key, p in article.bibliography.library_problems())
    return replace(article, problems=(*article.problems, *cited))


def read_in(source: Source, journal: Journal) -> Article:
    """With a journal's settings, and within its folder."""
    return read(source, journal.settings, journal.root if journal.exists else None)


def _clc_table(settings: Settings, root: Path | None) -> ClcTable | None:
    """The check of the settings reports a table that can't be read."""
    try:
        return (
            load_table(root / settings.checks.clc_table)
            if root and settings.checks.clc_table
            else None
        )
    except CajcdError:
        return None


def _inline(value: Text) -> Text:
    """A YAML value, with its Markdown read."""
    if not any(sign in value.plain for sign in "*_$^~<`\\&["):
        return value
    blocks = read_document(Source(value.plain)).blocks
    if len(blocks) != 1 or blocks[0].kind != "paragraph":
        return value
    text = blocks[0].text
    pieces = (Piece(piece.at, *value.locate(piece.start, piece.end)) for piece in text.pieces)
    return Text(text.plain, text.marks, pieces)


class _Library:
    """Loads bibliography files. A fault in one is reported where the manuscript names it."""

    def __init__(self, folder: Path, root: Path | None, sentence_case: bool) -> None:
        self.sentence_case = sentence_case
        self.folder, self.root = folder, root.resolve() if root else None
        self.records: dict[str, Entry] = {}
        self.origins: dict[str, Callable[[Problem], Problem]] = {}

    def load(self, names: Sequence[Text]) -> tuple[dict[str, Entry], list[Problem]]:
        problems = [problem for name in dict.fromkeys(names) for problem in self._load(name)]
        return self.records, problems

    def _load(self, name: Text) -> Iterator[Problem]:
        from cajcd.references.citations.list_checks import KEY_REPEATED
        from cajcd.references.citations.model import MAX_REFERENCES
        from cajcd.references.formats.read import read_references

        if refused := list(check_files([name], self.folder, self.root)):
            yield from refused
            return
        typed = name.plain.replace("\\", "/")
        path = (
            self.root / typed.lstrip("/") if self.root and typed[0] == "/" else self.folder / typed
        )
        try:
            source = Source.read(path)
            entries, problems = read_references(
                source, sentence_case=self.sentence_case, limit=MAX_REFERENCES
            )
        except CajcdError as error:
            reason = error.reason if isinstance(error, UnreadableFile) else error.message
            yield UNREADABLE_BIBLIOGRAPHY.at(name.span, name=name, reason=reason)
            return
        moved = partial(_moved, name, source)
        yield from map(moved, problems)
        earlier = set(self.records)
        for entry in entries:
            if entry.key and entry.key not in self.records:
                self.records[entry.key], self.origins[entry.key] = entry, moved
            elif entry.key in earlier and entry.reference != self.records[entry.key].reference:
                yield moved(KEY_REPEATED.at(entry.span, key=entry.key))


def _moved(name: Text, source: Source, problem: Problem) -> Problem:
    line = source.position(problem.span.start)[0]
    message = _IN_FILE.format(name=name, line=line, message=problem.message)
    return problem._replace(message=message, span=name.span, repair=())
