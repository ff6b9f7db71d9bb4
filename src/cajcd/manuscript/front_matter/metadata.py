"""The metadata block: `label: value` lines, in which every label must be known."""

from collections.abc import Iterator

from cajcd.manuscript.blocks import Block
from cajcd.manuscript.fields.abstracts import sections
from cajcd.manuscript.fields.values import MAX_MARKS, TOO_LONG
from cajcd.manuscript.front_matter import labelled
from cajcd.manuscript.front_matter.collector import FieldCollector
from cajcd.manuscript.front_matter.label_finder import MEANINGS, Meaning
from cajcd.manuscript.front_matter.labelled import FieldPart
from cajcd.manuscript.labels import LABELS
from cajcd.source.findings import Problem, Rule
from cajcd.source.language import Message, quoted
from cajcd.source.patterns import lazy
from cajcd.source.text import Text
from cajcd.source.width import fold

UNKNOWN_LABEL = Rule(
    "label-unknown",
    "error",
    summary=("元数据块中有不认识的标识", "A label in the metadata block is unknown"),
    message=(
        "“{found}”不是元数据块的标识。{advice}",
        "“{found}” is no label of the metadata block. {advice}",
    ),
    bad="# 题名\n\n```{cajcd}\n文献代码: D\n```\n",
    good="# 题名\n\n```{cajcd}\nWM: D\n```\n",
)
_SHAPE = Message(
    "每行应写作“标识: 内容”，如“文献标志码: A”；续行请缩进。",
    "Write each line as “label: value”, as in “Document code: A”, and indent further lines.",
)

_LABEL = lazy(r":?(?P<word>[^\s:,;。][^:,;。\n]{0,30}):(?!//)")
_BLANK_LINE = lazy(r"\n\s*\n")
_TAGS = {label.tag: name for name, label in LABELS.items() if label.tag}
_MAX_BLOCK = 40_000
_BLOCK = Message("元数据块", "The metadata block")


def meaning_of(word: str) -> Meaning | None:
    """Look up a CAJ-CD tag, a label, or a key of `cajcd show --json`.

    >>> [meaning_of(word)[:2] for word in ("WM", "title_en", "摘 要")]
    [('document_code', None), ('title', 'en'), ('abstract', 'zh')]
    """
    word = fold(word).strip()
    key = word.lower().replace("-", "_")
    if word.upper() in _TAGS:
        return Meaning(_TAGS[word.upper()])
    if key.endswith("_en") and (plain := meaning_of(key.removesuffix("_en"))):
        return plain._replace(language="en")
    if key in LABELS or key in ("author", "affiliation", "keyword"):
        return Meaning(key if key in LABELS else f"{key}s")
    return MEANINGS.get(word.replace(" ", "").lower())


def read(block: Block, collector: FieldCollector) -> None:
    collector.used.add(block.span)
    if len(block.text) > _MAX_BLOCK or len(block.text.marks) > 2 * MAX_MARKS:
        span, marks = block.text.locate(0, 1), 2 * MAX_MARKS
        collector.problems.append(TOO_LONG.at(span, label=_BLOCK, length=_MAX_BLOCK, marks=marks))
        return
    for entry in _entries(block.text):
        label = _LABEL.match(fold(entry.plain))
        meaning = meaning_of(label["word"]) if label else None
        first, *more = entry.split(_BLANK_LINE)
        opening = labelled.opening_label(first)
        agrees = opening and (meaning is None or meaning.language == opening.meaning.language)
        if opening and opening.firm and agrees:
            parts = labelled.split(first)
        elif label and meaning:
            value = first[label.end() :].strip()
            parts = [FieldPart(meaning.name, first[: label.end()], value, meaning.language)]
        else:
            word = entry[slice(*label.span("word"))] if label else first
            collector.problems.append(_unknown(word))
            parts = [FieldPart("note", Text(), first)]
        for part in parts:
            collector.add_part(part, block.span, "block")
        paragraphs = [paragraph.strip() for paragraph in more]
        if parts[-1].name in LABELS:
            collector.extend_last(paragraphs, block.span)
        else:
            collector.notes += paragraphs


def _entries(text: Text) -> Iterator[Text]:
    """Yield each label's line together with its continuation lines."""
    starts: list[int] = []
    at = 0
    lines = text.plain.split("\n")
    margin = min((len(line) - len(line.lstrip()) for line in lines if line.strip()), default=0)
    for line in lines:
        if line.strip() and (not starts or _opens_entry(line[margin:])):
            starts.append(at)
        at += len(line) + 1
    return (text[a:b].strip() for a, b in zip(starts, [*starts[1:], len(text)], strict=False))


def _opens_entry(line: str) -> bool:
    found = labelled.opening_label(Text(line))
    if found and found.firm and not line[0].isspace():
        return True
    label = _LABEL.match(fold(line))
    return bool(label) and not sections(Text(line[:40]))[0].heading


def _unknown(word: Text) -> Problem:
    from difflib import get_close_matches

    known = {name.lower(): name for label in LABELS.values() for name in (*label.name, label.tag)}
    known["文献标识码"] = "文献标识码"
    near = get_close_matches(word.plain[:40].lower(), known, n=1, cutoff=0.5)
    advice = Message("是不是“{name}”？", "Did you mean “{name}”?")
    hint = advice.format(name=known[near[0]]) if near else _SHAPE
    return UNKNOWN_LABEL.at(word.span, found=quoted(word), advice=hint)
