"""Finds the sections of the body, with their typed numbers and their ranks."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cajcd.manuscript.blocks import Block
from cajcd.source.patterns import lazy
from cajcd.source.width import fold

_ARABIC = lazy(r"(\d{1,2}(?:\. ?\d{1,2})*+)(?!\d)([.、]?\s*+)(?=\S)")  # 1.2
_CHINESE = lazy(r"[一二三四五六七八九十]{1,3}、|(\()[一二三四五六七八九十]{1,3}\)")  # 一、
_MINOR = lazy(r"\(?\d{1,2}\)")  # (1)


class Heading(NamedTuple):
    """A section's heading. An Arabic `number` takes up its first `number_end` characters."""

    block: int
    rank: int  # from 1
    number: str = ""
    number_end: int = 0


def find_headings(blocks: Sequence[Block]) -> list[Heading]:
    headings = list(_ranked_by_number(blocks))
    levels: list[int] = []  # of the open sections
    ranks = []
    for heading in headings:
        level = blocks[heading.block].level
        levels = [*(outer for outer in levels if outer < level), level]
        ranks.append(len(levels))
    # Converters often give every heading the same level, and then only the numbers show the ranks.
    if set(ranks) == {1}:
        return headings
    return [heading._replace(rank=rank) for heading, rank in zip(headings, ranks, strict=True)]


def _ranked_by_number(blocks: Sequence[Block]) -> Iterator[Heading]:
    chapter = last_rank = 0
    for index, block in enumerate(blocks):
        if block.kind != "heading":
            continue
        typed = fold(block.text.masked("math", "code", "link", "role"))
        heading = Heading(index, 1)
        if _MINOR.match(typed):
            heading = Heading(index, last_rank + 1)
        elif match := _CHINESE.match(typed):
            heading = Heading(index, last_rank := 2 if match[1] else 1)
        elif match := _ARABIC.match(typed):
            parts = match[1].replace(" ", "").split(".")
            is_word = len(parts) == 1 and typed[match.end()].isascii()  # 3D, 5G
            # 1引言 is numbered, but 5种方法 after section 2 is not.
            if match[2] or (chapter <= int(parts[0]) <= chapter + 1 and not is_word):
                chapter, last_rank = int(parts[0]), len(parts)
                heading = Heading(index, last_rank, ".".join(parts), match.end())
        yield heading
