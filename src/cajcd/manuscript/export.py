"""An article as plain data, for `cajcd show`."""

from cajcd.manuscript.house_style import HouseStyle
from cajcd.manuscript.model import Affiliation, Article, Author, Biography, Fund, Version
from cajcd.references.formats.plain import plain_text
from cajcd.source.text import Text


def as_json(article: Article, style: HouseStyle) -> dict[str, object]:
    """Convert to plain data. In an English article, English values also fill the empty keys."""
    chinese, english = article.version("zh"), article.version("en")
    plain, in_english = _version(chinese), _version(english)
    if article.language == "en":
        plain = {key: value or in_english[key] for key, value in plain.items()}
    dates = {name: getattr(article, name) for name in ("received", "revised", "accepted")}
    singles = ("document_code", "article_id", "doi", "journal", "issn", "cn", "serial_parameters")
    return {
        "language": article.language,
        **plain,
        **{f"{key}_en": value for key, value in in_english.items()},
        "authors": [_author(author, style) for author in article.authors],
        "clc": [str(number) for number in article.clc],
        **{name: _string(getattr(article, name)) for name in (*singles, "email", "url")},
        **{name: date and date.isoformat() for name, date in dates.items()},
        "notes": [plain_text(note) for note in article.notes],
    }


def _string(value: object) -> str | None:
    if isinstance(value, Text):
        return plain_text(value) or None
    return None if value is None else str(value)


def _version(version: Version) -> dict[str, object]:
    return {
        "title": _string(version.title),
        "subtitle": _string(version.subtitle),
        "affiliations": [_affiliation(affiliation) for affiliation in version.affiliations],
        "abstract": "\n".join(map(plain_text, version.abstract)) or None,
        "keywords": [plain_text(word) for word in version.keywords],
        "funds": [_fund(fund) for fund in version.funds],
        "biographies": [_biography(person) for person in version.biographies],
        "correspondence": _string(version.correspondence),
    }


def _author(author: Author, style: HouseStyle) -> dict[str, object]:
    english = _string(author.name_in("en", style.pinyin)) if author.name_en else None
    return {
        "name": _string(author.name) or english,
        "name_en": english,
        "affiliations": list(author.affiliations),
        "corresponding": author.corresponding,
        "email": author.email,
        "orcid": _string(author.orcid),
    }


def _affiliation(affiliation: Affiliation) -> dict[str, object]:
    return {
        "name": plain_text(affiliation.name),
        "province": affiliation.province,
        "city": affiliation.city,
        "postcode": None if affiliation.has_malformed_postcode else affiliation.postcode,
        "country": affiliation.country,
    }


def _fund(fund: Fund) -> dict[str, object]:
    return {"name": plain_text(fund.name), "numbers": list(fund.numbers)}


def _biography(person: Biography) -> dict[str, object]:
    return {
        "name": _string(person.name),
        "birth_year": person.birth_year,
        "sex": person.sex,
        "ethnicity": person.ethnicity,
        "details": _string(person.details),
        "text": plain_text(person.text),
    }
