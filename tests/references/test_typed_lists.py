"""Dividing a typed list into entries."""

import pytest

from cajcd.references.parsing.lists import Paragraph, read_list, split_list
from cajcd.source.text import Text

A = "甄示例. 冻土[M]. 北京: 示例出版社, 2020."
B = "Doe J. Ice[J]. Cold Regions, 2019, 3(1): 5-9."


def paragraphs(source):
    at = 0
    for part in source.split("\n\n"):
        yield Paragraph(Text.at(part, at))
        at += len(part) + 2


def titles(entries):
    return [entry.reference and entry.reference.title.plain for entry in entries]


@pytest.mark.parametrize(
    "label", ["[{}] ", "[{}]", "［{}］", "[{}］", "【{}】", "{}. ", "{}．", "{} ", "{}、"]
)
@pytest.mark.parametrize("gap", ["\n", "\n\n"])
def test_labels(label, gap):
    source = f"{label.format(1)}{A}{gap}{label.format(2)}{B}"
    for entries in (split_list(paragraphs(source)).entries, read_list(Text.at(source))):
        assert [entry.number for entry in entries] == [1, 2]
        assert titles(entries) == ["冻土", "Ice"]
        assert source[slice(*entries[1].span)] == label.format(2) + B
        assert source[slice(*entries[1].label.span)] == label.format(2).strip()


@pytest.mark.parametrize(
    "source",
    [
        f"[1] {A} [2] {B}",
        f"[1] {A}[2]{B}",
        "[1] 甄示例. 冻\n土[M]. 北京: 示例出版社,\n2020.\n[2] Doe J. Ice\n[J]. Cold Regions, 2019,\n3(1): 5-9.",
        "1. 甄示例. 冻土[M]. 北京: 示例出版社,\n2020.\n2. Doe J. Ice[J]. Cold Regions, 2019, 3(1):\n3.",
        f"[1] 甄示例. 冻土[M]. 北京: 示例出版社,\n\n2020.\n[2] {B}",
        f"[1] {A}\n\nZhen S. Permafrost[M]. Beijing: Example Press, 2020.\n\n[2] {B}",
        f"[1] {A}\n2]{B}",
        f"[@zhen] {A}\n[@doe:2019] {B}",
        f"{A}\n{B}",
        f"{A}\n\n{B}",
        f"{A}\n(Zhen S. Permafrost[M]. Beijing: Example Press, 2020.)\n{B}",
        "甄示例, 2020. 冻土[M].\n北京: 示例出版社.\nDoe J, 2019.\nIce[J]. Cold Regions, 3(1): 5-9.",
    ],
)
def test_two_entries(source):
    assert titles(split_list(paragraphs(source)).entries) == ["冻土", "Ice"]
    assert titles(read_list(Text.at(source))) == ["冻土", "Ice"]


def test_keys():
    entries = read_list(Text.at(f"[@zhen] {A} [@doe:2019] {B}"))
    assert [(entry.key, entry.number) for entry in entries] == [("zhen", None), ("doe:2019", None)]


def test_gaps_and_repeats_are_kept_for_the_list_checks():
    for label in ("[{}] ", "{}. "):
        source = "\n".join(label.format(number) + B for number in (1, 9, 9))
        assert [entry.number for entry in read_list(Text.at(source))] == [1, 9, 9]


def test_a_number_in_a_title_begins_no_entry():
    [entry] = read_list(
        Text.at("[1] Doe J. Calix[2]arene, as in ref. [7] above[J]. Ice, 2019, 3: 5.")
    )
    assert entry.reference.title == "Calix[2]arene, as in ref. [7] above"


def test_list_items_take_their_numbers_from_their_markers():
    items = [Paragraph(Text.at(A, 3), Text.at("1.")), Paragraph(Text.at(B, 50), Text.at("2.", 47))]
    entries = split_list(items).entries
    assert [(entry.number, entry.span.start) for entry in entries] == [(1, 0), (2, 47)]
    bullets = [Paragraph(Text.at(f"[5] {A}"), Text("-")), Paragraph(Text.at(B), Text("-"))]
    assert [entry.number for entry in split_list(bullets).entries] == [5, None]


@pytest.mark.parametrize(
    ("after", "used", "rest"),
    [
        ("\n\n（责任编辑：某某）", 1, ""),
        ("（收稿日期：2020-01-02）", 1, "（收稿日期：2020-01-02）"),
        ("\n甄示例(1980-)，男，教授。\n电话：1", 1, "甄示例(1980-)，男，教授。\n电话：1"),
        ("\nAbstract: ice.", 1, "Abstract: ice."),
        ("\n\nResearch on Frozen Ground\n\nZhen Shili", 1, ""),
    ],
)
def test_says_where_the_list_ends(after, used, rest):
    found = split_list(
        paragraphs(f"[1] {A}{after}"), lambda line: line.plain.startswith("Abstract")
    )
    assert (titles(found.entries), found.used, found.rest) == (["冻土"], used, rest)


def test_prose_is_no_list():
    assert split_list(paragraphs("本文没有引用文献。")) == ((), 0, "")


def test_a_label_with_nothing_after_it_is_reported_at_the_label():
    first, second = read_list(Text.at(f"[1] {A}\n[2]"))
    assert (first.problems, [problem.span for problem in second.problems]) == ((), [second.span])
    assert second.span.start == len(A) + 5


def test_a_pasted_list_loses_no_line():
    source = f"我的文献\n\n[1] {A}\n\n（责任编辑：某某）\n"
    typed = "".join(entry.text.plain for entry in read_list(Text.at(source)))
    assert "我的文献" in typed
    assert "责任编辑" in typed
