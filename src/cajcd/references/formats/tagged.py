"""RIS, EndNote, NoteExpress and RefWorks: a tag on each line. They differ only in their tags."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from cajcd.references.formats.records import CslRecord, broken
from cajcd.references.formats.tagged_items import Fields, to_record
from cajcd.source.language import Message
from cajcd.source.text import Span
from cajcd.source.width import line_joiner


class Dialect(NamedTuple):
    line: re.Pattern[str]  # a tag and its value
    first: str  # the tag that begins a record
    tags: Mapping[str, str]  # the field for each tag; other tags are ignored
    last: str = ""  # the tag that ends a record


def _tags(**fields: str) -> dict[str, str]:
    return {tag.lower(): field for field, tags in fields.items() for tag in tags.split("|")}


_REFWORKS_TAGS = (
    "RT|SR|ID|A[1-6]|T[1-3]|JF|JO|YR|FD|VO|vo|IS|SP|OP|K1|AB|NO|ED|PB|PP|SN|AV|AD|AN|LA|CL|SF|OT"
    "|LK|DOI|DO|CN|DB|DS|IP|RD|ST|U\\d\\d?|URL|UL|SL|LL|CR|WT|WV|WP|OL|PMID|PMCID"
)
DIALECTS = {
    "ris": Dialect(
        re.compile(r"([A-Z][A-Z0-9]) {1,2}[-–](?: |$|(?<=  .))(.*)"),
        "TY",
        _tags(
            type="TY", key="ID", author="AU|A1", editor="A2|ED", third="A3", subsidiary="A4",
            title="TI|T1", journal="JF|JO", abbreviation="JA|J2|J1", secondary="T2|BT",
            year="PY|Y1", date="DA", accessed="Y2", volume="VL", issue="IS|CP", pages="SP",
            last_page="EP", article="C7", edition="ET", publisher="PB", place="CY|PP", serial="SN",
            number="M1", doi="DO", url="UR", language="LA", genre="M3", note="N1",
            provider="DP|DB", proceedings="C3",
        ),
        "ER",
    ),
    "endnote": Dialect(
        re.compile(r"(%[!-~])(?:[ \t]+|$|(?=[^\x00-\x7f]))(.*)"),
        "%0",
        _tags(
            type="%0", key="%F", author="%A", editor="%E", third="%Y", subsidiary="%?",
            title="%T", journal="%J", secondary="%B", tertiary="%S", year="%D", date="%8",
            accessed="%[", volume="%V", issue="%N", pages="%P", edition="%7", publisher="%I",
            place="%C", serial="%@", doi="%R", url="%U", language="%G", genre="%9",
            provider="%W", database="%~",
        ),
    ),
    "noteexpress": Dialect(
        re.compile(r"\{([^{}]{1,40}?),?\} ?[:：](.*)"),
        "{Reference Type}",
        _tags(
            type="Reference Type", key="BibTex Key", author="Author",
            editor="Editor|Secondary Author", third="Tertiary Author",
            subsidiary="Subsidiary Author", translator="Translator", title="Title",
            journal="Journal", secondary="Secondary Title", tertiary="Tertiary Title",
            year="Year", date="Date|Date Displayed", accessed="Date Accessed|Access Date",
            volume="Volume", issue="Issue", pages="Pages", edition="Edition",
            publisher="Publisher", place="Place Published", number="Number",
            serial="ISBN/ISSN|ISBN|图书印刷版ISBN", doi="DOI", url="URL", language="Language",
            genre="Type of Work", provider="Database Provider", database="SrcDatabase",
        ),
    ),
    "refworks": Dialect(
        re.compile(rf"({_REFWORKS_TAGS})(?:[ \t]+|$|(?=[^\x00-\x7f]))(.*)"),
        "RT",
        _tags(
            type="RT", key="ID", author="A1", editor="A2", third="A3", subsidiary="A4",
            title="T1", journal="JF", abbreviation="JO", secondary="T2", tertiary="T3", year="YR",
            date="FD", accessed="RD", volume="VO", issue="IS", pages="SP", last_page="OP",
            edition="ED", publisher="PB", place="PP", serial="SN", doi="DO|DOI", url="LK|UL|URL",
            language="LA", genre="CL", provider="DS", database="DB",
        ),
    ),
}  # fmt: skip

# In these fields, an untagged line is a continuation. After any other field it is an error.
_LISTS = ("author", "editor", "third", "subsidiary", "translator", "note", "url", "serial")
_WRAPPED = ("title", "journal", "secondary", "tertiary", "proceedings", "publisher")
_DAMAGED_TAG = re.compile(r"[{%]|[A-Za-z][A-Z\d] *- |[A-Za-z ]{1,30}\}:")

_NO_TYPE = Message(
    "开头缺少表示文献类型的 {tag} 行。请补上，或重新导出。",
    "it doesn't begin with a {tag} line, which gives its type. Add one, or export it again.",
)
_RUN_TOGETHER = Message(
    "其中有两个题名，可能是下一条记录缺少开头的 {tag} 行。",
    "it has two titles: perhaps the next record lacks its {tag} line.",
)
_STRAY = Message(
    "这一行没有字段标记。请补上标记，或删去这一行。", "this line has no tag. Add one, or delete it."
)


class _TaggedLine(NamedTuple):
    span: Span
    tag: str  # in lower case; empty for a line that continues another
    value: str
    after_blank: bool


def _lines(text: str, dialect: Dialect) -> Iterator[_TaggedLine]:
    at, blank = 0, True
    for line in text.split("\n"):
        # Concatenated files have a byte-order mark at the start of each part.
        if bare := line.strip().lstrip("\ufeff"):
            match = dialect.line.fullmatch(bare)
            tag, value = (match[1].lower(), match[2].strip()) if match else ("", bare)
            # CNKI puts all the authors on one line: %A 甄示例 %A 贾虚
            for part in value.split(" %A ") if tag == "%a" else [value]:
                yield _TaggedLine(Span(at, at + len(line.rstrip())), tag, part.strip(), blank)
        at, blank = at + len(line) + 1, not bare


def _groups(text: str, dialect: Dialect) -> Iterator[list[_TaggedLine]]:
    """Yield the lines of each record, skipping the exporter's header before the first tag."""
    group: list[_TaggedLine] = []
    titled = False
    for line in _lines(text, dialect):
        field = dialect.tags.get(line.tag)
        # After a blank line, a new author or title begins a record whose type line is missing.
        restarts = titled and line.after_blank and field in ("author", "title")
        is_last = line.tag and line.tag == dialect.last.lower()
        if group and (is_last or field == "type" or (restarts and not _is_spaced(group))):
            yield group
            group, titled = [], False
        if not is_last and (group or line.tag):
            group.append(line)
            titled = titled or field == "title"
    if group:
        yield group


