"""The site's files, read without a browser."""

from urllib.parse import unquote, urlsplit

import bibtexparser
import projects
import pytest
import rispy
from lxml import etree
from scaffold import JOURNAL, brief, issue, write

TREES = "2026-06/street-trees.html"
RAIN = "2026-05/rain-gardens.html"
FROST = "2026-01/冻土 简讯.html"
ATOM = {"a": "http://www.w3.org/2005/Atom"}


def broken_links(site):
    pages = {path: site.page(path) for path in site.folder.rglob("*.html")}
    ids = {path: set(page.xpath("//@id")) for path, page in pages.items()}
    for path, page in pages.items():
        for link in map(urlsplit, page.xpath("//@href | //@src | //@action")):
            target = (path.parent / unquote(link.path)).resolve() if link.path else path
            target = target / "index.html" if target.is_dir() else target
            there = target.is_file() and (
                not link.fragment or unquote(link.fragment) in ids[target]
            )
            if not link.scheme and not there:
                yield path.name, link.geturl()


def headings(site, index):
    return site.texts(f"browse/{index}.html", "//dl[@class='index']//dt")


def listed_under(site, index, term):
    return site.texts(f"browse/{index}.html", f"//div[@id='term-{term}']/dd")


@pytest.mark.parametrize("name", ["example", "odd"])
def test_no_link_dangles(name, request):
    assert list(broken_links(request.getfixturevalue(name))) == []


def test_home_shows_the_latest_issue_by_section(example):
    assert example.texts("index.html", "//h3/span") == ["研究论文", "技术报告", "启事"]
    titles = example.texts("index.html", "//p[@class='card-title']")
    assert titles[0] == "行道树冠层对夏季街道热环境的影响——以示例市18条街道为例"
    assert len(titles) == 5


def test_a_supplement_is_not_the_current_issue(odd):
    assert odd.texts("index.html", "//p[@class='issue-name']") == ["2026年第1期"]


def test_the_menu_has_the_journals_own_pages_and_no_articles(example):
    menu = example.texts(TREES, "//div[@class='bar']//a")
    assert (menu[:3], menu[-2:]) == (["首页", "当期目次", "过刊浏览"], ["索引", "投稿须知"])


def test_the_archive_goes_by_volume(odd):
    assert odd.texts("browse/archive.html", "//main//h2") == [
        "2026年 第47卷 总目次",
        "2025年 第46卷 总目次",
    ]


def test_a_volumes_contents_merge_its_issues_sections(example):
    name = "browse/volume-47.html"
    assert example.texts(name, "//h2/span").count("研究论文") == 1
    assert example.texts(name, "//span[@class='place']")[:2] == ["5 (401)", "6 (411)"]


def test_authors_go_by_the_reading_of_their_surnames(example):
    names = [heading.split()[0] for heading in headings(example, "authors")]
    # 单 is Shan, 解 Xie, 曾 Zeng and 查 Zha.
    wanted = ["林知夏", "吕望舒", "欧阳澄", "单若谷", "司马青简", "解闻笛", "曾叙白", "查云岫"]
    assert [name for name in names if name in wanted] == wanted
    assert names[0] == "Nora"


def test_an_author_has_one_entry_for_both_languages(example):
    assert [entry[:4] for entry in listed_under(example, "authors", "单若谷")] == [
        "A ho",
        "高原光伏",
    ]


def test_keywords_merge_and_sort(example, odd):
    assert len(listed_under(example, "keywords", "运行维护")) == 2
    assert "行道树 street tree" in headings(example, "keywords")
    assert headings(odd, "keywords") == ["5G网络", "𠮷祥", "<b>", "重庆", "CO2"]
    assert len(listed_under(odd, "keywords", "co2")) == 2


def test_classes_have_their_names(example):
    assert "U4 公路运输" in headings(example, "classes")
    assert "U 交通运输" in example.texts("browse/classes.html", "//main//h2")
    assert listed_under(example, "classes", "u4")[0].endswith("U491.17")


def test_funds_list_their_grants(example):
    entries = listed_under(example, "funds", "国家自然科学基金")
    assert [entry.split()[-1] for entry in entries] == ["52999931", "72999914", "52999931"]


def test_cite_this(example):
    zh, en = example.texts(RAIN, "//p[@class='copyable']")
    assert zh.startswith(
        "吕望舒，林知夏，闻溪. 雨水花园入渗能力的衰减与恢复[J]. 示例学报，2026，47（5）：401-403."
    )
    assert en.startswith("Lyu Wangshu，Lin Zhixia，Wen Xi. Decline and recovery")
    bib, ris = (
        unquote(link.partition(",")[2]) for link in example.page(RAIN).xpath("//a[@download]/@href")
    )
    (entry,) = bibtexparser.parse_string(bib).entries
    assert (entry.key, entry["doi"]) == ("lyu2026-5-401", "10.5555/j.issn.1234-5679.2026.05.001")
    (record,) = rispy.loads(ris)
    assert (record["authors"], record["start_page"]) == (["吕望舒", "林知夏", "闻溪"], "401")


def test_citation_tags(example):
    assert {
        tag: example.meta(RAIN, f"citation_{tag}")
        for tag in (
            "author",
            "publication_date",
            "volume",
            "issue",
            "firstpage",
            "lastpage",
            "issn",
        )
    } == {
        "author": ["吕望舒", "林知夏", "闻溪"],
        "publication_date": ["2026/10/15"],
        "volume": ["47"],
        "issue": ["5"],
        "firstpage": ["401"],
        "lastpage": ["403"],
        "issn": ["1234-5679"],
    }
    english = "2026-06/bus-headways.html"
    assert example.meta(english, "citation_author") == ["Ellingham, Nora", "Shan, Ruogu"]
    assert example.meta(english, "citation_journal_title") == ["Journal of Examples"]
    assert example.meta("about.html", "citation_title") == []


