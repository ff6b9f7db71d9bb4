"""An article's front matter and running heads, as data for the template."""

import re
from collections.abc import Sequence

from cajcd.journal.model import Issue, Journal
from cajcd.manuscript import house_style
from cajcd.manuscript.model import Article
from cajcd.source.language import Message
from cajcd.source.text import Text
from cajcd.source.width import is_han
from cajcd.typeset.markup import EMPTY, Code, call, content
from cajcd.typeset.text_writer import TextWriter

_IDENTIFIERS = ("article_id", "doi")  # printed above the title, once the pages are known
_MONTHS = "Jan. Feb. Mar. Apr. May June July Aug. Sept. Oct. Nov. Dec."
_AROUND_COMMAS = re.compile(r"(?=，|, )|(?<=，)|(?<=, )")
_AFTER_SEMICOLONS = re.compile(r"(?<=[；;])")
_PROOF = Message("校样", "Proof")


def front_rows(
    words: TextWriter, lines: Sequence[house_style.FrontMatterLine]
) -> list[dict[str, object]]:
    rows: list[dict[str, object]] = []
    for row in house_style.rows([line for line in lines if line.name not in _IDENTIFIERS]):
        first = row[0]
        body = content([_line(words, line) for line in row], "#h(2em);")
        rows.append({"name": first.name, "language": first.language, "body": body})
        rows += [rows[-1] | {"body": words.text(more)} for more in first.more]
    return rows


def _line(words: TextWriter, line: house_style.FrontMatterLine) -> Code:
    write = {"authors": names, "affiliations": _affiliations}.get(line.name, TextWriter.text)
    value = write(words, line.value)
    if not line.label:
        return value
    # Space out 摘要 to the width of 关键词, which is printed under it.
    parts = re.split("(?<=摘)(?=要)", line.label)
    label = content([words.text(Text(part)) for part in parts], "#h(1em);")
    return content([call("strong", label), words.text(Text(line.gap)), value])


def names(words: TextWriter, line: Text) -> Code:
    """Convert a line of authors. Names don't break, and two characters are spaced out to three."""
    parts = []
    for piece in line.split(_AROUND_COMMAS, line.masked("sup", "math")):
        written = words.text(piece)
        if [is_han(character) for character in piece.plain[:3].ljust(3)] == [True, True, False]:
            written = content([words.text(piece[:1]), Code("h(1em)"), words.text(piece[1:])])
        is_name = piece.plain.strip("，, ") and len(piece) < 32
        parts.append(call("unbroken", written) if is_name else written)
    return content(parts)


def _affiliations(words: TextWriter, line: Text) -> Code:
    """Convert a line of affiliations, preferring line breaks between them."""
    pieces = line.split(_AFTER_SEMICOLONS, line.masked("math"))
    return content((call("unbroken", words.text(piece.strip())) for piece in pieces), '#" ";')


def issue_names(issue: Issue) -> tuple[Message, Message]:
    """Return labels for an issue's volume and number, and for its date."""
    number = issue.short_label
    if issue.volume:
        number = Message(
            f"第{issue.volume}卷　{number.zh}", f"Vol. {issue.volume}\u2002{number.en}"
        )
    if not issue.date:
        return number, Message(f"{issue.year}年", str(issue.year))
    year, month = issue.date.year, issue.date.month
    return number, Message(f"{year}年{month}月", f"{_MONTHS.split()[month - 1]} {year}")


def about_issue(words: TextWriter, journal: Journal, issue: Issue | None) -> dict[str, Code]:
    """Return the text of an issue's running heads. Without an issue, they say "proof"."""
    about = journal.settings.journal
    number, date = issue_names(issue) if issue else (_PROOF, Message("", ""))
    volume, _, own_number = number.zh.rpartition("　")
    year = f"{issue.year}年" if issue else ""
    running = (about.title or about.title_en, f"{year}　{volume}".strip(), own_number)
    if words.language == "en":
        volume, _, own_number = number.en.rpartition("\u2002")
        dated = ", ".join(filter(None, (volume, str(issue.year) if issue else "")))
        running = (about.title_en or about.title, dated, own_number)
    texts = {
        "journal": about.title,
        "journal_en": about.title_en,
        "number": number.zh,
        "number_en": number.en,
        "date": date.zh,
        "date_en": date.en,
        **dict(zip(("running_journal", "running_volume", "running_issue"), running, strict=True)),
    }
    return {name: words.text(Text(text)) for name, text in texts.items()}


def about_article(
    words: TextWriter, article: Article, style: house_style.HouseStyle
) -> dict[str, Code]:
    """Return the article number, DOI and running title: first author and title (GB/T 3179)."""
    front = house_style.front_matter(article, style)
    about = dict.fromkeys(_IDENTIFIERS, EMPTY)
    for line in front.own:
        if line.name == "doi" and article.doi:
            line = line._replace(value=line.value.marked("link", article.doi.url))
        if line.name in _IDENTIFIERS:
            about[line.name] = _line(words, line)
    title = article.own.title or Text()
    if article.authors:
        more, colon = ("，等", "：") if article.language == "zh" else (" et al.", ": ")
        name = article.authors[0].name_in(article.language, style.pinyin)
        title = Text.concat((name, more if len(article.authors) > 1 else "", colon, title))
    return about | {"running_title": words.text(title.unmarked("link"))}
