"""The site in Chromium, served from a sub-path."""

import json
import random
import re
from urllib.parse import quote

TREES = "2026-06/street-trees.html"
PAGES = [
    "index.html", "about.html", "2026-06/index.html", TREES, "2026-06/gazetteer-names.html",
    "2026-06/pv-cleaning.html", "2026-06/bus-headways.html", "browse/archive.html",
    "browse/volume-47.html", "browse/authors.html", "browse/funds.html", "search.html",
    "cajcd-identifiers.html",
]  # fmt: skip


def results(page, query=None):
    """The stems of the pages found, in order."""
    if query is not None:
        page.goto(re.sub(r"\?.*", "", page.url) + f"?q={quote(query)}")
    page.wait_for_selector("#search-results[aria-busy=false]", state="attached")
    links = page.eval_on_selector_all("#search-results a", "links => links.map(a => a.href)")
    return [link.rpartition("/")[2].removesuffix(".html") for link in links]


def focused(page):
    return page.evaluate("document.activeElement.textContent.trim()")


def test_pages_fit_a_phone_and_load_nothing_else(visit, example):
    page = visit(example, "index.html", viewport={"width": 340, "height": 700})
    for name in PAGES:
        page.goto(name)
        assert page.evaluate("document.documentElement.scrollWidth") <= 340, name
        assert page.evaluate("[...document.images].every(image => image.naturalWidth)"), name
        assert page.locator("h1").count() == 1, name


def test_a_wide_formula_or_table_scrolls_by_itself(visit, odd):
    page = visit(odd, "2026-S1/extra.html", viewport={"width": 340, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 340
    assert page.locator(".scroll[tabindex='0']").count() == 2


def test_each_part_has_its_language_and_maths_is_mathml(visit, example):
    page = visit(example, TREES)
    assert page.locator(".cajcd-abstract:lang(zh)").inner_text().startswith("摘要")
    assert page.locator(".cajcd-abstract:lang(en)").inner_text().startswith("Abstract")
    assert page.locator("math[display=block] mfrac").first.bounding_box()["height"] > 20
    page.goto("2026-06/bus-headways.html")
    assert page.locator("h1:lang(en)").count() == page.locator(".bar:lang(zh)").count() == 1
    assert page.locator(".cajcd-abstract:lang(zh)").inner_text().startswith("摘要")


def test_search_finds_words_titles_authors_and_numbers(visit, example):
    page = visit(example, "search.html")
    for query, expected in {
        "悬铃木": ["street-trees"],  # in the body
        "茶毫": ["tea-drying"],  # in no dictionary
        "霜": ["pv-cleaning"],
        "雨水花园入渗能力的衰减与恢复": ["rain-gardens"],
        "解闻笛": ["gazetteer-names"],
        "xie wendi": ["gazetteer-names"],
        "林知夏　海绵": ["rain-gardens"],
        "ＰＨＯＴＯＶＯＬ": ["pv-cleaning"],
        "krakow": ["gazetteer-names"],
        '"bus bunching"': ["bus-headways"],
        '"bunching bus"': [],
        "202420999917.6": ["street-trees"],
        "10.5555/j.issn.1234-5679.2026.05.002": ["tea-drying"],
        "BibTeX文件": ["about"],
        "量子纠缠": [],
        "(*[": [],
    }.items():
        assert results(page, query) == expected, query


def test_search_ranks_authors_before_mentions(visit, example):
    page = visit(example, "search.html")
    found = results(page, "闻溪")
    assert found[:2] == ["rain-gardens", "workshop"]
    assert "street-trees" in found[2:]
    assert set(page.locator("#search-results mark").all_inner_texts()) == {"闻溪"}


def test_search_splits_words_that_were_run_together(visit, example):
    page = visit(example, "search.html")
    assert results(page, "街道降温树冠") == ["street-trees"]
    assert "已改为检索" in page.inner_text("#search-status")


def test_search_finds_any_stretch_of_chinese(visit, example):
    scripts = [path.read_text(encoding="utf-8") for path in example.folder.glob("_search/page-*")]
    records = [json.loads(script[script.index("[") : -3])[1] for script in scripts]
    texts = {record["url"].rpartition("/")[2][:-5]: record["fields"][0] for record in records}
    runs = sorted(run for text in texts.values() for run in re.findall("[一-鿿]{6,}", text))
    assert len(list(example.folder.glob("_search/part-*"))) > 5
    chance = random.Random(7)
    page = visit(example, "search.html")
    for run in chance.sample(runs, 8):
        query = run[chance.randrange(3) :][: chance.randint(1, 4)]
        assert set(results(page, query)) == {n for n, text in texts.items() if query in text}, query


def test_search_from_disk_by_batches_with_markup_as_text(visit, odd):
    page = visit(odd, "search.html", from_disk=True)
    assert len(results(page, "年会如期")) == 20
    page.click("#search-more")
    assert len(set(results(page))) == 26
    assert page.inner_text("#search-status") == "共 26 条结果"
    assert focused(page) == page.locator("#search-results a").nth(20).inner_text()
    assert results(page, "𠮷祥") == [quote("冻土 简讯")]
    assert page.locator("#search-results a sub").inner_text() == "2"
    assert results(page, "co2") == [quote("冻土 简讯"), "markup"]  # in the second it is maths
    assert results(page, '<img onerror="alert(1)">') == ["markup"]
    assert page.locator("#search-results img").count() == 0


def test_from_the_home_page_to_an_article_by_keyboard(visit, example):
    page = visit(example, "index.html")
    page.keyboard.press("Tab")
    assert focused(page) == "跳到正文"
    assert page.locator(".skip").bounding_box()["y"] >= 0
    while page.evaluate("document.activeElement.closest('.skip, header, nav') !== null"):
        page.keyboard.press("Tab")
    page.keyboard.type("积尘")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    assert results(page) == ["pv-cleaning"]
    for key in ("Tab", "Enter", "Tab", "Tab", "Tab"):
        page.keyboard.press(key)
    with page.expect_navigation():
        page.keyboard.press("Enter")
    assert page.inner_text("h1") == "高原光伏电站的积尘规律与清洗周期优化"


def test_a_citation_shows_its_references_on_hover_and_focus(visit, example):
    page = visit(example, "2026-06/gazetteer-names.html")
    preview = page.get_by_role("tooltip")
    page.locator(".cajcd-citation", has_text="[3-5]").hover()
    assert re.findall(r"\[(\d)\]", preview.inner_text()) == ["3", "4", "5"]
    page.mouse.move(0, 0)
    preview.wait_for(state="hidden")
    link = page.locator(".cajcd-citation a").first
    link.focus()
    assert "方志文献学十讲" in preview.inner_text()
    assert link.get_attribute("aria-describedby") == "preview"
    page.keyboard.press("Escape")
    assert preview.is_hidden()
    page.locator("a.footnote-reference").focus()
    assert "续修的志书" in preview.inner_text()


def test_a_citation_is_copied_and_downloaded(visit, example):
    page = visit(example, TREES, permissions=["clipboard-read", "clipboard-write"])
    page.get_by_role("button", name="复制").first.press("Enter")
    page.get_by_role("button", name="已复制").wait_for()
    assert page.evaluate("navigator.clipboard.readText()").startswith(
        "林知夏，曾叙白，欧阳澄，等. 行道树"
    )
    with page.expect_download() as download:
        page.get_by_role("link", name="下载 RIS").click()
    assert download.value.suggested_filename == "lin2026-6-411.ris"
    assert "AU  - 吕望舒" in download.value.path().read_text(encoding="utf-8")
