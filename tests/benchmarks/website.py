"""Time an HTML build against plain Sphinx and MyST, and against one ten times its size.

    python tests/benchmarks/website.py [--articles 100] [--times 10] [--runs 3]

The articles are copies of the example journal's longest, each with its own title, authors,
keywords, pages and figure files, twenty to an issue, with pages given. Every build is a clean one,
in a new process, and the median of the runs counts. The plain build has Sphinx's default theme.
Each time is by the clock; where the system tells a child's CPU time, that follows in brackets.
"""

import argparse
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median_low
from typing import NamedTuple

EXAMPLE = Path(__file__).resolve().parents[2] / "example_journal"
PER_ISSUE, PER_YEAR, PAGES = 20, 6, 5
FAMILY = {"林": "LIN", "陈": "CHEN", "周": "ZHOU", "杨": "YANG", "黄": "HUANG", "孙": "SUN"}
GIVEN = {
    "云": "yun", "山": "shan", "明": "ming", "清": "qing", "文": "wen", "海": "hai", "林": "lin",
    "平": "ping", "松": "song", "雨": "yu", "秋": "qiu", "风": "feng", "江": "jiang", "星": "xing",
}  # fmt: skip
SPHINX_BUILD = ["sphinx", "-q", "-b", "html", "."]
CAJCD_BUILD = ["cajcd", "build", ".", "--only", "html", "-o"]
CAJCD = 'extensions = ["cajcd"]\nhtml_theme = "cajcd"\n'
PLAIN = """\
extensions = ["myst_parser"]
myst_enable_extensions = ["dollarmath"]
language = "zh_CN"
"""


def manuscript(template: str, serial: int, article_id: str) -> str:
    chance = random.Random(serial)
    family, first, second = chance.choice(list(FAMILY)), *chance.sample(list(GIVEN), 2)
    pinyin = f"{FAMILY[family]} {GIVEN[first].title()}{GIVEN[second]}"
    for old, new in {
        "林知夏": family + first + second,
        "LIN Zhixia": pinyin,
        "# 行道树冠层": f"# 第{serial}区行道树冠层",
        "figures/": f"figures/a{serial}-",
        "；街道峡谷；": f"；{first}{second}街道；",
        "文献标志码：A": f"文献标志码：A　文章编号：{article_id}",
    }.items():
        template = template.replace(old, new)
    return template


def write_journal(root: Path, count: int, *, plain: bool) -> Path:
    template = (EXAMPLE / "2026-06/street-trees.md").read_text(encoding="utf-8")
    figures = [path for path in EXAMPLE.glob("2026-06/figures/*") if path.name in template]
    files = {"conf.py": PLAIN if plain else CAJCD}
    folders = []
    for index, start in enumerate(range(0, count, PER_ISSUE)):
        year, number = 2027 + index // PER_YEAR, index % PER_YEAR + 1
        folder = f"{year}-{number:02}"
        folders.append(folder)
        (root / folder / "figures").mkdir(parents=True)
        names = [f"a{serial}.md" for serial in range(start, min(count, start + PER_ISSUE))]
        for serial, name in enumerate(names, start):
            page = serial % (PER_ISSUE * PER_YEAR) * PAGES + 1
            article_id = f"1234-5679({year}){number:02}-{page:04}-{PAGES:02}"
            files[f"{folder}/{name}"] = manuscript(template, serial, article_id)
            for figure in figures:
                # No two are alike, so that none is answered from a cache.
                data = figure.read_bytes() + b" " * serial
                (root / folder / f"figures/a{serial}-{figure.name}").write_bytes(data)
        if plain:
            files[f"{folder}/index.md"] = contents(folder, names)
        else:
            files[f"{folder}/issue.toml"] = (
                f'year = {year}\nvolume = {year - 1979}\nnumber = "{number}"\n'
                f'[[section]]\ntitle = "研究论文"\narticles = {names}\n'
            )
    files["index.md"] = contents("示例学报", [f"{name}/index" for name in folders if plain])
    shutil.copy(EXAMPLE / "journal.toml", root)
    for name, text in files.items():
        (root / name).write_text(text, encoding="utf-8")
    return root


def contents(title: str, names: list[str]) -> str:
    return f"# {title}\n\n```{{toctree}}\n:maxdepth: 1\n\n" + "\n".join(names) + "\n```\n"


class Seconds(NamedTuple):
    clock: float
    cpu: float

    def against(self, baseline: "Seconds") -> str:
        cpu = f"  ({self.cpu:5.1f} s  {self.cpu / baseline.cpu:5.2f})" if self.cpu else ""
        return f"{self.clock:7.1f} s  {self.clock / baseline.clock:5.2f}{cpu}"


def now() -> Seconds:
    times = os.times()
    return Seconds(time.perf_counter(), times.children_user + times.children_system)


def seconds(source: Path, command: list[str]) -> Seconds:
    """`command` ends where the output folder belongs."""
    with tempfile.TemporaryDirectory() as out:
        start = now()
        done = subprocess.run(
            [sys.executable, "-m", *command, out], cwd=source, capture_output=True, check=False
        )
        end = now()
    if done.returncode:
        sys.exit(done.stderr.decode(errors="replace")[-2000:])
    return Seconds(end.clock - start.clock, end.cpu - start.cpu)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--articles", type=int, default=100)
    parser.add_argument("--times", type=int, default=10, help="how much larger; 0 for none")
    parser.add_argument("--runs", type=int, default=3, help="of each build but the large one")
    options = parser.parse_args()
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode
    count = options.articles
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        ours = write_journal(folder / "ours", count, plain=False)
        plain = write_journal(folder / "plain", count, plain=True)
        builds = {
            "plain Sphinx and MyST": (plain, SPHINX_BUILD),
            "cajcd build": (ours, CAJCD_BUILD),
            "sphinx-build with cajcd": (ours, SPHINX_BUILD),
        }
        runs = [[seconds(*build) for build in builds.values()] for _ in range(options.runs)]
        usual = [median_low(times) for times in zip(*runs, strict=True)]
        print(f"{count} articles (the aim is a ratio of 1.35 at most)")
        for label, taken in zip(builds, usual, strict=True):
            print(f"  {label:25}{taken.against(usual[0])}")
        if times := options.times:
            large = write_journal(folder / "large", count * times, plain=False)
            taken = seconds(large, CAJCD_BUILD)
            print(f"{count * times} articles (the aim is a ratio of {1.2 * times:g} at most)")
            print(f"  {'cajcd build':25}{taken.against(usual[1])}")


if __name__ == "__main__":
    main()
