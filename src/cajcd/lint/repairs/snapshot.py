"""A snapshot of a manuscript's content, to compare before and after a change of formatting."""

import json
from collections import defaultdict
from dataclasses import fields

from cajcd.lint.repairs.draft import RepairDraft
from cajcd.references.csl import to_csl
from cajcd.references.model import Entry
from cajcd.references.parsing.parser import typed_code
from cajcd.source.text import Mark, Text

Snapshot = dict[str, object]

BODY = "body"
IDENTIFIERS = "identifiers"
NUMBERING = "numbering"  # the list's labels, and the indexes of the entries each citation cites
TARGETS = "targets"  # the content of the entries, and of those that each citation cites


def entry_key(rank: int) -> str:
    return f"entry {rank}"


def take_snapshot(draft: RepairDraft) -> Snapshot:
    """Take a snapshot. Its keys include the `Article`'s fields, each entry and the names above."""
    article, bibliography = draft.article, draft.bibliography
    works = [entry_content(entry) for entry in bibliography.entries]
    citations = bibliography.citations
    ranks = [sorted(listed.rank for listed in bibliography.targets(c)) for c in citations]
    # Records from bibliography files follow the typed list, and are never edited.
    cited = [sorted(works[rank] for rank in some if rank < len(works)) for some in ranks]
    return {
        **{field.name: getattr(article, field.name) for field in fields(article) if field.compare},
        **{entry_key(rank): work for rank, work in enumerate(works)},
        NUMBERING: ([(entry.number, entry.key) for entry in bibliography.entries], ranks),
        TARGETS: (sorted(works), cited),
        IDENTIFIERS: [(found.kind, found.value or found.typed) for found in article.identifiers],
        BODY: _body(draft),
        "citations": [(c.keys, c.page, c.form, c.formula) for c in citations],
        "blocks": [(block.kind, block.level) for block in draft.blocks],
        "files": (article.files, article.bibliography_files),
    }


def entry_content(entry: Entry) -> str:
    """Serialise an entry as in `cajcd show`, but ignoring case, which depends on the edition."""
    if entry.reference is None:
        return entry.text.plain
    content = typed_code(entry), to_csl(entry.reference, "")
    return json.dumps(content, ensure_ascii=False, sort_keys=True).casefold()


def _body(draft: RepairDraft) -> list[object]:
    """Return the body's text and markup, without its citations and identifiers."""
    mentions = defaultdict(list)
    found_at = [(found.typed.span, found.start, found.end) for found in draft.article.identifiers]
    found_at += ((found.span, found.start, found.end) for found in draft.bibliography.citations)
    for span, start, end in found_at:
        if region := draft.region(span):
            mentions[region.block].append(Mark(start, end, "role", "mention"))
    return [
        _without_mentions(block.text, mentions[number]) if number in mentions else block.text
        for number, block in enumerate(draft.blocks)
        if draft.is_body(number)
    ]


def _without_mentions(text: Text, mentions: list[Mark]) -> list[object]:
    return [
        (run, [(mark.kind, mark.data) for mark in over])
        for run, over in Text(text.plain, (*text.marks, *mentions)).runs()
        if not any(mark.data == "mention" for mark in over)
    ]
