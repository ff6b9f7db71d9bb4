"""What holds for every identifier, and for any string at all."""

import pickle
import string

import pytest
from hypothesis import given
from hypothesis import strategies as st
from stdnum import isbn as their_isbn
from stdnum import issn as their_issn
from stdnum.cn import uscc as their_uscc
from stdnum.iso7064 import mod_11_2

from cajcd.identifiers import clc, kinds, org_code, patent
from cajcd.identifiers.clc_table import CLASSES
from cajcd.identifiers.scan import scan
from cajcd.identifiers.uscc import ALPHABET
from cajcd.source.text import Text


def like(pattern):
    return st.from_regex(pattern, fullmatch=True)


def with_check(pattern, check_digit, joint=""):
    return like(pattern).map(lambda body: body + joint + check_digit(body))


def joined(*parts):
    return st.tuples(*(like(p) if isinstance(p, str) else p for p in parts)).map("".join)


# Where stdnum knows a check digit, it is the one that computes it here.
ISSN = with_check(r"[0-9]{7}", their_issn.calc_check_digit).map(their_issn.format)
ORG = with_check(r"[0-9A-HJ-NP-RTUW-Y]{8}", org_code.check_digit)
CN = like(r"CN (1[0-5]|6[1-5])-([1-9][0-9]{3}/(N|TP|G4)|0[1-9][0-9]{2})")
APPLICATION = with_check(
    r"20(0[3-9]|1[0-9])[12389][0-9]{6}[1-9]|(9[0-9]|0[0-3])[123][0-9]{4}[1-9]",
    patent.check_digit,
    ".",
)
VALID = {
    "article-id": joined(ISSN, r"\(20[0-9]{2}\)(0[1-9]|[1S][0-9])-[0-9]{3}[1-9]-[0-9][1-9]"),
    "document-code": like("[A-E]"),
    "clc": joined(
        st.sampled_from(list(CLASSES)),
        r"([0-9]{3}\+?\.){0,2}[0-9]{1,3}(-[0-9]{2})?(\([0-9]{3}\))?(:C91)?",
    ),
    "issn": ISSN,
    "cn": CN,
    "serial-parameters": joined(
        CN,
        r" \*( 19[0-9]{2})? \*( [wsmbqfa])? \* (A4|16) \*( [1-9][0-9])? \* zh(\+en)? \* (P|CD)"
        r" \*( ￥[1-9]\.[0-9]{2})? \*( 1300)? \*( [0-9])? \*( 20[0-9]{2}-0[1-9])?",
    ),
    "doi": like(r"10\.[0-9]{4,5}/[a-wA-W0-9]{1,5}([-./_][a-w1-9]{1,5}|\([0-9]\)){0,4}"),
    "isbn": with_check(r"97[89][0-9]{9}", their_isbn.ean.calc_check_digit).map(their_isbn.format)
    | with_check(r"[0-9]{9}", their_isbn._calc_isbn10_check_digit).map(their_isbn.format),
    "orcid": like(r"([0-9]{4}-){3}[0-9]{3}").map(
        lambda body: body + mod_11_2.calc_check_digit(body.replace("-", ""))
    ),
    "cstr": like(r"[0-9]{5}\.[0-9]{2}(\.[a-zA-Z0-9]{1,6}){1,3}"),
    "standard": like(
        r"(GB|GB/[TZ]|YY/T|JGJ|DB11/T|T/CSTM) [1-9][0-9]{0,4}(\.[1-9])?(—(19[5-9]|20[01])[0-9])?"
        r"|ISO(/IEC)? [1-9][0-9]{1,4}(-[1-9])?(:20[01][0-9])?"
    ),
    "grant": like(r"[0-9]{8}|20[0-9]{2}YF[A-F][0-9]{7}|[A-Z]{2}-[0-9]{2}"),
    "org-code": ORG,
    "uscc": joined(r"[159Y][123][0-9]{6}", ORG).map(
        lambda body: body + their_uscc.calc_check_digit(body)
    ),
    "crn": like(r"CRN [0-9]{3}--20[0-9]{2}-[0-9]{6}")
    | joined(
        "CRN ",
        ORG,
        r"--[0-9]{4}[A-Z]{0,3}[0-9]{6}(-[1-9])?(/[0-9]{2,3})?",
        like(r"(\+0[1-5])?") | joined(r"\+", ORG, r"(/0[1-5])?"),
    ),
    "patent": joined("(CN|ZL)?", APPLICATION) | like(r"CN[0-9]{7,9}[ABCUYS][1-9]?"),
    "gov-resource": joined(
        r"[123][1-9](0[0-9A-Z]{2}|[1-9A-Z][0-9A-Z]0)/",
        st.text(st.characters(categories=("L", "N", "P", "S")), min_size=1, max_size=9),
    ),
}
WIDE = {code: code + 0xFEE0 for code in range(0x21, 0x7F)}


