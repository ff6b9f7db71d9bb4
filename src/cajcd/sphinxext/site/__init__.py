"""The journal's website: the theme `cajcd`, and the metadata that is added to every theme."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.builders import Builder
from sphinx.builders.html import StandaloneHTMLBuilder

if TYPE_CHECKING:
    from cajcd.sphinxext.site.website import Website

_THEME = Path(__file__).resolve().parent.parent / "theme"
_BUILDERS = ("html", "dirhtml")


def setup(app: Sphinx) -> None:
    app.add_html_theme("cajcd", str(_THEME))
    events = _SiteEvents()
    app.connect("write-started", events.start, priority=800)  # after pagination
    app.connect("html-page-context", events.page)
    app.connect("html-collect-pages", events.finish)


class _SiteEvents:
    website: "Website | None" = None

    def start(self, app: Sphinx, builder: Builder) -> None:
        if builder.name not in _BUILDERS or not isinstance(builder, StandaloneHTMLBuilder):
            return
        from cajcd.sphinxext.site.website import Website

        themed = any(Path(folder).resolve() == _THEME for folder in builder.theme.get_theme_dirs())
        if themed:
            builder.search = False  # the theme has an index of its own
        self.website = Website(app, builder, themed=themed)

    def page(
        self,
        app: Sphinx,
        docname: str,
        template: str,
        context: dict[str, Any],
        doctree: nodes.document | None,
    ) -> str | None:
        return self.website.page(docname, context, doctree) if self.website else None

    def finish(self, app: Sphinx) -> Iterable[tuple[str, dict[str, Any], str]]:
        return self.website.finish() if self.website else ()
