"""Time reading Markdown against a bare markdown-it parse, and on hostile lines.

python tests/benchmarks/markdown_reading.py FOLDER
"""

import sys
import time
from pathlib import Path

from markdown_it import MarkdownIt

from cajcd.markdown.blocks import read_markdown
from cajcd.source.files import Source

HOSTILE = (
    "[",
    "![a](",
    "[[a](b)",
    "[^",
    "*",
    "*a ",
    "$",
    "$a\\$",
    "^a",
    "~a",
    "`",
    "<b>",
    "<td>",
    "1",
)


def seconds(read, sources):
    start = time.process_time()
    for source in sources:
        read(source)
    return time.process_time() - start


def main(folder):
    sources = [Source.read(path) for path in sorted(Path(folder).glob("*.md"))]
    bare = MarkdownIt()
    rounds = [
        (seconds(read_markdown, sources), seconds(lambda source: bare.parse(source.text), sources))
        for _ in range(5)
    ]
    ours, baseline = map(min, zip(*rounds, strict=True))
    print(f"{len(sources)} files: {ours:.2f} s, {ours / baseline:.2f} times a bare parse")
    for unit in HOSTILE:
        lines = (Source(unit * (size // len(unit)) + " ](a)") for size in (100_000, 1_000_000))
        small, large = (seconds(read_markdown, [line]) for line in lines)
        print(f"{unit!r:10} 1 MB: {large:5.2f} s, {large / max(small, 1e-3):4.1f} times 100 kB")


if __name__ == "__main__":
    main(sys.argv[1])
