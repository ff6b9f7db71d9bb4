"""Journals built to PDF, as an editor builds them."""

import re
import shutil
from base64 import b64decode
from importlib import resources

import pypdf
import pytest
from scaffold import JOURNAL, brief, issue, write, write_example

from cajcd.checks import typesetting
from cajcd.cli.main import main
from cajcd.source.findings import Rule

SETTINGS = 'date = 2026-12-15\nfirst_page = 501\npages = "typeset"'
A_PAGE_MORE = ("与会代表就期刊的数字出版交换了意见。" * 12 + "\n\n") * 10
FILES = {
    "journal.toml": JOURNAL + 'email = "editor@example.org"\nurl = "https://example.org"\n',
    "2026-06/issue.toml": issue("a.md", "b.md", "c.md", more=SETTINGS),
    **{f"2026-06/{name}.md": brief(title=f"年会简讯{name}") for name in "abc"},
}


@pytest.fixture
def run(capsys):
    def run(*arguments):
        status = main([*map(str, arguments), "--lang", "en"])
        out, err = capsys.readouterr()
        return status, out + err

    return run


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = write(tmp_path_factory.mktemp("journal"), FILES)
    assert main(["build", str(folder), "--only", "pdf"]) == 0
    return folder / "_build/pdf/2026-06"


@pytest.fixture
def journal(tmp_path):
    return write(tmp_path / "journal", FILES)


def text_of(path):
    return re.sub(r"\s", "", "".join(page.extract_text() for page in pypdf.PdfReader(path).pages))


def number_in(text):
    return re.search(r"1234-5679\(2026\)06-(\d{4}-\d\d)", text)[1]


def append(path, text):
    path.write_text(path.read_text(encoding="utf-8") + "\n" + text, encoding="utf-8")


def test_an_article_has_its_head_its_numbers_and_its_metadata(built):
    text, pdf = text_of(built / "b.pdf"), pypdf.PdfReader(built / "b.pdf")
    for said in (
        "第47卷第6期",
        "Vol.47No.6",
        "2026年12月",
        "Dec.2026",
        "JournalofExamples",
        "收稿日期",
    ):
        assert said in text
    assert number_in(text) == "0502-01"
    assert (pdf.metadata.title, pdf.metadata.author) == ("年会简讯b", "甄示例")
    assert pdf.page_labels == ["502"]
    assert (pdf.xmp_metadata.pdfaid_part, pdf.xmp_metadata.pdfaid_conformance) == ("2", "B")
    addresses = [link.get_object()["/A"]["/URI"] for link in pdf.pages[0]["/Annots"]]
    assert "https://doi.org/10.5555/j.issn.1234-5679.2026.06.002" in addresses


def test_the_issue_has_contents_parameters_imprint_and_bookmarks(built):
    text, pdf = text_of(built / "issue.pdf"), pypdf.PdfReader(built / "issue.pdf")
    assert pdf.page_labels == ["i", "ii", "501", "502", "503"]
    assert re.search(r"年会简讯c\.*甄示例\(503\)", text)
    assert re.search(
        r"期刊基本参数：CN11-5999/N\*1980\*b\*A4\*3\*zh\*P\*.20.00\*\*3\*2026-12", text
    )
    for said in ("卷终", "ISSN1234-5679", "editor@example.org", "https://example.org"):
        assert said in text
    marks = {
        m.title: pdf.get_destination_page_number(m) for m in pdf.outline if isinstance(m, dict)
    }
    assert marks == {"目次": 0, "Contents": 1, "年会简讯a": 2, "年会简讯b": 3, "年会简讯c": 4}


def test_the_same_input_gives_the_same_bytes(built, journal, cajcd):
    assert cajcd("build", journal, "--only", "pdf", env={"TZ": "Asia/Shanghai"}).returncode == 0
    for pdf in built.iterdir():
        assert (journal / "_build/pdf/2026-06" / pdf.name).read_bytes() == pdf.read_bytes()


