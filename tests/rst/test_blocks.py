"""The reStructuredText reader: blocks, marks and places."""

import pytest
from docutils import nodes
from docutils.core import publish_doctree
from hypothesis import given
from hypothesis import strategies as st

from cajcd.doctree.text_nodes import to_text
from cajcd.doctree.transforms.inline import prose
from cajcd.rst.inline import read_inline
from cajcd.rst.reader import read_rst
from cajcd.rst.writer import to_rst
from cajcd.source.files import Source
from cajcd.source.text import Mark, Text

VARIED = """\
========
总标题
========

1 引言
======

第一行 *斜体* 与 **粗体**，
第二行 ``a*b`` 和 CO\\ :sub:`2`，见 `网站 <https://example.org>`_。

- 甲项

  续段

  1. 内层

#. 一
#. 二

   引文之前

.. note:: 提示的正文

.. figure:: a.png
   :width: 50%

   图1　示意

+------+----------+
| 名称 | 值 [3]   |
+======+==========+
| 甲   | 第一行   |
|      | 第二行   |
+------+----------+

====  ====
左    右
====  ====
乙    乙
====  ====

.. list-table:: 表1　阈值

   * - 分区
     - 措施

代码如下::

   x = a[1]

.. [#n] 脚注
"""


def blocks(text):
    return read_rst(Source(text, "a.rst")).blocks


def docutils_prose(text):
    tree = publish_doctree(text, settings_overrides={"report_level": 5, "doctitle_xform": False})
    return [to_text(element.children) for element in prose(tree)]


def test_it_reads_the_prose_that_docutils_does():
    ours = [b.text for b in blocks(VARIED) if b.text and b.kind != "image"]
    assert ours == docutils_prose(VARIED)


def test_every_character_knows_its_place():
    for block in blocks(VARIED):
        for index, character in enumerate(block.text.plain):
            span = block.text.locate(index, index + 1)
            assert character == "\n" or VARIED[span.start] == character
            assert block.span.start <= span.start <= block.span.end


def test_equal_cells_have_their_own_places():
    first, second = (b.text.span for b in blocks(VARIED) if b.text == "乙")
    assert second.start - first.start == 5


def test_kinds_levels_and_markers():
    found = {b.text.plain: (b.kind, b.level, b.marker and b.marker.plain) for b in blocks(VARIED)}
    assert found["1 引言"] == ("heading", 2, None)
    assert found["续段"] == ("item", 1, None)
    assert found["内层"] == ("item", 2, "1.")
    assert found["二"] == ("item", 1, "2.")
    assert found["图1　示意"][0] == found["表1　阈值"][0] == "caption"
    assert found["措施"][0] == "cell"
    assert found["脚注"] == ("footnote", 0, "#n")


@pytest.mark.parametrize("indent", ["", "   ", "\t"])
@pytest.mark.parametrize("label", ["[{}]", "{}."])
def test_a_wrapped_entry_is_read_whole(label, indent):
    text = "".join(f"{label.format(n)} 甲. 书名[M].\n{indent}北京, 2020.\n" for n in (1, 2))
    assert "\n".join(b.text.plain for b in blocks(text)).count("[M].\n北京, 2020.") == 2


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("**摘要：**本文", "摘要：本文"),
        (":作者: 甄示例", "作者: 甄示例"),
        ("长*宽*高 file_name 10.1000/a_b", "长*宽*高 file_name 10.1000/a_b"),
        ("　　正文[#a]_如下", "正文如下"),
    ],
)
def test_what_people_type(typed, plain):
    assert [b.text.plain for b in blocks(typed)] == [plain]


def test_a_role_beside_han_is_read_and_repaired():
    source = Source("见:patent:`ZL202410999901.X`的说明。\n", "a.rst")
    (block,), (problem,) = read_rst(source)[:2]
    assert block.text.marks == (Mark(1, 17, "role", "patent"),)
    assert problem.rule == "role-spacing"
    repaired = source.edited(problem.repair)
    assert repaired.text == "见\\ :patent:`ZL202410999901.X`\\ 的说明。\n"
    assert not read_rst(repaired).problems


def test_no_repair_shifts_a_table():
    (problem,) = read_rst(Source("============  ==\n见:math:`x`   甲\n============  ==\n")).problems
    assert not problem.repair


@pytest.mark.parametrize(
    ("typed", "rule"),
    [
        (".. raw:: html\n\n   <b>", "unsafe-directive"),
        ("`a <javascript:go()>`_", "unsafe-link"),
        (".. _a: javascript:go()", "unsafe-link"),
        ("- " * 60 + "深", "nesting-depth"),
    ],
)
def test_unsafe_markup_is_reported(typed, rule):
    assert [problem.rule for problem in read_rst(Source(typed)).problems] == [rule]


@given(st.lists(st.sampled_from([*"*`\\_|:[]#.-+= \n\n甲a1", "::", ".. ", ":sub:", "   ", "+--+"])))
def test_any_text_is_read_within_its_bounds(pieces):
    text = "".join(pieces)
    assert all(0 <= b.span.start <= b.span.end <= len(text) for b in blocks(text))


_RUNS = st.tuples(
    st.text("甲a1*_`|:\\（），.", min_size=1, max_size=4),
    st.sampled_from([None, "em", "strong", "sup", "sub"]),
)


@given(st.lists(_RUNS, min_size=1, max_size=4))
def test_written_text_reads_back_here_and_in_docutils(runs):
    text = "文" + Text.concat(Text(run).marked(kind) if kind else run for run, kind in runs)
    assert read_inline(Text.at(to_rst(text)), []) == text
    assert docutils_prose(to_rst(text)) == [text]


def test_plain_docutils_gets_the_roles_and_the_directive():
    from sphinx.util.docutils import docutils_namespace

    import cajcd

    text = ".. cajcd::\n\n   WM: A\n   关键词: 隧道; 冻害\n\n:issn:`1234—5679` :cajcd:issn:`1234-5678`\n"
    with docutils_namespace():
        cajcd.register_docutils()
        tree = publish_doctree(text, settings_overrides={"warning_stream": False})
    assert "关键词：隧道；冻害" in tree.astext()
    assert "1234-5679" in tree.astext()
    (message,) = tree.findall(nodes.system_message)
    assert (message["line"], message["type"]) == (6, "ERROR")
    assert "issn-check-digit" in message.astext()


def test_a_directive_that_holds_no_prose_is_one_block_of_code():
    typed = "甲\n\n.. code-block:: python\n\n   x = a[1]\n\n乙\n"
    assert [(b.kind, typed[slice(*b.span)]) for b in blocks(typed)] == [
        ("paragraph", "甲"),
        ("code", ".. code-block:: python\n\n   x = a[1]"),
        ("paragraph", "乙"),
    ]


def test_a_directives_argument_may_be_wrapped_above_its_options():
    typed = ".. list-table:: 表1　各分区的\n   阈值[1]\n   :widths: 1\n\n   * - 分区\n"
    assert [(b.kind, b.text.plain) for b in blocks(typed)] == [
        ("caption", "表1　各分区的\n阈值[1]"),
        ("cell", "分区"),
    ]
