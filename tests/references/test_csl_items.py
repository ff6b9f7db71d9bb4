"""CSL-JSON items as reference managers write them, and faults that other tools have had."""

import pytest

from cajcd.references.csl import from_csl, to_csl
from cajcd.references.formatter import format_reference
from cajcd.references.parsing.parser import parse_entry
from cajcd.references.style import ReferenceStyle
from cajcd.source.language import CajcdError
from cajcd.source.text import Text


def people(*names):
    parts = (dict(zip(("family", "given", "suffix"), n.split(", "), strict=False)) for n in names)
    return list(parts)


def dated(*parts):
    return {"date-parts": [list(parts)]}


BOOK = {
    "type": "book",
    "title": "题",
    "publisher": "某社",
    "publisher-place": "北京",
    "issued": dated(2020),
}
ARTICLE = {
    "type": "article-journal",
    "title": "Ice",
    "container-title": "Cold",
    "volume": 3,
    "issued": dated(2020, 5),
}


def printed(item, edition="2015", **choices):
    return format_reference(from_csl(item), ReferenceStyle(edition, **choices)).plain


@pytest.mark.parametrize("language", ["", "English", "zh-CN"])
def test_latin_names_end_with_et_al_whatever_the_language_field(language):
    item = ARTICLE | {"language": language, "author": people("Li, Y", "Lin, T", "Tang, H", "Wu, J")}
    assert printed(item, "2025", punctuation="half").startswith("Li Y, Lin T, Tang H, et al. ")


@pytest.mark.parametrize("language", ["中文;", "English"])
def test_chinese_names_end_with_deng_whatever_the_language_field(language):
    item = BOOK | {"language": language, "author": people("张, 三", "李四", "王五", "赵六")}
    assert printed(item).startswith("张三, 李四, 王五, 等. ")


def test_pinyin_is_in_full_with_or_without_a_hyphen():
    item = ARTICLE | {"author": people("Xu, Feihu", "Pan, Jian-Wei", "Doe, Jean-Luc")}
    assert printed(item, "2025").startswith("Xu Feihu，Pan Jian-Wei，Doe J-L. ")


def test_capitals_take_accents_and_spare_the_suffix():
    assert printed(ARTICLE | {"author": people("Müller, Émile, Jr")}).startswith(
        "MÜLLER É, Jr. Ice"
    )


def test_particles():
    names = [
        {"family": "Berg", "given": "Anna", "non-dropping-particle": "van der"},
        {"family": "Veen", "given": "P. H.", "dropping-particle": "van der"},
    ]
    assert printed(ARTICLE | {"author": names}, "2025").startswith("van der Berg A，Veen P H v d. ")


def test_a_title_keeps_its_case():
    assert "New DBMS Designs[J]" in printed(ARTICLE | {"title": "New DBMS Designs"})


def test_a_doi_within_the_address_is_not_repeated():
    item = ARTICLE | {"URL": "https://doi.org/10.1/x", "DOI": "10.1/x"}
    assert printed(item).endswith("2020, 3. https://doi.org/10.1/x.")


def test_the_carrier_goes_with_a_hidden_doi():
    item = ARTICLE | {"DOI": "10.1/x"}
    assert printed(item) == "Ice[J/OL]. Cold, 2020, 3. DOI:10.1/x."
    assert printed(item, show_doi=False) == "Ice[J]. Cold, 2020, 3."


def test_online_first_means_no_volume_and_no_issue():
    item = {"type": "article-journal", "title": "题", "container-title": "某学报", "page": "1-9"}
    item |= {"issued": dated(2026, 5, 9), "URL": "https://example.org/a"}
    expected = "题[J/OL]. 某学报, 2026-05-09. https://example.org/a."
    assert printed(item, "2025", punctuation="half") == expected
    assert "某学报, 2026(2): 1-9." in printed(item | {"issue": "2"})


def test_punctuation_width_is_a_setting():
    assert printed(BOOK | {"page": "5"}, "2025") == "题[M]. 北京：某社，2020：5."
    assert (
        printed(BOOK | {"page": "5"}, "2025", punctuation="half") == "题[M]. 北京: 某社, 2020: 5."
    )


def test_a_paper_has_slashes_and_a_whole_volume_has_none():
    paper = BOOK | {"type": "paper-conference", "container-title": "某会论文集", "page": "1-5"}
    whole = BOOK | {
        "title": "某会论文集",
        "editor": people("李四"),
        "note": "tex.entrytype: proceedings",
    }
    assert printed(paper) == "题[C]//某会论文集. 北京: 某社, 2020: 1-5."
    assert printed(whole) == "李四. 某会论文集[C]. 北京: 某社, 2020."


def test_the_filler_for_an_unknown_imprint_can_be_turned_off():
    item = {"type": "book", "title": "Ice", "issued": dated(2020)}
    assert printed(item) == "Ice[M]. [S.l.: s.n.], 2020."
    assert printed(item, fill_imprint=False) == "Ice[M]. 2020."


def test_an_english_entry_has_an_english_word_for_its_translator():
    item = {"type": "book", "title": "Ice", "translator": people("Sally, Judith")}
    assert printed(item).startswith("Ice[M]. SALLY J, trans. ")


def test_note_lines():
    note = "Read twice.\npage: 5–9\nissued: 1865（清同治四年）\ndoi: 10.5555/a\neditor: 甄 || 示例"
    assert printed(BOOK | {"note": note, "volume": "2", "edition": 3}, "2025") == (
        "甄示例. 题：第 2 卷[M/OL]. 3 版. 北京：某社，1865（清同治四年）：5-9. DOI:10.5555/a."
    )


def test_an_item_uses_the_usual_variables():
    typed = "Doe J A, 王五, 李四, 等. 冰与 x<i 的雪[J]. 冰雪, 2020, 3(1): 5-9."
    assert to_csl(parse_entry(Text(typed)).reference, "k") == {
        "id": "k",
        "type": "article-journal",
        "language": "zh",
        "author": [
            {"family": "Doe", "given": "J A"},
            *({"literal": name} for name in ("王五", "李四", "others")),
        ],
        "title": "冰与 x&lt;i 的雪",
        "container-title": "冰雪",
        "volume": "3",
        "issue": "1",
        "page": "5-9",
        "issued": dated(2020),
    }


@pytest.mark.parametrize(
    ("variable", "value"),
    [
        ("author", "Doe"),
        ("author", [{"family": {}}, 3]),
        ("issued", {"date-parts": [["soon"]]}),
        ("issued", {"date-parts": 2020}),
        ("title", {"a": 1}),
        ("type-code", "Q"),
    ],
)
def test_a_malformed_value_is_named(variable, value):
    with pytest.raises(CajcdError) as raised:
        from_csl(BOOK | {variable: value})
    assert variable in raised.value.message.en
