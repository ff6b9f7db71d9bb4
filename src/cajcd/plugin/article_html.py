"""Renders an article's front matter, references, citations and identifiers as HTML."""

from collections.abc import Iterable, Iterator
from html import escape

from cajcd.identifiers.base import Identifier
from cajcd.identifiers.scan import Occurrence
from cajcd.manuscript import house_style
from cajcd.manuscript.body.inline import Cited
from cajcd.manuscript.model import Article
from cajcd.markdown.writers.to_html import to_html
from cajcd.plugin.splice import Replacement
from cajcd.references.citations.bibliography import Bibliography
from cajcd.source.text import Text


class ArticleHtml:
    """Uses the same CSS classes as the Sphinx pages, so that one style sheet serves both."""

    def __init__(self, article: Article, style: house_style.HouseStyle) -> None:
        self._article, self._style = article, style
        self._bibliography = article.bibliography or Bibliography()
        self._first_citations: dict[str, str] = {}  # entry anchor -> first citation's anchor

    def front_matter(self) -> str:
        front = house_style.front_matter(self._article, self._style)
        parts = {"front": front.own, "translation": front.translation, "notes": front.foot}
        return "".join(
            f'<div class="cajcd-{name}">\n{"".join(self._rows(lines, name == "front"))}</div>\n'
            for name, lines in parts.items()
            if lines
        )

    def _rows(self, lines: tuple[house_style.FrontMatterLine, ...], own: bool) -> Iterator[str]:
        for row in house_style.rows(lines):
            line = row[0]
            tag = "h1" if own and line.name == "title" else "p"
            if line.name == "doi" and (doi := self._article.doi):
                row = (line._replace(value=line.value.marked("link", doi.url)),)
            for text in (house_style.row_text(row), *line.more):
                yield (
                    f'<{tag} class="cajcd-field cajcd-{line.name}" lang="{line.language}">'
                    f"{to_html(self._bibliography.resolve(text))}</{tag}>\n"
                )

    def references(self) -> str:
        """Render the reference list. Each number links back to its first rendered citation."""
        if not self._bibliography.listed:
            return ""
        heading = house_style.label("references", self._article.language, self._style).rstrip(":：")
        parts = [f'<section class="cajcd-references">\n<h2>{escape(heading)}</h2>\n']
        for listed in self._bibliography.listed:
            back = self._first_citations.get(listed.anchor)
            label = Text(listed.label or "↩" * bool(back))
            label = label.marked("link", f"#{back}") if back else label
            entry = "<br>".join(map(to_html, self._bibliography.versions(listed)))
            words = (to_html(label), entry) if listed.label else (entry, to_html(label))
            line = " ".join(filter(None, words))
            parts.append(f'<p class="cajcd-reference" id="{listed.anchor}">{line}</p>\n')
        return "".join([*parts, "</section>\n"])

    def replacements(self, cited: Iterable[Cited], shift: int) -> Iterator[Replacement]:
        """Yield the printed form of a block's citations and identifiers, offset by `shift`."""
        for found in cited:
            start, end = found.start + shift, found.end + shift
            if isinstance(found, Occurrence):
                if value := found.value:
                    text = found.printed()
                    text = text.marked("link", value.url) if value.url else text
                    opening = self._identifier_tag(value, unbroken=not found.breaks())
                    yield Replacement(start, end, text, opening, "</span>")
            elif printed := self._bibliography.printed(found):
                anchors = [listed.anchor for listed in self._bibliography.targets(found)]
                new = [anchor for anchor in anchors if anchor not in self._first_citations]
                name = new[0].replace("ref", "cite") if new else ""
                self._first_citations |= dict.fromkeys(new, name)
                opening = '<span class="cajcd-citation"' + f' id="{name}"' * bool(name) + ">"
                yield Replacement(start, end, printed, opening, "</span>")

    def _identifier_tag(self, value: Identifier, *, unbroken: bool) -> str:
        meaning = escape(value.explanation.to(self._article.language))
        style = ' style="white-space:nowrap"' * unbroken
        return f'<span class="cajcd-id" title="{meaning}" tabindex="0"{style}>'
