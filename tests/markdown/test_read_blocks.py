"""Blocks, and the places of their characters."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cajcd.markdown.reader.blocks import read_markdown
from cajcd.source.files import Source

EVERYTHING = """\
---
title: 题名
---

# 1 # 号 #

下划线标题
---

　　首行*缩进*  
第二行 &amp; \\[1]

1. 1. 一
   续行
2.\t二

> 引 `码` $ x $
懒行

| a | a \\| a |
|---|---|
| | a^1^ |

<table>
<caption>表题</caption>
<tr><td colspan="2">格 $x$<td><p>上</p><p>下</p>
</table>

```{cajcd}
文献标识码: A
```

- ```{figure} 图 1.png
  :width: 50%

  图题^[1]^
  ```

:::{list-table} 表
* - 甲
  - 乙
:::

```{csv-table}
丙, "丁, 戊"
```

```{note} 注意
内容
```

文字
$$
x^2
$$ (3)

<!-- cajcd: ignore x -->
% 注释

![图](a%20b.png)

```python
[1]
```

[^注]: 脚注

    第二段
"""  # noqa: W291


def read(typed):
    return [(block.kind, block.text.plain) for block in read_markdown(Source(typed)).blocks]


def misplaced(source):
    """Characters whose place in the source holds neither them nor a spelling of them."""
    found = []
    for block in read_markdown(source).blocks:
        assert 0 <= block.span.start <= block.span.end <= len(source.text)
        for text in (block.text, block.marker) if block.kind != "image" else ():
            for at, character in enumerate(text.plain if text else ""):
                typed = source.text[slice(*text.locate(at, at + 1))]
                spelt = typed in (character, "\\" + character) or typed.startswith("&")
                if not (spelt or character.isspace()):
                    found.append((block.kind, text.plain, at, typed))
    return found


def test_every_kind_of_block():
    assert read(EVERYTHING) == [
        ("yaml", "title: 题名"),
        ("heading", "1 # 号"),
        ("heading", "下划线标题"),
        ("paragraph", "首行缩进\n第二行 & [1]"),
        ("item", "一\n续行"),
        ("item", "二"),
        ("quote", "引 码 x\n懒行"),
        ("cell", "a"),
        ("cell", "a | a"),
        ("cell", "a1"),
        ("caption", "表题"),
        ("cell", "格 x"),
        ("cell", "上\n下"),
        ("metadata", "文献标识码: A"),
        ("image", "图 1.png"),
        ("caption", "图题[1]"),
        ("caption", "表"),
        ("cell", "甲"),
        ("cell", "乙"),
        ("cell", "丙"),
        ("cell", "丁, 戊"),
        ("quote", "注意\n内容"),
        ("paragraph", "文字"),
        ("math", "x^2"),
        ("comment", " cajcd: ignore x "),
        ("comment", " 注释"),
        ("image", "a b.png"),
        ("code", ""),
        ("footnote", "脚注"),
        ("footnote", "第二段"),
    ]


def test_every_character_is_placed():
    assert misplaced(Source(EVERYTHING)) == []


def test_spans_levels_and_markers():
    source = Source(EVERYTHING)
    blocks = {block.text.plain: block for block in read_markdown(source).blocks}
    assert source.text[slice(*blocks["下划线标题"].span)] == "下划线标题\n---"
    assert (blocks["下划线标题"].level, blocks["一\n续行"].level) == (2, 2)
    assert source.position(blocks["一\n续行"].marker.span.start) == (13, 4)
    assert source.position(blocks["a | a"].text.span.start) == (20, 7)
    assert (blocks["二"].marker, blocks["脚注"].marker, blocks["第二段"].marker) == (
        "2.",
        "注",
        None,
    )


def test_the_files_that_a_document_names():
    source = Source(
        "文![a](a.png)<img src='b.png'>\n\n```{include} c.md\n```\n\n"
        "```{csv-table}\n:file: d.csv\n```\n\n```{note}\n![](e.png)\n```\n"
    )
    files = read_markdown(source).files
    assert files == ("a.png", "b.png", "c.md", "d.csv", "e.png")
    assert [source.text[slice(*file.span)] for file in files] == list(files)


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("    首行缩进的段落，\n接着写。", [("paragraph", "首行缩进的段落，\n接着写。")]),
        ("\t摘要：本文", [("paragraph", "摘要：本文")]),
        ("　　第一段。\n　　第二段。", [("paragraph", "第一段。"), ("paragraph", "第二段。")]),
        ("甲\n　　\n乙", [("paragraph", "甲"), ("paragraph", "乙")]),
        ("> # 摘要", [("quote", "摘要")]),
        ("#\u00a0Title", [("heading", "Title")]),
        ("    Keywords: a; b", [("paragraph", "Keywords: a; b")]),
        ("    [1] Doe J. Frost[J]", [("paragraph", "[1] Doe J. Frost[J]")]),
        ("　　段落\n## 标题", [("paragraph", "段落"), ("heading", "标题")]),
        ("    x = a[3]  # 注释", [("code", "")]),
        ('    print("中文")', [("code", "")]),
        ("#题名\n\n##引言\n#　节", [("heading", "题名"), ("heading", "引言"), ("heading", "节")]),
        ("###1.1 数据\n##（一）方法", [("heading", "1.1 数据"), ("heading", "（一）方法")]),
        ("#1机组", [("paragraph", "#1机组")]),
        ("一段。\n　　二段。", [("paragraph", "一段。"), ("paragraph", "二段。")]),
        ("文\n\n#共同第一作者", [("paragraph", "文"), ("paragraph", "#共同第一作者")]),
        ("占50\n%以上", [("paragraph", "占50\n%以上")]),
        ("$$\nx\n\n正文\n\n$$y$$", [("paragraph", "$$\nx"), ("paragraph", "正文"), ("math", "y")]),
        ("<!-- 未结束\n\n正文", [("paragraph", "<!-- 未结束"), ("paragraph", "正文")]),
        ("<!-- a -->\n正文", [("comment", " a "), ("paragraph", "正文")]),
        ("正文 <!-- a -->", [("comment", " a "), ("paragraph", "正文")]),
        ("<table><tr>\n\n<td>a</td>\n\n</table>\n\n文", [("cell", "a"), ("paragraph", "文")]),
        ("<table><td>a<table><td>b<td>c</table></table>", [("cell", "a\nb\nc")]),
        ("<p align=center>图1 *a*</p>", [("paragraph", "图1 a")]),
    ],
)
def test_lines_as_people_type_them(typed, expected):
    assert read(typed) == expected


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        (EVERYTHING, []),
        ("> | a | b |\n> |-|-|\n> | | |\n> | c | |", []),
        ("| a |\n|-|\n| b | 多 |", [("table-row-long", "多")]),
        ("```\nx\n\n正文", [("fence-unclosed", "```")]),
        (":::{note}\n正文\n", [("fence-unclosed", ":::{note}")]),
        ("```\n```", []),
        ("甲[^1]乙[^2]\n\n[^1]: 注", [("footnote-missing", "[^2]")]),
    ],
    ids=range(7),
)
def test_markup_that_would_lose_text_is_reported(typed, expected):
    problems = read_markdown(Source(typed)).problems
    assert [(problem.rule, typed[slice(*problem.span)]) for problem in problems] == expected


FRAGMENTS = (
    *"*_^~$`[]()<>&\\|#!-:{}%\t \n　甲a1", "\n", "\n\n", "**", "$$", "> ", "- ", "1. ", "    ",
    "```", ":::", "{note}", "{cajcd}", "{figure}", "{doi}", "<b>", "</b>", "<sup>", "</sup>", "<br>",
    "<table>", "</table>", "<td>", "<div>", "</div>", "<!--", "-->", "[^1]", "[^1]: ", "](a)",
    "|-|-|\n", "---\n", "&lt;",
)  # fmt: skip


@given(st.lists(st.sampled_from(FRAGMENTS), max_size=40).map("".join))
def test_any_markup_is_read_and_placed(typed):
    assert misplaced(Source(typed)) == []


def test_real_articles_are_placed(shared):
    for path in sorted((shared / "data" / "articles").iterdir())[::10]:
        assert misplaced(Source.read(path)) == []


def test_a_cell_with_only_a_comment_keeps_the_comment():
    found = read("| 甲 | <!--核对--> |\n|---|---|\n")
    assert [block for block in found if block[1]] == [("cell", "甲"), ("comment", "核对")]


@pytest.mark.parametrize("comment", ["<!-- 注 -->", "<!-- 注\n释 -->"])
def test_a_comment_spans_its_own_lines(comment):
    typed = f"甲\n\n{comment}\n\n乙\n\n丙\n"
    spans = [typed[slice(*block.span)] for block in read_markdown(Source(typed)).blocks]
    assert spans == ["甲", comment, "乙", "丙"]
