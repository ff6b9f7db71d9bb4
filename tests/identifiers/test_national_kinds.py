"""Patent numbers, report numbers, resource identifiers and the rest, with their standards' examples."""

from datetime import date

import pytest

from cajcd.identifiers import gov_resource, kinds, patent, provinces, uscc
from cajcd.identifiers.base import InvalidIdentifier
from cajcd.identifiers.kinds import identify
from cajcd.source.text import Text

BASE = "CRN 400005994--2012AA123456"


def rules(kind, typed):
    return [problem.rule for problem in kinds.read(kind, Text.at(typed)).problems]


def has(typed, **parts):
    return parts.items() <= identify(typed).parts.items()


def checked(digits):
    return f"{digits}.{patent.check_digit(digits)}"


@pytest.mark.parametrize(
    ("kind", "typed", "canonical"),
    [
        ("patent", "ＺＬ２０２４１０９９９９０１．ｘ", "ZL202410999901.X"),
        ("patent", "CN 2024 1 0999901.X", "CN202410999901.X"),
        ("patent", "2024 10999901·X", "202410999901.X"),
        ("patent", "ZL 01 1 99999.3", "ZL01199999.3"),
        ("patent", "CN86199999", "CN86199999"),
        ("patent", "CN 101234567 B1", "CN101234567B1"),
        ("patent", "CN85100001A", "CN85100001A"),
        ("patent", "CN1234567C", "CN1234567C"),
        ("crn", "crn：40000599-4——2012aa123456／003", BASE + "/003"),
        ("crn", BASE + " / 26 ＋ 400005353 / 01", BASE + "/26+400005353/01"),
        ("crn", BASE + "+400005353", BASE + "+400005353"),
        ("crn", BASE + "+01", BASE + "+01"),
        ("crn", "415800712--202102310514/01", "CRN 415800712--202102310514/01"),
        ("crn", "400005994–2016YFB0100100-2", "CRN 400005994--2016YFB0100100-2"),
        ("crn", "410--2021--001924", "CRN 410--2021-001924"),
        ("gov-resource", " １３１Ｑ０ ／ ａ—b/丂𠀀 1", "131Q0/ａ—b/丂𠀀 1"),
        ("org-code", "40000599－4", "400005994"),
        ("uscc", "91110000 99990001 1a", "91110000999900011A"),
        ("isbn", "ISBN-13: 9787506425957", "978-7-5064-2595-7"),
        ("isbn", "ISBN 7－5064－2595－5", "7-5064-2595-5"),
        ("orcid", "https://orcid.org/0000-0002-1694-233x", "0000-0002-1694-233X"),
        ("cstr", "CSTR： 99999.14.a-b. 2026", "99999.14.a-b.2026"),
        ("standard", "GB／T7714－2025", "GB/T 7714—2025"),
        ("standard", "gb/t 7713.2--2022", "GB/T 7713.2—2022"),
        ("standard", "GB 6326—86", "GB 6326—86"),
        ("standard", "GB11714", "GB 11714"),
        ("standard", "GBZ 2.1-2019", "GBZ 2.1—2019"),
        ("standard", "ZC 0006-2003", "ZC 0006—2003"),
        ("standard", "CAJ-CD B/T 1—1998", "CAJ-CD B/T 1—1998"),
        ("standard", "JTG/T D31-02-2013", "JTG/T D31-02—2013"),
        ("standard", "JTGD70-2004", "JTG D70—2004"),
        ("standard", "JGJ3-2010", "JGJ 3—2010"),
        ("standard", "GJB 150.1A-2009", "GJB 150.1A—2009"),
        ("standard", "CECS 28:2012", "CECS 28:2012"),
        ("standard", "DB 3301/T 0999-2020", "DB3301/T 0999—2020"),
        ("standard", "DB11/501-2017", "DB11/ 501—2017"),
        ("standard", "T/CSTM 00999-2020", "T/CSTM 00999—2020"),
        ("standard", "ISO10444-1994", "ISO 10444:1994"),
        ("standard", "ISO/IEC 27001 : 2022", "ISO/IEC 27001:2022"),
        ("standard", "ISO 690-2", "ISO 690-2"),
        ("standard", "ISO 690:2021(en)", "ISO 690:2021(en)"),
        ("standard", "ISO 690:2010/Amd 1:2015", "ISO 690:2010/Amd 1:2015"),
        ("standard", "GB 50011-2010（2016年版）", "GB 50011—2010(2016年版)"),
        ("standard", "GB/T 19001-2016/ISO 9001:2015", "GB/T 19001—2016/ISO 9001:2015"),
        ("standard", "ANSI/NISO Z39.84-2000", "ANSI/NISO Z39.84-2000"),
        ("standard", "BS EN 1992-1-1:2004", "BS EN 1992-1-1:2004"),
        ("standard", "ASME PTC6-2004", "ASME PTC6-2004"),
        ("standard", "ASTM D638-14", "ASTM D638-14"),
    ],
)
def test_a_spelling_reads_as_the_clean_form(kind, typed, canonical):
    value, problems = kinds.read(kind, Text.at(typed))
    assert (str(value), problems) == (canonical, ())


