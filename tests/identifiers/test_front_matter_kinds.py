"""The identifiers of CAJ-CD, as people type them."""

import pytest

from cajcd.identifiers import clc, clc_table, grant, kinds
from cajcd.identifiers.article_id import ArticleId
from cajcd.identifiers.clc import Clc
from cajcd.identifiers.cn import Cn
from cajcd.identifiers.doi import Doi
from cajcd.identifiers.serial_parameters import SerialParameters
from cajcd.source.language import CajcdError
from cajcd.source.text import Mark, Text

NUMBER = "1234-5679(2020)06-0599-07"
LINE = "CN 21-1117/N * 1950 * b * 16 * 128 * zh * P * ￥6.00 * 1300 * 24 * 1998-01"
DOI = "10.5555/j.issn.1234-5679.2020.06.001"

SPELLINGS = [
    *(("article-id", NUMBER.replace("-", dash), NUMBER) for dash in "－—–⁃"),
    ("article-id", "1234 -5679 (2020) 06 - 05 99-07", NUMBER),
    ("article-id", "１２３４－５６７９（2020)06-0599-07。", NUMBER),
    ("article-id", NUMBER + "(0599~0605)", NUMBER),
    ("article-id", "1234-\u200b5679(2020)06-0599-07", NUMBER),
    ("article-id", "1000-890x(2000)02-0067-06", "1000-890X(2000)02-0067-06"),
    ("article-id", "1000-890Ⅹ(2000)s0-0067-06", "1000-890X(2000)S0-0067-06"),
    ("document-code", "［Ｂ］", "B"),
    ("issn", "issn: 12345679", "1234-5679"),
    ("cn", "CN11－5999／tp", "CN 11-5999/TP"),
    ("cn", "10-1999/G4", "CN 10-1999/G4"),
    ("cn", "CN 44-0999", "CN 44-0999"),
    ("clc", "R 541", "R541"),
    ("clc", "Ｒ541．71", "R541.71"),
    ("clc", "TQ330.1⁺4", "TQ330.1+4"),
    ("clc", "T G 1 4 6 . 1 + 5", "TG146.1+5"),
    ("clc", "B849： C91", "B849:C91"),
    ("clc", "R－05", "R-05"),
    ("clc", "[TP391.41]", "TP391.41"),
    ("clc", "{R541}", "R541"),
    *(
        ("clc", number, number)
        for number in ("TN927+.2", "DF13", "D73/77", "G40-054", "S512.103(711)", "TU-201", "P3")
    ),
    ("clc", "K892.3“215”", 'K892.3"215"'),
    ("clc", "F129=6<114>", "F129=6<114>"),
    ("doi", "DOI：" + DOI + ".", DOI),
    ("doi", "doi.org/" + DOI, DOI),
    ("doi", "http://dx.doi.org/10.5555/a%3Cb", "10.5555/a<b"),
    ("doi", "10. 5555／j. issn. 1234 －5679.2020.06.001", DOI),
    ("doi", "10.5555/j.cnki.cn11-5999/tu.2016.01.21", "10.5555/j.cnki.cn11-5999/tu.2016.01.21"),
    ("serial-parameters", LINE.replace(" ", "").replace("*", "＊"), LINE),
    ("serial-parameters", LINE.replace("* b", "* B").replace("￥6.00", "6元"), LINE),
    ("serial-parameters", LINE.replace("zh", "zh + en"), LINE.replace("zh", "zh+en")),
    ("serial-parameters", LINE.replace("1300", " "), LINE.replace("1300 ", "")),
    ("serial-parameters", LINE.replace("* 24", "* n * 24"), LINE + " * n"),
    ("grant", "批准号：５２９９９９０１", "52999901"),
    ("grant", "示科发〔2025〕7号", "示科发〔2025〕7号"),
    ("grant", "85-20-74", "85-20-74"),
]

