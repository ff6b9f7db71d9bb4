"""Identifiers in roles and in running text."""

import pytest

import cajcd
from cajcd.identifiers.scan import scan
from cajcd.markdown.reader.blocks import read_markdown
from cajcd.source.files import Source
from cajcd.source.text import Mark, Text

PATENT = "202410999901.X"
REPORT = "CRN 999900011--2012AA123456/003"


def found_in(markdown):
    blocks = read_markdown(Source(markdown)).blocks
    return [f for block in blocks if block.kind not in ("code", "math") for f in scan(block.text)]


@pytest.mark.parametrize(
    ("prose", "numbers"),
    [
        (f"见专利ZL{PATENT}所述", [f"ZL{PATENT}"]),
        ("见ＺＬ２０２４１０９９９９０１．Ｘ。", [f"ZL{PATENT}"]),
        ("See CN 2024 1 0999901.X.", [f"CN{PATENT}"]),
        (f"ZL{PATENT}^[1]^和CN101234567A^2^", [f"ZL{PATENT}", "CN101234567A"]),
        (f"专利号为{PATENT}、01199999.3和 {PATENT}", [PATENT, "01199999.3", PATENT]),
        (f"（申请号：{PATENT}）", [PATENT]),
        (f"Chinese patent No. {PATENT}", [PATENT]),
        (f"装置: 中国, {PATENT}[P]. 2024-06-01.", [PATENT]),
        (f"装置: CN{PATENT}[P]", [f"CN{PATENT}"]),
        (f"| 专利 |\n|---|\n| ZL{PATENT} |", [f"ZL{PATENT}"]),
        (f"文[^1]\n\n[^1]: **ZL{PATENT}**", [f"ZL{PATENT}"]),
        (f"报告{REPORT}＋01指出", [REPORT + "+01"]),
        ("CRN\n999900011—2012AA123456/003。", [REPORT]),
        ("（科技报告编号：491--2009-000003）", ["CRN 491--2009-000003"]),
        ("CN 11-5999/N ISSN 1234－5679，eISSN：12345679", ["CN 11-5999/N", *["1234-5679"] * 2]),
        ("ISSN (Print): 1234-5679", ["1234-5679"]),
        ("ISBN 978-7-5064-2595-7 2008年版", ["978-7-5064-2595-7"]),
        ("ISBN 7-5064-2595-5/TS·1", ["7-5064-2595-5"]),
        ("ORCID：0000-0002-1825-0097）", ["0000-0002-1825-0097"]),
        ("统一社会信用代码为91110000999900011A的企业", ["91110000999900011A"]),
        ("组织机构代码：99990001-1。", ["999900011"]),
        ("政务信息资源标识符为39000/JT-2025-0417，见下", ["39000/JT-2025-0417"]),
        ("DOI:10.5555/a.1，CSTR:99999.14.b.2。", ["10.5555/a.1", "99999.14.b.2"]),
        ("(doi: 10.5555/S1(20)3-4).", ["10.5555/S1(20)3-4"]),
        ("DOI:10.5555/S1-2（18） 32335-3. Next", ["10.5555/S1-2(18)32335-3"]),
        ("DOI:10. 5555/j. issn. 1234 -5679.2020. 06.001", ["10.5555/j.issn.1234-5679.2020.06.001"]),
        ("DOI:10.5555/a1.LI M, et al. DOI:10.5555/b2.[12］", ["10.5555/a1", "10.5555/b2"]),
        ("DOI:10.5555/a.2020.01.002.WANGJL，LI M", ["10.5555/a.2020.01.002"]),
        ("DOI:10.5555/(A)S.1234-5679. 0000123.", ["10.5555/(A)S.1234-5679.0000123"]),
        ("DOI:10.5555/a1. 2020-01-02.", ["10.5555/a1"]),
        ("DOI:10.5555/a1 - a title", ["10.5555/a1"]),
        ("DOI:10.5555/j.cnki.CN11-5999/N.1.（收稿", ["10.5555/j.cnki.CN11-5999/N.1"]),
        ("按GB/T7714-2015和GB 50010—2010执行", ["GB/T 7714—2015", "GB 50010—2010"]),
        ("ISO 690:2021、YY/T 0999-2020", ["ISO 690:2021", "YY/T 0999—2020"]),
    ],
)
def test_an_identifier_announces_itself(prose, numbers):
    assert [(str(f.value), f.problems) for f in found_in(prose)] == [(n, ()) for n in numbers]


