"""One cause gives one finding, and a wrong value is never read as another."""

import pytest
from papers import PARTS, SUMMARY, article, house_markdown, paper, problems, rules

from cajcd.source.files import Source

ID = "1234-5679(2026)02-0038-10"


def changed(old, new):
    assert old in paper()
    return paper().replace(old, new, 1)


@pytest.mark.parametrize(
    ("old", "new", "rule"),
    [
        (ID, "1234-5679(2026)2-38-10", "article-id-padding"),
        (ID, "1234-5679(2026)02-0150-011", "article-id-padding"),
        (ID, "1234-5679(2026)06-010-0084", "article-id-order"),
        (ID, "", "field-empty"),
        (ID, "1234-5679(2025)02-0038-10", "date-order"),
        ("S156.4", "0157.5", "clc-lookalike"),
        ("S156.4", "5816.5", "clc-lookalike"),
        ("S156.4", "Pl82.2", "clc-lookalike"),
        ("S156.4", "p171.5", "clc-case"),
        ("S156.4", "TP393G35", "clc-separator"),
        ("S156.4", "S156.4；S14；X53", "clc-count"),
        ("码：A", "码：F", "document-code-malformed"),
        ("文献标志码", "文献识别码", "label-typo"),
        ("关键词", "关健词", "label-typo"),
        ("收稿日期", "收搞日期", "label-typo"),
        ("2026-01-02", "2026-02-30", "date-malformed"),
        ("2026-01-02", "2026-01", "date-malformed"),
        ("2026-01-02", "01/02/2026", "date-malformed"),
        ("2026-01-02", "2026-02-04", "date-order"),
        ("；有机质\n", "；有机质；小麦\n", "keyword-mismatch"),
        ("；有机质\n", "\n", "keyword-mismatch"),
        ("；有机质\n", "；绿肥\n", "keyword-repeated"),
        ("盐碱地；绿肥；有机质", "盐碱地绿肥还田有机质", "keyword-count"),
        (PARTS["keywords_en"], "", "keywords-missing"),
        (PARTS["keywords"], "关键词：", "keywords-missing"),
        (PARTS["abstract_en"], "", "abstract-missing"),
        (SUMMARY, "绿肥有效。", "abstract-length"),
        ("结果表明", "由图2可见", "abstract-not-self-contained"),
        ("结果表明", "结果^[1]^表明", "abstract-not-self-contained"),
        ("曾虚^1^", "曾虚^3^", "author-affiliation-unknown"),
        ("曾虚^1^", "曾虚", "author-affiliation-missing"),
        ("曾虚^1^", "曾虚」", "author-stray-character"),
        ("ZENG Xu^1^, ", "", "translation-mismatch"),
        ("ZENG Xu^1^", "ZENG Xu^2^", "translation-mismatch"),
        ("Dongying 257000", "Dongying 257001", "translation-mismatch"),
        ("ZENG", "CENG", "pinyin-mismatch"),
        ("ZHEN Shili", "ZHEN Shiming", "pinyin-mismatch"),
        ("ZHEN Shili", "ZHEN S L", "pinyin-mismatch"),
        ("2. 示例农业", "3. 示例农业", "affiliation-numbering"),
        ("山东 东营", "山西 太原", "postcode-province"),
        ("东营 257000", "东营 25700", "postcode-malformed"),
        ("东营 257000", "东营", "affiliation-incomplete"),
        ("257000, China", "257000", "affiliation-incomplete"),
        ("甄示例(1980-)", "贾虚(1980-)", "person-not-author"),
        ("通信作者：欧阳拟作", "通信作者：贾虚", "person-not-author"),
        ("通信作者：欧阳拟作", "通信作者：曾虚", "corresponding-mismatch"),
        ("ouyang@example.org", "ouyang@example", "email-malformed"),
        ("ouyang@example.org", "ouyang@example.org，ORCID: 0000-0002-1825-009", "orcid-malformed"),
        ("(32999901)", "", "fund-number-missing"),
        ("(32999901)", "(329)", "grant-funder"),
        ("## 0 引言", "文献标志码：B\n\n## 0 引言", "field-conflict"),
        ("101-108.", "101-108.\n\n收稿日期：2026-01-01", "field-conflict"),
    ],
)
def test_one_cause_gives_one_finding(old, new, rule):
    assert rules(changed(old, new)) == [rule]


@pytest.mark.parametrize(
    ("old", "new", "key"),
    [
        (ID, "1234-5679(2026)2-38-10", "article_id"),
        (ID, "1234-5679(2026)00-0000-00", "article_id"),
        ("码：A", "码：F", "document_code"),
        ("2026-01-02", "2026-02-30", "received"),
        ("S156.4；S551+.7", "0157.5", "clc"),
    ],
)
def test_a_malformed_value_is_absent_but_is_printed_as_typed(old, new, key):
    found = article(changed(old, new))
    assert not getattr(found, key)
    assert new.removeprefix("码：") in house_markdown(found)