FAULTS = [
    ("article-id", "1234-5679(2020)00-0000-00", "article-id-placeholder", None),
    ("article-id", "1234-5679(202×)×-××-×", "article-id-placeholder", None),
    ("article-id", "1234-5679(2020)", "article-id-placeholder", None),
    ("article-id", "1234-5679（20XX）0X-XXXX-XX", "article-id-placeholder", None),
    ("article-id", "XXXX-XXXX(YYYY)NN-PPPP-CC", "article-id-placeholder", None),
    ("article-id", "1234-5679(2020)2-38-10", "article-id-padding", "1234-5679(2020)02-0038-10"),
    ("article-id", "1234-5679(2020)02-0150-011", "article-id-padding", "1234-5679(2020)02-0150-11"),
    ("article-id", "1234-5679(2020)06-010-0084", "article-id-order", None),
    ("article-id", "1234-5679(2020)06-0010-120", "article-id-malformed", None),
    ("article-id", "1234-5678(2020)06-0010-12", "issn-check-digit", None),
    ("article-id", NUMBER + "(0599~0606)", "article-id-page-range", None),
    ("article-id", "待定", "article-id-malformed", None),
    ("document-code", "a", "document-code-malformed", "A"),
    ("document-code", "AB", "document-code-malformed", None),
    ("document-code", "×", "document-code-placeholder", None),
    ("issn", "1234-567X", "issn-check-digit", None),
    ("issn", "١٢٣٤-٥٦٧٩", "issn-malformed", None),
    ("cn", "CN 16-5999/N", "cn-region", None),
    ("cn", "CN 11-0000", "cn-malformed", None),
    ("cn", "CN 11-0999/N", "cn-class", None),
    ("cn", "CN 11-1000", "cn-class", None),
    ("cn", "CN 11-1000/TA", "cn-class", None),
    ("clc", "p171.5", "clc-case", "P171.5"),
    *(("clc", typed, "clc-lookalike", None) for typed in ("0157.5", "5816.5", "Pl82.2", "TP3O1")),
    ("clc", "TP393G35", "clc-separator", None),
    *(("clc", typed, "clc-class", None) for typed in ("L12", "TA12", "GB12", "B849:Y1")),
    *(("clc", typed, "clc-malformed", None) for typed in ("250.7", "TP391..4", "TP+3")),
    ("doi", "10.5555", "doi-malformed", None),
    ("doi", "10.5555/a Some title", "doi-malformed", None),
    ("doi", "javascript:alert(1)", "doi-malformed", None),
    ("doi", DOI.replace("06.001", "00.000"), "doi-placeholder", None),
    ("doi", DOI.replace("2020.06.001", "202x.xx.xxx"), "doi-placeholder", None),
    ("doi", "10.5555/j.issn.1234-5679.", "doi-placeholder", None),
    ("serial-parameters", LINE + " * 7", "serial-parameters-count", None),
    ("serial-parameters", LINE.replace("-01", "-13"), "serial-parameters-field", None),
    ("serial-parameters", LINE.replace("1950", "1999"), "serial-parameters-field", None),
    ("serial-parameters", LINE.replace("CN 21", "CN 29"), "cn-region", None),
    ("grant", "待定", "grant-malformed", None),
]


@pytest.mark.parametrize(("kind", "typed", "canonical"), SPELLINGS)
def test_a_spelling_reads_as_the_clean_form(kind, typed, canonical):
    value, problems = kinds.read(kind, Text.at(typed))
    assert (str(value), problems) == (canonical, ())


@pytest.mark.parametrize(("kind", "typed", "rule", "repair"), FAULTS)
def test_a_fault_is_named_and_never_read_as_a_value(kind, typed, rule, repair):
    value, (problem,) = kinds.read(kind, Text.at(typed))
    assert (value, problem.rule) == (None, rule)
    assert [edit.replacement for edit in problem.repair] == ([repair] if repair else [])


def test_a_text_with_markup_inside_gets_no_repair():
    typed = Text.at("tq330.1", 0) + Text.at("+", 8) + Text.at("4", 10)  # tq330.1^+^4
    assert [(p.rule, p.repair) for p in clc.read(typed).problems] == [("clc-case", ())]