def test_a_longer_article_moves_every_later_number(journal, run):
    def numbers():
        assert run("build", journal, "--only", "html")[0] == 0  # the web first, and alone
        pages = (journal / f"_build/html/2026-06/{name}.html" for name in "abc")
        web = [number_in(page.read_text(encoding="utf-8")) for page in pages]
        assert run("build", journal, "--only", "pdf")[0] == 0
        assert web == [number_in(text_of(journal / f"_build/pdf/2026-06/{n}.pdf")) for n in "abc"]
        return web

    assert numbers() == ["0501-01", "0502-01", "0503-01"]
    append(journal / "2026-06/a.md", A_PAGE_MORE)
    assert numbers() == ["0501-02", "0503-01", "0504-01"]
    assert "甄示例：年会简讯a" not in text_of(journal / "_build/pdf/2026-06/a.pdf")  # a left page
    assert "502示例学报2026年第47卷" in text_of(journal / "_build/pdf/2026-06/a.pdf")


def test_an_edit_that_moves_no_page_sets_one_article_and_the_issue(journal, run):
    def steps():
        return re.findall(
            r"(?m)^(?:setting|writing the PDF of) .*", run("build", journal, "--only", "pdf")[1]
        )

    assert len(steps()) == 7
    assert steps() == []
    append(journal / "2026-06/b.md", "会后合影。")
    assert steps() == [
        "setting 2026-06/b",
        "writing the PDF of 2026-06/b",
        "writing the PDF of 2026-06",
    ]


def test_articles_may_start_on_odd_pages(journal, run):
    append(journal / "journal.toml", '[print]\nstart = "odd-page"\n')
    assert run("build", journal, "--only", "pdf")[0] == 0
    pdf = pypdf.PdfReader(journal / "_build/pdf/2026-06/issue.pdf")
    assert pdf.page_labels[2:] == ["501", "502", "503", "504", "505"]
    assert pdf.pages[3].extract_text() == ""
    assert number_in(pdf.pages[6].extract_text()) == "0505-01"


def test_a_typed_number_must_agree_with_the_pages(journal, run):
    write(journal, {"2026-06/b.md": brief("(2026)06-0502-03")})
    status, said = run("build", journal, "--only", "pdf")
    assert status == 1
    assert "1234-5679(2026)06-0502-01" in said


def test_published_numbers_cannot_move(journal, run):
    status, said = run("publish", journal / "2026-06")
    assert status == 0
    assert "2026-06/c.md\t1234-5679(2026)06-0503-01\t10.5555/j.issn.1234-5679.2026.06.003" in said
    assert "the DOI prefix 10.5555 is a stand-in" in said
    assert "ISSN 1234-5679 is a stand-in" in said
    ledger = (journal / "ledger.jsonl").read_bytes()
    assert "left to record" in run("publish", journal / "2026-06")[1]
    append(journal / "2026-06/b.md", A_PAGE_MORE)
    for command in (("build", journal, "--only", "pdf"), ("publish", journal / "2026-06")):
        status, said = run(*command)
        assert status == 1
        assert "c.md" in said
    assert (journal / "ledger.jsonl").read_bytes() == ledger


def test_the_note_of_a_long_table_stays_with_its_last_row(journal, run):
    note = "注：" + "数据来自示例观测站。" * 20
    for name, count in zip("abc", (68, 72, 76), strict=True):
        rows = "".join(f"| 第{n}行 | {n} |\n" for n in range(count))
        table = f"表1　观测\n\n| 名 | 值 |\n|---|---|\n{rows}| 末行 | 0 |\n\n{note}\n"
        append(journal / f"2026-06/{name}.md", table)
    assert run("build", journal, "--only", "pdf")[0] == 0
    pdf = pypdf.PdfReader(journal / "_build/pdf/2026-06/issue.pdf")
    pages = [re.sub(r"\s", "", page.extract_text()) for page in pdf.pages]
    assert [page.count("数据来自") for page in pages if "末行" in page] == [20] * 3


def test_a_bad_formula_is_reported_at_its_own_line_of_a_paragraph(journal, run):
    path = journal / "2026-06/a.md"
    append(path, "一\n二\n三 $\\nonsense$\n")
    last = len(path.read_text(encoding="utf-8").splitlines())
    assert f"a.md:{last}:4: error[formula-invalid]" in run("build", journal, "--only", "pdf")[1]


def test_a_given_issue_gets_no_pdf_and_no_manuscript_is_offered_as_one(journal, run):
    given = 'pages = "given"\n'
    files = {"2026-06/a.md": brief("(2026)06-0501-01")}
    write(journal, files | {"2026-06/issue.toml": issue("a.md", more=given + 'pdf = "a.pdf"')})
    status, said = run("build", journal, "--only", "pdf")
    assert (status, "a.pdf" in said, "Did you mean" in said) == (1, True, False)
    write(journal, {"2026-06/issue.toml": issue("a.md", more=given)})
    status, said = run("build", journal, "--only", "pdf")
    assert (status, "Wrote" in said) == (0, False)


