"""The linter against a bare Markdown parse, and on large input.

    python tests/benchmarks/linter.py FOLDER_OF_REAL_ARTICLES

Commands run in turn, so that each meets the same machine, and the best time of each counts.
"""

import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import time
from pathlib import Path

CAJCD = shutil.which("cajcd", path=sysconfig.get_path("scripts"))
BARE_PARSE = """
import pathlib, sys, markdown_it
parser = markdown_it.MarkdownIt("commonmark").enable("table")
for path in pathlib.Path(sys.argv[1]).glob("*.md"):
    parser.parse(path.read_text("utf-8"))
"""
HEAD = "# 题名\n\n甄示例\n\n摘要：示例。\n\n"
LINES = {
    "brackets": "[",
    "citations": "[1]",
    "digits": "1",
    "labels": "关键词：",
    "asterisks": "*a",
    "dollars": "$",
    "patents": "ZL2024",
}


def measure(command):
    """Seconds, and the peak memory in MB where the system tells it."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    if hasattr(os, "wait4"):
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode, memory = os.waitstatus_to_exitcode(status), usage.ru_maxrss / 1024
    else:
        process.wait()
        memory = float("nan")
    assert process.returncode in (0, 1), command
    return time.perf_counter() - start, memory


def best(commands, rounds):
    runs = [[measure(command) for command in commands] for _ in range(rounds)]
    return [min(results) for results in zip(*runs, strict=True)]


def compare(baseline, named, rounds):
    (base, _), *rest = best([baseline, *named.values()], rounds)
    for name, (seconds, _) in zip(named, rest, strict=True):
        print(f"{name}: {seconds:.3f} s, {seconds / base:.2f} times the baseline's {base:.3f} s")


def growth(name, folder, make, suffix=".md"):
    paths = [folder / f"{times}{suffix}" for times in (1, 10)]
    for path, times in zip(paths, (1, 10), strict=True):
        path.write_text(make(times), "utf-8")
    (small, less), (large, more) = best([[CAJCD, "check", path] for path in paths], 1)
    print(
        f"{name}, {paths[1].stat().st_size / 1e6:.1f} MB: {large:.2f} s and {more:.0f} MB, "
        f"{large / small:.1f} and {more / less:.1f} times a tenth of it"
    )


def main(articles):
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode
    check = [CAJCD, "check", articles]
    named = {"all articles, one job": [*check, "--jobs", "1"], "all articles, all cores": check}
    compare([sys.executable, "-c", BARE_PARSE, articles], named, 7)
    by_size = sorted(Path(articles).glob("*.md"), key=lambda path: path.stat().st_size)
    median = by_size[len(by_size) // 2]
    named = {"the median article": [CAJCD, "check", median]}
    named["the largest article"] = [CAJCD, "check", by_size[-1]]
    compare([sys.executable, "-c", "import markdown_it"], named, 15)
    with tempfile.TemporaryDirectory() as name:
        folder, text = Path(name), median.read_text("utf-8") + "\n\n"
        growth("ten articles in one file", folder, lambda times: text * times)
        growth("a hundred articles in one file", folder, lambda times: text * 10 * times)
        for kind, unit in LINES.items():
            part = unit * (100_000 // len(unit.encode()))
            for place, head in (("front matter", HEAD), ("references", HEAD + "参考文献\n\n[1] ")):
                growth(
                    f"a line of {kind} in the {place}", folder, lambda n, h=head, p=part: h + p * n
                )


if __name__ == "__main__":
    main(*sys.argv[1:])
