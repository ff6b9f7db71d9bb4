"""Any mixture of Word's parts converts, and keeps its words."""

from hypothesis import given
from hypothesis import strategies as st
from word_files import (
    BOLD,
    BREAK,
    MATHTYPE,
    PNG,
    SUP,
    bookmark,
    field,
    note,
    note_mark,
    numbering,
    paragraph,
    picture,
    run,
    size,
    table,
    text_box,
    write_docx,
)  # fmt: skip

from cajcd.markdown.reader.blocks import read_markdown
from cajcd.source.files import Source
from cajcd.word.convert import convert

WORDS = (
    "鑫", "鑫鑫鑫鑫鑫", " ", "　", "摘要：", "关键词：", "Abstract:", "参考文献", "Title words", "1 ", "1.",
    "一、", "[1]", "[J]", "图1", "(1)", "。", "*", "|", "#", "- ", "$", "<td>", "\\", "```", "---", "!",
)  # fmt: skip
LOOKS = st.sampled_from(["", "", BOLD, SUP, size(18)])
PARTS = st.builds(run, st.sampled_from(WORDS), LOOKS) | st.sampled_from(
    [
        BREAK, MATHTYPE, picture("a.png"), note_mark(1), note_mark(2, own="*"),
        note_mark(1, "endnote"), bookmark("a"), field(r"REF a \r", "[9]"), field("NOTEREF a", "1"),
        text_box(paragraph("鑫")), '<w:r><w:fldChar w:fldCharType="end"/></w:r>',
    ]
)  # fmt: skip
PARAGRAPHS = st.builds(
    lambda parts, numbered, level: paragraph(*parts, numbered=numbered, level=level),
    st.lists(PARTS, max_size=4),
    st.sampled_from([None, None, None, 1, 2]),
    st.integers(0, 2),
)
MERGES = st.sampled_from(["", "", "<w:vMerge/>", '<w:gridSpan w:val="2"/>'])
ROWS = st.lists(st.tuples(PARAGRAPHS, MERGES), max_size=3)
TABLES = st.lists(ROWS, max_size=3).map(lambda rows: table(*rows))


@given(st.lists(PARAGRAPHS | PARAGRAPHS | TABLES, max_size=8))
def test_no_word_is_lost(tmp_path_factory, body):
    path = write_docx(
        tmp_path_factory.getbasetemp() / "any.docx",
        *body,
        numbering=numbering([("decimal", "%1."), ("decimal", "%1.%2")], [("bullet", "o")]),
        footnotes=note(1, "注") + note(2, "基金项目：示例"),
        endnotes=note(1, "甄. 题[J]", kind="endnote"),
        media={"a.png": PNG},
    )
    blocks = read_markdown(Source(convert(path).markdown)).blocks
    typed = "".join(body)
    expected = typed.count("鑫") - typed.count("<mc:Fallback>")
    assert sum(block.text.plain.count("鑫") for block in blocks) == expected
