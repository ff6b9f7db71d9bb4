"""Built sites, and a browser that may reach nothing but them."""

import contextlib
import functools
import shutil
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from lxml import html
from scaffold import JOURNAL, brief, issue, write

EXAMPLE = Path(__file__).resolve().parents[2] / "example_journal"
SUB_PATH = "/press/journal/"
MARKUP = '<img src=x onerror="alert(1)">&amp;</script>'

# What the example journal lacks: two volumes, a supplement, PDFs made elsewhere, a file name in
# Chinese, more articles than a page of results, and markup in the fields.
NEWS = [f"news{n}.md" for n in range(1, 24)]
WIDE = f"\n设 ${'a+' * 40}b$。\n\n|{'12345|' * 20}\n|{'-|' * 20}\n"
ODD_FILES = {
    "conf.py": 'extensions = ["cajcd"]\nhtml_theme = "cajcd"\n',
    "journal.toml": JOURNAL + f"url = 'https://example.org/j'\ndescription = '{MARKUP}'\n",
    "2025-06/issue.toml": issue(*NEWS).replace("2026", "2025").replace("47", "46"),
    **{
        f"2025-06/{name}": brief(f"(2025)06-{n:04}-01", title=f"第{n}号简讯").replace(
            "2026-03", "2025-03"
        )
        for n, name in enumerate(NEWS, 1)
    },
    "2026-01/issue.toml": issue(
        "冻土 简讯.md",
        "markup.md",
        number=1,
        more='pdf = "all.pdf"\npdfs = {"冻土 简讯.md" = "1.pdf"}',
    ),
    "2026-01/冻土 简讯.md": brief("(2026)01-0001-02", "关键词：重庆；CO~2~；𠮷祥", "冻土中的CO~2~"),
    "2026-01/markup.md": brief(
        "(2026)01-0003-01",
        f"摘要：这是一段含有标记的中文摘要，其中的标记应当原样显示，不应执行。`{MARKUP}`\n\n关键词：`<b>`；$\\mathrm{{co_2}}$；5G网络",
        f"标记`{MARKUP}`",
    ),
    "2026-01/1.pdf": b"%PDF-1.4 one article",
    "2026-01/all.pdf": b"%PDF-1.4 the issue",
    "2026-S1/issue.toml": issue("extra.md", number="S1"),
    "2026-S1/extra.md": brief("(2026)S1-0001-01", title="增刊简讯") + WIDE,
}


class Built:
    def __init__(self, folder):
        self.folder = folder

    def page(self, name):
        return html.fromstring((self.folder / name).read_text(encoding="utf-8"))

    def texts(self, name, path):
        return [" ".join(node.text_content().split()) for node in self.page(name).xpath(path)]

    def meta(self, name, tag):
        return self.page(name).xpath(f"//meta[@name='{tag}']/@content")


@pytest.fixture(scope="session")
def build():
    from sphinx.cmd.build import build_main

    def run(source, out, *options):
        assert build_main([str(source), str(out), "-q", *options]) == 0
        return Built(out)

    return run


@pytest.fixture(scope="session")
def example(tmp_path_factory, build):
    """With its search index in several parts, as a larger journal's is."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("cajcd.sphinxext.site.search._POSTINGS_PER_PART", 1000)
        return build(EXAMPLE, tmp_path_factory.mktemp("example"), "-W")


@pytest.fixture(scope="session")
def odd(tmp_path_factory, build):
    source = write(tmp_path_factory.mktemp("odd-source"), ODD_FILES)
    return build(source, tmp_path_factory.mktemp("odd"))


@pytest.fixture
def small(tmp_path):
    """The source of a journal of one issue, for a test to change."""
    files = {name: text for name, text in ODD_FILES.items() if not name.startswith("2025")}
    return write(tmp_path / "source", files)


class _Handler(SimpleHTTPRequestHandler):
    def translate_path(self, path):
        return super().translate_path(path.removeprefix(SUB_PATH[:-1]))

    def log_message(self, *arguments):
        pass


@contextlib.contextmanager
def _serving(folder):
    handler = functools.partial(_Handler, directory=str(folder))
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}{SUB_PATH}"
        server.shutdown()


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        pytest.skip("Chromium is not on PATH")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def visit(browser):
    """Open a page. The test fails on a script's error, a missing file or a request elsewhere."""
    faults = []

    def open_page(site, name, *, from_disk=False, **options):
        base = (
            site.folder.as_uri() + "/" if from_disk else stack.enter_context(_serving(site.folder))
        )
        context = browser.new_context(base_url=base, **options)
        stack.callback(context.close)

        def refuse(route):
            faults.append(f"request outside the site: {route.request.url}")
            route.abort()

        context.route(lambda url: not url.startswith(base), refuse)
        page = context.new_page()
        page.set_default_timeout(20_000)
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("dialog", lambda dialog: (faults.append("a dialog opened"), dialog.dismiss()))
        page.on("response", lambda got: got.status < 400 or faults.append(got.url))
        page.goto(base + name)
        return page

    with contextlib.ExitStack() as stack:
        yield open_page
    assert not faults
