"""Labelled lines, the metadata block, YAML and rST give one `Article`, and so does the house form."""

import json
import pickle
from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from papers import PARTS, SUMMARY, article, house_markdown, paper, problems, rules

from cajcd.lint.reading import read, read_document
from cajcd.manuscript.export import as_json
from cajcd.manuscript.house_style import HouseStyle, front_matter
from cajcd.manuscript.normalise import flatten, squeezed
from cajcd.source.files import Source

CLEAN = article(paper())
BODY = "\n\n".join(PARTS[name] for name in ("body", "heading", "list"))
BLOCK = f"""\
TM: 滨海盐碱地绿肥还田的改土效果
ZZ: 甄示例1,2，曾虚1，欧阳拟作2*
DW: {PARTS["units"]}
Title: Green manure improves coastal saline soil
Authors: ZHEN Shili1,2, ZENG Xu1, OUYANG Nizuo2
affiliations_en: {PARTS["units_en"]}
ZY: {SUMMARY[:30]}
  {SUMMARY[30:]}
JC: 盐碱地；绿肥；有机质
{PARTS["abstract_en"]}
{PARTS["keywords_en"]}
FL: S156.4; S551+.7
Document code: A
文章编号: 1234-5679(2026)02-0038-10
doi: 10.5555/example.2026.7
{PARTS["dates"]}
{PARTS["funds"]}
{PARTS["biography"]}
{PARTS["correspondence"]}"""
ENGLISH = """\
# Green manure improves coastal saline soil

Ann Doe^1^\\*, ZHEN Shili^2^

(1. Example Institute, Cambridge, MA 02139, USA; 2. Example University, Jinan 250100, China)

**Abstract:** Salt fell by a fifth.

**Keywords:** saline soil; green manure; wheat

CLC number: S156.4  Document code: A  Article ID: 1234-5679(2026)02-0038-10

Received date: 2026-01-02

Foundation item: Example Science Fund (No. EX-1234)

Biography: Ann Doe (1980-), female, professor.

Corresponding author: Ann Doe, doe@example.org, ORCID: 0000-0002-1825-0097

## 1 Introduction

Text.
"""


def test_the_parts_of_the_clean_manuscript():
    row = as_json(CLEAN, HouseStyle())
    assert row["authors"][2] == {
        "name": "欧阳拟作",
        "name_en": "OUYANG Nizuo",
        "affiliations": [2],
        "corresponding": True,
        "email": "ouyang@example.org",
        "orcid": None,
    }
    assert [list(unit.values()) for unit in row["affiliations"] + row["affiliations_en"][1:]] == [
        ["示例大学 农学院", "北京", "北京", "100193", None],
        ["示例农业科学院", "山东", "东营", "257000", None],
        ["Example Academy of Agriculture", None, "Dongying", "257000", "China"],
    ]
    assert row["funds"][1] == {"name": "示例省科技计划项目", "numbers": ["2025-NY-017"]}
    assert (row["abstract"], row["received"], row["clc"]) == (
        SUMMARY,
        "2026-01-02",
        ["S156.4", "S551+.7"],
    )
    assert pickle.loads(pickle.dumps(CLEAN)) == CLEAN


def test_an_english_article():
    found = article(ENGLISH)
    row = as_json(found, HouseStyle())
    assert (found.language, found.title, rules(ENGLISH, "production")) == ("en", None, [])
    assert row["title"] == row["title_en"] == "Green manure improves coastal saline soil"
    assert (row["authors"][0]["name"], row["authors"][0]["orcid"]) == (
        "Ann Doe",
        "0000-0002-1825-0097",
    )
    assert (row["affiliations"][0]["country"], row["funds"][0]["numbers"]) == ("USA", ["EX-1234"])
    assert front_matter(found).get("clc").label == "CLC number:"


def test_the_metadata_block():
    text = f"```{{cajcd}}\n{BLOCK}\n```\n\n{BODY}\n"
    assert (article(text), rules(text)) == (CLEAN, [])


def test_the_metadata_block_in_rst():
    text = ".. cajcd::\n\n   " + BLOCK.replace("\n", "\n   ").replace("*", "\\*") + "\n"
    assert article(text, "paper.rst") == CLEAN