def test_a_typeset_pdf_stands_beside_its_page(example):
    assert example.meta(TREES, "citation_pdf_url") == [
        "https://journal.example.org/2026-06/street-trees.pdf"
    ]
    for name in ("street-trees", "issue"):
        assert (example.folder / f"2026-06/{name}.pdf").read_bytes().startswith(b"%PDF")


def test_a_given_issue_links_only_the_pdfs_that_it_names(odd):
    assert (odd.folder / "2026-01/冻土 简讯.pdf").read_bytes() == b"%PDF-1.4 one article"
    assert (odd.folder / "2026-01/issue.pdf").read_bytes() == b"%PDF-1.4 the issue"
    pdf_links = "//a[@type='application/pdf']"
    assert odd.texts(FROST, pdf_links) == ["PDF 全文"]
    assert odd.texts("2026-01/markup.html", pdf_links) == []
    assert odd.meta("2026-01/markup.html", "citation_pdf_url") == []


def test_markup_in_a_field_stays_text(odd):
    for path in odd.folder.rglob("*.html"):
        assert odd.page(path).xpath("//@onerror | //dt//b") == [], path
    (title,) = odd.meta("2026-01/markup.html", "citation_title")
    assert title == '标记<img src=x onerror="alert(1)">&amp;</script>'
    assert odd.meta("2026-01/markup.html", "citation_keywords") == [r"<b>; $\mathrm{co_2}$; 5G网络"]
    feed = etree.parse(odd.folder / "feed.xml")
    assert title in feed.xpath("//a:title/text()", namespaces=ATOM)


def test_feed(example):
    feed = etree.parse(example.folder / "feed.xml")
    assert feed.findtext("a:updated", namespaces=ATOM) == "2026-12-15T00:00:00+08:00"
    entries = feed.findall("a:entry", ATOM)
    assert len({entry.findtext("a:id", namespaces=ATOM) for entry in entries}) == 10
    assert entries[0].find("a:link", ATOM).get("href") == f"https://journal.example.org/{TREES}"


def test_the_sitemap_has_every_page(odd):
    listed = etree.parse(odd.folder / "sitemap.xml").xpath("//*[local-name()='loc']/text()")
    assert all(address.isascii() and " " not in address for address in listed)
    pages = {path.relative_to(odd.folder).as_posix() for path in odd.folder.rglob("*.html")}
    missing = pages - {
        unquote(address).removeprefix("https://example.org/j/") for address in listed
    }
    assert missing <= {"search.html", "genindex.html", "cajcd-identifiers.html"}
    assert len(listed) == len(pages - missing)


def test_another_theme_gets_the_tags_and_the_feed(small, tmp_path, build):
    options = ("-D", "html_theme=alabaster", "-D", "html_baseurl=https://example.org/other")
    site = build(small, tmp_path / "out", *options)
    assert site.meta(FROST, "citation_title") == ["冻土中的CO2"]
    (address,) = site.meta(FROST, "citation_pdf_url")
    assert unquote(address) == "https://example.org/other/2026-01/冻土 简讯.pdf"
    assert site.page(FROST).xpath("//link[@type='application/atom+xml']/@href") == ["../feed.xml"]
    assert (site.folder / "searchindex.js").is_file()


def test_in_english_with_folders_for_pages_and_no_address(small, tmp_path, build):
    settings = small / "journal.toml"
    settings.write_bytes(settings.read_bytes().replace(b"url = ", b"# "))
    site = build(small, tmp_path / "out", "-b", "dirhtml", "-D", "language=en")
    assert site.texts("index.html", "//div[@class='bar']//a")[:2] == ["Home", "Current issue"]
    assert list(broken_links(site)) == []
    assert not list(site.folder.glob("*.xml"))


def test_the_theme_without_a_journal(tmp_path, build):
    conf = 'extensions = ["cajcd"]\nhtml_theme = "cajcd"\nproject = "Notes"\n'
    source = write(tmp_path / "source", {"conf.py": conf, "index.md": brief("(2026)06-0007-02")})
    site = build(source, tmp_path / "out")
    assert site.meta("index.html", "citation_lastpage") == ["8"]
    assert list(broken_links(site)) == []


def test_a_rebuild_equals_a_clean_parallel_build(small, tmp_path, build):
    def files(site):
        ours = ("_search/*", "browse/*", "*.xml", "2026-01/*.pdf", "2026-01/markup.html", "s*.html")
        paths = (path for pattern in ours for path in site.folder.glob(pattern))
        return {path.relative_to(site.folder): path.read_bytes() for path in paths}

    before = files(build(small, tmp_path / "out"))
    (small / "2026-01/冻土 简讯.md").unlink()
    write(small, {"2026-01/issue.toml": issue("markup.md", number=1)})
    after = files(build(small, tmp_path / "out"))
    assert after == files(build(small, tmp_path / "clean", "-j", "2"))
    assert [path for path in before if path.suffix == ".pdf"]
    assert not [path for path in after if path.suffix == ".pdf"]


@pytest.mark.parametrize("builder", ["text", "epub"])
def test_another_builder_writes_the_articles_and_no_website(tmp_path, builder):
    files = {"6/issue.toml": issue("a.md"), "6/a.md": brief("(2026)06-0401-02")}
    settings = JOURNAL + 'url = "https://example.org/j"\n'
    built = projects.build(tmp_path, files | {"journal.toml": settings}, builder)
    written = {name.partition(".")[0] for name in built.files()}
    assert (built.status, "6/a" in written) == (0, True)
    assert not [name for name in written if name.startswith(("browse/", "feed", "sitemap"))]