def test_a_copy_of_the_built_in_template_can_be_edited(journal, run):
    standard = (resources.files("cajcd.typeset") / "typst/template.typ").read_text("utf-8")
    write(journal, {"own.typ": standard + "\n#let paragraph(..any) = [Replaced]\n"})
    append(journal / "journal.toml", '[print]\ntemplate = "own.typ"\n')
    assert run("build", journal, "--only", "pdf")[0] == 0
    assert "Replaced" in text_of(journal / "_build/pdf/2026-06/a.pdf")


def test_publish_names_the_issues_when_given_another_folder(journal, run):
    status, said = run("publish", journal)
    assert status == 2
    assert "which are: 2026-06" in said


def test_sphinx_leaves_no_stale_pdf(journal, tmp_path):
    from cajcd.sphinxext.runner import Runner

    def pdfs():
        Runner(journal, tmp_path / "doctrees", "en").build("cajcd-pdf", tmp_path / "out")
        return sorted(path.name for path in (tmp_path / "out/2026-06").iterdir())

    write(tmp_path / "out/2026-06", {"cover.pdf": "not ours", ".a.pdf.7.partial": "killed"})
    assert pdfs() == ["a.pdf", "b.pdf", "c.pdf", "cover.pdf", "issue.pdf"]
    (journal / "2026-06/c.md").unlink()
    write(journal, {"2026-06/issue.toml": issue("a.md", "b.md", more=SETTINGS)})
    assert pdfs() == ["a.pdf", "b.pdf", "cover.pdf", "issue.pdf"]
    append(journal / "2026-06/a.md", "😀")
    assert pdfs() == pdfs() == ["cover.pdf"]


def test_a_proof_is_made_despite_errors_which_name_their_lines(tmp_path, run):
    text = "# 题名\n\n## 1 引言\n\n第一行，\n第二行😀。\n\n![](absent.png)\n"
    write(tmp_path, {"稿 #1.md": text})
    status, said = run("build", tmp_path / "稿 #1.md", "--line-numbers")
    assert status == 1
    assert re.search(r"#1\.md:6:4.*glyph-missing", said, re.DOTALL)
    printed = text_of(tmp_path / "_build/proof/稿 #1.pdf")
    assert "第二行□" in printed
    assert "absent.png" in printed
    shutil.rmtree(tmp_path / "_build")
    run("build", tmp_path / "稿 #1.md")
    assert len(text_of(tmp_path / "_build/proof/稿 #1.pdf")) < len(printed)  # no line numbers


def test_a_note_on_the_title_stands_on_the_first_page(tmp_path, run):
    write(tmp_path, {"a.md": brief(title="简讯[^1]") + f"\n{A_PAGE_MORE}[^1]: 据录音整理。\n"})
    run("build", tmp_path / "a.md")
    pages = pypdf.PdfReader(tmp_path / "_build/proof/a.pdf").pages
    assert ["据录音整理" in page.extract_text() for page in pages] == [True, False]


def test_an_image_inside_the_manuscript_is_printed_and_deposited(journal, run):
    gif = "R0lGODlhAQABAIAAAAAAAP///yH5BAAAAAAALAAAAAABAAEAAAIBRAA7"
    append(journal / "2026-06/a.md", f"![](data:image/gif;base64,{gif})\n\n图1　会场\n")
    status, said = run("build", journal, "--only", "pdf,xml")
    assert status == 0, said
    assert len(pypdf.PdfReader(journal / "_build/pdf/2026-06/a.pdf").pages[0].images) == 1
    assert (journal / "_build/xml/2026-06/jats/a-g1.gif").read_bytes() == b64decode(gif)


RULES = [rule for rule in vars(typesetting).values() if isinstance(rule, Rule)]


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.name)
def test_the_examples_of_the_rules(rule, tmp_path, run):
    for name, example in (("bad", rule.bad), ("good", rule.good)):
        said = run("build", write_example(tmp_path / name, example) / "paper.md")[1]
        assert (rule.name in said) == (name == "bad"), said