@pytest.mark.parametrize(
    ("kind", "typed", "rule", "valid"),
    [
        ("patent", "ZL202410999901", "patent-check-digit-missing", True),
        ("patent", "ZL89199999", "patent-check-digit-missing", True),
        ("patent", "ZL202410999901.1", "patent-check-digit", False),
        ("patent", checked("200210999901"), "patent-year", False),
        ("patent", checked(f"{date.today().year + 1}10999901"), "patent-year", False),
        ("patent", checked("04199999"), "patent-year", False),
        ("patent", "ZL200210999901", "patent-year", False),
        ("patent", checked("202440999901"), "patent-type", True),
        ("patent", checked("202410000000"), "patent-malformed", False),
        ("patent", "ZL2024-1-0999901.X", "patent-malformed", False),
        ("patent", "CN101234567", "patent-publication", True),
        ("patent", "ZL101234567B", "patent-publication", True),
        ("crn", BASE + "/3", "crn-malformed", False),
        ("crn", BASE + "+", "crn-malformed", False),
        ("crn", BASE + "+06", "crn-secrecy", False),
        ("crn", BASE + "+400001238/01", "org-code-check-digit", False),
        ("crn", "491--2009-3", "crn-padding", False),
        ("crn", "49--2009-000003", "crn-malformed", False),
        ("gov-resource", "13100/", "gov-resource-malformed", False),
        ("gov-resource", "131000/1", "gov-resource-malformed", False),
        ("gov-resource", "131q0/1", "gov-resource-case", False),
        ("gov-resource", "45000/1", "gov-resource-province", True),
        ("gov-resource", "CA000/1", "gov-resource-province", True),
        ("gov-resource", "131P1/1", "gov-resource-reserved", True),
        ("uscc", "91110000999900011B", "uscc-check-digit", False),
        ("uscc", "9111000099990OO11A", "uscc-malformed", False),
        ("isbn", "977-7-5064-2595-7", "isbn-malformed", False),
        ("cstr", "999.14.a", "cstr-unusual", True),
        ("standard", "7714—2025", "standard-malformed", False),
        ("standard", "GB/X 7714—2025", "standard-malformed", False),
        ("standard", "DB99/T 1—2020", "standard-region", False),
    ],
)
def test_a_fault_is_named(kind, typed, rule, valid):
    value, problems = kinds.read(kind, Text.at(typed))
    assert ([problem.rule for problem in problems], value is not None) == ([rule], valid)


@pytest.mark.parametrize(
    "typed", ["ZL20 2410999901.X", "ZL202410999 901.X", "ZL202410999901 .X", "ZL202410999901. X"]
)
def test_a_space_that_zc_0006_forbids_is_repaired(typed):
    (problem,) = patent.read(Text.at(typed)).problems
    assert (problem.rule, problem.repair[0].replacement) == ("patent-space", "ZL202410999901.X")


