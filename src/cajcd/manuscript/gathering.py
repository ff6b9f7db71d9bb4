"""Gathering fields: each gets its key from its label, or from its place under a title."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from cajcd.manuscript import names, titles, unlabelled
from cajcd.manuscript.article import Field
from cajcd.manuscript.blocks import Block
from cajcd.manuscript.labelled import Part
from cajcd.manuscript.labels import LABELS, TRANSLATED, key_in
from cajcd.manuscript.spelling import language_of, squeezed
from cajcd.source.findings import Problem
from cajcd.source.language import Language
from cajcd.source.text import Span, Text


class Loose(NamedTuple):
    """An unlabelled line."""

    text: Text
    block: Block

    @property
    def is_heading(self) -> bool:
        return self.block.kind == "heading"


class Gathered:
    """The fields and notes found so far, and the blocks that they used up."""

    def __init__(self) -> None:
        self.fields: list[Field] = []
        self.notes: list[Text] = []
        self.problems: list[Problem] = []
        self.used: set[Span] = set()
        self.keys: set[str] = set()
        self.language: Language | None = None  # of the first title
        self.title_level = 0

    def add(self, field: Field) -> None:
        self.fields.append(field)
        self.keys.add(field.key)
        self.used.add(field.block)
        if self.language is None and field.key in ("title", "title_en"):
            self.language = "en" if field.key == "title_en" else "zh"

    def add_note(self, text: Text, block: Span) -> None:
        self.notes.append(text)
        self.used.add(block)

    def add_part(self, part: Part, block: Span, form: Literal["line", "block", "yaml"]) -> None:
        self.problems += part.problems
        if part.name not in LABELS:
            self.add_note(part.value, block)
            return
        value, unit = part.value, Text()
        if part.name == "authors" and value:
            value, unit = unlabelled.split_byline(value)
            value, unit = (value, unit) if value else (unit, value)
        key = self.key_of(part)
        self.add(Field(key, part.label, value, form, block))
        if unit:
            self.add(Field(key.replace("authors", "affiliations"), Text(), unit, form, block))

    def extend_last(self, text: Text, block: Span) -> None:
        """Give the last field its value, or a further paragraph."""
        last = self.fields[-1]
        more = {"more": (*last.more, text)} if last.value else {"value": text}
        self.fields[-1] = last._replace(**more)  # type: ignore[arg-type]
        self.used.add(block)

    def key_of(self, part: Part) -> str:
        """Han makes a value Chinese. Names and keywords without any may still be the Chinese ones."""
        name, language = part.name, part.language
        if part.value and squeezed(part.label.plain) not in TRANSLATED:
            script = language_of(part.value.plain)
            if script == "zh" or name in ("title", "abstract"):
                language = script
        if language is None:
            language = "en" if name in self.keys else self.language or "en"
        return key_in(name, language)


class Placer:
    """Reads a run of unlabelled lines as title, subtitle, names and affiliations.

    Lines are `enclosed` if a labelled field follows them, so that they are surely front matter.
    Otherwise the body begins at the first line that is not plainly one of the four.
    """

    def __init__(self, gathered: Gathered, lines: Sequence[Loose], *, enclosed: bool) -> None:
        self.gathered, self.lines, self.enclosed = gathered, lines, enclosed
        last = gathered.fields[-1].key if gathered.fields else ""
        self.last = last.removesuffix("_en")
        self.language: Language = "en" if last.endswith("_en") else "zh"

    def place(self) -> None:
        for index, line in enumerate(self.lines):
            if self._place(index, line):
                continue
            if self.enclosed or line.block.span in self.gathered.used:
                self.gathered.add_note(line.text, line.block.span)
            elif self.gathered.language:
                rest = [
                    other for other in self.lines[index:] if other.block.span in self.gathered.used
                ]
                self.gathered.notes += [other.text for other in rest]
                return

    def _place(self, index: int, line: Loose) -> bool:
        text, language = line.text, language_of(line.text.plain)
        if unlabelled.is_masthead(text) or (unlabelled.is_citation(text) and not line.is_heading):
            return False
        if self.last == "title" and titles.opens_with_dash(text.plain):
            self._add("subtitle", self.language, text, line)
        elif self._is_title(index, language):
            self._add("title", language, text, line)
            self.gathered.title_level = self.gathered.title_level or line.block.level
        elif self.gathered.language is None:
            return False
        elif self._goes_on_title(index, language):
            self._add("title" if self._in_last_block(line) else "subtitle", language, text, line)
        else:
            return self._place_byline(index, line)
        return True

    def _add(self, name: str, language: Language, text: Text, line: Loose) -> None:
        gathered, key = self.gathered, key_in(name, language)
        last = gathered.fields[-1] if gathered.fields else None
        if last and last.key == key and (name != "title" or self._in_last_block(line)):
            apart = name == "authors" and not self._in_last_block(line)
            value = Text.concat((last.value, "，" if apart else "\n", text))
            gathered.fields[-1] = last._replace(value=value)
            gathered.used.add(line.block.span)
        else:
            gathered.add(Field(key, Text(), text, "line", line.block.span))
        self.last, self.language = name, language

    def _in_last_block(self, line: Loose) -> bool:
        return self.gathered.fields[-1].block == line.block.span

    def _has(self, name: str, language: Language) -> bool:
        return key_in(name, language) in self.gathered.keys

    def _names_at(self, index: int) -> int:
        """How likely the line is to be names. An affiliation after them makes it sure."""
        if index >= len(self.lines):
            return 0
        people, unit = unlabelled.split_byline(self.lines[index].text)
        score = names.likelihood(people)
        following = self.lines[index + 1].text if index + 1 < len(self.lines) else Text()
        placed = unit or (following and not unlabelled.split_byline(following)[0])
        return 2 if score and placed else score

    def _is_title(self, index: int, language: Language) -> bool:
        line, gathered = self.lines[index], self.gathered
        first = gathered.language is None
        if self._has("title", language):
            return line.is_heading and self._repeats_given_title(line, language)
        if line.is_heading:
            if first:
                return self.enclosed or not (
                    gathered.keys and unlabelled.is_section_heading(line.text)
                )
            if self.last in ("title", "subtitle") and self._names_at(index) == 2 > self._names_at(
                index + 1
            ):
                return False
            return self.enclosed or self._names_at(index + 1) == 2 or self._ranks_as_title(line)
        later = (at for at, other in enumerate(self.lines) if at > index and other.is_heading)
        if any(self._may_be_title(at, language) for at in later) or unlabelled.is_affiliation(
            line.text
        ):
            return False
        if first:
            return self.enclosed or self._names_at(index + 1) == 2
        if self._names_at(index) == 2 or (
            self.last in ("authors", "affiliations")
            and unlabelled.names_a_unit(line.text)
            and not self._names_at(index + 1)
        ):
            return False
        labelled = ":" in line.text.plain[:6] or "：" in line.text.plain[:12]
        return (
            not labelled
            and len(line.text) > 3
            and (self.enclosed or self._names_at(index + 1) == 2)
        )

    def _may_be_title(self, index: int, language: Language) -> bool:
        text = self.lines[index].text
        if language_of(text.plain) != language or unlabelled.is_masthead(text):
            return False
        return self._names_at(index) < 2 or self._names_at(index + 1) == 2

    def _ranks_as_title(self, line: Loose) -> bool:
        long = len(line.text.plain.split()) > 2 or language_of(line.text.plain) == "zh"
        is_peer = line.block.level == self.gathered.title_level
        return long and is_peer and not unlabelled.is_section_heading(line.text)

    def _repeats_given_title(self, line: Loose, language: Language) -> bool:
        """A first heading may repeat, or contradict, the title of the YAML or of a cajcd block."""
        given = [f for f in self.gathered.fields if f.key == key_in("title", language)]
        if any(field.form == "line" for field in given) or line.block.level > 1:
            return False
        same = squeezed(line.text.plain).startswith(squeezed(given[0].value.plain))
        return same or (self.enclosed and not unlabelled.is_section_heading(line.text))

    def _goes_on_title(self, index: int, language: Language) -> bool:
        """A line between the title and the names is the rest of the title."""
        if (
            self.last != "title"
            or language != self.language
            or self._names_at(index) == 2 > self._names_at(index + 1)
        ):
            return False
        line = self.lines[index]
        if self._in_last_block(line) and not self._names_at(index):
            return not unlabelled.is_affiliation(line.text)
        sure = names.likelihood(unlabelled.split_byline(line.text)[0]) == 2
        return (
            not sure and not unlabelled.is_affiliation(line.text) and self._names_at(index + 1) == 2
        )

    def _place_byline(self, index: int, line: Loose) -> bool:
        people, unit = unlabelled.split_byline(line.text)
        language = self._byline_language(line.text, "authors" if people else "affiliations")
        goes_on = self.last == "authors" and language == self.language
        expected = self.enclosed and self.last in ("title", "subtitle")
        if people and (goes_on or not self._has("authors", language)):
            score = self._names_at(index)
            is_unit = goes_on and not unit and unlabelled.names_a_unit(people)
            if not is_unit and (
                score == 2
                or (score and expected)
                or (score and goes_on and self._in_last_block(line))
            ):
                self._add("authors", language, people, line)
                if unit:
                    self._add("affiliations", language, unit, line)
                return True
        if self.last == "affiliations" and self._is_unfinished(line):
            self._add("affiliations", self.language, line.text, line)
            return True
        under_names = self.last in ("authors", "affiliations") and unlabelled.names_a_unit(
            line.text
        )
        if unlabelled.is_affiliation(line.text) or (
            under_names and (self.enclosed or line.text.plain[0] in "(（")
        ):
            language = self._byline_language(line.text, "affiliations")
            if (self.last, self.language) == ("affiliations", language) or not self._has(
                "affiliations", language
            ):
                self._add("affiliations", language, line.text, line)
                return True
        return False

    def _is_unfinished(self, line: Loose) -> bool:
        """Whether a line goes on with the list of affiliations."""
        typed = self.gathered.fields[-1].value.plain
        opened = typed.count("(") + typed.count("（") > typed.count(")") + typed.count("）")
        closed = typed.endswith((")", "）"))
        wrapped = (
            self._in_last_block(line)
            and not closed
            and language_of(line.text.plain) == self.language
        )
        return wrapped or (
            (opened or typed.endswith((";", "；"))) and unlabelled.names_a_unit(line.text)
        )

    def _byline_language(self, text: Text, name: str) -> Language:
        """A foreign name or unit under a Chinese title is still part of the Chinese version."""
        if language_of(text.plain) == "zh":
            return "zh"
        follows = self.last in (("title", "subtitle") if name == "authors" else ("authors",))
        return self.language if follows and not self._has(name, self.language) else "en"
