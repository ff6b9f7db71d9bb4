"""`cajcd format`, through the installed command. One run serves all the cases of a style."""

import io

import docutils.core
import pytest
from sphinx.util.docutils import docutils_namespace

import cajcd as package
from cajcd.cli.main import main
from cajcd.references.citations.model import MAX_REFERENCES

LIST = "\n\n## 参考文献\n\n"
BOOKS = "".join(f"[{n}] 甲. 冰{n}[M]. 北京：某社，2020.\n" for n in (1, 2, 3))
UNITS = "\n\n（1. 示例大学，北京 100084；2. 示例研究院，青海 西宁 810001）\n"
ICE = "Doe J A，Roe R. Ice[J]. Cold，2020，3（1）：5-9."


def front(lines):
    return f"# 冻害预警\n\n{lines}\n"


def body(text):
    return f"# 冻害预警\n\n{text}{LIST}{BOOKS}"


def listed(entries):
    return f"# 冻害预警{LIST}{entries}\n"


def rst(text):
    books = BOOKS.replace("\n", "\n\n")
    return f"冻害预警\n========\n\n{text}\n\n参考文献\n========\n\n{books}"


# The file's name, its frame, what is typed and what that becomes.
REWRITTEN = [
    ("label.md", front, "【摘 要】 本文 <i>研究</i>。", "摘要：本文 <i>研究</i>。"),
    ("bold.md", front, "**关键字**: 隧道,冻害。", "**关键词：**隧道；冻害"),
    ("all-bold.md", front, "**关键词: 隧道 冻害**", "**关键词：隧道；冻害**"),
    ("english.md", front, "KEY WORDS：ice；snow", "Keywords: ice; snow"),
    (
        "numbers.md",
        front,
        "分类号:$\\mathrm { T N } 4 0 6$文献标识码:A 文章编号:1234－5679（2026）06-0501-06",
        "中图分类号：TN406　文献标志码：A　文章编号：1234-5679(2026)06-0501-06",
    ),
    (
        "dates.md",
        front,
        "收稿日期 2020.1.2 修订日期:2020年3月4日\nReceived: Jan. 2, 2020",
        "收稿日期：2020-01-02；修回日期：2020-03-04\nReceived date: 2020-01-02",
    ),
    (
        "byline.md",
        front,
        "甄示例1,2、贾　虚¹\n\n1 示例大学,北京100084\n2 示例研究院,青海 西宁 810001",
        f"甄示例^1,2^，贾虚^1^{UNITS.rstrip()}",
    ),
    (
        "silent.md",
        front,
        f"甄示例[^a]¹、贾虚²{UNITS}\n关键词：隧道<!-- 核对 -->,CO<sub>2</sub>![](a.png),冰\n\n[^a]: 注",
        f"甄示例[^a]^1^，贾虚^2^{UNITS}\n关键词：隧道<!-- 核对 -->；CO~2~![](a.png)；冰\n\n[^a]: 注",
    ),
    (
        "yaml.md",
        "---\ntitle: 冻害\n{}\n---\n".format,
        "received: '2020/1/2'  # 注\nkeywords: [b, a]",
        "received: '2020-01-02'  # 注\nkeywords: [b, a]",
    ),
    ("yaml-clc.md", "---\ntitle: 冻害\n{}\n---\n".format, "clc: U457＋.2", "clc: U457+.2"),
    ("block.md", front, "```{cajcd}\nGQ: 2020/1/2\n```", "```{cajcd}\nGQ: 2020-01-02\n```"),
    (
        "citations.md",
        body,
        "冰［1，2］，雪<sup>[3</sup><sup>，2]</sup>，霜$^{[ 1 ]}$，见^[2](P25)^与{cite}`1, 2`。",
        "冰[1-2]，雪^[2-3]^，霜^[1]^，见^[2]25^与{cite}`1-2`。",
    ),
    (
        "identifiers.md",
        body,
        "见 [GB/T 7714-2015](https://example.org) 和{issn}`1000-890x`。",
        "见 [GB/T 7714—2015](https://example.org) 和{issn}`1000-890X`。",
    ),
    ("entry.md", listed, "［1］DOE JA,ROE R．Ice［J］．Cold,2020,\n3(1):5~9", f"[1] {ICE}"),
    ("item.md", listed, "1. DOE JA,ROE R.Ice[J].Cold,2020,3(1):5-9.", f"1. {ICE}"),
    (
        "marked-entry.md",
        listed,
        "[1] 甲.*Pinus* 与 CO<sub>2</sub>[^n][EB/OL].[2021-1-2].<https://example.org/a_b>\n\n[^n]: 注",
        "[1] 甲. *Pinus* 与 CO~2~[^n][EB/OL]. [2021-01-02]. <https://example.org/a_b>.\n\n[^n]: 注",
    ),
    (
        "role-entry.md",
        listed,
        "[1] DOE JA,ROE R.Ice[J].Cold,2020,3(1):5-9.doi: {doi}`10.5555/x`",
        f"[1] {ICE} DOI:{{doi}}`10.5555/x`.",
    ),
    (
        "bilingual.md",
        listed,
        "[1] 甲.冰[J].冷,2020,3(1):5-9.  \nDOE JA,ROE R.Ice[J].Cold,2020,3(1):5-9.",
        f"[1] 甲. 冰[J]. 冷，2020，3（1）：5-9.  \n{ICE}",
    ),
    (
        "byline.rst",
        rst,
        f"甄示例1，贾虚2{UNITS}\n:关键词: 冰 [#a]_,雪\n\n.. [#a] 注",
        f"甄示例\\ :sup:`1`，贾虚\\ :sup:`2`{UNITS}\n:关键词: 冰\\ [#a]_；雪\n\n.. [#a] 注",
    ),
    (
        "title.rst",
        rst,
        "1 按GB 50010-2010\n-----------------".replace("GB ", "GB/T"),
        "1 按GB/T 50010—2010\n-------------------",
    ),
    (
        "grid.rst",
        rst,
        "+---------------+---+\n| 冰[1，2]雪[3] | x |\n+---------------+---+",
        "+---------------+---+\n| 冰[1-2]雪[3]  | x |\n+---------------+---+",
    ),
    (
        "simple.rst",
        rst,
        "========  ==\n冰[1][2]  x\n雪[3]     y\n========  ==",
        "========  ==\n冰[1-2]   x\n雪[3]     y\n========  ==",
    ),
]
# The file's name, its text, and a part of what is said about it.
LEFT = [
    ("fourth.md", listed("[1] 甲,乙,丙,丁.冰[J].冷,2020,3(1):5-9."), "the author “丁”"),
    (
        "accessed.md",
        listed("[1] 甲.冰[J/OL].冷,2020,3(1):5-9[2021-01-02].https://example.org/a."),
        "the access date “2021-01-02”",
    ),
    ("no-code.md", listed("[1] 甲.冰.北京:某社,2020."), "not understood"),
    ("capitals.md", listed("[1] MCDONALD J.Ice[M].Oslo:Example,2020."), "more than one way"),
    ("page-break.md", listed("[1] 甲.冰[M].北京:某社,\n\n2020:5-9."), "spans paragraphs"),
    ("stars.md", front(f"甄示例1\\*\\*、贾虚2{UNITS}"), "would not read as it does now"),
    ("narrow.rst", rst("+----------------+\n| GB/T50010-2010 |\n+----------------+"), "too narrow"),
    ("malformed.md", front("文章编号：1234-5679（2026）6-501-6\n\n收稿日期：2020.2.30"), ""),
    ("prose.md", body("## 引言\n\n区间[0, 1]，`a[1，2]`，$x_{[1, 2]}$，收稿日期:2020.1.2。"), ""),
    ("abstract.md", body("摘要：按 GB/T 7714-2015 著录[1，2]。"), ""),
    ("no-entry.md", body("冰[3，4]。"), ""),
    ("README.md", "# 关于本刊\n\n电子邮箱:editor@example.org\n", ""),
]


