"""Converting a tagged record to CSL. A field's meaning depends on the type and the exporter."""

import re

from cajcd.references.csl_values import write_names
from cajcd.references.formats import records
from cajcd.references.formats.people import given_name_first, tagged_names
from cajcd.references.formats.records import DOUBTFUL, NO_TITLE, CslRecord, Item, broken
from cajcd.references.model import Name
from cajcd.source.language import Message
from cajcd.source.text import Span, Text
from cajcd.source.width import fold_dashes, has_han

Fields = dict[str, list[str]]

# The names of each CSL type in the four formats, reduced to lower-case letters.
_TYPES = {
    name: kind
    for kind, names in {
        "article-journal": "jour ejour mgzn inpr abst journalarticle journal journalelectronic "
        "electronicarticle magazinearticle 期刊 期刊论文",
        "article-newspaper": "news newspaperarticle newspaper 报纸",
        "periodical": "jfull ser serial",
        "book": "book ebook edbook bookwhole bookedited editedbook electronicbook monograph 图书",
        "chapter": "chap echap encyc booksection bookchapter electronicbooksection",
        "paper-conference": "conf cpaper conferenceproceedings conferenceproceeding "
        "conferencepaper 会议 会议论文",
        "thesis": "thes thesis dissertation dissertationthesis "
        "dissertationthesisunpublished 学位论文",
        "report": "rprt govdoc report governmentdocument",
        "standard": "stand standard 标准",
        "patent": "pat patent 专利",
        "webpage": "elec web blog webpage electronicsource",
        "manuscript": "manscpt manuscript",
        "map": "map",
        "dataset": "data dbase aggr dataset onlinedatabase",
        "software": "comp computerprogram",
        "article": "unpb preprint",
    }.items()
    for name in names.split()
}
_NUMBERED = ("standard", "patent", "report", "manuscript")
_PARTS = ("chapter", "paper-conference")
# CNKI's plain-text superscripts and subscripts: Ca~(2+), H_3PO_4
_SCRIPT = re.compile(r"([~_])\(([^()]{1,20})\)|(?<=[A-Za-z)])(_)(\d)")

_NAME_ORDER = Message(
    "姓名“{name}”中没有逗号，现以 {family} 为姓。如果不对，请写成“姓, 名”；团体名称请以逗号结尾。",
    "{name} has no comma, so {family} is taken for the surname. If that is wrong, write "
    "Surname, Given; end a body's name with a comma.",
)
_PAGE_COUNT = Message(
    "知网在此处给出的 {page} 通常是总页数，故未著录。请改成起止页码，或删去。",
    "The {page} that CNKI gives here is usually a count of pages, so it is left out. Write the "
    "first and last page, or delete it.",
)


def to_record(fields: Fields, span: Span, dialect: str) -> CslRecord:
    def first(*names: str) -> str:
        return next((fields[name][0] for name in names if name in fields), "")

    kind = _TYPES.get(re.sub(r"[\W\d_]", "", first("type")).lower(), "document")
    if kind == "standard" and "年鉴" in first("database"):
        kind = "document"  # CNKI exports a yearbook's tables as standards
    if kind == "paper-conference" and first("type") == "CONF" and not _container(fields, kind):
        kind = "book"
        fields = fields | {"note": [*fields.get("note", []), "type-code: C/"]}
    # CNKI's RefWorks gives the number of a patent or a standard as its ID.
    numbered_by_key = dialect == "refworks" and kind in ("standard", "patent")
    key = None if numbered_by_key else first("key") or None
    if not first("title"):
        return broken(span, key, NO_TITLE)
    from_cnki = "CNKI" in first("provider") or has_han(first("title"))
    serial = kind in ("article-journal", "article-newspaper", "periodical")
    number = ""
    if kind in _NUMBERED:
        candidates = ("key",) * numbered_by_key + ("number", "serial", "issue", "genre")
        number = next((n for n in map(first, candidates) if any(map(str.isdigit, n))), "")
    notes = fields.get("note", [])
    item: Item = {
        "type": kind,
        "title": _scripts(first("title")) if from_cnki else first("title"),
        "container-title": _container(fields, kind),
        "issued": records.issued(first("year"), first("date")),
        "accessed": records.csl_date(first("accessed")) if first("accessed") else None,
        "volume": _unpadded(first("volume")) if kind != "thesis" else "",
        "issue": _unpadded(first("issue")) if serial else "",
        "number": number,
        "page": _pages(first("pages"), first("last_page")) or first("article"),
        "edition": first("edition") if not serial else "",
        "publisher": first("publisher") if not serial or kind == "periodical" else "",
        "publisher-place": first("place") if not serial or kind == "periodical" else "",
        "ISBN": _isbn(first("serial")) if kind in ("book", *_PARTS) else "",
        "DOI": first("doi"),
        "URL": first("url"),
        "language": first("language"),
        "note": "\n".join(notes),
    }
    problems = []
    counted = kind in ("thesis", "paper-conference", "book") and "CNKI" in first("provider")
    if counted and str(item["page"]).isdigit():
        problems.append(DOUBTFUL.at(span, what=_PAGE_COUNT.format(page=item.pop("page"))))
    for role, names in _people(fields, kind, dialect).items():
        ordered = [name if sure else given_name_first(name) for name, sure in names]
        item[role] = write_names(ordered)
        problems += [
            DOUBTFUL.at(span, what=_NAME_ORDER.format(name=typed.literal, family=name.family))
            for (typed, _), name in zip(names, ordered, strict=True)
            if name != typed
        ][:1]
    translation = next((n.partition(": ")[2] for n in notes if n.startswith("translation: ")), "")
    item = {name: value for name, value in item.items() if value}
    return CslRecord(span, key, item, tuple(problems), Text(translation))


