"""The repair that renumbers, on whole manuscripts."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cajcd.lint.reading import read
from cajcd.source.files import Source


def entry(n):
    return f"甄示例. 第{n}种*冻土*[M]. 北京：示例出版社，{2000 + n}."


def manuscript(body, count=3, label="[{}]", between="\n\n"):
    entries = between.join(f"{label.format(n)} {entry(n)}" for n in range(1, count + 1))
    return f"{body}\n\n## 参考文献\n\n{entries}\n"


def repaired(text, name="a.md"):
    source = Source(text, name)
    rules = ("citation-order", "reference-numbering")
    edits = [edit for p in read(source).problems if p.rule in rules for edit in p.repair]
    return source.edited(edits).text


def cited_works(text):
    found = read(Source(text, "a.md")).bibliography
    return [{item.entry.text.plain for item in found.targets(c)} for c in found.citations]


def test_every_form_keeps_its_markup():
    text = manuscript("甲<sup>[3]25</sup>，文献［1］，乙$^{[2, 3]}$，丙^[1-3]^，区间[0,1]。")
    assert repaired(text) == (
        "甲<sup>[1]25</sup>，文献［2］，乙$^{[1,3]}$，丙^[1-3]^，区间[0,1]。\n\n## 参考文献\n\n"
        f"[1] {entry(3)}\n\n[2] {entry(1)}\n\n[3] {entry(2)}\n"
    )


def test_restructured_text():
    listed = "\n\n参考文献\n--------\n\n[1] {}\n\n[2] {}\n"
    one, two = (entry(n).replace("*", "") for n in (1, 2))
    text = "甲\\ :sup:`[2]`，文献[1]，乙 :cite:`2` 。" + listed.format(one, two)
    expected = "甲\\ :sup:`[1]`，文献[2]，乙 :cite:`1` 。" + listed.format(two, one)
    assert repaired(text, "a.rst") == expected


def test_a_gap_left_by_a_deleted_entry_is_closed():
    text = manuscript("甲[1]乙[3]").replace(f"[2] {entry(2)}\n\n", "")
    assert repaired(text).startswith("甲[1]乙[2]")
    assert repaired(text).endswith(f"[2] {entry(3)}\n")


@pytest.mark.parametrize(
    "body",
    [
        "甲[2]乙[1]丙[3]丁[4]",  # no entry
        "甲[2]乙[1]丙[3]丁[1。",  # a bracket is lost
        "甲[2]乙[1]丙[3]丁2]。",
        "甲[2]乙[1]丙[3]丁[1, p. 5]",
        "甲[2]乙[1]丙[3]丁<sup>1</sup>",
        "甲[2]乙[1]丙[3]丁[[1]](#ref1)",
        "甲[2]乙[1]丙[3]丁$5^{[1]}+6$",
        "甲[2]乙[1]丙[3]\n\n[1]提出了新法。",
        "甲[2]乙[1]丙[3]，特征向量[1,3]",  # it may be no citation
        "甲[2]乙<sup>[1,</sup><sup>3]</sup>",  # markup among the numbers
    ],
)
def test_no_repair_unless_it_is_certain(body):
    text = manuscript(body)
    assert "citation-order" in {problem.rule for problem in read(Source(text, "a.md")).problems}
    assert repaired(text) == text


def test_no_repair_where_many_entries_are_uncited():
    text = manuscript("甲[2]乙[1]", count=6)
    assert repaired(text) == text


@given(
    st.permutations(range(1, 12)),
    st.lists(st.sampled_from(["[1-3]", "^[9,11]^", "$^{[2-4,10]}$", "[7]15。"]), max_size=4),
    st.sampled_from(["[{}]", "［{}］", "{}."]),
    st.sampled_from(["\n", "\n\n", "  \n"]),
)
def test_each_citation_keeps_its_works_and_a_second_run_changes_nothing(
    order, more, label, between
):
    body = "".join(f"冻害{citation}，" for citation in [*more, *(f"[{n}]" for n in order)])
    text = manuscript(body, len(order), label, between)
    once = repaired(text)
    assert cited_works(once) == cited_works(text)
    assert "citation-order" not in {p.rule for p in read(Source(once, "a.md")).problems}
    assert repaired(once) == once


def test_a_citation_of_a_theorem_counts_and_is_never_left_pointing_elsewhere():
    text = manuscript("By [1, Theorem 3.2], frost [3] and ice [2] form [1].")
    assert repaired(text) == text
    in_order = manuscript("By [1, Theorem 3.2] and [2, p. 5], frost [3] forms [1].")
    assert not read(Source(in_order, "a.md")).problems
