"""Work that a journal's build is spared. Nothing here changes what is written.

An article has several times the nodes of a page of documentation, for its tables, citations and
identifiers, and Sphinx and docutils go through all of them some fifty times.
"""

import atexit
import gc
import re
from functools import cache
from typing import Any

from docutils import nodes
from docutils.transforms import Transform
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.builders.html import StandaloneHTMLBuilder
from sphinx.transforms import SphinxTransform
from sphinx.transforms.post_transforms.code import HighlightLanguageTransform
from sphinx.transforms.references import SphinxDanglingReferences
from sphinx.util.typing import ExtensionMetadata
from sphinx.writers.html5 import HTML5Translator

from cajcd.rst.contract import find_all
from cajcd.sphinxext.build import Build
from cajcd.sphinxext.quick_tree import document, holds

# A build keeps every doctree to its end, so only young objects are worth searching for garbage,
# and those seldom: this is about every 200 articles, which leave 100 MB of it.
_YOUNG_ONLY = (2_000_000, 1_000_000)


def setup(app: Sphinx) -> ExtensionMetadata:
    thresholds = gc.get_threshold()

    def start(app: Sphinx) -> None:
        if Build.of(app.env).is_whole:
            gc.set_threshold(*_YOUNG_ONLY)
            # Else Python searches all the doctrees on its way out, for a tenth of the build's time.
            atexit.unregister(gc.freeze)
            atexit.register(gc.freeze)
            app.add_transform(_Quicken)
            for stock in (app.registry.get_transforms(), app.registry.get_post_transforms()):
                stock[:] = [_SPARING.get(transform, transform) for transform in stock]
            if isinstance(app.builder, StandaloneHTMLBuilder):
                _render_titles_once(app.builder)
                _escape_sooner(app.builder)

    app.connect("builder-inited", start)
    app.connect("build-finished", lambda app, error: restore_collector(thresholds))
    return {"parallel_read_safe": True, "parallel_write_safe": True}


def restore_collector(thresholds: tuple[int, int, int]) -> None:
    if gc.get_threshold()[:2] == _YOUNG_ONLY:
        # This makes all objects old, or the overdue search would start just before the exit.
        gc.freeze()
        gc.unfreeze()
        gc.set_threshold(*thresholds)


def _render_titles_once(builder: StandaloneHTMLBuilder) -> None:
    """Sphinx renders a title again for each page that is next to its own, or under it."""
    render = builder.render_partial
    cached = cache(lambda node: dict(render(node)))  # Sphinx 8 refills one dict for every node

    def render_partial(node: nodes.Node | None) -> dict[str, str]:
        return cached(node) if isinstance(node, nodes.title) else render(node)

    builder.render_partial = render_partial  # type: ignore[method-assign]


def _escape_sooner(builder: StandaloneHTMLBuilder) -> None:
    """docutils looks up each character of Chinese text, and few texts have one to escape."""
    create = builder.create_translator

    def create_translator(*arguments: Any) -> Any:
        translator: Any = create(*arguments)
        if getattr(type(translator), "encode", None) is HTML5Translator.encode:
            table = translator.special_characters
            special = re.compile(f"[{re.escape(''.join(map(chr, table)))}]")
            translator.encode = lambda text: special.sub(
                lambda match: match[0].translate(table), str(text)
            )
        return translator

    builder.create_translator = create_translator  # type: ignore[method-assign]


class _Quicken(SphinxTransform):
    default_priority = 0

    def apply(self, **named: object) -> None:
        if type(self.document) is nodes.document:
            self.document.__class__ = document


class _Highlight(HighlightLanguageTransform):
    """Few articles have code, and Sphinx's own visits every node to learn that."""

    def apply(self, **named: Any) -> None:
        if holds(self.document, nodes.literal_block, addnodes.highlightlang):
            super().apply(**named)


class _Dangling(SphinxDanglingReferences):
    """The same for references by name, which Markdown has none of."""

    def apply(self, **named: Any) -> None:
        kinds = nodes.reference, nodes.footnote_reference, nodes.citation_reference
        if any("refname" in node for node in find_all(self.document, *kinds)):
            super().apply(**named)


_SPARING: dict[type[Transform], type[Transform]] = {
    HighlightLanguageTransform: _Highlight,
    SphinxDanglingReferences: _Dangling,
}
