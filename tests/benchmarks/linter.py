"""The linter against a bare Markdown parse, on large and hostile input, and past its limits.

    python tests/benchmarks/linter.py FOLDER_OF_REAL_ARTICLES [speed] [growth] [limits]

Every figure is of a whole process, with its bytecode cached. A command and its baseline run in
turn, so that each meets the same machine, and the median of the rounds' wall-time ratios counts.
The other parts give CPU time and peak memory, and so need Linux or macOS.
"""

import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median, quantiles

CAJCD = shutil.which("cajcd", path=sysconfig.get_path("scripts"))
BARE_PARSE = """
import pathlib, sys, markdown_it
parser = markdown_it.MarkdownIt()
for path in pathlib.Path(sys.argv[1]).glob("*.md"):
    parser.parse(path.read_text("utf-8"))
"""
# A process starts with its parent's peak memory, so a small one stands between.
METER = """
import os, sys
quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
child = os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ, file_actions=quiet)
_, status, usage = os.wait4(child, 0)
assert os.waitstatus_to_exitcode(status) in (0, 1)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
"""
MEGABYTE = 1_000_000
HEADINGS = {".md": "# {}", ".rst": "{}\n========"}
PLACES = ("keywords", "body", "references")
LINES = {
    "brackets": "[",
    "digits": "1",
    "labels": "关键词：",
    "citations": "示例[1]。",
    "asterisks": "*emphasized words* and more ",  # as many as a paragraph may have
    "dollars": "$x_1 + y$ and some more Latin words ",
    "patents": "ZL2024",
}
ENTRY = "[{0}] 甄示例. 冻土之{0}[J]. 示例学报, 2020, 1(2): 3-4.\n\n"


def manuscript(suffix, keywords="冻土；隧道；冻害", body="正文[1]。", references=None):
    heading = HEADINGS[suffix].format
    blocks = [heading("题名"), "甄示例", "摘要：示例。", f"关键词：{keywords}", heading("1 引言")]
    return "\n\n".join([*blocks, body, heading("参考文献"), references or ENTRY.format(1)])


def with_line(suffix, place, unit, size):
    line = "甲" + unit * (size // len(unit.encode()))
    return manuscript(suffix, **{place: f"[1] {line}" if place == "references" else line})


def with_entries(count):
    return manuscript(".md", references="".join(map(ENTRY.format, range(1, count + 1))))


def wall_time(command):
    start = time.perf_counter()
    run = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=False)
    assert run.returncode in (0, 1), run
    assert not run.stderr, run
    return time.perf_counter() - start


def cost(text, suffix=".md", report="text"):
    """The CPU seconds and the peak MB that checking a manuscript takes."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"paper{suffix}")
        path.write_text(text, "utf-8")
        command = [sys.executable, "-Sc", METER, CAJCD, "check", "--format", report, path]
        run = subprocess.run(command, capture_output=True, check=False)
    assert not run.stderr, (text[:200], run.stderr)
    seconds, memory = map(float, run.stdout.split())
    return seconds, memory / (2**20 if sys.platform == "darwin" else 2**10)


def shown(seconds, megabytes):
    return f"{seconds:5.2f} s {megabytes:4.0f} MB"


def compare(title, baseline, named, rounds):
    runs = [list(map(wall_time, [baseline, *named.values()])) for _ in range(rounds)]
    base, *rest = zip(*runs, strict=True)
    print(f"\n{title}: {median(base):.3f} s")
    for name, seconds in zip(named, rest, strict=True):
        ratios = [ours / theirs for ours, theirs in zip(seconds, base, strict=True)]
        low, middle, high = quantiles(ratios)
        print(
            f"  {name}: {median(seconds):.3f} s, {middle:.2f} times (quartiles {low:.2f} to "
            f"{high:.2f}; best against best {min(seconds) / min(base):.2f})"
        )


def speed(articles):
    check = [CAJCD, "check", articles[0].parent]
    named = {"check, one job": [*check, "--jobs", "1"], "check, all cores": check}
    baseline = [sys.executable, "-c", BARE_PARSE, articles[0].parent]
    compare(f"A bare parse of {len(articles)} articles", baseline, named, 15)
    named = {"check the median article": [CAJCD, "check", articles[len(articles) // 2]]}
    named["check the largest article"] = [CAJCD, "check", articles[-1]]
    compare("import markdown_it", [sys.executable, "-c", "import markdown_it"], named, 15)


def growth(articles):
    text = articles[len(articles) // 2].read_text("utf-8") + "\n\n"
    print("\nThe median article, repeated in one file")
    for times in (1, 10, 100):
        print(f"  {times:4} times: {shown(*cost(text * times))}")
    print("\nA typed list")
    for count in (50, 500, 5000):
        print(f"  {count:4} references: {shown(*cost(with_entries(count)))}")

    def row(case):
        suffix, kind, place = case
        runs = ((MEGABYTE // 10, "html"), (MEGABYTE, "html"), (MEGABYTE, "text"))
        costs = [cost(with_line(suffix, place, LINES[kind], n), suffix, way) for n, way in runs]
        return f"  {suffix:5}{kind:10}{place:11}" + " |".join(shown(*one) for one in costs)

    print("\nOne line: 100 kB with the html report | 1 MB with it | 1 MB with the text report")
    cases = [(suffix, kind, place) for suffix in HEADINGS for kind in LINES for place in PLACES]
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
        for line in pool.map(row, cases):
            print(line)


def limits(_):
    aliases = "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}*a{n}]\n" for n in range(30))
    print("\nPast a limit")
    for name, text in {
        "11 MB": "a" * 11 * MEGABYTE,
        "5,001 references": with_entries(5001),
        "1 MB of nested quotations": manuscript(".md", body=">" * MEGABYTE),
        "9 MB of asterisks in a paragraph": with_line(".md", "body", "*", 9 * MEGABYTE),
        "YAML aliases for 10^30 values": f"---\na0: &a0 x\n{aliases}---\n",
    }.items():
        print(f"  {name:33}{shown(*cost(text))}")


def main(folder, *chosen):
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode
    articles = sorted(Path(folder).glob("*.md"), key=lambda path: path.stat().st_size)
    parts = {"speed": speed, "growth": growth, "limits": limits}
    for name in chosen or parts:
        parts[name](articles)


if __name__ == "__main__":
    main(*sys.argv[1:])
