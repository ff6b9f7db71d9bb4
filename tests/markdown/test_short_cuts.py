"""The reader's short cuts give what the long way does."""

from unittest.mock import patch

from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from cajcd.markdown.reader.blocks import MarkdownReader, read_markdown
from cajcd.markdown.reader.lines import Lines
from cajcd.markdown.syntax.parser import syntax_plugin
from cajcd.source.files import Source

LONG_WAY = MarkdownIt().use(syntax_plugin).disable("plain_lines")
LONG_WAY.normalizeLink = str
PIECES = (
    "\n", "\n", "\n\n", "甲", "a", " ", "\u3000", "1", "1.", "1)", "$", "$$", "$x$", "$5", "\\", "*", "!",
    "[1]", ":", "](b)", "[", "- ", "> ", "|", "|-|", "===", "`", "《", "%", "#", "<table><tr>", "</table>",
    "<td>1</td>", "<td></td>", "<td>$x$</td>", "<td>", "</tr>", "![](a/a.png)", "# ", "\t", "</tr><tr>", "(a)",
)  # fmt: skip


def placed(document):
    blocks = [(block, block.text.span) for block in document.blocks]
    return blocks, document.problems, document.files


@settings(max_examples=max(settings().max_examples, 400))
@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join))
def test_short_cuts_change_nothing(typed):
    source, reader = Source(typed), MarkdownReader({})
    with (
        patch("cajcd.markdown.reader.tokens.parser", return_value=LONG_WAY),
        patch("cajcd.markdown.reader.inline.Inline.simple", return_value=None),
    ):
        reader.read_text(Lines.of(typed, source.line_starts), typed)
    assert placed(read_markdown(source)) == placed(reader.document(source))
