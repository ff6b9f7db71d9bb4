"""A journal's issues, its findings, and rebuilding it."""

import os

import pytest
from projects import CONF, build
from scaffold import JOURNAL, brief, issue
from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace, patch_docutils

SVG = '<svg xmlns="http://www.w3.org/2000/svg"><!-- {} --></svg>'
FIGURE = (
    "\n```{figure} fig.svg\n:name: fig1\n\n会场\n```\n\n见{numref}`fig1`。\n\n$$\nx\n$$ (eq1)\n"
)
BIB = "@book{doe, author={Doe, J.}, title={TITLE}, publisher={P}, address={Oslo}, year={2020}}"


def journal():
    first = brief("(2026)05-0401-02", title="春季简讯").replace(
        "甄示例", "甄示例，贾虚，乙某，丙某"
    )
    return {
        "conf.py": CONF.replace("basic", "alabaster"),
        "journal.toml": JOURNAL + 'email = "editor@example.org"\n',
        "5/issue.toml": issue("a.md", number=5),
        "5/a.md": first + FIGURE,
        "5/fig.svg": SVG.format(5),
        "6/issue.toml": issue("b.md", "c.md"),
        "6/b.md": brief("(2026)06-0403-02", title="夏季简讯") + FIGURE,
        "6/c.md": "---\nbibliography: c.bib\n---\n"
        + brief("(2026)06-0405-01")
        + "\n如前[@doe]。\n",
        "6/c.bib": BIB.replace("TITLE", "Frost"),
        "6/fig.svg": SVG.format(6),
        "6/draft.md": brief(title="未录用"),
    }


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return build(tmp_path_factory.mktemp("journal"), journal())


def test_it_needs_no_toctree_and_labels_do_not_clash(site):
    assert (site.status, site.log) == (0, "")
    assert site.page("index").find_class("cajcd-issues")[0].xpath(".//a/@href") == [
        "6/index.html",
        "5/index.html",
    ]
    assert site.page("6/b").xpath("//link[@rel='next']/@href") == ["c.html"]
    assert site.texts("6/b", "cajcd-xref") == ["图1"]


def test_the_contents_page(site):
    assert site.texts("5/index", "cajcd-entry")[1] == "春季简讯 甄示例，贾虚，乙某，丙某 (401)"
    (parameters,) = site.texts("6/index", "cajcd-serial-parameters")
    assert "CN 11-5999/N*1980*b*A4*3*zh*P*" in parameters.replace(" * ", "*")
    assert "E-mail: editor@example.org" in site.texts("6/index", "cajcd-imprint-line")


def test_the_doi_is_made_from_the_place_in_the_issue(site):
    assert site.texts("6/c", "cajcd-doi") == ["DOI：10.5555/j.issn.1234-5679.2026.06.002"]


def test_an_unlisted_manuscript_is_not_published(site):
    assert not [name for name, data in site.files().items() if "未录用".encode() in data]


def test_every_finding_is_reported_again_and_fails_the_build(tmp_path):
    files = journal()
    files["5/a.md"] += "\nISSN 1234-5678 $\\nonsense$\n\n```{ntoe}\n文\n```\n"
    files["6/c.md"] = brief("(2026)06-0405-01", "摘要：速度 $\\nonsense$。")
    files["6/b.md"] = b"\xff\xfe\x00"
    files["journal.toml"] += "titel = 1\n"
    first, again = build(tmp_path, files), build(tmp_path)
    assert (first.status, again.status) == (1, 1)
    assert first.log == again.log
    line = files["5/a.md"].splitlines().index("ISSN 1234-5678 $\\nonsense$") + 1
    for place, rule in [
        (f"a.md:{line}", "issn-check-digit"),
        (f"a.md:{line}", "formula-invalid"),
        (f"a.md:{line + 2}", "markup-invalid"),
        ("c.md:9", "formula-invalid"),
        ("b.md:1", "unreadable-file"),
        ("journal.toml:11", "setting-unknown"),
    ]:
        assert sum(f"{place}: ERROR" in s and rule in s for s in first.log.splitlines()) == 1


def test_rules_and_suppressions_hold_in_the_build(tmp_path):
    files = journal()
    files["5/a.md"] += "\n<!-- cajcd: ignore formula-invalid -->\n$\\nonsense$\n\nISSN 1234-5678\n"
    files["journal.toml"] += '[rules]\nissn-check-digit = "warning"\n'
    built = build(tmp_path, files)
    assert built.status == 0
    assert [line.rpartition(" ")[2] for line in built.log.splitlines()] == [
        "[cajcd.issn-check-digit]"
    ]


