import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cajcd.source.text import Mark, Span, Text
from cajcd.source.width import unwrap


def read_without(source, dropped):
    """The text that a reader would make by dropping some characters as markup."""
    return Text.concat(Text.at(c, at) for at, c in enumerate(source) if c not in dropped)


@given(st.text("ab文*", max_size=20), st.integers(0, 20), st.integers(0, 20))
def test_every_character_of_a_slice_knows_its_place(source, start, end):
    part = read_without(source, "*")[start:end]
    found = [source[slice(*part.locate(n, n + 1))] for n in range(len(part))]
    assert "".join(found) == source.replace("*", "")[start:end]


def test_an_entity_stands_for_its_whole_spelling():
    text = Text.at("a", 0) + Text.standing_for("&", Span(1, 6)) + Text.at("b", 6)
    assert [text[n : n + 1].span for n in range(3)] == [(0, 1), (1, 6), (6, 7)]


def test_texts_are_equal_wherever_they_stand_but_not_in_other_markup():
    assert Text.at("冻害", 5) == Text.at("冻害", 90) == "冻害"
    assert Text("冻害").marked("em") != Text("冻害")


def test_substitution_keeps_markup_and_places():
    text = Text.at("CO   2 x", 10, [Mark(5, 6, "sub")]).sub(re.compile(" +"), "")
    assert text == Text("CO2x", [Mark(2, 3, "sub")])
    assert text[2:3].span == (15, 16)


def test_runs_give_nested_marks_outermost_first():
    text = Text("abc", [Mark(1, 2, "math"), Mark(1, 2, "sup"), Mark(0, 3, "em")])
    kinds = [[mark.kind for mark in over] for _, over in text.runs()]
    assert kinds == [["em"], ["em", "sup", "math"], ["em"]]


def test_a_soft_break_is_a_space_only_beside_other_scripts():
    assert unwrap(Text("冻害，\n  预警\n“区”\nfrost  \nheave")) == "冻害，预警“区” frost heave"


@given(
    st.lists(st.tuples(st.integers(0, 40), st.integers(1, 20)), min_size=17, max_size=40),
    st.integers(0, 60),
    st.integers(0, 60),
)
def test_the_index_of_many_marks_finds_those_that_nest_and_cross(stretches, start, end):
    text = Text("x" * 60, [Mark(at, at + length, "em") for at, length in stretches])
    assert text.marks_over(start, end) == [m for m in text.marks if m.start < end and m.end > start]


@pytest.mark.parametrize("length", range(1, 7))
def test_what_follows_an_entity_knows_its_place(length):
    text = Text.standing_for("&", Span(0, 5)) + Text.at("x" * length, 5)
    assert (text.locate(0, 1), text.locate(1, 2)) == ((0, 5), (5, 6))
