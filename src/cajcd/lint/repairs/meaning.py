"""All that a manuscript says, in parts that are equal however it is spelt."""

import json
from collections import defaultdict
from dataclasses import fields

from cajcd.lint.repairs.draft import Draft
from cajcd.references.citations.model import Citation
from cajcd.references.csl import to_csl
from cajcd.references.model import Entry
from cajcd.references.parser import typed_code
from cajcd.source.text import Mark, Text

Meaning = dict[str, object]

BODY = "body"
IDENTIFIERS = "identifiers"
NUMBERING = "numbering"  # the labels of the list, and the places in it that each citation names
TARGETS = "targets"  # what the entries say that each citation names


def entry_key(rank: int) -> str:
    return f"entry {rank}"


def meaning_of(draft: Draft) -> Meaning:
    """The attributes of the `Article` under their names, each entry, and the keys above."""
    article, bibliography = draft.article, draft.bibliography
    works = [work_of(entry) for entry in bibliography.entries]
    citations = bibliography.citations
    ranks = [sorted(listed.rank for listed in bibliography.targets(c)) for c in citations]
    # Records of bibliography files come after the typed list, and no edit reaches them.
    cited = [sorted(works[rank] for rank in some if rank < len(works)) for some in ranks]
    return {
        **{field.name: getattr(article, field.name) for field in fields(article) if field.compare},
        **{entry_key(rank): work for rank, work in enumerate(works)},
        NUMBERING: ([(entry.number, entry.key) for entry in bibliography.entries], ranks),
        TARGETS: (sorted(works), cited),
        IDENTIFIERS: [(found.kind, found.value or found.typed) for found in article.identifiers],
        BODY: _body(draft),
        "citations": list(map(_manner, citations)),
        "blocks": [(block.kind, block.level) for block in draft.blocks],
        "files": (article.files, article.bibliography_files),
    }


def work_of(entry: Entry) -> str:
    """What `cajcd show` gives for an entry, but for letter case, which is the edition's."""
    if entry.reference is None:
        return entry.text.plain
    said = typed_code(entry), to_csl(entry.reference, "")
    return json.dumps(said, ensure_ascii=False, sort_keys=True).casefold()


def _manner(citation: Citation) -> tuple[object, ...]:
    return citation.keys, citation.page, citation.form, citation.formula


def _body(draft: Draft) -> list[object]:
    """The text and markup of the body, around its citations and identifiers."""
    mentions = defaultdict(list)
    places = [(found.typed.span, found.start, found.end) for found in draft.article.identifiers]
    places += ((found.span, found.start, found.end) for found in draft.bibliography.citations)
    for span, start, end in places:
        if stretch := draft.stretch(span):
            mentions[stretch.block].append(Mark(start, end, "role", "mention"))
    return [
        _around(block.text, mentions[number]) if number in mentions else block.text
        for number, block in enumerate(draft.blocks)
        if draft.is_body(number)
    ]


def _around(text: Text, mentions: list[Mark]) -> list[object]:
    return [
        (run, [(mark.kind, mark.data) for mark in over])
        for run, over in Text(text.plain, (*text.marks, *mentions)).runs()
        if not any(mark.data == "mention" for mark in over)
    ]