@pytest.fixture(scope="module")
def formatted(cajcd, tmp_path_factory):
    folder = tmp_path_factory.mktemp("format")
    texts = {name: frame(typed) for name, frame, typed, _ in REWRITTEN}
    for name, text in (texts | {name: text for name, text, _ in LEFT}).items():
        (folder / name).write_text(text, encoding="utf-8")
    done = cajcd("format", cwd=folder)
    assert (done.returncode, done.stdout) == (0, "")
    return folder, done.stderr.splitlines()


@pytest.mark.parametrize("case", REWRITTEN, ids=lambda case: case[0])
def test_house_form(formatted, case):
    (folder, said), (name, frame, _, expected) = formatted, case
    assert (folder / name).read_text(encoding="utf-8") == frame(expected)
    assert not [line for line in said if line.startswith(name)]


@pytest.mark.parametrize("case", LEFT, ids=lambda case: case[0])
def test_left_alone(formatted, case):
    (folder, said), (name, text, why) = formatted, case
    assert (folder / name).read_text(encoding="utf-8") == text
    assert [why in line for line in said if line.startswith(name)] == [True] * bool(why)


def test_a_second_run_has_nothing_to_do(cajcd, formatted):
    done = cajcd("format", "--check", cwd=formatted[0])
    assert (done.returncode, done.stdout) == (0, "")