def test_labelled_lines_in_rst():
    text = paper(
        title=PARTS["title"][2:] + "\n" + "=" * 40,
        title_en=PARTS["title_en"][2:] + "\n" + "=" * 50,
        authors="甄示例\\ :sup:`1,2`，曾虚\\ :sup:`1`，欧阳拟作\\ :sup:`2*`",
        authors_en="ZHEN Shili¹,², ZENG Xu¹, OUYANG Nizuo²",
        body="引言\n----\n\n正文[1-2]。",
        heading="参考文献\n--------",
    )
    assert (article(text, "paper.rst"), problems(text, name="paper.rst")) == (CLEAN, [])


def test_an_unknown_label_in_the_block_suggests_the_nearest():
    (problem,) = problems(paper(doi="```{cajcd}\nDocument cod: A\n```"))
    assert (problem.rule, problem.severity) == ("label-unknown", "error")
    assert "Document code" in problem.message.en


def test_yaml_with_the_keys_of_show():
    row = as_json(CLEAN, HouseStyle())
    lines = (f"{key}: {json.dumps(value, ensure_ascii=False)}" for key, value in row.items())
    text = "---\n" + "\n".join(lines) + f"\n---\n\n{BODY}\n"
    assert (article(text), rules(text)) == (CLEAN, [])


def test_yaml_as_pandoc_users_write_it():
    text = """\
---
title: Salt in *Vicia* fields
author:
  - name: Ann Doe
    affiliation: Example University, Jinan 250100, China
    email: doe@example.org
    corresponding: true
  - name: Bo Roe
    affiliation: [Example Institute]
abstract: |
  First, with $x^2$.

  Second.
keywords: [salt, "wheat, winter", manure]
date: 2026-01-02
---

# Introduction

Text.
"""
    found = article(text)
    assert [mark.kind for mark in found.title_en.marks + found.abstract_en[0].marks] == [
        "em",
        "math",
    ]
    assert [author[1:5] for author in found.authors] == [
        ("Ann Doe", (1,), True, "doe@example.org"),
        ("Bo Roe", (2,), False, None),
    ]
    assert (len(found.abstract_en), found.keywords_en[1]) == (2, "wheat, winter")
    assert len(found.front_spans) == 1
    assert article(house_markdown(found)) == found


def test_the_forms_may_be_mixed_but_not_contradict():
    front = "---\ntitle: 滨海盐碱地绿肥还田的改土效果\nlang: zh\ndocument_code: {}\n---\n\n"
    assert (article(front.format("A") + paper()), rules(front.format("A") + paper())) == (CLEAN, [])
    assert "field-conflict" in rules(front.format("B") + paper())


@pytest.mark.parametrize(
    ("yaml", "rule"),
    [
        ("title: a: b", "yaml-syntax"),
        ("title: *nowhere", "yaml-syntax"),
        ("title: &a [*a]", "yaml-syntax"),
        ("title: " + "[" * 5000, "yaml-limit"),
        (
            "a0: &a0 x\n" + "".join(f"a{n}: &a{n} [{f'*a{n - 1}, ' * 9}]\n" for n in range(1, 12)),
            "yaml-limit",
        ),
        ("title: 题名\ndoi: {a: b}", "yaml-value"),
    ],
    ids=range(6),
)
def test_bad_yaml_gets_one_finding(yaml, rule):
    assert rules(f"---\n{yaml}\n---\n\n正文。\n") == [rule]


def test_a_bibliography_file_is_read_inside_the_journal_only(tmp_path):
    record = "@book{a, author={贾虚}, title={盐土}, address={北京}, publisher={示例社}, year=2018}"
    (tmp_path / "journal").mkdir()
    for folder in (tmp_path, tmp_path / "journal"):
        (folder / "a.bib").write_text(record, "utf-8")

    def cited(name):
        text = f"---\nbibliography: {name}\n---\n\n# 题名\n\n正文[@a]。\n"
        return read(Source(text, str(tmp_path / "journal/a.md")), root=tmp_path / "journal")

    assert (len(cited("a.bib").bibliography.listed), cited("a.bib").problems) == (1, ())
    assert not cited("../a.bib").bibliography.listed
    assert cited("../a.bib").problems[0].rule == "file-outside"