def test_a_wrong_check_digit_says_what_would_fit_and_is_not_repaired():
    (problem,) = patent.read(Text.at("ZL202410999901.3")).problems
    assert "X would fit" in problem.message.en
    assert not problem.repair


def test_the_year_types_and_serials_of_zc_0006():
    assert has(checked("200410000001"), year=2004, serial="0000001", type_name="发明专利申请")
    assert has(checked("200429999999"), serial="9999999", type_name="实用新型专利申请")
    assert has(checked("200430000001"), type_name="外观设计专利申请")
    assert has(checked("200480000001"), type_name_en="PCT invention in the national phase")
    assert has(checked("200490000001"), type_name_en="PCT utility model in the national phase")
    assert has(checked("99199999"), year=1999, serial="99999")


def test_a_patent_prints_close_or_spaced():
    number = identify("ZL202410999901.X")
    assert number.printed() == "ZL202410999901.X"
    assert number.printed(spaced=True) == "ZL 2024 1 0999901.X".replace(" ", "\u00a0")


def test_the_examples_of_the_report_number_draft():
    assert has(BASE, creator="400005994", year=2012, plan="AA", sequence=None)
    # The draft calls this plan CB, and its own Annex A says otherwise.
    assert has("CRN 400005353—2012BA123456", plan="BA", plan_name="国家科技攻关计划")
    assert has("491--2009-000003", department="491", year=2009, serial="000003")
    assert has("CRN 40000123X--2012AA123456/26", sequence="26")
    with pytest.raises(InvalidIdentifier) as refusal:
        identify("CRN 400001238--2012AA123456/26")
    assert "X would fit" in refusal.value.message.en


@pytest.mark.parametrize(
    ("project", "year", "plan"),
    [("2015ZX01028101", 2015, "ZX"), ("2016YFB0100100", None, None), ("2006BAK04A10", None, None)],
)
def test_a_project_is_decoded_only_where_annex_a_fits(project, year, plan):
    assert has(f"400005994--{project}", project=project, year=year, plan=plan)


def test_a_report_number_prints_after_an_unbreakable_space():
    assert identify(BASE).printed() == BASE.replace(" ", "\u00a0")


def test_a_restricted_report_number_is_valid_in_itself():
    assert has(BASE + "+400005353/04", issuer="400005353", secrecy_name="机密")


@pytest.mark.parametrize(
    ("prefix", "province", "level"),
    [
        ("11000", "北京市", "provincial"),
        ("130ZZ", "河北省", "provincial"),
        ("1310A", "河北省", "city"),
        ("131Q1", "河北省", "city"),
        ("131ZZ", "河北省", "city"),
        ("13110", "河北省", "county"),
        ("13ZP0", "河北省", "county"),
        ("21000", "浙江省", "provincial"),
        ("31000", "海南省", "provincial"),
        ("44000", "澳门特别行政区", "provincial"),
    ],
)
def test_annex_b_decodes_a_prefix(prefix, province, level):
    assert has(f"{prefix}/ISBN 978-7-5064-2595-7", province_name=province, level=level)
    assert rules("gov-resource", f"{prefix}/1") == []


def test_a_province_has_46656_prefixes_of_which_the_reserved_are_never_offered():
    beijing = provinces.find("北京")
    offered = set(gov_resource.prefixes(beijing, "provincial"))
    for level in ("city", "county"):
        for city in gov_resource.ALPHABET[1:]:
            offered.update(gov_resource.prefixes(beijing, level, city))
    assert len(offered) + 35 * 25 * 35 == 46656


def test_a_credit_code_is_checked_inside_too():
    body = "91110000999900012"
    assert rules("uscc", body + uscc.check_digit(body)) == ["org-code-check-digit"]


def test_real_patent_numbers_are_accepted(shared):
    numbers = (shared / "data" / "patent-numbers.txt").read_text("utf-8").split()
    assert [number for number in numbers if rules("patent", number)] == []
