"""Generates each issue's contents page (目次), and the toctrees, so that users write none."""

from collections.abc import Iterator

from docutils import nodes
from sphinx import addnodes

from cajcd.doctree import class_names, tree
from cajcd.doctree.text_nodes import to_nodes
from cajcd.doctree.transforms.equations import convert_formulas
from cajcd.journal.imprint import END_OF_VOLUME, imprint
from cajcd.journal.model import Issue
from cajcd.journal.pagination import PaginatedArticle, PaginatedIssue
from cajcd.manuscript.house_style import label
from cajcd.source.language import Language, Message, language_of_tag, other_language
from cajcd.source.text import Text
from cajcd.sphinxext.state import Build

_CONTENTS = Message("目次", "Contents")
_ISSUES = Message("各期目次", "Issues")
_VOLUME = Message("{label}（第{volume}卷）", "Vol. {volume}, {label}")
_COMMA = Message("，", ", ")
_COLON = Message("：", ": ")


def add_navigation(document: nodes.document, build: Build) -> None:
    """Add the articles to a contents page, or the issues to the home page."""
    docname, config = build.env.docname, build.env.config
    language = language_of_tag(config.language)
    if issue := build.contents_pages.get(docname):
        section = _top_section(document, _issue_title(issue).to(language))
        section += nodes.container(classes=[class_names.CONTENTS], cajcd_issue=issue.name)
        section += _toctree(docname, build.docnames(issue))
    elif build.is_whole and docname == config.root_doc:
        section = _top_section(document, config.project)
        if build.contents_pages:
            issues = _toctree(docname, list(reversed(build.contents_pages)), _ISSUES.to(language))
            issues["classes"].append(class_names.ISSUES)
            section += issues


def _issue_title(issue: Issue) -> Message:
    return _VOLUME.format(label=issue.label, volume=issue.volume) if issue.volume else issue.label


def _top_section(document: nodes.document, title: str) -> nodes.section:
    """Return the document's top section. If it has none, wrap its content in a new one."""
    section = next((child for child in document.children if isinstance(child, nodes.section)), None)
    if section is None:
        kept = [c for c in document.children if isinstance(c, nodes.docinfo | nodes.field_list)]
        rest = [child for child in document.children if not any(child is k for k in kept)]
        section = nodes.section("", nodes.title("", title), *rest)
        tree.add_id(document, section, "top")
        tree.set_children(document, [*kept, section])
    return section


def _toctree(parent: str, docnames: list[str], caption: str | None = None) -> nodes.compound:
    """Build a toctree, which is hidden if it has no caption."""
    toctree = addnodes.toctree(
        parent=parent,
        entries=[(None, docname) for docname in docnames],
        includefiles=docnames,
        maxdepth=1,
        caption=caption,
        rawcaption=caption,
        glob=False,
        hidden=caption is None,
        includehidden=False,
        numbered=0,
        titlesonly=True,
    )
    return nodes.compound("", toctree, classes=["toctree-wrapper"])


def contents_nodes(build: Build, paginated: PaginatedIssue) -> list[nodes.Element]:
    """Return an issue's contents in both languages, its serial parameters and the imprint."""
    language = language_of_tag(build.env.config.language)
    other = other_language(language)
    found: list[nodes.Element] = [_table(build, paginated, language)]
    if paginated.last_of_volume:
        found.append(nodes.paragraph("", END_OF_VOLUME.to(language), classes=["cajcd-volume-end"]))
    name = label("serial_parameters", language, build.settings.house_style)
    gap = " " if name[-1].isascii() else ""
    found.append(_labelled(name, gap + Text(str(paginated.parameters)), "cajcd-serial-parameters"))
    if any(entry.article.version(other).title for entry in paginated.articles):
        found.append(_table(build, paginated, other))
    lines = imprint(build.journal) if build.journal else []
    paragraphs = [
        _labelled(name.to(language) + _COLON.to(language), value, "cajcd-imprint-line")
        for name, value in lines
    ]
    return [*found, nodes.container("", *paragraphs, classes=["cajcd-imprint"])]


def _labelled(name: str, value: Text, style: str) -> nodes.paragraph:
    strong = nodes.strong("", name, classes=[class_names.LABEL])
    return nodes.paragraph("", "", strong, *to_nodes(value), classes=[style])


def _table(build: Build, paginated: PaginatedIssue, language: Language) -> nodes.container:
    own = language == language_of_tag(build.env.config.language)
    table = nodes.container(classes=["cajcd-toc", f"language-{language}"])
    table += nodes.rubric("", _CONTENTS.to(language))
    for section, articles in paginated.sections:
        entries = [entry for a in articles for entry in _entry(build, a, language, always=own)]
        title = section.title_en if language == "en" else section.title
        title = title or (section.title if own else "")
        if entries and title:
            table += nodes.rubric("", title, classes=["cajcd-section"])
        table += entries
    convert_formulas(table)  # the article has already reported any error
    return table


def _entry(
    build: Build, paginated: PaginatedArticle, language: Language, *, always: bool
) -> Iterator[nodes.paragraph]:
    """Yield an article's line. Unless `always`, skip an article with no title in this language."""
    article = paginated.article
    title = article.version(language).full_title
    if not (title or always):
        return
    title = title or article.own.full_title or Text(paginated.stem)
    link = addnodes.pending_xref(
        "",
        nodes.inline("", "", *to_nodes(title.unmarked("link"))),
        refdomain="cajcd",
        reftype="article",
        reftarget=build.docname_of(paginated.path),
    )
    form = build.settings.style.pinyin
    names = Text.join(_COMMA.to(language), (a.name_in(language, form) for a in article.authors))
    entry = nodes.paragraph("", "", link, classes=["cajcd-entry"])
    if names:
        entry += (nodes.Text(" "), nodes.inline("", names.plain, classes=["cajcd-entry-authors"]))
    if paginated.pages:
        page = nodes.inline("", f"({paginated.pages.first})", classes=["cajcd-entry-page"])
        entry += (nodes.Text(" "), page)
    yield entry
