"""The template context and Jinja filters of the theme `cajcd`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import quote

from docutils import nodes
from markupsafe import Markup
from sphinx.builders.html import StandaloneHTMLBuilder
from sphinx.jinja2glue import BuiltinTemplateLoader

from cajcd.journal.imprint import imprint
from cajcd.markdown.writers.to_html import to_html
from cajcd.source.language import Message
from cajcd.source.text import Text
from cajcd.source.width import language_by_script
from cajcd.sphinxext.domain import IDENTIFIER_INDEX
from cajcd.sphinxext.site import generated_pages, search
from cajcd.sphinxext.site.citing import citing
from cajcd.sphinxext.site.model import Site
from cajcd.sphinxext.site.outputs import Outputs
from cajcd.sphinxext.site.plain import visible_text
from cajcd.sphinxext.site.theme_text import ThemeText


class Theming:
    def __init__(self, builder: StandaloneHTMLBuilder, site: Site, outputs: Outputs) -> None:
        self.builder, self.site, self.outputs = builder, site, outputs
        wanted = builder.config.html_domain_indices
        identifiers = (wanted is True or IDENTIFIER_INDEX in (wanted or ())) and any(
            record.mentions for record in site.build.records.values()
        )
        index_pages = generated_pages.index_links(site, identifiers=identifiers)
        self.shared = {
            "site": site,
            "about": site.settings.journal,
            "imprint": imprint(site.build.journal) if site.build.journal else [],
            "words": ThemeText,
            "index_pages": index_pages,
            "menu": generated_pages.navigation(site, builder.env, index_pages),
        }
        assert isinstance(builder.templates, BuiltinTemplateLoader)
        jinja = builder.templates.environment
        # Sphinx's own templates, and those that users write for them, expect no escaping.
        jinja.autoescape = lambda name: bool(name and name.startswith("cajcd/"))
        jinja.filters |= {
            "say": self._say,
            "rich": lambda text: Markup(to_html(text)),
            "unlinked": lambda text: Text.unmarked(text, "link"),
            "script": language_by_script,
            "quoted": quote,
        }

    def _say(self, message: Message, **values: object) -> str:
        return (message.format(**values) if values else message).to(self.site.language)

    def page(
        self, docname: str, context: dict[str, Any], doctree: nodes.document | None
    ) -> str | None:
        """Fill a web page's context, and return its template, or None for the default."""
        context |= self.shared
        if doctree is None:
            return "cajcd/identifiers.html" if docname == IDENTIFIER_INDEX else None
        site = self.site
        if issue := site.contents.get(docname):
            context["issue"] = issue
            return "cajcd/issue.html"
        if docname == self.builder.config.root_doc and site.current:
            return "cajcd/home.html"
        address = self.builder.get_target_uri(docname)
        search.write_record(self.outputs, site, docname, address, doctree)
        if item := site.item(docname):
            context |= {
                "item": item,
                "heading": visible_text(item.title),
                "citing": citing(site, item),
                "terms": generated_pages.item_terms(site, item),
            }
            return "cajcd/article.html"
        return None

    def generated(self) -> Iterator[tuple[str, dict[str, Any], str]]:
        """Yield the generated web pages, except where a document has the same name."""
        written = self.builder.env.found_docs
        for page in (*generated_pages.generated_pages(self.site), self._search_page()):
            if page[0] not in written:
                path = Path(self.builder.get_outfilename(page[0]))
                self.outputs.register(path.relative_to(self.outputs.folder).as_posix())
                yield page

    def _search_page(self) -> tuple[str, dict[str, Any], str]:
        site, env = self.site, self.builder.env
        # Among results of equal weight, the later issue comes first.
        articles = [item.docname for issue in reversed(site.issues) for item in issue.items]
        others = env.found_docs - {*site.items, *site.contents}
        if site.current:
            others.discard(env.config.root_doc)
        hidden = {"no-search", "nosearch"}
        names = [n for n in (*articles, *sorted(others)) if hidden.isdisjoint(env.metadata[n])]
        manifest = search.write_index(self.outputs, names)
        manifest["words"] = {
            name.removeprefix("search_"): self._say(message)
            for name, message in vars(ThemeText).items()
            if name.startswith("search_")
        }
        context = {"heading": self._say(ThemeText.search), "manifest": manifest}
        return "search", context, "cajcd/search.html"
