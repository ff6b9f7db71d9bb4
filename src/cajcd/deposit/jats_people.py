"""Authors, affiliations and the notes about them, in JATS (JATS4R, Authors and affiliations)."""

import re

from cajcd.deposit.elements import Content, Element, element, optional, prose
from cajcd.deposit.jats_inline import InlineWriter
from cajcd.deposit.model import Name, Work, is_group, names_of
from cajcd.manuscript.article import Affiliation, Author, is_china
from cajcd.source.language import Language
from cajcd.source.text import Text
from cajcd.source.width import language_by_script, unwrap

_CORRESPONDENCE = "corresp.1"  # no id of the doctree's has a dot


def people(work: Work, inline: InlineWriter) -> Content:
    """The `contrib-group`, the affiliations and the `author-notes`."""
    lives: dict[str, list[Element]] = {}
    for version in work.versions:
        for person in version.biographies:
            text = inline.field("p", unwrap(person.text))
            made = element("bio", text, at={"xml:lang": version.language})
            lives.setdefault(_spelling(person.name), []).append(made)
    notes = [
        inline.field("corresp", unwrap(version.correspondence), {"xml:lang": version.language})
        for version in work.versions
        if version.correspondence
    ]
    if notes and notes[0] is not None:
        notes[0].set("id", _CORRESPONDENCE)
    authors = [
        _contrib(work, author, lives, has_note=bool(notes)) for author in work.article.authors
    ]
    # A biography that names no author is kept as a note.
    others = (
        element("fn", list(made), at={"fn-type": "other"})
        for held in lives.values()
        for made in held
    )
    return [
        optional("contrib-group", authors),
        _affiliations(work),
        optional("author-notes", notes, others),
    ]


def _spelling(name: Text) -> str:
    return "".join(filter(str.isalpha, name.plain)).casefold()


def _contrib(
    work: Work, author: Author, lives: dict[str, list[Element]], *, has_note: bool
) -> Element:
    names = names_of(author, work.article.language)
    kind = "collab" if any(map(is_group, names)) else "name"
    forms = [
        element("collab", name.whole, at={"xml:lang": name.language})
        if kind == "collab"
        else _name(name)
        for name in names
    ]
    note = {"ref-type": "corresp", "rid": _CORRESPONDENCE}
    return element(
        "contrib",
        optional(
            "contrib-id",
            author.orcid.url if author.orcid else None,
            at={"contrib-id-type": "orcid"},
        ),
        element(f"{kind}-alternatives", forms) if len(forms) > 1 else forms,
        [
            element("xref", number, at={"ref-type": "aff", "rid": f"aff.{number}"})
            for number in work.unit_numbers(author)
        ],
        element("xref", "*", at=note) if author.corresponding and has_note else None,
        optional("xref", author.marks, at={"ref-type": "author-notes"}),
        optional("email", author.email),
        [lives.pop(_spelling(name), None) for name in (author.name, author.name_en) if name],
        at={"contrib-type": "author", "corresp": "yes" if author.corresponding else None},
    )


def _name(name: Name) -> Element:
    style = "eastern" if name.is_eastern else "western"
    return element(
        "name",
        element("surname", name.family),
        optional("given-names", name.given),
        at={"name-style": style, "xml:lang": name.language},
    )


def _affiliations(work: Work) -> Content:
    """The two languages' lists are paired only if they are as long as each other."""
    lists = [[_aff(unit, v.language) for unit in v.affiliations] for v in work.versions]
    first, second = lists if lists[0] else reversed(lists)
    if len(first) == len(second):
        first = [element("aff-alternatives", pair) for pair in zip(first, second, strict=True)]
        second = []
    for number, made in enumerate(first, 1):
        made.set("id", f"aff.{number}")
    return [first, second]


def _aff(unit: Affiliation, language: Language) -> Element:
    """As it is printed, with the parts of the address marked where they stand."""
    # A municipality is both the province and the city, and is tagged as the later.
    known = {unit.province: "state", unit.city: "city", unit.postcode: "postal-code"}
    tags = {word: tag for word, tag in (known | {unit.country: "country"}).items() if word}
    words = "|".join(map(re.escape, sorted(tags, key=len, reverse=True)))
    name, address = unwrap(unit.name).plain, unwrap(unit.address).plain
    parts = [
        element(tags[part], part, at={"country": _code(part) if tags[part] == "country" else None})
        if part in tags
        else part
        for part in (re.split(f"({words})", address) if tags else [address])
    ]
    comma = "，" if language_by_script(name) == "zh" else ", "
    content = [optional("institution", name), comma if name and address else "", parts]
    return prose("aff", content, at={"xml:lang": language})


def _code(country: str) -> str | None:
    return "CN" if is_china(country) else None
