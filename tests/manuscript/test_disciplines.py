"""Correct manuscripts, as medicine, law and history type them and as authors abroad are named."""

import pytest
from papers import PARTS, SUMMARY, article, house_markdown, paper, problems, rules

from cajcd.checks.article import check_article
from cajcd.journal.config.settings import Settings
from cajcd.manuscript.export import as_json
from cajcd.manuscript.fields.names import name_parts
from cajcd.manuscript.house_style import HouseStyle

CHINESE_ONLY = dict.fromkeys(
    ("title_en", "authors_en", "units_en", "abstract_en", "keywords_en"), ""
) | {"numbers": "中图分类号：S156.4　文献标志码：B"}
UNIT = "（示例大学，北京 100193）"


def clean(**changes):
    """The article, which has no finding and reads back from its house form."""
    text = paper(**CHINESE_ONLY | changes)
    assert rules(text) == []
    found = article(text)
    again = article(house_markdown(found))
    for key in ("authors", "affiliations", "abstract", "biographies"):
        assert as_json(again, HouseStyle())[key] == as_json(found, HouseStyle())[key]
    return found


@pytest.mark.parametrize(
    ("typed", "names"),
    [
        ("甄示例（综述），欧阳拟作（审校）", ["甄示例（综述）", "欧阳拟作（审校）"]),
        ("甄示例 综述，欧阳拟作 审校", ["甄示例 综述", "欧阳拟作 审校"]),
        ("〔日〕甄示例 著，欧阳拟作 译", ["〔日〕甄示例 著", "欧阳拟作 译"]),
        ("[美]甄示例，（德）欧阳拟作", ["[美]甄示例", "（德）欧阳拟作"]),
    ],
)
def test_a_role_or_a_nationality_is_printed_but_is_no_author(typed, names):
    authors = clean(authors=typed, units=UNIT).authors
    assert [author.name for author in authors] == names
    assert authors[1].corresponding
    assert name_parts(authors[1], "zh") == ("欧阳", "拟作")


def test_a_society_is_its_own_unit_and_has_members():
    found = clean(authors="示例医学会冻伤学分会，示例防治联盟（中国）", units="")
    assert len(found.authors) == 2


def test_units_may_begin_with_their_postcode_and_name_their_authors():
    found = clean(
        authors="甄示例　曾虚　欧阳拟作",
        units="作者单位：100193 北京，示例医院内科（甄示例、曾虚）；257000 山东东营，虚构医院（曾虚、欧阳拟作）",
    )
    assert [author.affiliations for author in found.authors] == [(1,), (1, 2), (2,)]
    assert found.affiliations[1][:4] == ("虚构医院", "山东", "东营", "257000")


@pytest.mark.parametrize(
    ("typed", "parts"),
    [
        ("示例大学，日本 东京 113-0033", (None, "东京", "113-0033", "日本")),
        ("示例大学，剑桥 02139，美国", (None, "剑桥", "02139", "美国")),
        ("示例大学，臺灣 臺北 10617", ("台湾", "臺北", "10617", None)),
    ],
)
def test_an_address_beyond_the_mainland(typed, parts):
    (unit,) = clean(authors="甄示例，欧阳拟作", units=f"（{typed}）").affiliations
    assert unit[:5] == ("示例大学", *parts)


def test_a_triangle_may_mark_the_corresponding_author():
    found = clean(
        authors="甄示例^1,2^，曾虚^1^，欧阳拟作^2△^", correspondence="△" + PARTS["correspondence"]
    )
    assert (found.authors[2].corresponding, found.authors[2].marks) == (True, "")


def test_labels_in_traditional_characters():
    found = clean(keywords="關鍵詞：甲；乙；丙", numbers="中圖分類號：S156.4　文獻標識碼：B")
    assert (len(found.keywords), found.document_code) == (3, "B")


def test_a_funding_sentence_does_not_begin_the_body():
    note = "\\*本文系示例社会科学基金项目“冻土法研究”（18ZDA999）的阶段性成果。"
    found = clean(funds=note)
    assert found.biographies[0].name == "甄示例"
    assert [text.plain for text in found.notes] == [note[1:]]


@pytest.mark.parametrize(
    "typed",
    ["第一作者，男，1980年生，博士", "甄示例（1980—），女。现居东营", "甄示例（1980年生），女"],
)
def test_a_biography_is_printed_as_it_reads(typed):
    assert clean(biography=f"作者简介：{typed}。").biographies[0].text == typed


