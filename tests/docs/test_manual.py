"""The manual as a whole: it builds, its links lead somewhere, and its generated pages are fresh."""

import re
import runpy
import subprocess
import sys
from urllib.parse import unquote, urlsplit

import lxml.html
import pytest
from manual import PAGES, ROOT, tokens
from mdit_py_plugins.anchors.index import slugify

from cajcd.checks.catalog import all_rules
from cajcd.markup.limits import REFUSED_DIRECTIVES, is_safe_url


def test_sphinx_builds_it_without_a_warning(tmp_path):
    command = [sys.executable, "-m", "sphinx", "-q", "-W", ROOT / "docs", tmp_path]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize("name", ["rules.md", "settings.md"])
def test_a_generated_page_is_fresh(name):
    pages = runpy.run_path(str(ROOT / "docs" / "generate.py"))["pages"]()
    is_fresh = (ROOT / "docs" / name).read_text("utf-8") == pages[name]
    assert is_fresh, "run: python docs/generate.py"


def addresses(page):
    for token in (part for block in tokens(page) for part in (block, *(block.children or ()))):
        if token.type in ("html_block", "html_inline"):
            yield from lxml.html.fromstring(f"<p>{token.content}</p>").xpath("//@src | //@href")
        yield from (token.attrs[name] for name in ("src", "href") if name in token.attrs)


def leads_somewhere(page, address):
    parts = urlsplit(address)
    if parts.scheme:
        return True
    target = (ROOT / page).parent / unquote(parts.path) if parts.path else ROOT / page
    if not (parts.fragment and target.is_file()):
        return target.exists()
    blocks = tokens(target)
    headings = (blocks[n + 1] for n, block in enumerate(blocks) if block.type == "heading_open")
    return unquote(parts.fragment) in {slugify(heading.content) for heading in headings}


@pytest.mark.parametrize("page", PAGES)
def test_relative_links_resolve(page):
    assert [address for address in addresses(page) if not leads_somewhere(page, address)] == []


def test_the_readme_links_to_every_page():
    assert set(PAGES) - set(addresses("README.md")) == {"README.md", "docs/index.md"}


@pytest.mark.parametrize("page", PAGES)
def test_a_page_has_no_control_character(page):
    assert {c for c in (ROOT / page).read_text("utf-8") if c < " "} <= {"\n", "\t"}


def test_the_limits_are_those_of_the_code():
    page = (ROOT / "docs" / "limits.md").read_text("utf-8")
    schemes = re.search("the schemes `(.*?)`", page)[1].split()
    others = ["file", "javascript", "data", "path", "ssh"]
    assert [name for name in schemes + others if is_safe_url(f"{name}:x")] == schemes
    assert f"All but `{' '.join(sorted(REFUSED_DIRECTIVES))}`" in page
    assert set(re.findall(r"\| `([a-z-]+)` \|$", page, re.MULTILINE)) <= all_rules().keys()
