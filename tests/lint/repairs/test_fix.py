"""`cajcd check --fix`, through the installed command."""

import json

import pytest

ICE, SNOW = "甲.冰[M].北京:某社,2020.", "乙.雪[M].北京:某社,2021."
OUT_OF_ORDER = f"## 引言\n\n雪[2]，冰[1]，冰雪[1,2]。\n\n## 参考文献\n\n[1] {ICE}\n[2] {SNOW}"
IN_ORDER = f"## 引言\n\n雪[1]，冰[2]，冰雪[1-2]。\n\n## 参考文献\n\n[1] {SNOW}\n[2] {ICE}"
UNPADDED = "文章编号：1234-5679(2026)6-501-6"

CASES = {
    "padding": ("文章编号:1234－5679（2026）6-501-6", "文章编号:1234-5679(2026)06-0501-06"),
    "dates": ("(收稿日期 2020.1.2) 修订日期:20200304", "(收稿日期 2020-01-02) 修订日期:2020-03-04"),
    "label-typo": ("**文献识别码**：A", "**文献标识码**：A"),
    "separators": ("关键词:冰、雪 分类号:U457,P642", "关键词:冰；雪 分类号:U457；P642"),
    "no-separator": ("中图分类号：TP393G35", "中图分类号：TP393；G35"),
    "case": ("分类号：u457 p642 文献标志码：a", "分类号：U457；P642 文献标志码：A"),
    "patent": ("见专利ZL202410999901X。", "见专利ZL202410999901.X。"),
    "one-after-another": (
        "关健词：冰,雪\n\n收稿曰期：2020/1/2",
        "关键词：冰；雪\n\n收稿日期：2020-01-02",
    ),
    "renumbering": (OUT_OF_ORDER, IN_ORDER),
    "abstract-cites": (f"摘要：雪[2]。\n\n{OUT_OF_ORDER}", f"摘要：雪[1]。\n\n{IN_ORDER}"),
}
UNTOUCHED = {
    "check-digit": "ISSN：1234-5678",
    "no-such-day": "收稿日期：2020.2.30",
    "day-first": "收稿日期：1/2/2020",
    "lookalike": "中图分类号：0157.5 R54S1",
    "house-style": "【摘 要】冰。",
    "silenced": f"<!-- cajcd: ignore article-id-padding -->\n{UNPADDED}",
    "silenced-spelling": "<!-- cajcd: ignore date-malformed -->\n收稿日期：2020.1.2",
    "includes": f"```{{include}} house-style.md\n```\n\n{OUT_OF_ORDER}",
}


def paper(text):
    return f"# 冻害预警\n\n{text}\n"


@pytest.fixture(scope="module")
def fixed(cajcd, tmp_path_factory):
    folder = tmp_path_factory.mktemp("fix")
    for name, text in (UNTOUCHED | {name: typed for name, (typed, _) in CASES.items()}).items():
        (folder / f"{name}.md").write_text(paper(text), encoding="utf-8")
    return folder, cajcd("check", "--fix", "--format", "json", cwd=folder)


@pytest.mark.parametrize("name", CASES)
def test_repaired(fixed, name):
    assert (fixed[0] / f"{name}.md").read_text(encoding="utf-8") == paper(CASES[name][1])


@pytest.mark.parametrize("name", UNTOUCHED)
def test_untouched(fixed, name):
    assert (fixed[0] / f"{name}.md").read_text(encoding="utf-8") == paper(UNTOUCHED[name])


def test_it_reports_what_is_left(cajcd, fixed):
    folder, done = fixed
    assert done.returncode == 1
    assert f"repairs in {len(CASES)} files." in done.stderr
    assert "includes.md:8:2: left alone" in done.stderr
    again = cajcd("check", "--fix", "--format", "json", cwd=folder)
    assert "No repairs" in again.stderr
    assert again.stdout == done.stdout
    assert {f["path"] for f in json.loads(done.stdout) if f["fixable"]} == {"includes.md"}


@pytest.mark.parametrize(
    ("options", "rules", "padded", "dated"),
    [
        (["--select", "article-id-padding"], "", True, False),
        (["--ignore", "article-id-padding"], "", False, True),
        ([], 'article-id-padding = "off"\ndate-malformed = "off"', False, False),
    ],
)
def test_only_the_chosen_rules_repair(cajcd, tmp_path, options, rules, padded, dated):
    (tmp_path / "journal.toml").write_text(f"[rules]\n{rules}\n", encoding="utf-8")
    typed = paper(f"{UNPADDED}\n\n收稿日期：2020.1.2")
    done = cajcd("check", "--fix", *options, "-", stdin=typed, cwd=tmp_path)
    assert ("06-0501-06" in done.stdout, "2020-01-02" in done.stdout) == (padded, dated)


def test_a_filter_that_leaves_no_error_succeeds(cajcd):
    done = cajcd("check", "--fix", "-", stdin=paper(OUT_OF_ORDER))
    assert (done.returncode, done.stdout) == (0, paper(IN_ORDER))
    assert "no findings" in done.stderr
    assert "Made 1 repair in 1 file." in done.stderr


def test_faults_in_other_files_edit_nothing(cajcd, tmp_path):
    files = {
        "journal.toml": '[journal]\ntitle = "示例学报"\n',
        "a.bib": "@patent{a, title={冰}, number={ZL202410999901X}, year={2024}}\n",
        "a.md": "---\nbibliography: a.bib\n---\n\n# 冻害预警\n\n冻害多在洞口[@a]，" + "冰" * 60,
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    assert "patent-dot" in cajcd("check", "--fix", cwd=tmp_path).stdout
    assert {name: (tmp_path / name).read_text(encoding="utf-8") for name in files} == files


def test_rst(cajcd, tmp_path):
    frame = "冻害\n====\n\n雪{}，冰{}，见{}。\n\n参考文献\n========\n\n1. {}\n2. {}\n".format
    role = ":patent:`ZL202410999901.X`"
    (path := tmp_path / "a.rst").write_text(frame("[2]", "[1]", role, ICE, SNOW), encoding="utf-8")
    assert cajcd("check", "--fix", "--strict", path).returncode == 0
    assert path.read_text(encoding="utf-8") == frame("[1]", "[2]", f"\\ {role}", SNOW, ICE)
