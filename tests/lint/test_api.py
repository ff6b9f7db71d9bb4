"""The arguments of the public functions."""

import pytest
from markdown_it import MarkdownIt
from scaffold import JOURNAL, brief, issue, write

import cajcd

BOOK = "甄示例. 冻土学[M]. 北京: 示例出版社, 2020."


@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_a_wrapped_reference_reads_as_it_does_in_a_list(end):
    whole = "Doe J. Ice-free soil[EB/OL]. [2021-03-04]. https://example.org/a/b.pdf."
    wrapped = whole.replace("Ice-", f"Ice-{end}").replace("/a/", f"/a/{end}")
    assert cajcd.parse_reference(wrapped) == cajcd.parse_reference(whole)


@pytest.mark.parametrize(
    "option", [{"edition": 2015}, {"system": None}, {"labels": "round"}, {"lang": "de"}]
)
def test_the_plugin_refuses_an_unknown_choice_at_once(option):
    with pytest.raises(ValueError, match=f"{next(iter(option))} can't be"):
        MarkdownIt().use(cajcd.markdown_plugin, **option)


@pytest.mark.parametrize("option", [{"edition": "2020"}, {"system": "x"}, {"punctuation": ""}])
def test_the_formatter_refuses_an_unknown_choice(option):
    with pytest.raises(ValueError, match=f"{next(iter(option))} can't be"):
        cajcd.format_reference(cajcd.parse_reference(BOOK), **option)


@pytest.mark.parametrize(
    ("listed", "stage", "severity"),
    [
        (False, None, "warning"),
        (False, "production", "error"),
        (True, None, "error"),
        (True, "submission", "warning"),
    ],
)
def test_a_missing_image_is_a_warning_until_production(tmp_path, listed, stage, severity):
    files = {"journal.toml": JOURNAL, "6/a.md": brief("(2026)06-0001-01") + "\n![](depth.png)\n"}
    write(tmp_path, files | ({"6/issue.toml": issue("a.md")} if listed else {}))
    found = cajcd.check(tmp_path / "6/a.md", stage=stage)
    assert [(f.rule, f.severity) for f in found] == [("file-missing", severity)]


def test_markdown_in_a_yaml_value_is_read(tmp_path):
    text = '---\ntitle: "*Vicia* 与 CO~2~"\nabstract: "1. 甲*乙*"\n---\n'
    article = cajcd.read(write(tmp_path, {"a.md": text}) / "a.md")
    assert article.title.plain == "Vicia 与 CO2"
    marked = [(m.kind, article.title.plain[m.start : m.end]) for m in article.title.marks]
    assert marked == [("em", "Vicia"), ("sub", "2")]
    assert article.abstract[0].plain.startswith("1. 甲")  # a value is never a list