@pytest.mark.parametrize(
    ("prose", "rule"),
    [
        ("专利ZL202410999901.3的", "patent-check-digit"),
        ("专利号：202410999901.3", "patent-check-digit"),
        ("专利ZL202410999901 2024年授权", "patent-check-digit-missing"),
        ("CN202410999901. 2024-06-01.", "patent-check-digit-missing"),
        ("专利ZL2024109999 01.X", "patent-space"),
        ("专利ZL20241099990.X", "patent-malformed"),
        ("专利号ZL2024", "patent-malformed"),
        ("CRN 400001238--2012AA123456/26", "org-code-check-digit"),
        (f"{REPORT}+03", "crn-restricted"),
        (f"{REPORT} ＋ 400005994 / 02。", "crn-restricted"),
        (f"{{crn}}`{REPORT}+05`", "crn-restricted"),
        (f"{REPORT}+MM", "crn-malformed"),
        ("ISSN 1234-567", "issn-malformed"),
        ("ISBN 978-7-5064-2595-8", "isbn-check-digit"),
        ("DOI: 11.5555/a", "doi-malformed"),
        ("统一社会信用代码：91110000999900011B", "uscc-check-digit"),
    ],
)
def test_running_text_is_checked_as_a_role_is(prose, rule):
    assert [problem.rule for f in found_in(prose) for problem in f.problems] == [rule]


@pytest.mark.parametrize(
    "prose",
    [
        "ZL114A合金、ZL50装载机和CN05.1数据集",
        "202410999901.3 和 1234-5678 是没有标识的数",
        "`ZL202410999901.3` 与 $ZL202410999901.3$",
        "https://example.org/?q=ZL202410999901.3&ISSN1234-5678",
        "<https://example.org/CN202410999901.3> example.org/ZL202410999901.3",
        "[专利](https://example.org/ZL202410999901.3)",
        "美国专利号 10123456，专利号 US10123456B2，专利号：5,123,456，欧洲专利申请号 03123456.7",
        "商标申请号 12345678，基金申请号 52999901，专利号 3 个",
        "10.5555/j.issn.1234-5678.2020.01.001，10.5555/j.cnki.CN19-5999/N.1",
        "认知无线网络 CRN 2020-2024，CRN-1，反应器 CSTR 2.5 L，DOI 系统，DOI: CNKI:SUN:X",
        "HCN20241099990 和 ACN 11-5999，内存 16 GB 2400，ISO 3200，GB/T 5750.1~5750.13",
        "ISBN 978-7 是中国的前缀，ISSN 2020年的统计，ISBN 978-7-XXXX-XXXX-X",
        "DOI:10.5555$/j$.a",
        "形如 DOI:10.5555/xxxx",
    ],
)
def test_nothing_is_guessed_at(prose):
    assert found_in(prose) == []


def test_an_occurrence_knows_its_characters_and_its_place_in_the_source():
    (found,) = scan(Text.at("刊号 ISSN 1234-5678。", 100))
    assert (found.start, found.end, found.problems[0].span) == (8, 17, (108, 117))
    assert found.printed() == "1234-5678"


def test_a_role_is_read_once_and_keeps_its_label():
    (found,) = scan(Text.at("见doi：10.5555/a.1", 0, [Mark(1, 16, "role", "doi")]))
    assert (found.role, found.printed(), found.breaks()) == (True, "DOI:10.5555/a.1", (12, 13))


@pytest.mark.parametrize(
    ("entry", "rule"),
    [
        (f"报告: {REPORT}+03[R]. 北京: 示例院, 2020.", "crn-restricted"),
        ("报告: 400001238--2012AA123456/26[R]. 北京: 示例院, 2020.", "org-code-check-digit"),
        ("装置: ZL202410999901.3[P]. 2024-06-01.", "patent-check-digit"),
        ("装置: CN202410999901[P]. 2024-06-01.", "patent-check-digit-missing"),
        ("装置. 专利号ZL2024109999 01.X", "patent-space"),
    ],
)
def test_an_identifier_in_a_reference_is_reported_once(tmp_path, entry, rule):
    (tmp_path / "a.md").write_text(f"见[1]。\n\n## 参考文献\n\n[1] 甄示例. {entry}\n", "utf-8")
    assert [finding.rule for finding in cajcd.check(tmp_path / "a.md")].count(rule) == 1


def test_a_restricted_report_is_found_in_a_bibliography_file(tmp_path):
    record = f"@techreport{{r, title = {{报告}}, number = {{{REPORT}+03}}, year = 2020}}"
    (tmp_path / "a.bib").write_text(record, "utf-8")
    (tmp_path / "a.md").write_text("---\nbibliography: a.bib\n---\n\n见[@r]。\n", "utf-8")
    assert "crn-restricted" in [finding.rule for finding in cajcd.check(tmp_path / "a.md")]


def test_real_articles_have_no_false_error(shared):
    found = [
        found
        for path in (shared / "data" / "articles").glob("*.md")
        for found in found_in(Source.read(path).text)
    ]
    assert len(found) > 50
    assert [problem.message.en for f in found for problem in f.problems] == []