def test_a_short_year_of_a_second_person_is_found():
    assert rules(paper(biography="作者简介：甄示例(1980-)，女；曾虚(198-)，男。")) == ["birth-year"]


def test_an_abstract_of_two_paragraphs_needs_no_keywords_after_it():
    found = article(paper(abstract=f"摘要：{SUMMARY}\n\n还田有效。", keywords=""))
    assert (len(found.abstract), found.document_code) == (2, "A")


def test_a_bracket_left_open_among_the_names_adds_no_author():
    names = "ZHEN Shili^1,2^ （204 ZENG Xu^1^, OUYANG Nizuo^2\\*^"
    assert rules(paper(authors_en=names)) == ["author-stray-character"]


def test_a_date_years_ahead_is_an_error_without_an_article_number():
    assert rules(paper(**CHINESE_ONLY, dates="收稿日期：2206-01-02")) == ["date-order"]


@pytest.mark.parametrize("typed", ["", "1234-5679(2026)00-0000-00"])
def test_a_number_that_the_build_computes_is_to_be_deleted_not_filled_in(typed):
    found = article(paper().replace("1234-5679(2026)02-0038-10", typed))
    (problem,) = check_article(found, Settings(), "production", computed_id=True)
    assert "delete the field" in problem.message.en


def test_each_item_of_a_yaml_list_is_one_person():
    found = article(
        "---\ntitle: Frost\ninstitute: Example University\nauthor:\n  - Doe, Jane A.\n"
        "  - name: {given: Ann, family: van Dyke}\n"
        "    affiliation: {institution: Ice Institute, department: Physics}\n---\n"
    )
    assert [author.name_en for author in found.authors] == ["Jane A. Doe", "Ann van Dyke"]
    names = [unit.name for unit in found.affiliations_en]
    assert names == ["Example University", "Physics, Ice Institute"]


@pytest.mark.parametrize(
    ("name", "head", "directive"),
    [("a.md", "# 题名", "```{include} b.txt\n```"), ("a.rst", "题名\n====", ".. include:: b.txt")],
)
def test_an_include_is_reported_only_in_a_manuscript(name, head, directive):
    def found(front):
        return [p.rule for p in problems(f"{head}\n\n{front}\n\n{directive}\n", name=name)]

    assert found("收稿日期：2026-01-02") == ["include-unchecked"]
    assert found("正文。") == []


@pytest.mark.parametrize("end", ["其中 p∈[1,∞)。", "1)盐分下降；2)产量提高(P<0.05)。"])
def test_an_abstract_keeps_a_closing_bracket_that_has_no_pair(end):
    assert clean(abstract=f"摘要：{SUMMARY}{end}").abstract[0].plain.endswith(end)


def test_the_label_of_the_authors_may_stand_before_a_biography():
    assert clean(biography="作者：甄示例，示例大学教授。").biographies[0].name == "甄示例"


def test_a_bibliography_directive_leaves_the_short_role_to_its_extension():
    text = "见{cite}`a`与{cajcd:cite}`b`。\n\n```{bibliography}\n```\n"
    assert [problem.message.en[:2] for problem in problems(text)] == ["@b"]


@pytest.mark.parametrize("title", ["1949——1978年的盐碱地", "关键词：一种研究方法"])
def test_a_title_is_not_cut_at_a_span_of_years_or_at_a_label(title):
    assert clean(title=f"# {title}").title == title


def test_a_keyword_keeps_the_comma_of_its_locants():
    found = article(paper(keywords_en="Keywords: soil, N,N-dimethylurea, Example Ltd."))
    assert list(found.keywords_en) == ["soil", "N,N-dimethylurea", "Example Ltd."]


def test_a_street_address_names_its_city():
    clean(authors="甄示例，欧阳拟作", units="（示例所，山东省东营市北一路271号 257000）")


def test_the_square_brackets_of_a_document_number_stay():
    (fund,) = clean(funds="基金项目：示例省教改项目[2020]12号").funds
    assert fund == ("示例省教改项目", ("[2020]12号",), "示例省教改项目[2020]12号")


def test_a_corresponding_author_is_printed_as_a_biography_is():
    found = clean(correspondence="通信作者：欧阳拟作(1975-)，男，教授")
    assert found.correspondence == "欧阳拟作（1975—），男，教授"
