"""Formatting from CSL-JSON, against pandoc's citeproc on the same file, and how the time grows.

    python tests/benchmarks/references.py [--csl STYLE.csl]

The items are the standard's examples in ../shared, repeated under fresh keys. Both programs run as
commands in turn, and the median of the CPU time that each uses counts.
Without --csl pandoc gets a bare numeric style,
which asks far less of it than a GB/T 7714 style would: nothing is sorted or disambiguated.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from itertools import cycle, islice
from pathlib import Path
from statistics import median

import pypandoc

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
ROUNDS = 7
SIZES = (1_000, 10_000)
NUMERIC_STYLE = """\
<style xmlns="http://purl.org/net/xbiblio/csl" class="in-text" version="1.0">
  <info><title>Numeric</title><id>numeric</id><updated>2020-01-01T00:00:00Z</updated></info>
  <citation><layout><text variable="citation-number"/></layout></citation>
  <bibliography et-al-min="4" et-al-use-first="3"><layout suffix=".">
    <text variable="citation-number" prefix="[" suffix="] "/>
    <group delimiter=". ">
      <names variable="author"><name name-as-sort-order="all" initialize-with=" "/></names>
      <text variable="title"/>
      <group delimiter=", ">
        <text variable="container-title"/><text variable="publisher-place"/>
        <text variable="publisher"/><date variable="issued"><date-part name="year"/></date>
        <text variable="volume"/><text variable="issue"/><text variable="page"/>
      </group>
      <text variable="URL"/><text variable="DOI"/>
    </group>
  </layout></bibliography>
</style>
"""


def seconds(command, count, stdin=""):
    """The CPU time of a command that must print `count` numbered entries."""
    before, start = os.times(), time.perf_counter()
    done = subprocess.run(command, input=stdin, capture_output=True, encoding="utf-8", check=False)
    after, elapsed = os.times(), time.perf_counter() - start
    if f"[{count}]" not in done.stdout:
        sys.exit(f"{command[0]} did not print {count} entries: {done.stderr[-500:]}")
    # Windows doesn't report the time of child processes.
    return sum(after[2:4]) - sum(before[2:4]) or elapsed


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--csl", type=Path, help="the style that pandoc is to use")
    options = parser.parse_args()
    lines = (DATA / "gbt7714-2025.jsonl").read_text("utf-8").splitlines()
    examples = [item for line in lines if (item := json.loads(line).get("csl"))]
    ours = {}
    with tempfile.TemporaryDirectory() as folder:
        style, path = Path(folder, "numeric.csl"), Path(folder, "items.json")
        style.write_text(NUMERIC_STYLE, "utf-8")
        pandoc = [pypandoc.get_pandoc_path(), "--citeproc", "--to=plain", "--wrap=none"]
        pandoc += [f"--csl={options.csl or style}", f"--bibliography={path}"]
        for count in SIZES:
            items = [
                item | {"id": f"r{n}"} for n, item in enumerate(islice(cycle(examples), count))
            ]
            path.write_text(json.dumps(items, ensure_ascii=False), "utf-8")
            cajcd = [sys.executable, "-m", "cajcd", "refs", str(path)]
            rounds = [
                (seconds(cajcd, count), seconds(pandoc, count, "---\nnocite: '@*'\n---\n"))
                for _ in range(ROUNDS)
            ]
            ours[count], theirs = map(median, zip(*rounds, strict=True))
            print(
                f"{count:>6} entries: cajcd {ours[count]:.2f} s, pandoc {theirs:.2f} s, "
                f"ratio {ours[count] / theirs:.2f}"
            )
    small, large = SIZES
    print(f"{large // small} times the entries took {ours[large] / ours[small]:.1f} times as long")


if __name__ == "__main__":
    main()
