"""Which files the builder writes, keeps and removes."""

import re

import pytest
from deposits import WHOLE_JOURNAL, build_xml, schema_errors, values, xml
from projects import build
from scaffold import brief, issue, write_example

from cajcd.checks import deposit
from cajcd.source.findings import Rule

A, B = brief("(2026)06-0001-01"), brief("(2026)06-0002-01", title="另一篇")
ALL = {"i/jats/a.xml", "i/crossref.xml", "i/doaj.xml"}


def without(*keys):
    return re.sub(rf"(?m)^({'|'.join(keys)}) = .*\n", "", WHOLE_JOURNAL)


def stamp(built):
    return int(values(xml(built, "i/crossref.xml"), "//c:timestamp")[0])


@pytest.mark.parametrize(
    ("journal", "key", "absent"),
    [
        (without("email"), "email", ["crossref"]),
        (without("doi"), "doi", ["crossref"]),
        (without("url"), "url", ["crossref", "doaj"]),
        (without("issn", "doi") + 'doi = "10.5555/{seq}"\n', "issn", ["crossref", "doaj"]),
        (without("title", "title_en"), "title", ["crossref", "doaj"]),
        (without("url") + 'url = "http://localhost:8000"\n', "url", ["doaj"]),
    ],
    ids=["email", "doi", "url", "issn", "title", "localhost"],
)
def test_an_absent_setting_is_named_and_the_rest_is_written(tmp_path, journal, key, absent):
    built = build_xml(tmp_path, {"a.md": A}, journal)
    assert built.status == 0
    assert set(built.files()) == ALL - {f"i/{name}.xml" for name in absent}
    found = re.findall(
        r"journal\.toml:\d+: WARNING: (\w+)\.xml was not written.* Set (\w+) in", built.log
    )
    assert found == [(name, key) for name in absent]


def test_a_bare_journal_still_has_valid_jats(tmp_path, shared):
    built = build_xml(tmp_path, {"a.md": "# 启事\n"}, "[journal]\n")
    assert (set(built.files()), built.log) == ({"i/jats/a.xml"}, "")
    assert schema_errors(shared, built.out) == []


def test_addresses_follow_html_baseurl_and_name_only_pdfs_that_exist(tmp_path):
    listed = issue("甲 a.md", "b.md", more='pdfs = {"b.md" = "x.pdf"}')
    files = {"甲 a.md": A, "b.md": B, "x.pdf": b"%PDF-", "issue.toml": listed}
    built = build_xml(tmp_path, files, html_baseurl="https://example.net/x/")
    crawled = values(xml(built, "i/crossref.xml"), "//c:item[@crawler]/c:resource")
    assert crawled == [
        "https://example.net/x/i/%E7%94%B2%20a.html",
        "https://example.net/x/i/b.pdf",
    ]


def test_a_doi_that_crossref_refuses_is_reported(tmp_path):
    built = build_xml(tmp_path, {"a.md": brief("(2026)06-0001-01", "DOI: 10.5555.1/a"), "b.md": B})
    assert "a.md:9: WARNING: Crossref doesn't take 10.5555.1/a" in built.log
    assert values(xml(built, "i/crossref.xml"), "//c:title") == ["另一篇"]


def test_the_timestamp_grows_only_with_a_change_even_if_the_clock_goes_back(tmp_path, monkeypatch):
    first = build_xml(tmp_path, {"a.md": A})
    before, files = stamp(first), first.files()
    assert build_xml(tmp_path, {"a.md": A}).files() == files
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    assert stamp(build_xml(tmp_path, {"a.md": A, "b.md": B})) == before + 1
    assert stamp(build_xml(tmp_path, {"a.md": A}, out="clean")) == 19700102000000000


def test_what_is_stale_goes_and_nothing_else(tmp_path):
    files = {"a.md": A, "b.md": B + "\n![](b.svg)\n", "b.svg": "<svg/>"}
    built = build_xml(tmp_path, files)
    assert set(built.files()) == ALL | {"i/jats/b.xml", "i/jats/b-g1.svg"}
    for name in ("mine.xml", "i/jats/.a.xml.1.partial"):
        (built.out / name).write_bytes(b"<")
    again = build_xml(tmp_path, {"a.md": A}, without("email"))
    assert set(again.files()) == {"i/jats/a.xml", "i/doaj.xml", "mine.xml"}
    failed = build_xml(tmp_path, {"a.md": A.replace("G237.5", "W1")})
    assert failed.status == 1
    assert [path.name for path in failed.out.iterdir()] == ["mine.xml"]


def test_two_manuscripts_of_one_name_fail(tmp_path):
    built = build_xml(tmp_path, {"a.md": A, "more/a.md": B})
    assert (built.status, built.files()) == (1, {})
    assert "a.md" in built.log


def test_a_project_that_is_no_journal_is_told(tmp_path):
    built = build(tmp_path, {"index.md": "# Docs\n"}, "cajcd-xml")
    assert built.status == 1
    assert "journal.toml" in built.log


def test_a_moved_journal_keeps_nothing_stale(tmp_path):
    build_xml(tmp_path / "here", {"a.md": A, "b.md": B})
    moved = (tmp_path / "here").rename(tmp_path / "there")
    assert set(build_xml(moved, {"a.md": A}).files()) == ALL


@pytest.mark.parametrize(
    "rule",
    [rule for rule in vars(deposit).values() if isinstance(rule, Rule)],
    ids=lambda rule: rule.name,
)
def test_a_rules_examples(tmp_path, rule):
    for kind in ("bad", "good"):
        write_example(tmp_path / kind / "src", getattr(rule, kind))
        built = build(tmp_path / kind, builder="cajcd-xml")
        assert (f"[cajcd.{rule.name}]" in built.log) == (kind == "bad"), built.log


def test_a_references_unsafe_address_is_no_link(tmp_path):
    files = {
        "a.md": "---\nbibliography: a.bib\n---\n" + brief("(2026)06-0401-02") + "\n见[@a]。\n",
        "a.bib": "@online{a, title={Frost}, author={Doe, J.}, year=2020, url={javascript:go()}}",
    }
    article = xml(build_xml(tmp_path, files), "i/jats/a.xml")
    assert values(article, "//ref//@xlink:href") == []
    assert values(article, "//ref//comment") == ["javascript:go()"]


@pytest.mark.parametrize(
    ("more", "issn", "eissn"),
    [
        ("", ["1234-5679"], []),
        ('eissn = "2345-6787"\n', ["1234-5679"], ["2345-6787"]),
        ('eissn = "1234-5679"\n', [], ["1234-5679"]),
        ('carrier = "OL"\n', [], ["1234-5679"]),
    ],
    ids=["print", "both", "the same twice", "online"],
)
def test_doaj_is_given_each_issn_once(tmp_path, more, issn, eissn):
    records = xml(build_xml(tmp_path, {"a.md": A}, WHOLE_JOURNAL + more), "i/doaj.xml")
    assert (values(records, "//issn"), values(records, "//eissn")) == (issn, eissn)