def test_every_kind_has_a_strategy():
    assert list(VALID) == list(kinds.KINDS)


@pytest.mark.parametrize("kind", VALID)
@given(data=st.data())
def test_print_then_parse_is_the_identity(kind, data):
    canonical = data.draw(VALID[kind])
    value, problems = kinds.read(kind, Text.at(canonical))
    assert (str(value), problems) == (canonical, ())
    for spaced in (False, True):
        printed = value.printed(spaced=spaced)
        assert kinds.read(kind, printed) == (value, ())
        assert all(0 < at < len(printed) for at in value.breaks(printed.plain))
    if kind != "gov-resource":  # whose suffix is kept to the character
        assert kinds.identify(canonical.translate(WIDE), kind) == value
    assert pickle.loads(pickle.dumps(value)) == value
    assert value.name.zh in value.explanation.zh
    assert value.name.en in value.explanation.en


@pytest.mark.parametrize("kind", ["issn", "isbn", "orcid", "org-code", "uscc", "patent"])
@given(data=st.data())
def test_a_check_digit_catches_every_slip_of_one_digit(kind, data):
    number = data.draw(APPLICATION if kind == "patent" else VALID[kind])
    for at, right in enumerate(number):
        for wrong in string.digits.replace(right, "") if right.isdigit() else ():
            value, problems = kinds.read(kind, Text.at(number[:at] + wrong + number[at + 1 :]))
            assert value is None
            assert not any(problem.repair for problem in problems)


@given(ORG, st.integers(0, 7), st.sampled_from(ALPHABET))
def test_an_organisation_code_misses_only_characters_that_are_eleven_apart(code, at, wrong):
    value, _ = org_code.read(Text(code[:at] + wrong + code[at + 1 :]))
    assert (value is not None) == ((int(wrong, 36) - int(code[at], 36)) % 11 == 0)


SIGNS = st.sampled_from([*' \n-—/+.:*()[]<>"×Xx0159１²٣Ⅹßİſ中。\u200b\ufffc', "--", "CN", "ZL"])
LABELS = st.sampled_from(
    ["", "DOI:", "ISSN ", "ISBN ", "CSTR:", "ORCID ", "专利号", "信用代码", "政务信息资源标识符"]
)


@st.composite
def damaged(draw):
    typed = draw(st.sampled_from(list(VALID.values())).flatmap(lambda valid: valid))
    for _ in range(draw(st.integers(0, 3))):
        at, gone = draw(st.integers(0, len(typed))), draw(st.integers(0, 3))
        typed = typed[:at] + draw(SIGNS | st.text(max_size=2)) + typed[at + gone :]
    return typed


@given(damaged() | st.text())
def test_any_string_is_read_or_reported_by_every_kind(typed):
    for kind in kinds.KINDS:
        value, problems = kinds.read(kind, Text.at(typed))
        assert (value is None) == any(problem.severity == "error" for problem in problems)
        if value is not None:
            assert kinds.identify(str(value), kind) == value
            assert value.parts
        for problem in problems:
            assert 0 <= problem.span.start <= problem.span.end <= len(typed)
            for edit in problem.repair:
                after = kinds.read(kind, Text.at(edit.replacement)).problems
                assert problem.rule not in [left.rule for left in after]
    assert all(part.plain in typed for part in clc.split(Text.at(typed)))


@given(st.lists(joined(LABELS, damaged(), SIGNS), max_size=3).map("".join))
def test_occurrences_are_in_order_and_never_overlap(prose):
    done = 0
    for found in scan(Text.at(prose)):
        assert done <= found.start < found.end <= len(prose)
        assert found.typed == prose[found.start : found.end]
        done = found.end
