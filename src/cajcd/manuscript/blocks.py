"""A file as the markup readers hand it over: blocks of rich text, whatever its language."""

from typing import Literal, NamedTuple

from cajcd.source.findings import Problem
from cajcd.source.text import Span, Text

BlockKind = Literal[
    "heading",
    "paragraph",
    "item",  # a paragraph of a list item
    "quote",  # a paragraph in a block quote, or in a directive such as a note
    "footnote",  # a paragraph of a footnote; `marker` is its label
    "cell",  # a table cell, an HTML table's too
    "caption",  # the caption that a figure or table directive gives
    "image",  # an image on its own; the text is its address
    "code",  # the text is not read
    "math",  # a displayed formula; the text is its LaTeX
    "metadata",  # the content of a cajcd block: `label: value` lines
    "yaml",  # YAML front matter without its fences, character for character
    "comment",  # the text between the comment's delimiters
    "other",  # anything else that takes up lines; the text is empty
]


class Block(NamedTuple):
    """A leaf block. Its text keeps the source's line breaks, as `\\n`."""

    kind: BlockKind
    span: Span  # its whole lines, markers and underlines included, without the last line end
    text: Text
    level: int = 0  # a heading's rank from 1; a list item's depth from 1
    marker: Text | None = None  # as typed, on a list item's first paragraph: `1.`, `-`


class Document(NamedTuple):
    """The blocks of a file in source order, and what is wrong with its markup."""

    blocks: tuple[Block, ...]
    problems: tuple[Problem, ...] = ()
    files: tuple[Text, ...] = ()  # the paths of the images, includes and tables that it names
