"""`cajcd refs`, as its users run it."""

import json

from scaffold import JOURNAL, write

LIST = (
    "[1] 甄示例. 冻土学[M]. 北京: 示例出版社, 2020.\n"
    "[2] Doe J, Roe R. Frost[J]. Examples, 2019, 1(2): 3-4.\n"
)
BIB = (
    "@book{zhen, author={甄示例}, title={冻土学}, address={北京}, publisher={示例出版社}, year=2020}\n"
    "@book{bad, title={冻害} year=2020}\n"
    "@book{jia, author={贾虚}, title={隧道}, address={北京}, publisher={示例出版社}, year=2021}\n"
)


def rows(done):
    return [json.loads(line) for line in done.stdout.splitlines()]


def test_a_pasted_list_in_another_edition(cajcd):
    done = cajcd("refs", "-", "--edition", "2015", "--punctuation", "full", stdin=LIST)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout == (
        "[1] 甄示例. 冻土学[M]. 北京：示例出版社，2020.\n"
        "[2] DOE J，ROE R. Frost[J]. Examples，2019，1（2）：3-4.\n"
    )


def test_a_broken_record_is_reported_and_the_rest_are_sorted_and_printed(cajcd, tmp_path):
    write(tmp_path, {"a.bib": BIB.encode("gbk")})
    done = cajcd("refs", "a.bib", "--system", "author-year", cwd=tmp_path)
    assert [line[:8] for line in done.stdout.splitlines()] == ["贾虚，2021.", "甄示例，2020"]
    assert done.stderr.startswith("a.bib:2:12: error[bibliography-record]")
    assert done.returncode == 1


def test_jsonl_has_one_row_for_each_input_in_input_order(cajcd):
    found = rows(cajcd("refs", "-", "--to", "jsonl", "--system", "author-year", stdin=BIB))
    assert [(r["key"], r["type_code"], bool(r["csl"]), len(r["findings"])) for r in found] == [
        ("zhen", "M", True, 0),
        ("bad", None, False, 1),
        ("jia", "M", True, 0),
    ]


def test_an_unparsed_entry_is_exported_whole(cajcd):
    done = cajcd("refs", "-", "--to", "csl-json", stdin=LIST + "[3] 见甄示例的讲义\n")
    assert [item["title"] for item in json.loads(done.stdout)] == [
        "冻土学",
        "Frost",
        "见甄示例的讲义",
    ]
    assert done.stderr.startswith("-:3:")


def test_a_manuscript_follows_its_journal_and_its_citations(cajcd, tmp_path):
    files = {
        "journal.toml": JOURNAL + '[style]\nreferences = "2015"\n',
        "a.bib": BIB.replace("{冻害} ", "{冻害}, "),
        "a.md": "---\nbibliography: a.bib\n---\n\n隧道[@jia]有冻害[@zhen]。\n",
    }
    done = cajcd("refs", write(tmp_path, files) / "a.md")
    assert done.stdout == (
        "[1] 贾虚. 隧道[M]. 北京: 示例出版社, 2021.\n[2] 甄示例. 冻土学[M]. 北京: 示例出版社, 2020.\n"
    )


def test_a_piped_manuscript_gives_only_its_list(cajcd):
    done = cajcd(
        "refs", "-", "--to", "jsonl", stdin=f"# 题名\n\n冻害[1-2]。\n\n参考文献：\n\n{LIST}"
    )
    assert [row["key"] for row in rows(done)] == ["1", "2"]


def test_the_input_is_never_overwritten(cajcd, tmp_path):
    write(tmp_path, {"a.txt": LIST})
    assert cajcd("refs", "a.txt", "-o", "a.txt", cwd=tmp_path).returncode == 2
    assert cajcd("refs", "a.txt", "--to", "ris", "-o", "a.ris", cwd=tmp_path).returncode == 0
    assert (tmp_path / "a.txt").read_text("utf-8") == LIST
    assert (tmp_path / "a.ris").read_text("utf-8").count("TY  - ") == 2


def test_the_wrong_format_is_named(cajcd):
    done = cajcd("refs", "-", "--from", "ris", stdin=LIST)
    assert (done.returncode, done.stdout) == (1, "")
    assert "no records in the format ris" in done.stderr
