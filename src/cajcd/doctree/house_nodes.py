"""Builds the nodes for the front matter and the reference list, in the house form."""

from collections.abc import Iterator, Sequence

from docutils import nodes

from cajcd.doctree import class_names, tree
from cajcd.doctree.text_nodes import to_nodes
from cajcd.doctree.transforms.inline import identifier_node
from cajcd.manuscript.house_style import (
    FrontMatter,
    FrontMatterLine,
    HouseStyle,
    front_matter,
    row_text,
    rows,
)
from cajcd.manuscript.model import Article
from cajcd.references.citations.bibliography import Bibliography
from cajcd.source.files import Source
from cajcd.source.width import unwrap

# The article's codes and numbers. Their rows change when its issue is paginated.
_CODES = ("clc", "document_code", "article_id", "doi")


def title_nodes(front: FrontMatter) -> list[nodes.Node]:
    """Return the nodes of the title and subtitle, or an empty list."""
    return _title(front.own) or _title(front.translation)


def _title(lines: Sequence[FrontMatterLine]) -> list[nodes.Node]:
    found: list[nodes.Node] = []
    for line in lines:
        if line.name == "title":
            found += to_nodes(line.value)
        elif line.name == "subtitle":
            found += [nodes.Text(" ")] if line.language == "en" else []
            subtitle = to_nodes(line.value)
            found.append(nodes.inline("", "", *subtitle, classes=[class_names.SUBTITLE]))
    return found


def front_node(article: Article, front: FrontMatter) -> nodes.container:
    """Build all the front matter except the title."""
    node = nodes.container(classes=[class_names.FRONT])
    node.extend(_paragraphs(article, front.own))
    if front.translation:
        language = f"language-{front.translation[0].language}"
        translation = nodes.container(classes=[class_names.TRANSLATION, language])
        if _title(front.own) and (title := _title(front.translation)):
            translation += nodes.paragraph(
                "", "", *title, classes=[class_names.FIELD, "cajcd-title"]
            )
        translation.extend(_paragraphs(article, front.translation))
        node += translation
    if front.foot:
        node += nodes.container("", *_paragraphs(article, front.foot), classes=[class_names.NOTES])
    return node


def renumber_front(front: nodes.Element, paginated: Article, style: HouseStyle) -> None:
    """Update the front matter with the article number and DOI that pagination assigned."""
    numbers = {name: getattr(paginated, name) for name in ("language", "kept", *_CODES)}
    lines = [line for line in front_matter(Article(**numbers), style).own if line.name in _CODES]
    kept = [child for child in front.children if not _is_field(child, _CODES)]
    later = (
        n for n, c in enumerate(kept) if isinstance(c, nodes.container) or _is_field(c, ["note"])
    )
    at = next(later, len(kept))
    tree.set_children(front, [*kept[:at], *_paragraphs(paginated, lines), *kept[at:]])


def _is_field(node: nodes.Node, names: Sequence[str]) -> bool:
    return any(class_names.has_class(node, _class_of(name)) for name in names)


def _class_of(name: str) -> str:
    return f"cajcd-{name.replace('_', '-')}"


def _paragraphs(article: Article, lines: Sequence[FrontMatterLine]) -> Iterator[nodes.paragraph]:
    for row in rows([line for line in lines if line.name not in ("title", "subtitle")]):
        classes = [class_names.FIELD, _class_of(row[0].name)]
        if row[0].language != article.language:
            classes.append(f"language-{row[0].language}")
        paragraph = nodes.paragraph(classes=classes, cajcd_field=row[0].key)
        for line in row:
            if paragraph.children:
                paragraph += nodes.Text(_separator(row))
            content = _field(article, line)
            if len(row) > 1:
                content = [nodes.inline("", "", *content, classes=[_class_of(line.name)])]
            paragraph += content
        yield paragraph
        for more in row[0].more:
            continued = paragraph.copy()
            continued["classes"].append("cajcd-continued")
            continued += to_nodes(more)
            yield continued


def _separator(row: Sequence[FrontMatterLine]) -> str:
    return row_text(row[:2]).plain[len(row[0].text) : -len(row[1].text)]


def _field(article: Article, line: FrontMatterLine) -> list[nodes.Node]:
    label = nodes.strong("", line.label, classes=[class_names.LABEL])
    head: list[nodes.Node] = [label, *([nodes.Text(line.gap)] if line.gap else [])]
    values = {"clc": article.clc}.get(line.name) or [getattr(article, line.name, None)]
    if line.name not in _CODES or line.name in dict(article.kept) or line.name == "document_code":
        return [*(head if line.label else []), *to_nodes(line.value)]
    separator = "；" if line.language == "zh" else "; "
    printed = [(nodes.Text(separator), identifier_node(v, line.language)) for v in values if v]
    for _, node in printed:
        node["cajcd_own"] = True
    return [*head, *[node for pair in printed for node in pair][1:]]


def entry_nodes(bibliography: Bibliography, source: Source, line: int) -> list[nodes.paragraph]:
    """Build the reference list. Entries from a bibliography file get the list's `line`."""
    entries = []
    for index, listed in enumerate(bibliography.listed):
        entry = nodes.paragraph(
            classes=[class_names.REFERENCE], ids=[listed.anchor], cajcd_index=index
        )
        entry["support_smartquotes"] = False
        entry.line = line if listed.imported else source.position(listed.entry.span.start)[0]
        if listed.label:
            entry += (nodes.inline("", listed.label, classes=[class_names.NUMBER]), nodes.Text(" "))
        first, *others = (to_nodes(unwrap(text)) for text in bibliography.versions(listed))
        entry += first
        for other in others:
            entry += (nodes.Text(" "), nodes.inline("", "", *other, classes=[class_names.PARALLEL]))
        entries.append(entry)
    return entries


def link_back(
    document: nodes.document, entries: Sequence[nodes.paragraph], citations: Sequence[nodes.Element]
) -> None:
    """Link each entry's number to its first citation."""
    waiting = {entry["ids"][0]: entry for entry in entries}
    document.ids.update(waiting)
    for citation in citations:
        for anchor in citation["cajcd_targets"]:
            entry = waiting.pop(anchor, None)
            number = entry.children[0] if entry else None
            if isinstance(number, nodes.inline) and class_names.NUMBER in number["classes"]:
                if not citation["ids"]:
                    tree.add_id(document, citation, anchor.replace("ref", "cite"))
                link = nodes.reference("", "", *number.children, refid=citation["ids"][0])
                tree.set_children(number, [link])