@pytest.mark.parametrize(
    ("old", "new", "rule"),
    [
        (ID, "1234-5679(2026)00-0000-00", "article-id-placeholder"),
        (ID, "1234-5679(202×)×-××-×", "article-id-placeholder"),
        (ID, "1234-5679(2026)", "article-id-placeholder"),
        (ID, "（由编辑部填写）", "field-placeholder"),
        (f"文章编号：{ID}", "", "article-id-missing"),
        ("码：A", "码：×", "document-code-placeholder"),
        ("文献标志码：A", "", "document-code-missing"),
        ("2026-01-02", "2026-××-××", "field-placeholder"),
        ("2026-01-02", "0000-00-00", "field-placeholder"),
        (PARTS["dates"], "", "received-missing"),
    ],
)
def test_what_the_office_assigns_may_wait_until_production(old, new, rule):
    text = changed(old, new)
    assert (rules(text), rules(text, "production")) == ([], [rule])


@pytest.mark.parametrize(
    ("code", "missing"),
    [
        ("A", "abstract abstract affiliation article-id clc keywords received"),
        ("B", "abstract affiliation article-id clc keywords received"),
        ("C", "abstract affiliation article-id clc keywords"),
        ("D", "clc"),
        ("E", "clc"),
    ],
)
def test_what_each_class_demands(code, missing):
    found = rules(f"# 题名\n\n甄示例\n\n文献标识码：{code}\n", "production")
    assert found == [f"{name}-missing" for name in missing.split()]


@pytest.mark.parametrize("separator", ["", "\n", "\n\n"])
def test_the_body_is_not_the_value_of_an_empty_label(separator):
    body = "盐碱地是重要的后备耕地，其改良一直受到各地的重视。"
    text = f"# 题名\n\n中图分类号：S15　文章编号：{separator}{body}\n"
    found = article(text)
    assert (rules(text), found.kept) == (["field-empty"], ())
    assert found.notes == (() if separator == "\n\n" else (body,))


def test_a_footer_field_in_the_body_is_text_and_gets_a_warning():
    text = paper(dates="", body=PARTS["body"].replace("## 1", "收稿日期：2026-01-02\n\n## 1"))
    assert article(text).received is None
    assert [p[:2] for p in problems(text, "production")] == [("field-in-body", "warning")]


@pytest.mark.parametrize(
    "quoted",
    [
        "文献标识码：B",
        "本刊以“文献标识码：B”为标识。",
        "> 中图分类号：G21",
        "```\n文章编号：1234-5679(2020)01-0001-01\n```",
        "`收稿日期：2020-01-01`",
        "按专利分类号：A01H 检索，再按分类号归类。",
        "关键词的选取应当规范。",
        "单位：mm",
    ],
)
def test_a_label_in_the_body_is_not_metadata(quoted):
    text = paper(body=PARTS["body"].replace("## 1", f"{quoted}\n\n## 1"))
    assert (article(text), rules(text)) == (article(paper()), [])


@pytest.mark.parametrize(
    "opening",
    ["摘要是论文的缩影，应当简明。", "关键词的选取应当规范。", "本文的分类号：G21 仅供示意。"],
)
def test_a_body_may_open_with_the_word_of_a_label(opening):
    text = paper(body=f"{opening}\n\n{PARTS['body']}")
    assert (article(text), rules(text)) == (article(paper()), [])


@pytest.mark.parametrize(
    "line",
    [
        "JEL 分类号：G21",
        "引用格式：甄示例. 绿肥还田[J]. 示例学报, 2026, 47(2): 38-47. DOI: 10.5555/example.2026.7",
        "网络首发：2026-02-10",
        "本文曾在示例会议上宣读",
    ],
)
def test_another_line_of_the_front_matter_is_kept_and_is_no_field(line):
    text = paper(doi=f"{PARTS['doi']}\n\n{line}")
    found = article(text)
    assert (found.notes, found.clc, rules(text)) == ((line,), article(paper()).clc, [])
    assert len(found.bibliography.entries) == 2


@pytest.mark.parametrize(
    ("old", "new"), [("文献标志码", "文献标志号"), ("关键词", "关健词"), ("100193, C", "1OOl93, C")]
)
def test_a_repair_gives_the_clean_manuscript(old, new):
    text = changed(old, new)
    (problem,) = problems(text)
    assert Source(text).edited(problem.repair).text == paper()


def test_a_finding_points_at_the_value():
    text = changed("山东 东营", "山西 太原")
    (problem,) = problems(text)
    assert text[slice(*problem.span)] == "257000"


