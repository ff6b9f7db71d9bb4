"""Where the body begins and ends, and so which labelled lines count."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from cajcd.manuscript import biographies, labelled, names, titles, unlabelled
from cajcd.manuscript.blocks import Block
from cajcd.manuscript.gathering import Gathered, Loose, Placer
from cajcd.manuscript.labelled import NUMBERS, SHORT, WEAK, Part
from cajcd.manuscript.labels import LABELS
from cajcd.manuscript.abstracts import sections
from cajcd.manuscript.spelling import language_of
from cajcd.source.text import Text

TEXT_KINDS = ("heading", "paragraph", "item")
# Blocks that may stand among the front matter, and stay where they are.
ASIDE = ("comment", "image", "other", "quote", "footnote", "yaml", "metadata")
_MAX_GAP = 40  # unlabelled lines between two fields
_MAX_FIELDS = 300
_NEWLINE = re.compile(r"\n")
_FUND = re.compile("基金|项目|计划|课题|专项|资助|Foundation|Fund|Program|Project")


class Step(NamedTuple):
    """A block of a run of front matter: its parts, or none if it goes on with the last field."""

    block: Block
    parts: Sequence[Part]

    @property
    def is_labelled(self) -> bool:
        return not self.parts or any(part.name for part in self.parts)


class Run(NamedTuple):
    """Blocks up to `end`, whose last has a field, and the unlabelled ones that trail them."""

    steps: list[Step]
    end: int
    trailing: list[Step]


def whole_text(block: Block) -> Text:
    """A block's text with the number that made it a list's item, as an affiliation's does."""
    marker = block.marker
    numbered = block.kind == "item" and marker and any(map(str.isdigit, marker.plain))
    return Text.concat((marker, " ", block.text)) if marker and numbered else block.text


