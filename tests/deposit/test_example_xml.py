"""The example journal's XML, read back and compared with its manuscripts."""

import json
import shutil
from pathlib import Path

import pytest
from deposits import PREFIXES, schema_errors, values, xml
from projects import build

import cajcd
from cajcd.source.width import has_han

EXAMPLE = Path(__file__).resolve().parents[2] / "example_journal"
MANUSCRIPTS = sorted(
    p for p in EXAMPLE.glob("*/*") if p.suffix in (".md", ".rst") and p.parent.name[0] == "2"
)
each_manuscript = pytest.mark.parametrize("path", MANUSCRIPTS, ids=lambda path: path.stem)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("example")
    shutil.copytree(EXAMPLE, folder / "src", ignore=shutil.ignore_patterns("_build"))
    return build(folder, builder="cajcd-xml")


def jats_of(built, path):
    return xml(built, f"{path.parent.name}/jats/{path.stem}.xml")


def plain(*texts):
    return [str(text) for text in texts if text]


def test_it_builds_without_a_word(built):
    assert (built.status, built.log) == (0, "")


def test_every_file_is_valid(built, shared):
    assert schema_errors(shared, built.out) == []


@each_manuscript
def test_jats_says_what_the_manuscript_does(built, path):
    article, meta = cajcd.read(path), jats_of(built, path).find("front/article-meta")
    assert values(meta, "title-group/article-title") == plain(article.own.title)
    assert values(meta, ".//trans-title") == plain(article.translation.title)
    names = meta.xpath(".//name[@xml:lang='zh'] | .//collab[@xml:lang='zh']")
    assert ["".join(n.xpath("string()").split()) for n in names] == plain(
        *(a.name for a in article.authors if has_han(a.name.plain))
    )
    for version in (article.own, article.translation):
        language = f"[@xml:lang='{version.language}']"
        assert values(meta, f"kwd-group{language}/kwd") == plain(*version.keywords)
        assert values(meta, f".//aff{language}/institution") == plain(
            *(u.name for u in version.affiliations)
        )
        abstracts = values(meta, f"(abstract | trans-abstract){language}//p")
        assert bool(abstracts) == bool(version.abstract)
        assert all(part[:12] in "".join(map(str, version.abstract)) for part in abstracts)
    for contrib, author in zip(meta.iter("contrib"), article.authors, strict=True):
        assert values(contrib, "xref[@ref-type='aff']/@rid") == [
            f"aff.{n}" for n in author.affiliations
        ]
        assert values(contrib, "contrib-id") == plain(author.orcid and author.orcid.url)
    assert values(meta, ".//subj-group[@subj-group-type='clc']/*") == plain(*article.clc)
    assert values(meta, ".//meta-value") == plain(article.document_code)
    assert values(meta, "history/date/@iso-8601-date") == plain(
        article.received, article.revised, article.accepted
    )
    assert values(meta, ".//award-id") == [n for fund in article.own.funds for n in fund.numbers]


@each_manuscript
def test_references_are_in_parts_and_as_printed(built, path):
    bibliography, refs = cajcd.read(path).bibliography, jats_of(built, path).findall(".//ref")
    for ref, listed in zip(refs, bibliography.listed, strict=True):
        assert values(ref, ".//mixed-citation") == plain(*bibliography.versions(listed))
        work, parts = listed.entry.reference, ref.find(".//element-citation")
        assert str(work.title) in values(
            parts, "article-title | chapter-title | data-title | source"
        )
        assert values(parts, "year") == plain(work.issued.year)
        assert values(parts, "pub-id[@pub-id-type='doi']") == plain(work.doi)


@each_manuscript
def test_figures_are_beside_the_xml(built, path):
    names = values(jats_of(built, path), "(//graphic | //inline-graphic)/@xlink:href")
    copies = {(built.out / path.parent.name / "jats" / name).read_bytes() for name in names}
    assert copies == {(path.parent / str(name)).read_bytes() for name in cajcd.read(path).files}