def _is_spaced(group: list[_TaggedLine]) -> bool:
    """Whether a blank line follows every line, as in text copied from a web page."""
    return len(group) > 1 and group[1].after_blank


def read_tagged(text: str, name: str) -> Iterator[CslRecord]:
    dialect = DIALECTS[name]
    for group in _groups(text, dialect):
        span = Span(group[0].span.start, group[-1].span.end)
        fields, stray = _fields(group, dialect)
        key = fields.get("key", [None])[0]
        titles = [line.tag for line in group if dialect.tags.get(line.tag) == "title"]
        if "type" not in fields:
            yield broken(span, key, _NO_TYPE.format(tag=dialect.first), group[0].span)
        elif len(set(titles)) < len(titles):
            yield broken(span, key, _RUN_TOGETHER.format(tag=dialect.first), group[0].span)
        elif stray:
            yield broken(span, key, _STRAY, stray)
        else:
            yield to_record(fields, span, name)


def _fields(group: list[_TaggedLine], dialect: Dialect) -> tuple[Fields, Span | None]:
    """Return each field's values, and the span of the first line that belongs to no field."""
    pieces: dict[str, list[list[str]]] = {}
    field, stray = None, None
    for line in group:
        if line.tag:
            field = dialect.tags.get(line.tag)
        if not field or not line.value:
            continue
        values = pieces.setdefault(field, [])
        if line.tag or not values or (field in _LISTS and not line.after_blank):
            values.append([line.value])
        elif field in _WRAPPED and not (line.after_blank or _DAMAGED_TAG.match(line.value)):
            values[-1] += (line_joiner(values[-1][-1][-1], line.value[0]), line.value)
        elif not line.after_blank:
            stray = stray or line.span
    return {name: ["".join(value) for value in values] for name, values in pieces.items()}, stray
