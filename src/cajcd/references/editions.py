"""How the editions of the standard differ, and the words that each language uses."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from cajcd.references.model import EntryLanguage
from cajcd.references.style import EditionName, ReferenceStyle
from cajcd.source.patterns import lazy
from cajcd.source.width import is_han

# Types of online works, which are cited by URL and access date.
WEB_TYPES = frozenset({"EB", "DB", "CP", "DS", "PP"})

_HANGUL = lazy("[가-힣]")
_KANA = lazy("[ぁ-ヺ]")
_CYRILLIC = lazy("[А-я]{3}")


class Edition(NamedTuple):
    title: str
    full_width: bool  # the default punctuation width
    codes: Mapping[str, str]  # substitutes for the type codes that it lacks
    capital_surnames: bool  # DOE J, or Doe J
    hyphen_in_initials: bool  # J-R, or J R
    comma_before_suffix: bool  # Doe J, Jr
    comma_before_role: Literal["always", "after a name", "never"]  # 甲，译 and 甲，等，译
    part_has_own_code: bool  # 题[A]. 论文集[C], or 题[C]//论文集
    edition_in_title: bool  # 题. 2 版[M], or 题[M]. 2 版
    before_pages: str  # of a book
    access_date: Literal["online", "web", "after address"]  # which works print it, or where
    identifiers: bool  # DOI, CSTR and URN
    bare_report_date: bool  # an online report's date has no parentheses
    standard: str  # the layout of a standard's number and title
    standard_has_imprint: bool  # and an author
    patent: Literal["number", "country and number", "after code"]
    run_dash: str  # between the first and last issues of a serial


_2025 = Edition(
    title="GB/T 7714—2025",
    full_width=True,
    codes={},
    capital_surnames=False,
    hyphen_in_initials=True,
    comma_before_suffix=False,
    comma_before_role="always",
    part_has_own_code=False,
    edition_in_title=False,
    before_pages=": ",
    access_date="web",
    identifiers=True,
    bare_report_date=True,
    standard="number title",
    standard_has_imprint=False,
    patent="number",
    run_dash="—",
)
_2015 = _2025._replace(
    title="GB/T 7714—2015",
    full_width=False,
    codes={"PP": "EB"},
    capital_surnames=True,
    hyphen_in_initials=False,
    comma_before_suffix=True,
    access_date="online",
    bare_report_date=False,
    standard="title: number",
    standard_has_imprint=True,
    run_dash="-",
)
_2005 = _2015._replace(
    title="GB/T 7714—2005",
    codes={"PP": "EB", "DS": "DB"},
    comma_before_role="after a name",
    identifiers=False,
    standard="number title",
    patent="country and number",
)
_1998 = _2005._replace(
    title="CAJ-CD B/T 1—1998",
    codes={"PP": "EB", "DS": "DB", "A": "Z", "CM": "Z", "G": "Z"},
    capital_surnames=False,
    comma_before_role="never",
    part_has_own_code=True,
    edition_in_title=True,
    before_pages=". ",
    access_date="after address",
    standard="number, title",
    standard_has_imprint=False,
    patent="after code",
)
EDITIONS: Mapping[EditionName, Edition] = {
    "cajcd": _1998,
    "2005": _2005,
    "2015": _2015,
    "2025": _2025,
}


class Wording(NamedTuple):
    et_al: str
    translated: str
    anonymous: str
    no_date: str
    no_place: str
    no_publisher: str
    volume: str  # of a book
    edition: str  # in English, the number is an ordinal


_CHINESE = Wording("等", "译", "佚名", "日期不详", "出版地不详", "出版者不详", "第 {} 卷", "{} 版")
_ENGLISH = Wording("et al.", "trans.", "Anon", "n.d.", "S.l.", "s.n.", "v.{}", "{} ed.")
WORDS: Mapping[EntryLanguage, Wording] = {
    "zh": _CHINESE,
    "ja": _CHINESE._replace(et_al="他", translated="訳", volume="第 {} 巻"),
    "ko": _ENGLISH._replace(et_al="외", translated="역", volume="제{}권", edition="{}판"),
    "en": _ENGLISH,
    "ru": _ENGLISH._replace(et_al="и др.", translated="пер.", volume="т.{}", edition="{}-е изд."),
}


def is_full_width(style: ReferenceStyle, language: EntryLanguage) -> bool:
    if style.punctuation is None:
        return EDITIONS[style.edition].full_width
    if style.punctuation == "by-language":
        return language in ("zh", "ja")
    return style.punctuation == "full"


def entry_language(words: str) -> EntryLanguage:
    """Detect the language of an entry from the script of its names and title.

    >>> [entry_language(words) for words in ("Café", "GIS 概论", "図書館の本", "Пример", "예시")]
    ['en', 'zh', 'ja', 'ru', 'ko']
    """
    if words.isascii():
        return "en"
    if max(words) >= "\u3041":
        if _HANGUL.search(words):
            return "ko"
        if _KANA.search(words):
            return "ja"
        # A character or two that an English title quotes doesn't make it Chinese.
        han = (character for character in words if character > "\u3000" and is_han(character))
        if is_han(words[0]) or len(list(han)) > min(2, len(words) // 8):
            return "zh"
    return "ru" if _CYRILLIC.search(words) else "en"
