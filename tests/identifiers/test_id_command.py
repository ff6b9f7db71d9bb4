import json

import pytest

from cajcd.identifiers.base import KINDS, InvalidIdentifier
from cajcd.identifiers.kinds import guess, identify

ONE_OF_EACH = {
    "article-id": "1234-5679(2026)06-0501-06",
    "document-code": "A",
    "clc": "U457+.2",
    "issn": "1234-5679",
    "cn": "CN 11-5999/N",
    "serial-parameters": "CN 11-5999/N * 1980 * b * A4 * 96 * zh * P * ￥20.00 * * 9 * 2026-12",
    "doi": "10.5555/a",
    "isbn": "978-7-5064-2595-7",
    "orcid": "0000-0002-1825-0097",
    "cstr": "99999.14.a",
    "standard": "GB/T 7714—2025",
    "grant": "2016YFB0100100",
    "org-code": "999900011",
    "uscc": "91110000999900011A",
    "crn": "CRN 999900011--2012AA123456/003",
    "patent": "ZL202410999901.X",
    "gov-resource": "39000/JT-2025-0417",
}


def rows(done):
    return [json.loads(line) for line in done.stdout.splitlines()]


def test_every_kind_is_guessed_and_explained(cajcd):
    done = cajcd("id", "--json", "-", stdin="\r\n\r\n".join(ONE_OF_EACH.values()))
    assert done.returncode == 0
    assert {row["kind"]: row["canonical"] for row in rows(done)} == ONE_OF_EACH
    assert list(ONE_OF_EACH) == list(KINDS)
    assert all(row["valid"] and row["parts"] and not row["findings"] for row in rows(done))


@pytest.mark.parametrize(
    ("typed", "kind"),
    [
        ("CN101234567A", "patent"),
        ("491--2009-000003", "crn"),
        ("99990001-1", "org-code"),
        ("7-5064-2595-5", "isbn"),
        ("DB11/T 999—2020", "standard"),
        ("TB 10003—2016", "standard"),
        ("TB31", "clc"),
        ("52999901", None),
        ("13100/a*b*c*d*e*f*g", "gov-resource"),
    ],
)
def test_kinds_that_look_alike_are_told_apart(typed, kind):
    assert guess(typed) == kind


def test_an_invalid_or_unknown_value_fails_and_the_rest_are_still_read(cajcd):
    done = cajcd("id", "--json", "ZL202410999901.3", "你好", "ZL202410999901")
    assert done.returncode == 1
    assert [(r["kind"], r["valid"], r["findings"][0]["rule"]) for r in rows(done)] == [
        ("patent", False, "patent-check-digit"),
        (None, False, "identifier-unknown"),
        ("patent", True, "patent-check-digit-missing"),
    ]


def test_the_text_form_speaks_either_language(cajcd):
    assert "  province: 39 (Qinghai)\n" in cajcd("id", "39000/1").stdout
    assert "  级别：省级\n" in cajcd("id", "--lang", "zh", "39000/1").stdout


def test_identify_raises_a_value_error_that_says_why():
    with pytest.raises(ValueError, match="1234-5678") as refusal:
        identify("1234-5678")
    assert [problem.rule for problem in refusal.value.problems] == ["issn-check-digit"]
    with pytest.raises(InvalidIdentifier, match="gov-resource"):
        identify("1", kind="os")
