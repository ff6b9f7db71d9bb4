"""`cajcd show`, through the installed command."""

import json

from papers import paper


def test_json_has_one_line_for_each_file_in_order(cajcd, tmp_path):
    (tmp_path / "b.md").write_bytes(paper().replace("\n", "\r\n").encode("gb18030"))
    (tmp_path / "a.md").write_text(paper(numbers="文献标识码：F"), "utf-16")
    done = cajcd("show", "--json", "b.md", "absent.md", "a.md", "-", cwd=tmp_path, stdin=paper())
    first, absent, faulty, piped = map(json.loads, done.stdout.splitlines())
    assert (done.returncode, "absent.md" in done.stderr, "error" in absent) == (2, True, True)
    assert (first["article_id"], faulty["document_code"]) == ("1234-5679(2026)02-0038-10", None)
    assert [entry["type_code"] for entry in first["references"]] == ["M", "J"]
    assert piped == first | {"path": "-"}


def test_text_names_what_was_not_understood_and_exits_0(cajcd):
    done = cajcd("show", "--lang", "zh", "-", stdin=paper(numbers="文献标识码：F\x1b[2J"))
    assert done.returncode == 0
    assert "甄示例 | ZHEN Shili | 1,2" in done.stdout
    assert "文献标志码（未能读懂）：F [2J" in done.stdout


def test_an_article_about_labels_gives_its_own_values(cajcd, shared):
    row = json.loads(cajcd("show", "--json", shared / "standards/caj-cd-1998.md").stdout)
    values = [row[key] for key in ("document_code", "clc", "article_id")]
    assert values == ["C", ["G237.5"], "1006-8171(2000)06-0331-06"]
