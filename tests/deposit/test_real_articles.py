"""Real articles, with all the noise of their conversion from PDF."""

import re

import pytest
from deposits import build_xml, lenient_journal, schema_errors, values, xml

import cajcd
from cajcd.source.width import is_han

STEP = 5  # a fifth of them keeps the suite quick


@pytest.fixture(scope="module")
def paths(shared):
    return sorted((shared / "data" / "articles").glob("*.md"))[::STEP]


@pytest.fixture(scope="module")
def built(paths, tmp_path_factory):
    files = {path.name: path.read_text("utf-8") for path in paths}
    images = re.findall(r"\]\((images/[^)]*)\)", "".join(files.values()))
    journal = lenient_journal()
    built = build_xml(tmp_path_factory.mktemp("real"), files | dict.fromkeys(images, b"-"), journal)
    assert built.status == 0, built.log
    return built


def test_all_is_valid(built, shared):
    assert schema_errors(shared, built.out) == []


def test_no_reference_and_no_word_of_the_body_is_lost(built, paths):
    for path in paths:
        article = xml(built, f"i/jats/{path.stem}.xml")
        assert len(values(article, "//ref")) == len(cajcd.read(path).bibliography.listed)
        whole = "".join(filter(is_han, values(article, ".")[0]))
        lines = path.read_text("utf-8").splitlines()
        middle = lines[len(lines) // 3 : len(lines) // 2]
        prose = ("".join(filter(is_han, line)) for line in middle if "$" not in line)
        assert [words for words in prose if len(words) > 80 and words not in whole] == []
