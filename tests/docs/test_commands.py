"""Each page's commands, run in their order in a folder with the files that they name.

A command must succeed, unless its comment says `exits with N`, and must print the lines under it.
"""

import datetime
import re
import shlex
import shutil
from pathlib import Path
from typing import NamedTuple

import pytest
import word_files as word
from manual import ROOT, examples
from scaffold import write

from cajcd.cli.main import main

GUIDE = "docs/guide-zh.md"
BLOCKS = examples("console", "doscon")
ENTRY = "[1] 甲，乙，丙，丁. 冻土学[M]. 北京：示例出版社，2020.\n"
ABSTRACT = "摘要：" + "监测了洞口段的温度和渗水量，据此提出了冻害的分区预警方法。" * 4
NUMBERS = "中图分类号：U457　文献标志码：B"
FRONT = ["甄示例", "（示例大学，北京 100084）", ABSTRACT, "关键词：隧道；冻害；预警"]
BODY = "冻害多集中在洞口段[1]。"


class Command(NamedTuple):
    words: list[str]
    status: int
    output: list[str]


def commands(block):
    found = []
    for line in block.text.splitlines():
        if line.startswith(("$ ", "> ")):
            typed = line[2:].replace("\\", "/") if block.language == "doscon" else line[2:]
            status = re.search(r"#.*exits with (\d)", typed)
            found.append(
                Command(shlex.split(typed, comments=True), int(status[1]) if status else 0, [])
            )
        else:
            found[-1].output.append(line)
    return found


def write_word_file(path, front, *more):
    def heading(text, points):
        return word.paragraph(word.run(text, word.BOLD, word.size(points)))

    word.write_docx(
        path,
        heading("隧道冻害的分区预警", 18),
        *map(word.paragraph, front),
        heading("1 引言", 14),
        word.paragraph(BODY, *more),
        heading("参考文献", 14),
        word.paragraph(ENTRY.strip()),
    )


def furnish(folder, page):
    paper = ["# 隧道冻害的分区预警", *FRONT, NUMBERS, "## 1 引言", BODY, "## 参考文献", ENTRY]
    record = "{Reference Type}: Book\n{Title}: 冻土学\n{Author}: 甄示例\n{Year}: 2020\n"
    write(folder, {"paper.md": "\n\n".join(paper), "list.txt": ENTRY, "CNKI.net": record})
    equation = [word.MATHTYPE] if page == "docs/word.md" else []
    write_word_file(folder / "paper.docx", [*FRONT, NUMBERS], *equation)
    shutil.copytree(
        ROOT / "example_journal",
        folder / "example_journal",
        ignore=shutil.ignore_patterns("_build"),
    )


def replace(name, old, new):
    text = Path(name).read_text("utf-8")
    assert old in text
    Path(name).write_text(text.replace(old, new), "utf-8")


def list_the_paper():
    replace("journal/2026-01/issue.toml", "template.md", "paper.md")


def complete_and_list_the_manuscript():
    """Steps 4 and 5 of the guide, with the very lines that it shows."""
    (fields,) = (b.text for b in examples("text", pages=[GUIDE]) if "文献标志码" in b.text)
    (section,) = (b.text for b in examples("toml", pages=[GUIDE]) if "[[section]]" in b.text)
    replace("2026-01/来稿.md", FRONT[-1], f"{FRONT[-1]}\n\n{fields}")
    issue = Path("2026-01/issue.toml").read_text("utf-8")
    replace("2026-01/issue.toml", issue[issue.rindex("[[section]]") :], section)


# What the prose tells the reader to do after a command, by the command's first two words.
BY_HAND = {
    ("README.md", "cajcd import"): list_the_paper,
    (GUIDE, "cd 学报"): lambda: write_word_file(Path("来稿.docx"), FRONT),
    (GUIDE, "cajcd import"): complete_and_list_the_manuscript,
}


class In2026(datetime.date):
    """`init` names the first issue after this year."""

    @classmethod
    def today(cls):
        return datetime.date(2026, 12, 15)


def status_of(arguments):
    try:
        return main(arguments)
    except SystemExit as stop:
        return stop.code


def is_printed(line, output):
    """`…` stands for any text, and a line number for any other."""
    pattern = re.sub(r":\d+", r":\\d+", re.escape(line)).replace("…", ".*")
    return re.search(f"(?m)^{pattern}$", output.replace("\\", "/"))


@pytest.mark.parametrize("page", dict.fromkeys(block.page for block in BLOCKS))
def test_the_commands_of_a_page_work(page, tmp_path, monkeypatch, capsys):
    furnish(tmp_path, page)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("cajcd.cli.init.date", In2026)
    language = "zh" if page == GUIDE else "en"
    for words, status, shown in (c for b in BLOCKS if b.page == page for c in commands(b)):
        if words[0] == "cd":
            monkeypatch.chdir(words[1])
        elif words[0] == "cajcd":
            found = status_of([*words[1:], "--lang", language])
            output = "".join(capsys.readouterr())
            assert found == status, f"{shlex.join(words)}\n{output}"
            assert [line for line in shown if not is_printed(line, output)] == [], output
        else:
            assert words[0] in ("pip", "python"), f"nothing here can run {words[0]}"
        BY_HAND.get((page, " ".join(words[:2])), lambda: None)()
    if page == GUIDE:
        promised = re.findall(r"`(_build\\[^`]+)`", (ROOT / page).read_text("utf-8"))
        assert promised
        assert [name for name in promised if not Path(name.replace("\\", "/")).exists()] == []
        assert "来稿.md" in Path("ledger.jsonl").read_text("utf-8")
