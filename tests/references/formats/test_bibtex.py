"""BibTeX as people and programs write it, and what users of other tools have reported."""

import pytest

from cajcd.references.formats.read import read_references
from cajcd.references.formats.tex import decode
from cajcd.references.formatter import format_entry
from cajcd.references.style import ReferenceStyle
from cajcd.source.files import Source


def entry(fields, kind="article", before="", **options):
    source = Source(f"{before}\n@{kind}{{key, {fields}}}")
    return read_references(source, "bibtex", **options).entries[-1]


def printed(fields, kind="article", before="", **style):
    style = ReferenceStyle(**{"punctuation": "half"} | style)
    return format_entry(entry(fields, kind, before), style).plain


@pytest.mark.parametrize(
    ("author", "expected"),
    [
        ("Li, Y. and Lin, T. and Tang, H. and Wu, K.", "Li Y, Lin T, Tang H, et al"),
        ("Doe, Jane and others", "Doe J, et al"),
        ("Xu, Feihu and Pan, Jian-Wei", "Xu Feihu, Pan Jian-Wei"),
        ("Jane A. Doe AND Ann van der Roe", "Doe J A, van der Roe A"),
        (r"{\'E}mile M{\"u}ller and Fran\c{c}ois {Le Roe}", "Müller É, Le Roe F"),
        ("{Frost and Tunnel Society} and {WHO}", "Frost and Tunnel Society, WHO"),
        ("World Example Organization", "World Example Organization"),
        ("Doe JA and Roe R", "Doe J A, Roe R"),
        ("Doe J, Roe R, Poe P", "Doe J, Roe R, Poe P"),
        ("Des Roes, David J.", "Des Roes D J"),
        ("Garcia Roe, Ana Maria", "Garcia Roe A M"),
        ("family=Roe, given=Ann, prefix=van, useprefix=true", "van Roe A"),
        ("甄, 示例 and 欧阳, 拟作", "甄示例, 欧阳拟作"),
        ("甄示例,贾虚;欧阳拟作", "甄示例, 贾虚, 欧阳拟作"),
    ],
)
def test_names(author, expected):
    assert printed(f"author={{{author}}}, title={{T}}").startswith(f"{expected}. T[")


@pytest.mark.parametrize("language", ["", "English", "中文;"])
def test_the_script_decides_between_the_words_for_more_authors(language):
    rest = f"language={{{language}}}, title="
    assert ", et al. " in printed("author={Li, Y and Lin, T and Tang, H and Wu, K}," + rest + "{T}")
    assert "王五, 等. " in printed("author={张三 and 李四 and 王五 and 赵六}," + rest + "{题}")


def test_capitals_take_accents_and_spare_the_suffix():
    fields = r"author={M\"uller, Jr, \'Emile}, title={T}"
    assert printed(fields, edition="2015").startswith("MÜLLER É, Jr. T")


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("New DBMS Designs", "New DBMS designs"),
        ("Frost in {Oslo}: A Study of X-Ray Data", "Frost in Oslo: a study of X-ray data"),
        ("{Frost Heave Revisited}", "Frost Heave Revisited"),
        ("Vitamin A and Fe Uptake in 3D", "Vitamin A and Fe uptake in 3D"),
        ("Frost damage in Norway", "Frost damage in Norway"),
        (r"The {\'E}tude of \textit{Pinus Nigra}", "The étude of Pinus Nigra"),
        ("基于 Deep Learning 的预测", "基于 Deep Learning 的预测"),
        (r"Frost \&amp; Thaw of <i>Pinus</i> Roots", "Frost & thaw of Pinus roots"),
    ],
)
def test_sentence_case(title, expected):
    assert entry(f"title={{{title}}}").reference.title.plain == expected


def test_case_stays_in_german_and_by_setting():
    assert entry("title={Der Frost}, langid={german}").reference.title == "Der Frost"
    assert entry("title={The Frost}", sentence_case=False).reference.title == "The Frost"


