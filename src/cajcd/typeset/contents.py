"""The pages before an issue's articles: 目次, Contents, the serial parameters and the imprint."""

from collections.abc import Callable

from cajcd.identifiers.serial_parameters import FREQUENCIES
from cajcd.journal.imprint import END_OF_VOLUME, imprint
from cajcd.journal.model import Journal
from cajcd.journal.pagination import PaginatedArticle, PaginatedIssue
from cajcd.manuscript.house_style import HouseStyle, label
from cajcd.source.language import Language, Message
from cajcd.source.text import Text
from cajcd.typeset.front import about_issue, issue_names, names
from cajcd.typeset.markup import Code, call, content
from cajcd.typeset.text_writer import TextWriter


def contents_pages(
    words: TextWriter,
    journal: Journal,
    paginated: PaginatedIssue,
    key_of: Callable[[PaginatedArticle], str],
) -> Code:
    style = journal.settings.house_style
    facts = _facts(journal, paginated)
    about = about_issue(words, journal, paginated.issue) | {
        "facts": words.text(Text(facts.zh)),
        "facts_en": words.text(Text(facts.en)),
    }

    def sections(language: Language) -> list[dict[str, object]]:
        found: list[dict[str, object]] = []
        for section, articles in paginated.sections:
            title = section.title if language == "zh" else section.title_en or section.title
            entries = [
                _entry(words, article, language, style) | {"key": key_of(article)}
                for article in articles
            ]
            found.append({"title": words.text(Text(title)) if title else None, "entries": entries})
        return found

    heading = Text(label("serial_parameters", "zh", style)).marked("strong")
    parameters = call("serial-parameters", words.text(heading + str(paginated.parameters)))
    rows = [(name.zh, words.text(text)) for name, text in imprint(journal)]
    chinese = call("contents", about, "zh", sections("zh"), parameters)
    english = call("contents", about, "en", sections("en"), call("imprint", rows) if rows else None)
    return content([chinese, english], "\n")


def _entry(
    words: TextWriter, paginated: PaginatedArticle, language: Language, style: HouseStyle
) -> dict[str, object]:
    article = paginated.article
    title = article.version(language).full_title or article.own.full_title or Text(paginated.stem)
    authors = (author.name_in(language, style.pinyin) for author in article.authors)
    return {
        "title": words.text(title.unmarked("link")),
        "authors": names(words, Text.join("，" if language == "zh" else ", ", authors)),
        "page": paginated.pages and paginated.pages.first,
    }


def _facts(journal: Journal, paginated: PaginatedIssue) -> Message:
    frequency = journal.settings.journal.frequency
    facts = [
        *issue_names(paginated.issue),
        *([FREQUENCIES[frequency]] if frequency else []),
        *([END_OF_VOLUME] if paginated.last_of_volume else []),
    ]
    english = (fact.en[0].upper() + fact.en[1:] for fact in facts)
    return Message("　　".join(fact.zh for fact in facts), "\u2003\u2003".join(english))