def test_docutils_reads_the_result_without_complaint(formatted):
    for path in formatted[0].glob("*.rst"):
        complaints = io.StringIO()
        text = path.read_text(encoding="utf-8")
        with docutils_namespace():
            package.register_docutils()
            docutils.core.publish_doctree(text, settings_overrides={"warning_stream": complaints})
        assert complaints.getvalue() == "", path.name


def test_allow_loss(cajcd):
    done = cajcd("format", "--allow-loss", "-", stdin=LEFT[0][1])
    assert done.stdout == listed("[1] 甲，乙，丙，等. 冰[J]. 冷，2020，3（1）：5-9.")


def test_the_journal_chooses_the_form(cajcd, tmp_path):
    settings = '[style]\nreferences = "2015"\nlabels = "bracket"\npair_as_range = false\n'
    (tmp_path / "journal.toml").write_text(settings, encoding="utf-8")
    typed = f"# 题\n\n摘要：冰。\n\n## 引言\n\n冰[1-2]。{LIST}[1] {ICE}\n[2] 甲.雪[M].某社,2020.\n"
    assert cajcd("format", "-", stdin=typed, cwd=tmp_path).stdout == (
        f"# 题\n\n[摘要] 冰。\n\n## 引言\n\n冰[1,2]。{LIST}"
        "[1] DOE J A, ROE R. Ice[J]. Cold, 2020, 3(1): 5-9.\n[2] 甲. 雪[M]. 某社, 2020.\n"
    )


def test_faulty_settings_stop_it(cajcd, tmp_path):
    (tmp_path / "journal.toml").write_text('[style]\nreference = "2015"\n', encoding="utf-8")
    (tmp_path / "a.md").write_text(typed := front("关键词:冰,雪"), encoding="utf-8")
    done = cajcd("format", cwd=tmp_path)
    assert done.returncode == 2
    assert "journal.toml:2:" in done.stderr
    assert (tmp_path / "a.md").read_text(encoding="utf-8") == typed


def test_a_dry_run_gives_lines_of_the_file_as_it_is(cajcd):
    typed = listed("[1] 甲.雪[M].\n北京:\n某社,2020.\n[2] 甲,乙,丙,丁.冰[J].冷,2020,3(1):5-9.")
    assert "-:8:1: left alone" in cajcd("format", "--check", "-", stdin=typed).stderr
    assert "-:6:1: 未改动" in cajcd("format", "--lang", "zh", "-", stdin=typed).stderr


def test_a_list_that_is_too_long_to_be_parsed_is_left_as_typed(tmp_path):
    entries = (f"[{n}] 甲.冰[M].北京:某社,2020." for n in range(1, MAX_REFERENCES + 2))
    typed = listed("\n".join(entries)).encode()
    (tmp_path / "a.md").write_bytes(typed)
    assert main(["format", str(tmp_path / "a.md")]) == 0
    assert (tmp_path / "a.md").read_bytes() == typed
