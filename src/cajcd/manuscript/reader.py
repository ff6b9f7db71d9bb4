"""From the blocks of a file, in either markup language, to its `Article`."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

from cajcd.identifiers.clc_table import ClcTable
from cajcd.identifiers.scan import scan
from cajcd.manuscript import metadata, values
from cajcd.manuscript.article import Article
from cajcd.manuscript.assembly import Assembly
from cajcd.manuscript.blocks import Document
from cajcd.manuscript.gathering import Gathered
from cajcd.manuscript.labelled import SHORT
from cajcd.manuscript.regions import Regions
from cajcd.manuscript.suppressions import find_suppressions
from cajcd.references.citations.bibliography import Bibliography
from cajcd.references.citations.find import find_citations
from cajcd.references.lists import read_list
from cajcd.references.model import Entry
from cajcd.references.style import DEFAULT_STYLE, ReferenceStyle
from cajcd.source.findings import Problem
from cajcd.source.text import Text

Library = Callable[[Sequence[Text]], tuple[Mapping[str, Entry], Sequence[Problem]]]

_WITHOUT_PROSE = ("code", "math", "comment", "yaml", "metadata", "image", "other")
# What a page about the journal, or a README, may well have without being a manuscript.
_ANY_PAGE = frozenset(
    "title subtitle authors journal issn cn serial_number serial_parameters email url doi orcid "
    "references".split()
)
_IDENTIFIER_RULES = ("issn-", "cn-", "serial-parameters-", "doi-", "orcid-")


def read_article(
    document: Document,
    style: ReferenceStyle = DEFAULT_STYLE,
    *,
    library: Library | None = None,
    inline: Callable[[Text], Text] = lambda text: text,
    clc_table: ClcTable | None = None,
    source: str = "",
    among_pages: bool = False,
) -> Article:
    """Read a file. Whatever it holds, there is an `Article`, and the faults are its `problems`.

    `library` loads the bibliography files that the YAML names, and `inline` reads the markup of
    a YAML value. With the `source` text, citations that are out of order get a repair.
    `among_pages`, as in a blog or a manual, a title and an author alone make no manuscript.
    """
    blocks, gathered = document.blocks, Gathered()
    files: list[Text] = []
    is_refused = False
    for block in blocks:
        if block.kind == "yaml":
            from cajcd.manuscript.yaml_front import YamlReader

            reader = YamlReader(block, gathered, inline)
            reader.read()
            gathered.close_yaml()
            files, is_refused = reader.bibliography_files, reader.is_refused
        elif block.kind == "metadata":
            metadata.read(block, gathered)
    is_explicit = any(block.kind == "metadata" for block in blocks)
    explicit_problems = list(gathered.problems)
    typed = Regions(blocks, gathered).read()
    assembly = Assembly(gathered, clc_table)
    article = assembly.article

    has_front_matter = not is_refused and (is_explicit or _has_front_matter(article, among_pages))
    problems = [*gathered.problems, *assembly.problems]
    if not has_front_matter:
        problems = explicit_problems + [p for p in problems if p.rule.startswith(_IDENTIFIER_RULES)]

    skipped = gathered.used.union(typed.spans)
    blocks_of_prose = (b for b in blocks if b.kind not in _WITHOUT_PROSE and b.span not in skipped)
    # Most cells are a bare number, which is neither an identifier nor a citation.
    body = [b.text for b in blocks_of_prose if b.text.marks or b.text.plain.strip(".0123456789")]
    prose = sorted([*_front_prose(article), *body], key=lambda text: text.pieces[:1])
    occurrences = tuple(occurrence for text in prose for occurrence in scan(text))
    citations = [citation for text in prose for citation in find_citations(text)]
    listed = [read_list(values.joined(f)) for f in article.fields if f.key == "references"]
    entries = (*typed.entries, *(entry for found in listed for entry in found))
    records, library_problems = library(files) if library and files else ({}, ())
    bibliography = Bibliography(entries, citations, style, records)

    problems += (problem for occurrence in occurrences for problem in occurrence.problems)
    # A page that is no manuscript may include what it likes.
    problems += (p for p in document.problems if has_front_matter or p.rule != "include-unchecked")
    problems += (*library_problems, *bibliography.problems(source))
    return replace(
        article,
        has_front_matter=has_front_matter,
        front_spans=tuple(sorted(gathered.used.difference(typed.spans))),
        reference_spans=typed.spans,
        reference_heading=typed.heading,
        files=document.files,
        bibliography_files=tuple(files),
        bibliography=bibliography,
        identifiers=occurrences,
        suppressions=tuple(find_suppressions(blocks)),
        problems=tuple(dict.fromkeys(problems)),
    )


def _has_front_matter(article: Article, among_pages: bool) -> bool:
    names = {field.key.removesuffix("_en") for field in article.fields}
    in_yaml = {field.key.removesuffix("_en") for field in article.fields if field.form == "yaml"}
    if names - _ANY_PAGE == {"affiliations"}:
        return "authors" in names
    return bool(names - _ANY_PAGE) or ({"title", "authors"} <= in_yaml and not among_pages)


def _front_prose(article: Article) -> Iterator[Text]:
    """The front matter's running text, in which identifiers and citations may stand."""
    own_grammar = SHORT | {"authors", "affiliations", "serial_parameters", "orcid", "references"}
    for field in article.fields:
        if field.key.removesuffix("_en") not in own_grammar:
            yield from (field.value, *field.more)
    yield from article.notes
