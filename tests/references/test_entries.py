"""Typed entries, and how each edition prints them."""

import re
from pathlib import Path

import pytest

from cajcd.references.checks import check_entry
from cajcd.references.csl import from_csl, to_csl
from cajcd.references.formatter import format_entry, format_reference, format_versions
from cajcd.references.model import Date, Name
from cajcd.references.omissions import dropped
from cajcd.references.parsing.parser import MAX_LENGTH, parse_entry, typed_code
from cajcd.references.style import ReferenceStyle
from cajcd.source.text import Mark, Text

FIXTURE = Path(__file__).parent / "fixtures" / "entries.txt"
CASES = [
    block.splitlines()
    for block in FIXTURE.read_text("utf-8").strip().split("\n\n")
    if not block.startswith("#")
]


def read(typed, marks=()):
    return parse_entry(Text.at(typed, 0, marks))


def mark(typed, words, kind, data=""):
    start = typed.index(words)
    return Mark(start, start + len(words), kind, data)


def marked(text):
    return [(m.kind, text.plain[m.start : m.end]) for m in text.marks]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case[0][:40])
def test_prints_as_the_fixture_says(case):
    typed, *lines = case
    rules = lines.pop().split()[1:] if lines[-1].startswith("!") else []
    entry = read(typed)
    styles = [ReferenceStyle(*line.partition("> ")[0].split()) for line in lines]
    assert [problem.rule for problem in check_entry(entry, styles[0])] == rules
    for style, line in zip(styles, lines, strict=True):
        printed = line.partition("> ")[2]
        assert format_entry(entry, style).plain == printed
        assert format_entry(read(printed), style).plain == printed
        if entry.reference:
            assert format_reference(from_csl(to_csl(entry.reference, "a")), style).plain == printed


def test_every_field_of_a_part_is_told_apart():
    work = read(
        "Doe J A, Jr. Frost: a review[M/OL]. Poe K, trans//Roe R. Ice. 2nd ed. Oslo: Example Press,"
        " 2013: 1-9[2020-01-02]. https://example.org/a. DOI:10.5555/b."
    ).reference
    assert work.authors.listed == (Name("Doe", "J A", "Jr"),)
    assert (work.translators.listed[0].family, work.host_authors.listed[0].family) == ("Poe", "Roe")
    assert (work.title, work.container, work.edition) == ("Frost: a review", "Ice", "2")
    assert (work.place, work.publisher, work.pages) == ("Oslo", "Example Press", "1-9")
    assert (work.issued, work.accessed) == (Date(2013), Date(2020, 1, 2))
    assert (work.url, work.doi, work.language) == ("https://example.org/a", "10.5555/b", "en")


@pytest.mark.parametrize(
    "typed",
    [
        "甄示例，贾虚．冻胀：综述［J］．示例学报，2020，41（2）：10－18．",
        "甄示例,贾虚.冻胀:综述[J].示例学报,2020,41(2):10~18",
        "甄示例、贾　虚。冻胀：综述【J】。示例学报，２０２０，４１(2）：10—18。",
        "甄示例; 贾虚. 冻胀:\n综述 [j]. 示例\n学报, 2020, 41 (2) : 10 -\n18.",
    ],
)
def test_spelling_makes_no_difference(typed):
    clean = read("甄示例, 贾虚. 冻胀: 综述[J]. 示例学报, 2020, 41(2): 10-18.")
    assert read(typed).reference == clean.reference
    assert check_entry(read(typed)) == []


def test_a_line_break_within_an_address_leaves_no_space():
    typed = (
        "Doe J. Ice[EB/OL]. [2020-01-\n02]. https://www.\nexample.org/a/\nB.pdf.\nDOI:10.5555/\nx."
    )
    work = read(typed).reference
    assert (work.url, work.doi) == ("https://www.example.org/a/B.pdf", "10.5555/x")


@pytest.mark.parametrize("edition", ["2025", "2015", "2005", "cajcd"])
def test_markup_in_a_title_survives(edition):
    typed = "Doe J. CO2, Pinus alba and f(x, y) [M]: a review[J]. Ice, 2020, 1(2): 3."
    marks = [("2", "sub"), ("Pinus alba", "em"), ("f(x, y) [M]", "math")]
    entry = read(typed, [mark(typed, *pair) for pair in marks])
    for work in (entry.reference, from_csl(to_csl(entry.reference, "a"))):
        printed = format_reference(work, ReferenceStyle(edition))
        assert marked(printed) == [(kind, words) for words, kind in marks]


@pytest.mark.parametrize(("kind", "data"), [("math", ""), ("link", "https://example.org/a")])
def test_markup_with_no_place_to_go_leaves_the_entry_as_typed(kind, data):
    typed = "Doe J. Ice[M]. Oslo: Example Press, 2020."
    entry = read(typed, [mark(typed, "Example", kind, data)])
    assert [problem.rule for problem in entry.problems] == ["reference-unread"]
    assert format_entry(entry) == entry.text


def test_only_safe_addresses_are_links():
    def links(typed, marks=()):
        return [m.data for m in format_entry(read(typed, marks)).marks]

    assert links("A B. Ice[EB/OL]. ftp://example.org/a. DOI:10.5555/a<1>b.") == [
        "ftp://example.org/a",
        "https://doi.org/10.5555/a%3C1%3Eb",
    ]
    assert links("A B. Ice[EB/OL]. file:///etc/a.") == []
    for typed in ("A B. Ice[EB/OL].", "A B. Ice."):
        assert links(typed, [mark(typed, "Ice", "link", "javascript:alert(1)")]) == []