def pages(built):
    return {name: data for name, data in built.files().items() if name != "searchindex.js"}


def test_rebuilds_and_parallel_builds_equal_clean_ones(tmp_path):
    files = journal()
    build(tmp_path, files)
    changes = [
        {
            "6/c.bib": BIB.replace("TITLE", "Thaw"),
            "5/a.md": files["5/a.md"].replace("春季", "初春"),
        },
        {"journal.toml": files["journal.toml"] + '[style]\nlabels = "bracket"\n'},
        {"6/issue.toml": issue("c.md")},
    ]
    for number, change in enumerate(changes):
        build(tmp_path, change, "dummy")  # another builder does the reading
        rebuilt = build(tmp_path)
        assert pages(rebuilt) == pages(build(tmp_path, out=f"clean{number}", jobs=2))
    assert "Thaw" in rebuilt.text("6/c.html")
    assert "[中图分类号]" in rebuilt.text("6/c.html")
    assert not (rebuilt.out / "6/b.html").exists()


def test_a_journal_moved_with_its_output_keeps_nothing_stale(tmp_path):
    def tree(built):
        return sorted(path.relative_to(built.out) for path in built.out.rglob("*"))

    files = journal() | {"conf.py": CONF.replace("basic", "cajcd")}
    files["6/b.md"] += "\nISSN 1234-5679\n"
    assert (build(tmp_path / "old", files).out / "cajcd-identifiers.html").is_file()
    new = (tmp_path / "old").rename(tmp_path / "新 址")
    (new / "src/5").rename(new / "src/2026-05")
    (new / "out/html/_search/page-of-a-killed-build.js").touch()
    changes = {"6/issue.toml": issue("c.md"), "journal.toml": JOURNAL.replace("示例", "另一")}
    assert tree(build(new, changes)) == tree(build(new, out="clean"))


def test_every_listed_manuscript_is_built(tmp_path):
    rest = "乙简讯\n======\n\n甄示例\n\n文献标志码：D\n"
    files = {
        "journal.toml": JOURNAL,
        "6/issue.toml": issue("a.MD", "b.rst", "README.md"),
        "6/a.MD": brief(title="甲简讯"),
        "6/b.rst": rest,
        "6/b.md": brief(title="草稿"),
        "6/README.md": brief(title="丙简讯"),
    }
    built = build(tmp_path, files)
    assert built.texts("6/index", "cajcd-entry-title")[:3] == ["甲简讯", "乙简讯", "丙简讯"]


def test_a_build_killed_while_it_read_afresh_does_not_spoil_the_next(tmp_path):
    def die(app, doctree):
        (app.doctreedir / "5/a.doctree").write_bytes(b"")
        raise KeyboardInterrupt

    build(tmp_path, journal(), "dummy")
    source, cache = tmp_path / "src", tmp_path / "out/cache"
    with patch_docutils(source), docutils_namespace():
        app = Sphinx(source, source, tmp_path / "unused", cache, "dummy", {}, None, None, True)
        app.connect("doctree-read", die)
        with pytest.raises(KeyboardInterrupt):
            app.build()
    assert "春季简讯" in build(tmp_path).text("5/a.html")


def test_a_manuscript_replaced_by_an_older_file_is_read_again(tmp_path):
    build(tmp_path, {"index.md": brief()}, "dummy")
    path = tmp_path / "src/index.md"
    path.write_text(brief() + "\nISSN 1234-5678\n", encoding="utf-8")
    os.utime(path, (1, 1))
    assert build(tmp_path, builder="dummy").status == 1


def test_a_link_to_the_index_of_identifiers_is_in_the_language_of_the_site(tmp_path):
    files = {"journal.toml": JOURNAL, "index.md": "# 刊\n\n见{ref}`cajcd-identifiers`。\n"}
    for language, title in (("en", "Index of identifiers"), ("zh_CN", "标识符索引")):
        built = build(tmp_path / language, files, language=language)
        assert built.texts("index", "std-ref") == [title]


def test_a_table_of_contents_is_headed_in_its_language(site):
    assert site.texts("6/index", "rubric") == ["Contents", "目次"]


def test_unreadable_settings_fail_the_build_with_a_finding(tmp_path):
    built = build(tmp_path, {"journal.toml": b"\xff\xfe\x00"})
    assert built.status == 1
    assert "journal.toml:1: ERROR" in built.log
    assert "[cajcd.unreadable-file]" in built.log
