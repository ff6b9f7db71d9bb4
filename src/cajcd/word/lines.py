"""What a paragraph is, by its words alone: a field, a caption, an entry."""

import re
from copy import copy

from cajcd.manuscript.labelled import opening_label
from cajcd.references.model import TYPE_CODE
from cajcd.source.text import Text
from cajcd.source.width import fold
from cajcd.word.model import PLACE, Paragraph

NOTE_MARK = r"[\s*∗†‡#§△▲✉①-⑳]*+"
_CAPTION = r"(?i)(?:续?[图表]|附[图表]|fig(?:ure)?|tab(?:le)?)\.?\s*[\dA-Z一二三四五六七八九十]"
_REFERENCES = (
    r"(?i)[\[【〔]?(?:(?:主要)?参考文献\W?(?:references?\)?)?|references?|bibliography)[\]】〕]?:?"
)


def field_of(paragraph: Paragraph) -> str:
    """The name of the field whose label opens a paragraph, or nothing."""
    if re.fullmatch(_REFERENCES, "".join(fold(paragraph.words[:40]).split())):
        return "references"
    found = opening_label(paragraph.text)
    return found.meaning.name if found and found.firm else ""


def is_caption(paragraph: Paragraph) -> bool:
    return paragraph.style in ("caption", "题注") or re.match(_CAPTION, paragraph.words) is not None


def is_entry(paragraph: Paragraph) -> bool:
    return re.search(rf"\[{TYPE_CODE}\]", fold(paragraph.words)) is not None


def split_lines(paragraph: Paragraph) -> list[Paragraph]:
    """A paragraph for each line that the author ended with Shift+Enter."""
    if "\n" not in paragraph.text.plain:
        return [paragraph]
    inserts = iter(paragraph.inserts)
    found: list[Paragraph] = []
    for line in filter(None, map(Text.strip, paragraph.text.split(re.compile("\n")))):
        part = copy(paragraph)
        part.text, part.inserts = line, [next(inserts) for _ in range(line.plain.count(PLACE))]
        if found:
            part.label, part.remarks, part.outline = "", [], 0
        found.append(part)
    return found