@pytest.mark.parametrize(
    "page",
    [
        "# 征稿启事\n\n本刊长期征稿。\n\n电子邮件：editor@example.org\n",
        "# Example\n\nGetting Started\n\nKeywords are words.\n\nAuthor: A. Doe\n",
        "---\ntitle: 关于本刊\norphan: true\n---\n\n本刊创刊于 1980 年。\n",
        "# 摘要的写法\n\n摘要应当简明。\n\n## 关键词的选取\n\n宜用规范词。\n",
        "# 版权页\n\n刊名：示例学报\n\n刊号：ISSN 1234-5679 CN 11-5999/N\n",
    ],
)
def test_a_page_is_no_manuscript(page):
    assert (article(page).has_front_matter, rules(page)) == (False, [])


def test_a_page_still_has_its_identifiers_checked():
    parameters = "CN 11-5999/N*1980*b*A4*128*zh*P* *1300*24*2026-13"
    page = f"# 版权页\n\n刊号：ISSN 1234-5678 CN 11-5999/N\n\n期刊基本参数：{parameters}\n"
    assert rules(page) == ["issn-check-digit", "serial-parameters-field"]
    assert str(article(page).cn) == "CN 11-5999/N"


def test_an_oversized_field_is_refused_and_kept():
    text = paper(funds="基金项目：" + "示例基金(1234)；" * 2000)
    assert (rules(text), [key for key, _ in article(text).kept]) == (["field-too-long"], ["funds"])


def test_a_list_goes_on_after_a_running_head():
    text = paper().replace("[2] 甄", "# 示例学报\n\n[2] 甄")
    assert (len(article(text).bibliography.entries), rules(text)) == (2, [])


@pytest.mark.parametrize(
    ("revised", "accepted", "expected"),
    [
        ("2026-02-03", "2026-02-03", []),
        ("2026-01-02", "2026-01-02", []),
        ("2026-02-03", "2026-02-02", ["date-order"]),
    ],
)
def test_a_paper_may_be_accepted_on_the_day_of_its_revision(revised, accepted, expected):
    text = paper(dates=f"收稿日期：2026-01-02；修回日期：{revised}；录用日期：{accepted}")
    assert (str(article(text).accepted), rules(text)) == (accepted, expected)


def test_each_corresponding_author_may_have_a_line():
    text = paper(
        authors="甄示例^1,2^，曾虚^1\\*^，欧阳拟作^2\\*^",
        authors_en="ZHEN Shili^1,2^, ZENG Xu^1\\*^, OUYANG Nizuo^2\\*^",
        correspondence=f"通信作者：曾虚，E-mail: zeng@example.org\n\n{PARTS['correspondence']}",
    )
    assert rules(text) == []
    assert [(author.corresponding, author.email) for author in article(text).authors[1:]] == [
        (True, "zeng@example.org"),
        (True, "ouyang@example.org"),
    ]


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("以代表1个轮作周期的数据说明", []),
        ("绘制地图3幅，表明", []),
        ("结果见表1，表明", ["abstract-not-self-contained"]),
        ("其结果表1所示", ["abstract-not-self-contained"]),
    ],
)
def test_an_abstract_refers_to_a_table_only_if_it_points_at_one(words, expected):
    assert rules(changed("结果表明", words)) == expected


def test_a_sole_author_of_two_units_needs_no_numbers():
    text = f"# 题名\n\n甄示例\n\n{PARTS['units']}\n\n摘要：{SUMMARY}\n"
    assert (len(article(text).affiliations), rules(text)) == (2, [])


def test_a_sentence_after_the_abstract_is_no_list_of_keywords():
    text = f"# 题名\n\n摘要：{SUMMARY}\n\n关键词选取应当规范。\n"
    assert article(text).keywords == ()


@pytest.mark.parametrize(
    "line",
    ["关键词的选取应当规范。", "Keywords are chosen by the authors.", "## Abstract reasoning"],
)
@pytest.mark.parametrize("part", ["body", "tail"])
def test_a_last_line_may_open_with_the_word_of_a_label(part, line):
    text = paper(**{part: f"{PARTS[part]}\n\n{line}".strip()})
    assert (article(text), rules(text)) == (article(paper()), [])


def test_an_oversized_field_is_reported_at_its_first_character():
    text = paper(funds="基金项目：示" + "例" * 20_000)
    (problem,) = problems(text)
    assert (problem.rule, text[slice(*problem.span)]) == ("field-too-long", "示")


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ("示例学会", []),
        ("示例学会，示例协作组，甄示例", []),
        ("示例学会，甄示例", ["affiliation-missing"]),
    ],
)
def test_a_unit_is_demanded_unless_most_of_the_authors_are_bodies(names, expected):
    fields = f"摘要：{SUMMARY}\n\n{PARTS['keywords']}\n\n中图分类号：S15　文献标志码：B"
    assert rules(f"# 题名\n\n作者：{names}\n\n{fields}\n") == expected
