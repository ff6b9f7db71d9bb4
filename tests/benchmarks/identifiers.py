"""The cost of finding identifiers, beside a bare markdown-it parse, and on hostile lines.

python tests/benchmarks/identifiers.py FOLDER_OF_MANUSCRIPTS
"""

import sys
from pathlib import Path
from time import process_time
from timeit import repeat

from markdown_it import MarkdownIt

from cajcd.identifiers import clc, kinds
from cajcd.identifiers.scan import scan
from cajcd.markdown.blocks import read_markdown
from cajcd.source.files import Source
from cajcd.source.text import Text

HOSTILE = ["1", "(", " ", "1 ", "-", "*", "A1", "ZL", "DOI:10.5555/", "专利号", "CRN 1", "ISBN 9"]
HOSTILE += ["专利号202410999901.X、", "1.", "GB/T 1", "www.", "10.5555/a"]


def seconds(work, times=3):
    return min(repeat(work, timer=process_time, number=1, repeat=times))


def everything(line):
    text = Text.at(line)
    scan(text)
    clc.read_field(text)
    kinds.guess(line)
    for kind in kinds.KINDS:
        kinds.read(kind, text)


def main(folder):
    sources = [Source.read(path) for path in Path(folder).glob("*.md")]
    texts = [block.text for source in sources for block in read_markdown(source).blocks]
    parser = MarkdownIt()
    baseline = seconds(lambda: [parser.parse(source.text) for source in sources])
    scanning = seconds(lambda: [scan(text) for text in texts])
    print(f"scanning {len(sources)} manuscripts: {scanning / baseline:.3f} of a bare parse")
    for unit in HOSTILE:
        short, long = ("CN1" + unit * (size // len(unit)) + "!" for size in (20_000, 200_000))
        small = seconds(lambda line=short: everything(line))
        large = seconds(lambda line=long: everything(line), times=1)
        print(f"{unit!r}: ten times the length takes {large / small:.1f} times, {large:.2f} s")


if __name__ == "__main__":
    main(sys.argv[1])
