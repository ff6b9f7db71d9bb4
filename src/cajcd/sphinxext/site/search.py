"""The search index. `theme/static/search.js` reads it, and tokenises a query in the same way.

Chinese is indexed by character bigrams, so any substring can be found without a dictionary.
Other scripts are indexed by word. Each web page has a record of its text, which the browser uses
to confirm a match. The index is sharded by first character, so a query loads only what it needs.
The files are scripts, not JSON, because a page that is opened from disk can load only scripts.
"""

import hashlib
import json
import re
import unicodedata
from collections import defaultdict
from html import escape
from operator import add
from pathlib import Path
from typing import Any

from docutils import nodes

from cajcd.doctree.text_nodes import as_text
from cajcd.markdown.writers.to_html import to_html
from cajcd.source.text import Text
from cajcd.sphinxext.site.model import ArticlePage, Site
from cajcd.sphinxext.site.outputs import Outputs
from cajcd.sphinxext.site.plain import visible_text, without_tags

_CALL = "cajcdSearch"
_POSTINGS_PER_PART = 10_000
_RUN = re.compile(r"[^\W\x00-\u2e7f]+")  # text in a script that has no spaces
_WORD = re.compile(r"[0-9]+|[^\W0-9_\u2e80-\U0010ffff]+")
_INVISIBLE = re.compile("[\u00ad\u200b\u2060]")
_SKIPPED = (nodes.Invisible, nodes.system_message, nodes.raw, nodes.math_block)
_SKIPPED_CLASSES = {"cajcd-citation", "toctree-wrapper"}


class _Folding(dict[int, str]):
    """Folds case, width and accents. One character maps to one, so offsets are preserved."""

    def __missing__(self, code: int) -> str:
        bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", chr(code))).lower()
        self[code] = bare if len(bare) == 1 and max(code, ord(bare)) <= 0xFFFF else chr(code)
        return self[code]


_FOLDING = _Folding()


def keys(text: str) -> set[str]:
    """Return a text's index keys. A run's last character is a key too, so every one starts a key.

    >>> sorted(keys("行道树 Café ＺＬ2024"))
    ['2024', 'cafe', 'zl', '树', '行道', '道树']
    """
    folded = text.translate(_FOLDING)
    found = set(_WORD.findall(folded))
    for run in _RUN.findall(folded):
        found.update(map(add, run, run[1:]), run[-1])
    return found


def record_name(docname: str) -> str:
    return hashlib.sha256(docname.encode()).hexdigest()[:12]


def write_record(
    outputs: Outputs, site: Site, docname: str, address: str, doctree: nodes.document
) -> None:
    """Write a web page's search record, so that later builds need not load unchanged documents."""
    text = " ".join(_INVISIBLE.sub("", "".join(_text(doctree.children, []))).split())
    if item := site.item(docname):
        record = _article_record(site, item, text)
    else:
        heading = doctree.next_node(nodes.title)
        title = heading.astext() if heading else docname
        record = {"title": escape(title), "lang": site.language, "fields": [text, "", "", title]}
    name = f"page-{record_name(docname)}"
    outputs.write(f"_search/{name}.js", _script(name, record | {"url": address}))


def write_index(outputs: Outputs, docnames: list[str]) -> dict[str, Any]:
    """Build the index from the records, and return the manifest for the search page."""
    postings: dict[str, list[int]] = defaultdict(list)
    pages: list[str] = []
    version = hashlib.sha256()
    for name in map(record_name, docnames):
        path = outputs.register(f"_search/page-{name}.js")
        if not (record := _read(path)):
            continue
        version.update(repr(record).encode())
        # A posting encodes a web page, and the highest weight of its fields that contain the key.
        best: dict[str, int] = {}
        for weight, field in enumerate(record["fields"]):
            best |= dict.fromkeys(keys(field), len(pages) * 4 + weight)
        for key, posting in best.items():
            postings[key].append(posting)
        pages.append(name)
    count = sum(map(len, postings.values())) // _POSTINGS_PER_PART + 1
    parts: list[dict[str, list[int]]] = [{} for _ in range(count)]
    for key in sorted(postings):
        parts[ord(key[0]) % count][key] = postings[key]
    for number, part in enumerate(parts):
        outputs.write(f"_search/part-{number}.js", _script(f"part-{number}", part))
    return {"pages": pages, "parts": count, "version": version.hexdigest()[:8]}


def _article_record(site: Site, item: ArticlePage, text: str) -> dict[str, Any]:
    article = item.article
    titles = filter(None, (item.title, article.translation.full_title))
    names = (site.name(author, code) for author in article.authors for code in ("zh", "en"))
    fields: tuple[tuple[Text | str, ...], ...] = (
        (*article.own.abstract, *article.translation.abstract),
        (*article.keywords, *article.keywords_en),
        (*titles, *names),
    )
    return {
        "title": to_html(item.title.unmarked("link")),
        "lang": article.language,
        "authors": site.byline(item),
        "source": item.issue.placed.issue.label.to(site.language) if item.issue else "",
        "fields": [text, *(visible_text(Text.join(" | ", field)) for field in fields)],
    }


def _text(siblings: list[nodes.Node], parts: list[str]) -> list[str]:
    """Append the visible text of the nodes to `parts`."""
    for node in siblings:
        if isinstance(node, nodes.Text):
            parts.append(as_text(node))
        elif isinstance(node, nodes.math) and "cajcd_mathml" in node:
            parts.append(without_tags(node["cajcd_mathml"]))
        elif isinstance(node, nodes.Element) and not isinstance(node, _SKIPPED):
            if _SKIPPED_CLASSES.isdisjoint(node.attributes["classes"]):
                _text(node.children, parts)
            if not isinstance(node, nodes.Inline):
                parts.append(" ")
    return parts


def _script(name: str, value: object) -> bytes:
    data = json.dumps([name, value], ensure_ascii=False, separators=(",", ":"))
    return f"{_CALL}({data});\n".encode()


def _read(path: Path) -> dict[str, Any] | None:
    try:
        script = path.read_text(encoding="utf-8")
        record: dict[str, Any] = json.loads(script[len(_CALL) + 1 : -len(");\n")])[1]
    except (OSError, ValueError):
        return None
    return record