def test_a_suppression_covers_the_next_block():
    text = paper(keywords="<!-- cajcd: ignore keyword-count, clc-dots -->\n\n关键词：盐")
    ((names, span),) = article(text).suppressions
    assert (names, text[slice(*span)]) == (("keyword-count", "clc-dots"), "关键词：盐")


STYLES = [HouseStyle(), HouseStyle("bracket", "文献标识码", "hyphenated")]
MANUSCRIPTS = [
    paper(),
    ENGLISH,
    paper(title="# 绿肥——以 *Vicia* 为例", abstract=f"摘要：[目的] {SUMMARY}\n\n[结论] 有效。"),
    paper(numbers="中图分类号：0157.5　文章编号：1234-5679(2026)", doi="JEL 分类号：G21"),
    paper(authors_en="ZHEN Shili^1^", units_en="(Example University)"),
    paper(correspondence="ORCID：曾虚 0000-0002-1825-0097\n\n电子邮件：editor@example.org"),
]


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("text", MANUSCRIPTS, ids=range(len(MANUSCRIPTS)))
def test_the_house_form_reads_as_the_same_article(text, style):
    assert article(house_markdown(article(text), style)) == article(text)


def test_the_house_form():
    front = front_matter(CLEAN, STYLES[1])
    assert front.get("document_code").text.plain == "[文献标识码] A"
    assert front.get("authors_en").value.plain == "ZHEN Shi-li1,2, ZENG Xu1, OUYANG Ni-zuo2*"
    assert front.get("biographies").value.plain.startswith("甄示例（1980—），女，山东东营人")


def test_a_computed_number_replaces_a_placeholder():
    placed = replace(article(MANUSCRIPTS[3]), article_id=CLEAN.article_id)
    assert front_matter(placed).get("article_id").value == str(CLEAN.article_id)


def lost_han(source):
    """The Han of the blocks that the house form replaces, which neither it nor a label has."""
    found = read(source)
    blocks = [b for b in read_document(source).blocks if b.span in found.front_spans]
    typed = Counter(squeezed("".join(flatten(block.text).plain for block in blocks)))
    printed = [text for line in front_matter(found).lines for text in (line.value, *line.more)]
    kept = Counter(squeezed("".join(map(str, [*printed, *(f.label for f in found.fields)]))))
    return (
        {sign for sign in typed if not sign.isascii() and sign.isalpha()}
        - set(kept)
        - set("省市年月日")
    )


def test_nothing_of_a_real_article_is_lost(shared):
    paths = sorted((shared / "data/articles").glob("*.md"))[::3]
    assert {path.name: lost for path in paths if (lost := lost_han(Source.read(path)))} == {}


WORDS = [
    *PARTS.values(),
    *"\n \n\n # * ^ $ ( ) （ [ ] ： ； ， 。 1 2. ² —— 摘要 关键词 作者简介 张 a".split(" "),
    " ",
]


@given(st.lists(st.sampled_from(WORDS) | st.text(max_size=3), max_size=25).map("".join))
def test_any_text_is_read_and_printed(text):
    found = article(text)
    assert all(
        0 <= p.span.start <= p.span.end <= len(text) + 1 for p in problems(text, "production")
    )
    assert json.dumps(as_json(found, HouseStyle())) and isinstance(house_markdown(found), str)


def test_funds_joined_by_and_keep_their_own_numbers_and_their_sentence():
    typed = "本文系示例基金（项目编号：16BRK028）和示例计划（EX-17）的成果"
    found = article(paper(funds=f"基金项目：{typed}"))
    assert [fund[:2] for fund in found.funds] == [
        ("示例基金", ("16BRK028",)),
        ("示例计划", ("EX-17",)),
    ]
    assert front_matter(found).get("funds").value == typed


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("Ann Doe (1980-), professor", "Ann Doe (1980—), professor."),
        ("Ann Doe (1980-), Ph.D.", "Ann Doe (1980—), Ph.D."),
        ("John Doe Jr.,", "John Doe Jr."),
    ],
)
def test_an_english_biography_ends_in_one_full_stop(typed, printed):
    found = article(f"# Frost\n\nAbstract: Ice.\n\nBiography: {typed}\n")
    assert front_matter(found).get("biographies_en").value == printed
