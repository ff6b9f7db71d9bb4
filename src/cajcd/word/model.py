"""A Word document as paragraphs and tables, before its structure is worked out."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from cajcd.source.language import Say
from cajcd.source.text import Text

# Each of these in a paragraph's text stands for the next of its inserts.
PLACE = "\ufffc"


class Insert(NamedTuple):
    """What stands in a line and is not text."""

    kind: Literal["image", "footnote", "endnote", "formula", "gap"]
    name: str  # a file's, a note's identifier, displayed LaTeX, or what is missing
    detail: str = ""  # an image's description; a note's own mark, such as `*`


@dataclass
class Paragraph:
    text: Text
    inserts: list[Insert] = field(default_factory=list)
    label: str = ""  # its automatic number, or a bullet
    depth: int = 0  # in its list, from 0
    style: str = ""
    alignment: str = ""  # Word's name for it, such as "center"
    floating: bool = False  # in a frame or a text box, and so out of the order of reading
    outline: int = 0  # the heading level that its style gives, from 1
    size: int = 0  # of most of its characters, in half points
    bold: bool = False  # all of it is
    font: str = ""  # of most of its Han characters
    remarks: list[Say] = field(default_factory=list)  # what the editor should look at
    heading: int = 0  # its Markdown level, once that is decided

    @property
    def words(self) -> str:
        return self.text.plain.replace(PLACE, "").strip()


@dataclass
class Cell:
    paragraphs: list[Paragraph]
    columns: int = 1
    rows: int = 1


@dataclass
class Table:
    rows: list[list[Cell]]

    @property
    def paragraphs(self) -> list[Paragraph]:
        return [paragraph for row in self.rows for cell in row for paragraph in cell.paragraphs]


Item = Paragraph | Table


@dataclass
class Manuscript:
    body: list[Item]
    notes: dict[tuple[str, str], list[Paragraph]]  # by the kind and name of their `Insert`
    margins: list[list[Paragraph]]  # headers and footers
    first_footer: list[Paragraph]  # one that only the first page has
    images: dict[str, bytes]
    remarks: list[Say]


def paragraphs_of(items: list[Item]) -> list[Paragraph]:
    return [p for item in items for p in (item.paragraphs if isinstance(item, Table) else [item])]
