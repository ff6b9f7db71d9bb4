"""The indexes of authors, keywords, CLC classes and funds."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from itertools import groupby
from typing import NamedTuple

from cajcd.identifiers import clc_table
from cajcd.manuscript.fields.names import sort_key
from cajcd.manuscript.model import Article
from cajcd.manuscript.pinyin.spelling import letters
from cajcd.source.language import other_language
from cajcd.source.phrases import toned_syllables
from cajcd.source.text import Text
from cajcd.source.width import fold, is_han, unwrap
from cajcd.sphinxext.site.model import ArticlePage, Site
from cajcd.sphinxext.site.plain import visible_text

_OTHER = "#"  # the group for terms that begin with a digit or a symbol
# Endings that authors add to a fund's name: 国家自然科学基金资助项目 is 国家自然科学基金.
_FUNDED = re.compile(r"(?<=基金|计划|专项)(?:资助)?(?:项目|课题)?(?:资助)?$")


class Term(NamedTuple):
    """An index term, as it appears in one article."""

    text: Text
    gloss: str = ""  # shown beside the term: a name in pinyin, or a class's name
    note: str = ""  # shown beside the article: its grant numbers
    order: str = ""  # the sort key, if not the term's own pinyin

    @property
    def anchor(self) -> str:
        """The same for two terms that differ only in case, width or spacing."""
        return "term-" + "_".join(fold(visible_text(self.text)).casefold().split())


class IndexEntry(NamedTuple):
    term: Term
    items: dict[ArticlePage, str]  # newest issue first, each with its note


class IndexGroup(NamedTuple):
    letter: str
    name: str
    headings: list[IndexEntry]


Terms = Callable[[Site, Article], Iterator[Term]]


def authors(site: Site, article: Article) -> Iterator[Term]:
    """Yield the authors, by Chinese name if possible, so that both languages share an entry."""
    for author in article.authors:
        gloss = site.name(author, "en") if author.name and author.name_en else ""
        name = site.name(author, "zh")
        yield Term(Text(name), "" if gloss == name else gloss, order=sort_key(author))


def keywords(site: Site, article: Article) -> Iterator[Term]:
    first = article.version(site.language).keywords or article.own.keywords
    second = article.version(other_language(site.language)).keywords
    paired = len(first) == len(second)
    for number, keyword in enumerate(first):
        gloss = visible_text(second[number]) if paired else ""
        yield Term(unwrap(keyword), "" if gloss == visible_text(keyword) else gloss)


def classes(site: Site, article: Article) -> Iterator[Term]:
    for number in article.clc:
        if heading := number.heading:
            yield Term(Text(heading.code), heading.name, str(number), heading.code)


def funds(site: Site, article: Article) -> Iterator[Term]:
    for fund in article.funds or article.funds_en:
        name = _FUNDED.sub("", unwrap(fund.name).plain)
        if name:
            yield Term(Text(name), note=", ".join(fund.numbers))


def index(site: Site, terms: Terms) -> list[IndexGroup]:
    """Sort terms by pinyin and group them by initial. CLC classes are grouped by main class."""
    headings: dict[str, IndexEntry] = {}
    for issue in reversed(site.issues):
        for item in issue.items:
            for term in terms(site, item.article):
                heading = headings.setdefault(term.anchor, IndexEntry(term, {}))
                if term.gloss and not heading.term.gloss:
                    headings[term.anchor] = heading._replace(term=term)
                notes = filter(None, (heading.items.get(item), term.note))
                heading.items[item] = ", ".join(notes)
    orders = {anchor: _order(heading.term) for anchor, heading in headings.items()}
    groups = groupby(sorted(headings, key=orders.__getitem__), key=lambda key: orders[key][0])
    name = _main_class if terms is classes else lambda letter: ""
    return [IndexGroup(key, name(key), [headings[a] for a in anchors]) for key, anchors in groups]


def _main_class(letter: str) -> str:
    heading = clc_table.heading(letter)
    return heading.name if heading else ""


def _order(term: Term) -> tuple[str, str, str]:
    reading = term.order or _reading(visible_text(term.text))
    key = unicodedata.normalize("NFKD", reading).upper()
    key = "".join(c for c in key if c.isalnum() or c == " ").strip()
    return key[0] if "A" <= key[:1] <= "Z" else _OTHER, key, term.text.plain


def _reading(text: str) -> str:
    """Pinyin, a syllable at a time, so that 西安 comes before 下.

    >>> _reading("重庆地铁"), _reading("5G网络")
    ('chong qing di tie', '5G wang luo')
    """
    runs = (("".join(run), han) for han, run in groupby(text, key=is_han))
    return " ".join(
        " ".join(map(letters, toned_syllables(run))) if han else run for run, han in runs
    )
