"""The evaluation figures of a journal small enough to count by hand."""

import json
import subprocess
import sys
from collections import Counter

import pytest
from projects import build
from scaffold import JOURNAL, brief, issue, write

from cajcd.journal.statistics import figures, institution
from cajcd.journal.statistics_tables import breakdowns


def paper(code, clc, byline, units, received, number, more=""):
    return (
        f"# 冻土研究{number}\n\n{byline}\n\n（{units}）\n\n摘要：本文研究冻土。\n\n关键词：冻土；隧道；监测\n\n"
        f"中图分类号：{clc}　文献标志码：{code}　文章编号：1234-5679(2026){number}-01\n\n"
        f"收稿日期：{received}\n\n{more}\n"
    )


REFERENCES = """基金项目：国家自然科学基金(52999901)

## 1 引言

见文献[1-4]。

## 参考文献

[1] 甄示例. 甲[J/OL]. 示例学报, 2026, 3(1): 5-9[2026-03-01]. https://example.org/a.

[2] 甄示例. 乙[J]. 示例学报, 2022, 3(1): 5-9.

[3] 甄示例. 丙[M]. 北京: 示例出版社, 2021.

[4] 这一条读不懂
"""
FILES = {
    "conf.py": 'extensions = ["cajcd"]\nhtml_theme = "cajcd"\n',
    "journal.toml": JOURNAL + '[rules]\n',
    "5/issue.toml": issue("a.md", "b.md", "news.md", "notice.md", number=5, more="date = 2026-04-11"),
    "5/a.md": paper("A", "TP391；U45", "甄示例^2^，贾虚^1^，吴有^1^", "1. 示例研究所，北京 100081；2. 示例大学 土木学院，甘肃 兰州 730000", "2026-01-01", "05-0001", REFERENCES),
    "5/b.md": paper("B", "U45", "贾虚", "示例大学交通学院，兰州 730070", "2026-04-01", "05-0002"),
    "5/news.md": brief("(2026)05-0003-01"),
    "5/notice.md": "# 启事\n",
    "6/issue.toml": issue("c.md"),
    "6/c.md": paper("C", "G23", "吴有", "`<i>`示例公司，上海 200030", "2026-01-01", "06-0004"),
    "S/issue.toml": issue("d.md", number="S1"),
    "S/d.md": paper("A", "U45", "吴有", "示例学院，北京 100081", "2026-01-01", "S1-0001"),
}  # fmt: skip


@pytest.fixture(scope="module")
def journal(tmp_path_factory):
    return write(tmp_path_factory.mktemp("statistics") / "src", FILES)


@pytest.fixture(scope="module")
def report(cajcd, journal):
    return json.loads(cajcd("stats", journal, "--json").stdout)


def test_an_issue(report):
    assert next(each for each in report["issues"] if each["name"] == "5") == {
        "name": "5", "year": 2026, "volume": 47, "number": "5",
        "articles": 3, "papers": 2, "funded_papers": 1, "funded_share": 0.5,
        "mean_authors": 2.0, "references": 4, "mean_references": 2.0,
        "price_index": 0.6667, "citing_half_life": 4.5,
        "mean_delay_days": 55.0, "median_delay_days": 55.0, "delay_days": [10, 100],
        "province_count": 1, "institution_count": 1,
        "document_codes": {"A": 1, "B": 1, "D": 1},
        "clc_classes": {"TP": 1, "U": 1, "G": 1},
        "reference_types": {"J": 2, "M": 1, "unknown": 1},
        "reference_ages": {"0": 1, "4": 1, "5": 1},
        "provinces": {"甘肃": 2},
        "institutions": {"示例大学": 2},
    }  # fmt: skip


def test_what_nothing_tells_is_null(report):
    sixth = next(each for each in report["issues"] if each["name"] == "6")
    assert [sixth[key] for key in ("mean_delay_days", "price_index", "funded_share")] == [
        None,
        None,
        0,
    ]


def test_a_volume_leaves_out_its_supplement(report):
    (volume,) = report["volumes"]
    assert (volume["issues"], volume["papers"], volume["funded_share"]) == (["5", "6"], 3, 0.3333)


def test_the_table(cajcd, journal):
    rows = [
        line.split() for line in cajcd("stats", "--lang", "zh", cwd=journal).stdout.splitlines()
    ]
    assert rows[0] == ["2026年", "第47卷", "5", "6", "S1", "全卷"]
    assert ["基金论文比", "50.0%", "0.0%", "0.0%", "33.3%"] in rows
    assert ["北京", "0", "0", "1", "0"] in rows


def test_one_issue_alone_and_without_sphinx(journal):
    code = "import sys; from cajcd.cli.main import main; main(); assert 'sphinx' not in sys.modules"
    command = [sys.executable, "-c", code, "stats", journal / "6", "--json"]
    found = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert ([each["name"] for each in found["issues"]], found["volumes"]) == (["6"], [])


def test_what_cannot_be_counted_is_refused(cajcd, tmp_path):
    assert "journal.toml" in cajcd("stats", tmp_path).stderr
    done = cajcd(
        "stats", write(tmp_path, {"journal.toml": JOURNAL, "6/issue.toml": issue("gone.md")})
    )
    assert (done.returncode, done.stdout) == (2, "")
    assert "issue.toml:6" in done.stderr
    assert "empty" in cajcd("stats", write(tmp_path, {"6/gone.md": ""})).stderr


@pytest.mark.parametrize(
    ("unit", "name"),
    [
        ("示例大学 医学院 附属第一医院 内科", "示例大学医学院附属第一医院"),
        ("示例师范学院数学学院", "示例师范学院"),
        ("中国科学院大学 物理学院", "中国科学院大学"),
        ("示例省农业科学院 办公室", "示例省农业科学院"),
        ("示例科学院空间中心 遥感实验室，示例大学", "示例科学院空间中心"),
        ("示例县气象局", "示例县气象局"),
        ("Institute of Physics, Example University", "Example University"),
    ],
)
def test_an_institution_is_its_unit_less_the_department(unit, name):
    assert institution(unit) == name


def test_a_long_ranking_folds_its_tail():
    counts = Counter({"unknown": 9, "a": 1, "b": 3, "c": 1, "d": 2})
    (rows,) = breakdowns(figures([])._replace(institutions=counts), most=2).values()
    assert [(name.en, count) for name, count in rows] == [
        ("b", 3),
        ("d", 2),
        ("2 others", 2),
        ("unknown", 9),
    ]


def test_the_page(journal):
    page = build(journal.parent).page("browse/statistics")
    assert [cell.text_content() for cell in page.find(".//tfoot/tr")][:4] == [
        "全卷",
        "4",
        "3",
        "33.3%",
    ]
    charts = {
        svg.get("aria-label"): svg for svg in page.xpath("//section/div/figure/svg[@role='img']")
    }
    assert len(charts) == 8
    funded = charts["基金论文: 有基金资助, 1 (33%); 无基金资助, 2 (67%)"]
    assert funded.xpath(".//rect[not(@class)]/@width") == ["33.3%", "66.7%"]
    assert "<i>示例公司" in page.xpath("//svg//text/text()")
    assert len(page.findall(".//details")) == 3