def test_a_typeset_article_has_its_computed_numbers(built):
    article = xml(built, "2026-06/jats/street-trees.xml")
    first, last = map(int, values(article, "front//fpage | front//lpage"))
    number = f"1234-5679(2026)06-{first:04}-{last - first + 1:02}"
    assert values(article, "//article-id") == ["10.5555/j.issn.1234-5679.2026.06.001", number]
    assert values(article, "//journal-id[@journal-id-type='cn']") == ["CN 11-5999/N"]
    assert values(article, "//ali:license_ref") == ["https://creativecommons.org/licenses/by/4.0/"]
    assert values(article, "(//xref[@ref-type='bibr'])[1]/@rid") == ["ref-1 ref-2"]
    assert values(article, "//fig[@id='figure-1']/label") == ["图1", "Fig. 1"]


@pytest.mark.parametrize("name", ["2026-05", "2026-06"])
def test_crossref_and_doaj_agree_with_jats(built, name):
    articles = [jats_of(built, path) for path in MANUSCRIPTS if path.parent.name == name]
    by_doi = {doi: a for a in articles for doi in values(a, "//article-id[@pub-id-type='doi']")}
    deposited = xml(built, f"{name}/crossref.xml").findall(".//c:journal_article", PREFIXES)
    records = xml(built, f"{name}/doaj.xml")
    assert sorted(values(records, "record/doi")) == sorted(by_doi)
    for work, record in zip(deposited, records, strict=True):
        article = by_doi[record.findtext("doi")]
        meta = article.find("front/article-meta")
        assert values(work, "c:doi_data/c:doi") == values(record, "doi")
        assert values(work, "c:titles/c:title") == values(meta, ".//article-title | .//trans-title")
        assert values(record, "title")[0].startswith(values(meta, ".//article-title")[0])
        assert (
            values(work, "c:pages/*")
            == values(record, "startPage | endPage")
            == values(meta, "fpage | lpage")
        )
        assert (
            values(work, "c:doi_data/c:resource")
            == values(record, "fullTextUrl")
            == values(meta, "self-uri[1]/@xlink:href")
        )
        assert values(work, ".//c:surname") == values(meta, ".//surname")
        assert (
            values(work, ".//c:ORCID")
            == values(record, ".//orcid_id")
            == values(meta, ".//contrib-id")
        )
        assert values(work, "jats:abstract//jats:p") == values(
            meta, "(abstract | trans-abstract)//p"
        )
        assert values(work, ".//fr:assertion[@name='award_number']") == values(meta, ".//award-id")
        assert values(work, ".//c:unstructured_citation") == [
            " ".join(values(ref, ".//mixed-citation")) for ref in article.iter("ref")
        ]
        assert values(record, ".//keyword") == values(meta, ".//kwd")
        assert values(record, "language") == [{"zh": "chi", "en": "eng"}[work.get("language")]]
    assert not values(records, "//email")


def test_a_notice_has_jats_alone(built):
    assert xml(built, "2026-06/jats/call-for-papers.xml").get("article-type") == "announcement"
    assert "征稿启事" not in built.text("2026-06/crossref.xml") + built.text("2026-06/doaj.xml")


def test_pandoc_reads_it_back(built):
    pypandoc = pytest.importorskip("pypandoc")
    path = EXAMPLE / "2026-06/street-trees.md"
    read = json.loads(
        pypandoc.convert_file(built.out / "2026-06/jats/street-trees.xml", "json", "jats")
    )

    def words(inlines):
        return "".join(item.get("c", " ") for item in inlines if item["t"] in ("Str", "Space"))

    article = cajcd.read(path)
    assert words(read["meta"]["title"]["c"]) == article.title
    headings = [words(block["c"][2]) for block in read["blocks"] if block["t"] == "Header"]
    assert [h.split()[-1] for h in headings[:3]] == ["引言", "资料与方法", "研究区与样本街道"]
    references = read["meta"]["references"]["c"]
    assert len(references) == len(article.bibliography.listed)
    assert "夏热冬冷地区街道峡谷的能量收支" in json.dumps(references[0], ensure_ascii=False)