def test_the_examples_of_caj_cd():
    number = ArticleId.parse("1000-890X(2000)02-0067-06")
    assert (number.year, number.issue, number.first_page, number.last_page) == (2000, "02", 67, 72)
    assert SerialParameters.parse(LINE) == SerialParameters(
        Cn("21", "1117", "N"), 1950, "b", "16", 128, ("zh",), "P", "6.00", 1300, 24, "1998-01"
    )


@pytest.mark.parametrize(
    ("field", "numbers"),
    [
        ("F294,F061.2", ["F294", "F061.2"]),
        ("G250；G251.5；", ["G250", "G251.5"]),
        ("TP311 G350", ["TP311", "G350"]),
        ("X21/TP79", ["X21", "TP79"]),
        ("D73/77、S727/728", ["D73/77", "S727/728"]),
        ("F270. 3　R 541", ["F270.3", "R541"]),
        ("B849: C91;B842.", ["B849:C91", "B842"]),
        ("TN927+.2+TP18", ["TN927+.2", "TP18"]),
        ("S512.103(711) S3", ["S512.103(711)", "S3"]),
    ],
)
def test_a_field_of_class_numbers_splits(field, numbers):
    assert [str(reading.value) for _, reading in clc.read_field(Text.at(field))] == numbers


def test_each_class_number_is_reported_at_its_own_place():
    _, (_, reading) = clc.read_field(Text.at("G250； 0157.5", 100))
    assert reading.problems[0].span == (106, 112)


def test_a_misplaced_dot_is_an_error_and_changes_nothing():
    value, (problem,) = clc.read(Text.at("TP39141"))
    assert (value, problem.severity) == (None, "error")
    assert "TP391.41" in problem.message.en


def test_the_plus_is_printed_raised():
    assert Clc("TN927+.2").printed() == Text("TN927+.2", [Mark(5, 6, "sup")])


@pytest.mark.parametrize(
    ("number", "name"),
    [("D751", "各国政治"), ("C94", "系统科学"), ("R-05", "一般理论"), ("P642", "天文学、地球科学")],
)
def test_the_outline_names_a_number_by_its_longest_prefix(number, name):
    assert Clc.parse(number).heading.name == name


def test_a_journal_table_gives_narrower_names(tmp_path):
    path = tmp_path / "clc.tsv"
    path.write_bytes("类号\t类名\r\nTP391\t信息处理\r\n[TP391.4]\t模式识别\r\n".encode("gbk"))
    table = clc_table.load_table(path)
    assert clc.read(Text("TP391.41"), table).value.heading == ("TP391.4", "模式识别")
    assert clc.read(Text("U457"), table).value.heading == ("U4", "公路运输")


def test_a_bad_table_names_its_line(tmp_path):
    (tmp_path / "clc.tsv").write_text("TP391\t信息处理\n模式识别\n", "utf-8")
    with pytest.raises(CajcdError, match=r"clc\.tsv:2"):
        clc_table.load_table(tmp_path / "clc.tsv")


def test_a_journal_doi_tells_its_issue():
    doi = Doi.parse("10.5555/j.cnki.1000-890x.2020.z1.003")
    assert (doi.issn, doi.year, doi.issue) == ("1000-890X", 2020, "S1")
    assert Doi.parse("10.5555/x.2020.01.003").year is None


def test_a_doi_link_escapes_what_a_url_reserves():
    assert Doi.parse('10.5555/a<b>#c?"').url == "https://doi.org/10.5555/a%3Cb%3E%23c%3F%22"


@pytest.mark.parametrize(
    ("funder", "number", "fits"),
    [
        ("国家自然科学基金资助项目", "59637050", True),
        ("国家自然科学基金联合基金", "U22A20999", True),
        ("国家自然科学基金", "5963705", False),
        ("国家重点研发计划", "2016YFB0100100-2", True),
        ("国家重点研发计划", "52999901", False),
        ("国家社科基金", "16BRK028", True),
        ("示例省自然科学基金", "7", True),
    ],
)
def test_a_grant_is_held_to_its_funder_by_a_warning(funder, number, fits):
    severities = [problem.severity for problem in grant.check_funder(funder, Text.at(number))]
    assert severities == ([] if fits else ["warning"])
