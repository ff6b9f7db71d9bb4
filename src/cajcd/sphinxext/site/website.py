"""One build's website: the parts for every theme, and those for `cajcd` if it is in use."""

from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.builders.html import StandaloneHTMLBuilder

from cajcd.source.language import CajcdError
from cajcd.sphinxext.site import feeds
from cajcd.sphinxext.site.meta import meta_tags
from cajcd.sphinxext.site.model import Site
from cajcd.sphinxext.site.outputs import Outputs
from cajcd.sphinxext.site.theming import Theming


class Website:
    def __init__(self, app: Sphinx, builder: StandaloneHTMLBuilder, *, themed: bool) -> None:
        self.site = Site(app)
        self.outputs = Outputs(Path(builder.outdir))
        self.theming = Theming(builder, self.site, self.outputs) if themed else None
        self.has_feed = bool(self.site.base_url and self.site.issues)
        self._docnames = set(app.env.found_docs)

    def page(
        self, docname: str, context: dict[str, Any], doctree: nodes.document | None
    ) -> str | None:
        tags = context.get("metatags", "")
        if doctree is not None and (item := self.site.item(docname)):
            tags += meta_tags(self.site, item)
        if self.has_feed:
            context["feed"] = context["pathto"](feeds.FEED, True)
            tags += (
                f'\n<link rel="alternate" type="application/atom+xml" href="{context["feed"]}"'
                f' title="{escape(self.site.title(self.site.language))}" />'
            )
        context["metatags"] = tags
        return self.theming.page(docname, context, doctree) if self.theming else None

    def finish(self) -> Iterator[tuple[str, dict[str, Any], str]]:
        """Write the site-wide files, and yield the generated web pages for Sphinx to write."""
        generated = list(self.theming.generated()) if self.theming else []
        files: dict[str, bytes | Path] = dict(self.site.files)
        if self.has_feed:
            docnames = self._docnames | {name for name, _, _ in generated}
            files[feeds.FEED] = feeds.feed(self.site)
            files[feeds.SITEMAP] = feeds.sitemap(self.site, docnames - {"search"})
        try:
            self.outputs.finish(files)
        except CajcdError as error:
            self.site.build.fail(error.message)
        yield from generated
