"""A Word manuscript as Markdown, in memory."""

import re
from pathlib import Path
from typing import NamedTuple

from cajcd.source.findings import Problem
from cajcd.word.arrangement import arrange
from cajcd.word.package import open_package
from cajcd.word.reader import read_manuscript
from cajcd.word.writer import Writer


class Conversion(NamedTuple):
    """`problems` are placed in `markdown`. Reading that adds one for each gap marked in it."""

    markdown: str
    images: dict[str, bytes]  # by the path that the Markdown gives
    problems: tuple[Problem, ...]


def convert(path: str | Path) -> Conversion:
    """Read a .docx file, and write nothing. Raises `UnreadableFile` for any other."""
    path = Path(path)
    with open_package(path) as package:
        manuscript = read_manuscript(package)
    folder = re.sub(r"[^\w.-]+", "-", path.stem).lstrip(".") + "-images"
    writer = Writer(manuscript, folder)
    markdown = writer.write(arrange(manuscript))
    images = {
        f"{folder}/{name}": data
        for name, data in manuscript.images.items()
        if name in writer.images
    }
    return Conversion(markdown, images, tuple(writer.problems))
