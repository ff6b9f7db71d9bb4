"""What is exported reads back the same, here and in other programs' readers."""

import json

import bibtexparser
import pytest
import rispy

from cajcd.references.formats.read import read_references
from cajcd.references.formats.write import to_bibtex, to_csl_json, to_ris
from cajcd.references.formatter import format_reference
from cajcd.references.parsing.parser import parse_entry
from cajcd.references.style import ReferenceStyle
from cajcd.source.files import Source
from cajcd.source.text import Mark, Text

WRITERS = [to_bibtex, to_csl_json, to_ris]
TYPED = [
    "甄示例，贾虚，欧阳拟作，等. 冻害[J]. 示例学报，2023，44（2）：101-108，115.",
    "Doe J Z Jr，van der Roe A. Frost in Oslo & 5% of {C#}_x[M]. 4th ed. Oslo：Example Press，2001.",
    "Example Society. Frost[C]//Roe R. Cold Regions. Oslo：Example Press，2019：33-41.",
    "甄示例. 冻土[N]. 示例日报，2000-11-20（15）.",
    "示例学会. 论文汇编[G]. 贾虚，译. 北京：示例出版社，1865（清同治四年）.",
    "示例学会. 示例通讯[J]. 1957（1）—1990（4）. 北京：示例出版社，1957—1990.",
    "甄示例. 冻土[D/OL]. 北京：示例大学，2022：43. https://example.org/a_b?c=1%20&d=~2.",
    "GB/T 99999—2020 示例隧道养护技术规范[S].",
    "甄示例. 测温装置：CN202410999901.X[P]. 2024-01-16.",
    "甄示例. 示例山区地质图. 1∶25 000[CM]. 北京：示例出版社，2021. 128cm×84cm.",
    "贾虚. 降水[DS/OL]. V1.0. 示例中心（2025-07-07）[2025-07-15]. https://example.org/1. DOI:10.5555/1.",
    "甄示例. 冻土[J]. 示例学报，2020（1）：2. Zhen S. Frost[J]. Examples，2020（1）：2.",
]


def round_trip(write, references):
    source = Source(write((f"k{n}", reference) for n, reference in enumerate(references)))
    entries, problems = read_references(source)
    assert problems == ()
    return [entry.reference for entry in entries]


def as_printed(references):
    styles = [ReferenceStyle(edition) for edition in ("2015", "2025")]
    return [
        format_reference(reference, style).plain for reference in references for style in styles
    ]


@pytest.mark.parametrize("write", WRITERS)
@pytest.mark.parametrize("typed", TYPED)
def test_round_trip(write, typed):
    references = [parse_entry(Text(typed)).reference]
    assert as_printed(round_trip(write, references)) == as_printed(references)


@pytest.mark.parametrize("write", [to_bibtex, to_csl_json])
def test_markup_survives(write):
    title = Text(
        "CO2 in Pinus at x^2", [Mark(2, 3, "sub"), Mark(7, 12, "em"), Mark(16, 19, "math")]
    )
    reference = parse_entry(Text(TYPED[1])).reference._replace(title=title)
    assert round_trip(write, [reference])[0].title == title


@pytest.mark.parametrize("write", WRITERS)
def test_the_standards_examples(write, shared):
    lines = (shared / "data" / "gbt7714-2025.jsonl").read_text("utf-8").splitlines()
    references = [parse_entry(Text(json.loads(line)["text"])).reference for line in lines]
    references = [reference for reference in references if reference]
    assert as_printed(round_trip(write, references)) == as_printed(references)


def test_other_readers_agree():
    items = [(f"k{n}", parse_entry(Text(typed)).reference) for n, typed in enumerate(TYPED)]
    library = bibtexparser.parse_string(to_bibtex(items))
    assert [entry.key for entry in library.entries] == [key for key, _ in items]
    assert library.entries[0]["author"] == "甄示例 and 贾虚 and 欧阳拟作 and others"
    records = rispy.loads(to_ris(items))
    assert [record["title"] for record in records] == [work.title.plain for _, work in items]
    assert (records[2]["start_page"], records[2]["end_page"]) == ("33", "41")


@pytest.mark.parametrize(
    ("genre", "kind"),
    [
        ("硕士学位论文", "mastersthesis"),
        ("Master's thesis", "mastersthesis"),
        ("博士", "phdthesis"),
    ],
)
def test_a_thesis_is_exported_by_its_degree(genre, kind):
    thesis = parse_entry(Text.at("甄示例. 冻土[D]. 北京：示例大学，2022.")).reference
    assert to_bibtex([("a", thesis._replace(genre=genre))]).startswith(f"@{kind}{{a,")