def _people(fields: Fields, kind: str, dialect: str) -> dict[str, list[tuple[Name, bool]]]:
    """Return each role's names, and whether a trailing comma marked each as an organisation."""
    roles = {"author": "author", "translator": "translator"}
    if kind == "patent":
        # GB/T 7714 cites a patent by its owner, whom CNKI gives as the subsidiary author.
        roles["author"] = "subsidiary" if "subsidiary" in fields else "author"
    elif kind in ("book", *_PARTS) or dialect == "ris":
        roles["editor"] = "third" if kind == "book" and "editor" not in fields else "editor"
        # For a meeting, CNKI's subsidiary author is its sponsor.
        if "translator" not in fields and (kind != "paper-conference" or dialect == "ris"):
            roles["translator"] = "subsidiary"
    return {
        role: [(name, line.endswith(",")) for line in fields[field] for name in tagged_names(line)]
        for role, field in roles.items()
        if field in fields
    }


def _container(fields: Fields, kind: str) -> str:
    order = ["journal", "secondary", "abbreviation"]
    if kind == "paper-conference":
        # CNKI has the proceedings as the tertiary title, where others have the series.
        chinese = has_han(fields.get("tertiary", [""])[0])
        order = ["proceedings", *["tertiary"] * chinese, "secondary", "journal"]
    elif kind == "article-newspaper":
        order.append("publisher")
    elif kind in ("book", "thesis", "patent", "periodical"):
        order = []
    return next((fields[name][0] for name in order if name in fields), "")


def _unpadded(number: str) -> str:
    """
    >>> [_unpadded(number) for number in ("07", "S01", "0", "01-02")]
    ['7', 'S01', '0', '1-2']
    """
    return re.sub(r"(?<![\w.])0+(?=\d)", "", number)


def _pages(first: str, last: str) -> str:
    is_range = first and last and first != last and "-" not in fold_dashes(first)
    pages = f"{first}-{last}" if is_range else first or last
    # A newspaper's 004 is padded; an article number such as 044501 is not.
    return _unpadded(pages) if len(pages) <= 3 else pages


def _isbn(typed: str) -> str:
    found = re.search(r"\d[\d-]{8,15}[\dXx]", typed)
    return found[0] if found and len(found[0].replace("-", "")) in (10, 13) else ""


def _scripts(title: str) -> Text | str:
    """
    >>> [(run, [m.kind for m in over]) for run, over in _scripts("Ca~(2+)与CO_2").runs()]
    [('Ca', []), ('2+', ['sup']), ('与CO', []), ('2', ['sub'])]
    """
    scripts = [
        (*match.span(), Text(match[2] or match[4]).marked("sup" if match[1] == "~" else "sub"))
        for match in _SCRIPT.finditer(title)
    ]
    return Text(title).spliced(scripts) if scripts else title
