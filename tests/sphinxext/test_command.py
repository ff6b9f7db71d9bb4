"""`cajcd build`, as its users run it."""

import os
import sys

import pytest
from scaffold import JOURNAL, brief, issue, write

FILES = {
    "journal.toml": JOURNAL,
    "6/issue.toml": issue("a.md"),
    "6/a.md": brief("(2026)06-0401-02"),
}


def test_a_failed_build_leaves_the_last_good_one(cajcd, tmp_path):
    folder = write(tmp_path / "示例 学报", FILES)
    assert cajcd("build", folder).returncode == 0
    page = folder / "_build/html/6/a.html"
    good = page.read_bytes()
    write(folder, {"6/a.md": FILES["6/a.md"] + "\n新增 ISSN 1234-5678\n"})
    failed = cajcd("build", "--only", "html", cwd=folder)
    assert failed.returncode == 1
    assert failed.stdout.count("a.md:15:") == 1
    assert page.read_bytes() == good


def test_a_killed_build_leaves_nothing_and_the_next_is_right(cajcd, tmp_path):
    stop = 'import os\nextensions = ["cajcd"]\nif "STOP" in os.environ:\n'
    stop += '    setup = lambda app: app.connect("html-page-context", lambda *_: os._exit(9))\n'
    write(tmp_path, FILES | {"conf.py": stop})
    assert cajcd("build", tmp_path, env={"STOP": "1"}).returncode == 9
    assert [path.name for path in (tmp_path / "_build").iterdir()] == [".cajcd"]
    assert cajcd("build", tmp_path).returncode == 0
    assert "如期举行" in (tmp_path / "_build/html/6/a.html").read_text(encoding="utf-8")


def test_strict_fails_on_a_warning_and_writes_nothing(cajcd, tmp_path):
    write(tmp_path, FILES | {"6/a.md": FILES["6/a.md"] + "\n<blink>字</blink>\n"})
    done = cajcd("build", tmp_path, "--strict", "--only", "html")
    assert (done.returncode, "unsafe-html" in done.stdout) == (1, True)
    assert [path.name for path in (tmp_path / "_build").iterdir()] == [".cajcd"]


def test_strict_fails_on_a_warning_of_sphinx_that_an_earlier_build_gave(cajcd, tmp_path):
    write(tmp_path, FILES | {"about.md": "# 简介\n\n{ref}`absent`\n"})
    assert cajcd("build", tmp_path, "--only", "html").returncode == 0
    again = cajcd("build", tmp_path, "--only", "html", "--strict")
    assert (again.returncode, "absent" in again.stderr) == (1, True)


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere a file's name is always Unicode")
def test_a_name_that_an_archive_left_in_gbk_is_explained(cajcd, tmp_path):
    write(tmp_path, FILES | {os.fsdecode("简介.md".encode("gbk")): "# 简介\n"})
    done = cajcd("build", tmp_path, "--only", "html")
    assert (done.returncode, "Rename the file" in done.stderr) == (2, True)


def test_a_proof_is_made_in_spite_of_errors(cajcd, tmp_path):
    write(tmp_path, {"稿 [1].md": brief() + "\nISSN 1234-5678\n", "other.md": b"\xff\0"})
    done = cajcd("build", tmp_path / "稿 [1].md", "--only", "pdf,html")
    assert done.returncode == 1
    assert "other.md" not in done.stdout
    assert (tmp_path / "_build/proof/稿 [1].pdf").read_bytes().startswith(b"%PDF")
    assert "如期举行" in (tmp_path / "_build/proof/html/稿 [1].html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("more", "arguments", "words"),
    [
        ({}, ["--only", "htm"], "html"),
        ({}, ["6"], "only part of a journal"),
        ({}, ["absent.md"], "No such file"),
        ({"a.docx": "PK"}, ["a.docx"], "cajcd import"),
        ({"site/pdf/scan.pdf": "mine"}, ["-o", "site"], "was not made by cajcd build"),
        ({"conf.py": "extensions = []\n"}, [], 'extensions = ["cajcd"]'),
        ({"conf.py": "\nextensions = [cajcd]\n"}, [], "line 2"),
    ],
)
def test_what_cannot_be_built_is_explained(cajcd, tmp_path, more, arguments, words):
    done = cajcd("build", *arguments, cwd=write(tmp_path, FILES | more))
    assert (done.returncode, words in done.stderr) == (2, True), done.stderr


def test_a_second_build_reads_only_the_manuscript_that_changed(cajcd, tmp_path):
    conf = 'extensions = ["cajcd"]\n'
    conf += (
        'setup = lambda app: app.connect("source-read", lambda _, name, __: print("read", name))\n'
    )
    write(tmp_path, FILES | {"conf.py": conf, "6/issue.toml": issue("a.md", "b.md")})

    def read_with(more):
        write(tmp_path, {"6/b.md": brief("(2026)06-0403-01", title="另一篇") + more})
        done = cajcd("build", tmp_path, "--only", "html")
        assert done.returncode == 0
        return [name for name in ("6/a", "6/b") if f"read {name}\n" in done.stdout]

    assert read_with("") == ["6/a", "6/b"]
    assert read_with("\n新增一段。\n") == ["6/b"]