@pytest.mark.parametrize(
    ("tex", "plain", "marked"),
    [
        (
            r"\v{S}koda, Erd\H{o}s, {\L}uk, Mart\'{\i}n, Stra\ss e",
            "Škoda, Erdős, Łuk, Martín, Straße",
            [],
        ),
        (r"``5\% \& more''---see~1--2", "“5% & more”—see 1–2", []),
        (r"{\em E. coli} and $^{14}$C", "E. coli and 14C", [("em", "E. coli"), ("sup", "14")]),
        (r"$\alpha$-Fe at $x^2<1$", "α-Fe at x^2<1", [("math", "x^2<1")]),
        (r"\textquotedblleft{}US\$5", "“US$5", []),
    ],
)
def test_tex(tex, plain, marked):
    text = decode(tex).text
    assert (text.plain, [(m.kind, plain[m.start : m.end]) for m in text.marks]) == (plain, marked)


@pytest.mark.parametrize(
    "fields",
    [
        r"title={On \mything}",
        "title={T}, journal=jexam",
        "title={T}, year=2019, year=2020",
        "title={T}, crossref={gone}",
    ],
)
def test_what_is_not_understood_is_reported(fields):
    assert [problem.rule for problem in entry(fields).problems] == ["bibliography-field"]


ARTICLE = "author={张三}, title={题}, journal={某学报}, "
BOOK = "title={题}, address={北京}, publisher={某社}, year=2020, "


@pytest.mark.parametrize(
    ("kind", "fields", "style", "ending"),
    [
        ("article", ARTICLE + "year=2020, url={https://doi.org/10.5555/x}, doi={10.5555/x}", {},
         ". https://doi.org/10.5555/x."),
        ("article", ARTICLE + "year=2020, volume=1, doi={10.5555/x}", {"show_doi": False},
         "[J]. 某学报, 2020, 1."),
        ("article", ARTICLE + "date={2026-05-09}, pages={1--9}, url={https://example.org/a}", {},
         "[J/OL]. 某学报, 2026-05-09. https://example.org/a."),
        ("inproceedings", BOOK + "booktitle={某会论文集}, pages={1--5}", {},
         "题[C]//某会论文集. 北京: 某社, 2020: 1-5."),
        ("proceedings", BOOK + "editor={李四}", {}, "李四. 题[C]. 北京: 某社, 2020."),
        ("book", "title={T}, year=2020", {"edition": "2015"}, "[S.l.: s.n.], 2020."),
        ("book", "title={T}, year=2020", {"fill_imprint": False}, "T[M]. 2020."),
        ("book", "title={T}, translator={Sally, Judith}, year=2020",
         {"edition": "2015", "fill_imprint": False}, "SALLY J, trans. 2020."),
        ("book", BOOK + "mark={G}, medium={CD}", {}, "题[G/CD]. 北京: 某社, 2020."),
        ("book", BOOK + "% volume={3},\n edition={Second}", {}, "题[M]. 2 版. 北京: 某社, 2020."),
        ("article", ARTICLE + "year=2020, number=1, pages=2, "
         "translation={ZHANG S. Title[J]. Journal, 2020(1): 2}", {"edition": "2015"},
         "2020(1): 2. ZHANG S. Title[J]. Journal, 2020(1): 2."),
        ("misc", r"title={T}, howpublished={\url{https://example.org/~a_b}}, urldate={2020-01-02}",
         {}, "T[EB/OL]. [2020-01-02]. https://example.org/~a_b."),
        ("article", "title={T}, journal={arXiv preprint arXiv:2001.00001}, year=2020", {},
         "T[PP/OL]. arXiv, 2020. https://arxiv.org/abs/2001.00001."),
    ],
)  # fmt: skip
def test_records(kind, fields, style, ending):
    assert printed(fields, kind, **style).endswith(ending)


def test_crossref():
    parent = "@proceedings{conf, editor={李四}, " + BOOK.replace("题", "论文集") + "}"
    child = "author={张三}, title={题}, pages={1--5}, crossref={conf}"
    assert (
        printed(child, "inproceedings", parent)
        == "张三. 题[C]//李四. 论文集. 北京: 某社, 2020: 1-5."
    )


def test_comments_hold_no_records():
    text = "% @book{a, title={A}}\n@comment{x @book{b, title={B}}}\nme@example.org\n@book(c, title={C})"
    assert [item.key for item in read_references(Source(text)).entries] == ["c"]
