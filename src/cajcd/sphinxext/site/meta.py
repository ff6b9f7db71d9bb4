"""The `citation_*` tags that Google Scholar and Zotero read."""

from collections.abc import Iterator
from html import escape

from cajcd.deposit.model import plain_line
from cajcd.manuscript.fields.names import name_parts
from cajcd.manuscript.model import Article, Author
from cajcd.source.text import Text
from cajcd.source.width import has_han
from cajcd.sphinxext.site.model import ArticlePage, Site

_Tags = Iterator[tuple[str, object]]


def meta_tags(site: Site, item: ArticlePage) -> str:
    """Return the tags, in the article's own language only: a second title makes a second record."""
    tags = (*_work(item), *_people(item.article), *_publication(site, item))
    return "".join(
        f'\n<meta name="{name}" content="{escape(str(value))}" />' for name, value in tags if value
    )


def _work(item: ArticlePage) -> _Tags:
    article = item.article
    abstract = plain_line(Text.join(" ", article.own.abstract))
    yield "description", abstract
    yield "citation_title", plain_line(item.title)
    yield "citation_language", article.language
    yield "citation_abstract", abstract
    yield "citation_keywords", plain_line(Text.join("; ", article.own.keywords))
    yield "citation_doi", article.doi


def _people(article: Article) -> _Tags:
    units = article.own.affiliations
    for author in article.authors:
        yield "citation_author", _name(author, article)
        for number in author.affiliations:
            if 1 <= number <= len(units):
                yield "citation_author_institution", plain_line(units[number - 1].name)
        yield "citation_author_orcid", author.orcid and author.orcid.url


def _name(author: Author, article: Article) -> str:
    """Return a Latin-script name as `Family, Given`, so that tools can find the family name."""
    whole = author.name_in(article.language).plain
    family, given = name_parts(author, article.language)
    return f"{family}, {given}" if family and given and not has_han(whole) else whole


def _publication(site: Site, item: ArticlePage) -> _Tags:
    article, about = item.article, site.settings.journal
    number = article.article_id
    yield "citation_journal_title", site.title(article.language) or article.journal
    yield "citation_issn", about.issn or article.issn or (number and number.issn)
    yield "citation_issn", about.eissn
    english = article.language == "en" and about.publisher_en
    yield "citation_publisher", english or about.publisher
    if item.issue:
        issue = item.issue.placed.issue
        date = f"{issue.date:%Y/%m/%d}" if issue.date else issue.year
        yield "citation_publication_date", date
        yield "citation_volume", issue.volume
        yield "citation_issue", issue.number
        yield "citation_firstpage", item.pages and item.pages.first
        yield "citation_lastpage", item.pages and item.pages.last
    elif number:
        yield "citation_publication_date", number.year
        yield "citation_issue", number.issue.lstrip("0")
        yield "citation_firstpage", number.first_page
        yield "citation_lastpage", number.last_page
    yield "citation_abstract_html_url", site.page_url(item.docname)
    yield "citation_fulltext_html_url", site.page_url(item.docname)
    yield "citation_pdf_url", site.file_url(item.pdf)