def test_each_language_can_have_its_own_line():
    entry = read("张三. 题[J]. 刊, 2020(1): 2.\nZHANG S. Title[J]. Journal, 2020(1): 2.")
    assert format_versions(entry, ReferenceStyle("2015")) == (
        "张三. 题[J]. 刊, 2020(1): 2.",
        "ZHANG S. Title[J]. Journal, 2020(1): 2.",
    )


def test_punctuation_can_follow_the_language():
    entry = read("甄示例. 冰: 论[M]. 北京: 某社, 2020. Zhen S. Ice：a tale[M]. Oslo：Press，2020.")
    assert format_entry(entry, ReferenceStyle(punctuation="by-language")) == (
        "甄示例. 冰：论[M]. 北京：某社，2020. Zhen S. Ice: a tale[M]. Oslo: Press, 2020."
    )


def test_hiding_addresses_spares_a_web_page():
    style = ReferenceStyle("2015", show_url=False, show_doi=False)
    article = "DOE J. Ice[J/OL]. Ice, 2020, 1: 2[2021-01-02]. https://example.org/a. DOI:10.5555/b."
    page = "DOE J. Ice[EB/OL]. [2021-01-02]. https://example.org/a."
    assert format_entry(read(article), style) == "DOE J. Ice[J]. Ice, 2020, 1: 2."
    assert format_entry(read(page), style) == page


@pytest.mark.parametrize(
    ("typed", "edition", "lost"),
    [
        ("Doe J, Roe R, Poe P, et al. Ice[J]. Ice, 2020, 1: 2.", "2015", []),
        ("甲一, 乙二, 丙三, 丁四. 冰[J]. 刊, 2020(1): 2.", "2025", ["丁四"]),
        ("Doe, Jane; Roe, R. Ice[J]. Ice, 2020, 1: 2.", "2025", ["Doe Jane"]),
        ("DeRoe J-R. Ice[J]. Ice, 2020, 1: 2.", "2015", ["DeRoe J-R", "DeRoe"]),
        ("甄示例主编. 冰[M]. 1 版. 北京: 某社, 2020-05.", "2025", ["主编", "1", "2020-05"]),
        ("某部. 冰: GB 1—2020[S]. 北京: 某社, 2021.", "2025", ["某部", "北京", "某社", "2021"]),
        ("Doe J. Ice[J/OL]. Ice, 2020, 1: 2. DOI:10.5555/a.", "2005", ["OL", "10.5555/a"]),
        ("Doe J. Ice[PP/OL]. [2020-01-02]. https://doi.org/10.5555/a.", "2015", ["PP"]),
    ],
)
def test_says_what_an_edition_drops(typed, edition, lost):
    losses = dropped(read(typed).reference, ReferenceStyle(edition))
    assert [loss.value for loss in losses] == lost


def test_an_entry_that_is_not_read_still_has_its_code():
    assert typed_code(read("Doe J. Ice[eb/ol]. 12, 13, 14.")) == "EB/OL"
    assert typed_code(read("Doe J. Ice.")) is None


def test_an_entry_of_any_length_is_reported():
    entry = read("Doe J. Ice[J]. " + "(1, " * MAX_LENGTH)
    assert [problem.rule for problem in entry.problems] == ["reference-unread"]


def test_the_examples_of_caj_cd_keep_their_pattern(shared):
    standard = (shared / "standards" / "caj-cd-1998.md").read_text("utf-8")
    section = standard[standard.index("(3) 文后参考文献表") : standard.index("11 期刊基本参数(新")]
    examples = re.findall(r"(?m)^(?:- )?\[\d\] (.*)", section)
    assert len(examples) == 12

    def bare(words):
        return re.sub(r"[\s<>]", "", words).translate(str.maketrans("，：", ",:"))

    for typed in examples:
        entry = read(typed)
        assert entry.reference, typed
        assert check_entry(entry, ReferenceStyle("cajcd")) == []
        # The patent's example has a stop before its date, where the pattern has a comma.
        expected = re.sub(r"(\[P\].*\d)\. (\d{4}-)", r"\1, \2", typed)
        assert bare(format_entry(entry, ReferenceStyle("cajcd")).plain) == bare(expected)


def test_a_type_code_may_be_typed_on_a_russian_keyboard():
    assert read("Иванов И И. Лёд[\u041c]. Москва: Пример, 1987.").reference.type == "M"


def test_a_title_may_begin_with_the_stop_of_dot_net():
    assert (
        read("Doe J. .NET in practice[M]. Oslo: Example, 2020.").reference.title
        == ".NET in practice"
    )


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("van der Doe Roe A", Name("van der Doe Roe", "A")),
        ("Northern Alpine Frost Watch Site B", Name(literal="Northern Alpine Frost Watch Site B")),
    ],
)
def test_a_surname_has_at_most_four_words(typed, name):
    assert read(f"{typed}. Ice[M]. Oslo: Example, 2020.").reference.authors.listed == (name,)


def test_proceedings_with_a_place_and_a_volume_are_printed_as_a_book():
    work = read("Doe J. Frost[C]//Cold Regions. Oslo: Example, 2019: 33-41.").reference
    work, style = work._replace(publisher="", volume="2"), ReferenceStyle(punctuation="half")
    assert (
        format_reference(work, style).plain
        == "Doe J. Frost[C]//Cold Regions: v.2. Oslo, 2019: 33-41."
    )
