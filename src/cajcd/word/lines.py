"""What a paragraph is, by its words alone: a field, a caption, an entry."""

import re
from functools import cache

from cajcd.manuscript.labels import LABELS
from cajcd.source.text import Text
from cajcd.source.width import fold
from cajcd.word.model import PLACE, Paragraph

NOTE_MARK = r"[\s*∗†‡#✉①-⑳]*+"
_CAPTION = r"(?i)(?:续?[图表]|附[图表]|fig(?:ure)?|tab(?:le)?)\.?\s*[\dA-Z一二三四五六七八九十]"
_TYPE_CODE = r"\[(?:[MCNJDRSPGAZ]|DB|CP|EB|DS|CM|PP)(?:/[A-Z]{2})?\]"


@cache
def _spellings() -> dict[str, str]:
    return {
        spelling.replace(" ", "").lower(): key
        for key, label in LABELS.items()
        for spelling in (*label.name, *label.synonyms.split("|"))
        if spelling
    }


def field_of(paragraph: Paragraph) -> str:
    """The key of the label that opens a paragraph, or nothing."""
    opening = re.sub(rf"^{NOTE_MARK}\(?", "", fold(paragraph.words[:60]))
    closed = re.match(r"[\[【〔]?([^:\]】〕(]+)(?:[:\]】〕]|\(References\)|$)", opening)
    if closed and (key := _spellings().get(closed[1].replace(" ", "").lower())):
        return key
    spaced = re.match(r"(\S(?: ?\S){1,10}?) ", opening[:30])
    key = _spellings().get(spaced[1].replace(" ", "").lower(), "") if spaced else ""
    return key if key in ("abstract", "keywords", "clc", "received", "funds", "biographies") else ""


def is_caption(paragraph: Paragraph) -> bool:
    return paragraph.style in ("caption", "题注") or re.match(_CAPTION, paragraph.words) is not None


def is_entry(paragraph: Paragraph) -> bool:
    return re.search(_TYPE_CODE, fold(paragraph.words)) is not None


def split_lines(paragraph: Paragraph) -> list[Paragraph]:
    """A paragraph for each line that the author ended with Shift+Enter."""
    if "\n" not in paragraph.text.plain:
        return [paragraph]
    inserts = iter(paragraph.inserts)
    found: list[Paragraph] = []
    for line in filter(None, map(Text.strip, paragraph.text.split(re.compile("\n")))):
        part = Paragraph(**vars(paragraph))
        part.text, part.inserts = line, [next(inserts) for _ in range(line.plain.count(PLACE))]
        if found:
            part.label, part.remarks, part.outline = "", [], 0
        found.append(part)
    return found