class Walker:
    """Follows front matter from one block on, for as long as it lasts."""

    def __init__(self, blocks: Sequence[Block], stop: int, given: set[str]) -> None:
        self.blocks, self.stop = blocks, stop
        self.given = {key.removesuffix("_en") for key in given}
        self.titled = {"en" if key == "title_en" else "zh" for key in given & {"title", "title_en"}}
        self.repeatable = set(self.titled)  # a heading may repeat a title from the YAML
        self.last: Part | None = None
        self.under_heading = False

    def walk(self, start: int) -> Run:
        steps: list[Step] = []
        gap: list[Step] = []
        end = start
        for index in range(start, self.stop):
            block = self.blocks[index]
            if block.kind in ASIDE or (block.kind in TEXT_KINDS and not block.text):
                continue
            step = self._step(index, gap) if block.kind in TEXT_KINDS else None
            if step is None or len(gap) > _MAX_GAP or len(steps) > _MAX_FIELDS:
                break
            if step.is_labelled:
                steps += (*gap, step)
                gap, end = [], index + 1
            else:
                gap.append(step)
        return Run(steps, end, gap)

    def _step(self, index: int, gap: list[Step]) -> Step | None:
        block = self.blocks[index]
        parts = self._parts(index)
        if known := [part for part in parts if part.name]:
            if known[0].name == "references":
                return None
            if not gap and self._is_address_of_last(parts[0]):
                return Step(block, ())
            self.given |= {part.name for part in known}
            self.last = parts[-1] if parts[-1].name else None
            self.under_heading = block.kind == "heading" and not parts[-1].value
            return Step(block, parts)
        if not gap and self.last and block.kind != "heading" and self._goes_on(index, self.last):
            self.last = self.last._replace(value=block.text)
            return Step(block, ())
        if block.kind == "heading":
            return None if self._begins_body(index) else Step(block, parts)
        is_long = block.text.plain.count("\n") > _MAX_GAP
        return None if is_long or unlabelled.is_prose(block.text) else Step(block, parts)

    def _parts(self, index: int) -> list[Part]:
        """A label with nothing to set it off, as in 摘要本文, needs other fields to bear it out."""
        block = self.blocks[index]
        parts = labelled.split(block.text)
        first = parts[0]
        if first.name and not first.firm:
            vouched = len(parts) > 1 or "abstract" in self.given or self._label_ahead(index, 4)
            repeated = (
                first.name in self.given and first.language == "zh" and "keywords" in self.given
            )
            if block.kind == "heading" and len(parts) == 1 and "abstract" not in self.given:
                vouched = False
            if repeated or not vouched or not (self.titled or self.given or index):
                return [Part("", Text(), block.text)]
        return parts if any(part.name for part in parts) else [Part("", Text(), whole_text(block))]

    def _label_ahead(self, index: int, reach: int) -> str:
        """The name of the next field, if only a few paragraphs stand before it."""
        for block in self.blocks[index + 1 : min(index + 1 + reach, self.stop)]:
            if block.kind in TEXT_KINDS and (found := labelled.opening_label(block.text)):
                return found.meaning.name
            if block.kind not in ("paragraph", "item", "comment"):
                break
        return ""

    def _is_address_of_last(self, part: Part) -> bool:
        person = self.last and self.last.name in ("biographies", "correspondence")
        return bool(person) and part.name == "email" and part.value.plain.isascii()

    def _goes_on(self, index: int, last: Part) -> bool:
        """Whether an unlabelled paragraph is the last field's value, or more of it."""
        block = self.blocks[index]
        text, name = block.text, last.name
        if name == "abstract":
            return self._goes_on_abstract(index, last)
        if name == "biographies":
            return biographies.opens_one(text.plain) or (self.under_heading and not last.value)
        if name == "affiliations":
            return unlabelled.is_affiliation(whole_text(block))
        if last.value:
            return block.kind == "item" and self.under_heading and name in ("funds", "keywords")
        if name in SHORT:
            opens = text.plain[0].isdigit() or (
                name in NUMBERS and len(text) < 40 and text.plain[0] < "\u3000"
            )
            return (
                opens
                and len(text) < 80
                and not unlabelled.is_section_heading(text[:4]) | (len(text.plain.split()) > 3)
            )
        if name == "funds":
            return self.under_heading or (len(text) < 200 and bool(_FUND.search(text.plain)))
        if name == "keywords":
            return (
                len(text) < 300
                and "。" not in text.plain[:-1]
                and (text.plain[-1] != "。" or "；" in text.plain)
            )
        return len(text) < 200 and (self.under_heading or not unlabelled.is_prose(text))

    def _goes_on_abstract(self, index: int, last: Part) -> bool:
        text = self.blocks[index].text
        if last.value and language_of(text.plain) != language_of(last.value.plain):
            return False
        if not last.value and (self.under_heading or not last.label.plain.endswith((":", "："))):
            return True
        ahead = self._label_ahead(index, 12)
        if ahead == "keywords" or (ahead and not last.value):
            return True
        if last.value and sections(text)[0].heading and sections(last.value)[0].heading:
            return True
        following = self.blocks[index + 1 : index + 5]
        closed = ahead or any(block.kind == "heading" for block in following)
        return self.under_heading and bool(closed) and unlabelled.is_prose(text)

    def _begins_body(self, index: int) -> bool:
        text = self.blocks[index].text
        if unlabelled.is_masthead(text):
            return False
        language = language_of(text.plain)
        following = [b for b in self.blocks[index + 1 : index + 3] if b.kind in TEXT_KINDS][:1]
        is_new = language not in self.titled or language in self.repeatable
        if is_new and not ((self.titled or self.given) and unlabelled.is_section_heading(text)):
            self.titled.add(language)
            self.repeatable.discard(language)
            return False
        if titles.opens_with_dash(text.plain):
            return False
        if self.last and not is_new:
            return True
        lines = (text, *(block.text for block in following if not unlabelled.is_prose(block.text)))
        return not any(names.likelihood(unlabelled.split_byline(line)[0]) == 2 for line in lines)


def gather(gathered: Gathered, steps: Sequence[Step], trailing: Sequence[Step] = ()) -> None:
    """Read a run's fields."""
    loose: list[Loose] = []
    for block, parts in steps:
        if not parts:
            gathered.extend_last(whole_text(block), block.span)
        for part in parts:
            if not part.name:
                loose += _lines(part, block)
                continue
            Placer(gathered, loose, enclosed=True).place()
            loose = []
            gathered.add_part(part, block.span, "line")
    loose += [line for block, parts in trailing for line in _lines(parts[0], block)]
    Placer(gathered, loose, enclosed=False).place()


def _lines(part: Part, block: Block) -> list[Loose]:
    text = part.value
    is_whole = block.kind == "heading" or text.plain.count("\n") > _MAX_GAP
    if (
        "\n" not in text.plain
        or is_whole
        or unlabelled.is_prose(text)
        or unlabelled.is_citation(text)
    ):
        return [Loose(text, block)]
    return [Loose(line.strip(), block) for line in text.split(_NEWLINE) if line.plain.strip()]


def opens_field(block: Block) -> bool:
    """Whether a block beyond the head opens with a label that can only be a field's."""
    found = labelled.opening_label(block.text)
    if found is None or found.meaning.name not in LABELS:
        return False
    name = found.meaning.name
    if name == "affiliations":
        return found.word[1] - found.word[0] > 3  # 作者单位, but not a table's 单位：mm
    return name not in WEAK and (found.firm or found.meaning.language == "en")
