"""What both commands do to a file, besides changing its text."""

import codecs
import os
import stat

import pytest

from cajcd.cli.main import main
from cajcd.journal.model import Journal
from cajcd.lint.repairs.apply import apply_until_stable
from cajcd.lint.repairs.changes import WOULD_DIFFER, Change
from cajcd.lint.repairs.formatting import format_source
from cajcd.lint.repairs.saving import open_manuscript, save
from cajcd.source.files import Source
from cajcd.source.findings import Edit
from cajcd.source.language import CajcdError
from cajcd.source.text import Span

TYPED = "# 冻害预警  \r\n\r\n收稿日期：2020.1.2\r\n\n## 引言\n\n正文，\t€5。"
MENDED = TYPED.replace("2020.1.2", "2020-01-02")
ENCODINGS = {
    "utf-8": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "gb18030": lambda text: text.encode("gb18030"),
    "gbk": lambda text: b"\x80".join(part.encode("gbk") for part in text.split("€")),
    "utf-16": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "cr": lambda text: text.replace("\r\n", "\n").replace("\n", "\r").encode(),
}
both = pytest.mark.parametrize("command", [("format",), ("check", "--fix")], ids=" ".join)


@both
def test_every_other_byte_stays(cajcd, tmp_path, command):
    for name, encode in ENCODINGS.items():
        (tmp_path / f"{name}.md").write_bytes(encode(TYPED))
    (clean := tmp_path / "clean.md").write_bytes(MENDED.encode())
    os.utime(clean, (1, 1))
    (tmp_path / "bom.md").chmod(0o640)
    mode = (tmp_path / "bom.md").stat().st_mode
    cajcd(*command, tmp_path)
    for name, encode in ENCODINGS.items():
        assert (tmp_path / f"{name}.md").read_bytes() == encode(MENDED), name
    assert (tmp_path / "bom.md").stat().st_mode == mode
    assert clean.stat().st_mtime == 1
    assert len(list(tmp_path.iterdir())) == len(ENCODINGS) + 1


@both
def test_what_cannot_be_rewritten_is_named_and_the_rest_is_done(cajcd, tmp_path, command):
    names = ("locked.md", "a.docx", "a.bib", "good.md")
    for name in names:
        (tmp_path / name).write_bytes(TYPED.encode())
    (tmp_path / "locked.md").chmod(stat.S_IREAD)
    done = cajcd(*command, "missing.md", *names, cwd=tmp_path)
    assert done.returncode == 2
    for said in (
        "missing.md: No such",
        "locked.md: the file is read-only",
        "cajcd import",
        "a.bib",
    ):
        assert said in done.stderr
    assert [(tmp_path / name).read_bytes().decode() for name in names] == [TYPED] * 3 + [MENDED]


@both
def test_diff(cajcd, tmp_path, command):
    (tmp_path / "a.md").write_bytes(typed := "# 题\n\n收稿日期：2020.1.2".encode())
    done = cajcd(*command, "--diff", "a.md", cwd=tmp_path)
    assert (done.returncode, (tmp_path / "a.md").read_bytes()) == (1, typed)
    assert done.stdout == (
        "--- a.md\n+++ a.md\n@@ -1,3 +1,3 @@\n # 题\n \n"
        "-收稿日期：2020.1.2\n\\ No newline at end of file\n"
        "+收稿日期：2020-01-02\n\\ No newline at end of file\n"
    )


def test_format_check_names_the_files(cajcd, tmp_path):
    (tmp_path / "a.md").write_bytes(TYPED.encode())
    (tmp_path / "b.md").write_bytes(MENDED.encode())
    done = cajcd("format", "--check", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (1, "Would reformat: a.md\n")
    assert (tmp_path / "a.md").read_bytes() == TYPED.encode()


def test_a_file_that_changed_meanwhile_is_not_overwritten(tmp_path):
    (path := tmp_path / "a.md").write_bytes(TYPED.encode())
    outcome = format_source(open_manuscript(str(path)), Journal(tmp_path))
    path.write_bytes(theirs := f"{TYPED}新写的一段。".encode())
    with pytest.raises(CajcdError) as raised:
        save(outcome)
    assert "meanwhile" in raised.value.message.en
    assert path.read_bytes() == theirs


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("雪崩", "雪灾"),
        ("冻[1]", "冻[2]"),
        ("2021", "2012"),
        ("*松*", "松"),
        ("1000-890X", "1234-5679"),
    ],
)
def test_a_change_of_meaning_is_refused_and_the_others_are_made(tmp_path, old, new):
    text = (
        "# 题\n\n关键词：冰,雪崩\n\n## 引言\n\n冰冻[1]，*松*，雪[2]，ISSN 1000-890X。\n\n"
        "## 参考文献\n\n[1] 甲. 冰[M]. 某社, 2020.\n[2] 乙. 雪[M]. 某社, 2021.\n"
    )

    def step(draft):
        for typed, replacement in ((old, new), ("冰,", "冰；")):
            if (at := draft.source.text.find(typed)) >= 0:
                span = Span(at, at + len(typed))
                yield Change(span, (Edit(span, replacement),))

    outcome = apply_until_stable(Source(text), Journal(tmp_path), [step])
    assert outcome.after.text == text.replace("冰,", "冰；")
    assert [(item.span.start, item.why) for item in outcome.skipped] == [
        (text.find(old), WOULD_DIFFER)
    ]


@pytest.mark.parametrize("encoding", ["gb18030", "utf-16"])
def test_the_diff_of_a_file_in_another_encoding_is_readable(tmp_path, capsys, encoding):
    (tmp_path / "a.md").write_bytes(ENCODINGS[encoding](TYPED))
    assert main(["format", "--diff", str(tmp_path / "a.md")]) == 1
    assert "\n-收稿日期：2020.1.2\n+收稿日期：2020-01-02\n" in capsys.readouterr().out
