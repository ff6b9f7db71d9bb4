"""The web pages that the theme generates, and the navigation."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from sphinx.environment import BuildEnvironment

from cajcd.source.language import Message
from cajcd.sphinxext.domain import IDENTIFIER_INDEX
from cajcd.sphinxext.site import indexes, statistics
from cajcd.sphinxext.site.model import ArticlePage, Site
from cajcd.sphinxext.site.theme_text import ThemeText


class GeneratedPage(NamedTuple):
    docname: str
    title: Message
    template: str
    context: Callable[[Site], dict[str, Any]] = lambda site: {}
    terms: indexes.Terms | None = None  # set for an index, which the menu lists under 索引


class Link(NamedTuple):
    docname: str
    title: str


def _index(docname: str, title: Message, terms: indexes.Terms) -> GeneratedPage:
    def context(site: Site) -> dict[str, Any]:
        return {"groups": indexes.index(site, terms)}

    return GeneratedPage(docname, title, "cajcd/index.html", context, terms)


PAGES = (
    GeneratedPage("browse/archive", Message("过刊浏览", "Archive"), "cajcd/archive.html"),
    _index("browse/authors", Message("作者索引", "Authors"), indexes.authors),
    _index("browse/keywords", Message("关键词索引", "Keywords"), indexes.keywords),
    _index("browse/classes", Message("分类索引", "CLC classes"), indexes.classes),
    _index("browse/funds", Message("基金索引", "Funds"), indexes.funds),
    GeneratedPage(
        "browse/statistics",
        Message("统计", "Statistics"),
        "cajcd/statistics.html",
        statistics.context,
    ),
)


def generated_pages(site: Site) -> Iterator[tuple[str, dict[str, Any], str]]:
    """Yield each generated page's name, context and template. There are none without issues."""
    for page in PAGES if site.issues else ():
        context = {"heading": page.title.to(site.language)} | page.context(site)
        yield page.docname, context, page.template
    for volume in site.volumes:
        heading = ThemeText.volume_heading.format(volume=volume.label).to(site.language)
        yield volume.docname, {"heading": heading, "volume": volume}, "cajcd/volume.html"


def index_links(site: Site, *, identifiers: bool) -> list[Link]:
    links = [Link(page.docname, page.title.to(site.language)) for page in PAGES if page.terms]
    links = links if site.issues else []
    if identifiers:
        links.append(Link(IDENTIFIER_INDEX, ThemeText.identifiers.to(site.language)))
    return links


def navigation(site: Site, env: BuildEnvironment, index_pages: list[Link]) -> list[Link]:
    """Return the main menu. It includes the non-manuscript documents in the home page's toctree."""
    root = env.config.root_doc
    links = [Link(root, ThemeText.home.to(site.language))]
    if site.current:
        links.append(Link(site.current.docname, ThemeText.current.to(site.language)))
    if site.issues:
        links += [Link(p.docname, p.title.to(site.language)) for p in PAGES if not p.terms]
    if index_pages:
        links.append(Link(index_pages[0].docname, ThemeText.indexes.to(site.language)))
    for docname in dict.fromkeys(env.toctree_includes.get(root, ())):
        if docname in env.titles and docname not in site.contents and not site.item(docname):
            links.append(Link(docname, env.titles[docname].astext()))
    return links


def item_terms(site: Site, item: ArticlePage) -> list[tuple[GeneratedPage, list[indexes.Term]]]:
    """Return each index that lists an article, with the article's terms in it."""
    if item.issue is None:
        return []
    found = ((page, page.terms(site, item.article)) for page in PAGES if page.terms)
    unique = ((page, {term.anchor: term for term in terms}) for page, terms in found)
    return [(page, list(terms.values())) for page, terms in unique if terms]
