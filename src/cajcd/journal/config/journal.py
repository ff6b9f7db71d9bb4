"""The `[journal]` table of `journal.toml`: the journal's title, numbers and publisher."""

from dataclasses import dataclass
from string import Formatter
from typing import Literal

from cajcd.identifiers.doi import Doi
from cajcd.journal.config.schema import between, matching, setting
from cajcd.source.language import Message

DOI_FIELDS = {"issn": "1234-5679", "year": 2026, "volume": 1, "issue": "06", "seq": 1, "page": 1}

_EMAIL = matching(
    r"[^@\s<>]+@[\w-]+(\.[\w-]+)+",
    "形如 editor@example.org 的地址",
    "an address such as editor@example.org",
)
_URL = matching(
    r"https?://[\w-]+(\.[\w-]+)*(:\d+)?(/[^\s<>\"]*)?",
    "以 https:// 或 http:// 开头的网址",
    "an address that begins with https:// or http://",
)
PRICE = matching(
    r"([￥¥]|RMB|CNY)? ?[0-9]{1,6}(\.[0-9]{1,2})? ?元?",
    '金额，如 "￥20.00"',
    'a price such as "￥20.00"',
)
_DOI_PATTERN = Message(
    '含 {seq} 或 {page} 的格式，如 "10.5555/j.issn.{issn}.{year}.{issue}.{seq:03}"'
    "（还可用 {volume}）",
    'a pattern with {seq} or {page}, such as "10.5555/j.issn.{issn}.{year}.{issue}.{seq:03}" '
    "({volume} may be used too)",
)


def doi_fields(pattern: str) -> set[str]:
    """Return the field names that a DOI pattern uses.

    >>> sorted(doi_fields("10.5555/{year}.{seq:03}"))
    ['seq', 'year']
    """
    return {name for _, name, _, _ in Formatter().parse(pattern) if name is not None}


def _check_doi(pattern: str) -> Message | None:
    try:
        used = doi_fields(pattern)
        widths = [spec or "" for _, _, spec, _ in Formatter().parse(pattern)]
        if used - set(DOI_FIELDS) or not used & {"seq", "page"} or max(map(len, widths)) > 3:
            return _DOI_PATTERN
        sample = pattern.format_map(DOI_FIELDS)
        return None if str(Doi.parse(sample)) == sample else _DOI_PATTERN
    except ValueError:
        return _DOI_PATTERN


def _check_languages(codes: tuple[str, ...]) -> Message | None:
    if codes and all(len(code) == 2 and code.isascii() and code.islower() for code in codes):
        return None
    return Message(
        '小写双字母代码的列表，如 ["zh", "en"]', 'two-letter codes, such as ["zh", "en"]'
    )


@dataclass(frozen=True)
class JournalSettings:
    title: str = setting("", "刊名。", "The journal's title (刊名).")
    title_en: str = setting("", "英文刊名。", "Its title in English.")
    abbreviation: str = setting("", "英文刊名的缩写。", "The English title, abbreviated.")
    description: str = setting("", "一句话的期刊简介。", "A sentence about the journal.")
    issn: str = setting("", "国际标准刊号。", "The ISSN.", kind="issn")
    eissn: str = setting("", "网络版的 ISSN。", "The online edition's ISSN.", kind="issn")
    cn: str = setting("", "国内统一刊号。", "The CN number (国内统一刊号).", kind="cn")
    founded: int | None = setting(
        None, "创刊年。", "The year of the first issue.", check=between(1800, 2999)
    )
    frequency: Literal["w", "s", "m", "b", "q", "f", "a"] | None = setting(
        None,
        "出版周期：周刊、半月刊、月刊、双月刊、季刊、半年刊、年刊。",
        "Weekly, twice a month, monthly, every two months, quarterly, twice a year or yearly.",
    )
    languages: tuple[str, ...] = setting(
        ("zh",), "语种代码。", "The languages of its articles.", check=_check_languages
    )
    carrier: Literal["P", "M", "MT", "DK", "CD", "OL"] = setting(
        "P", "载体类型代码，P 为印刷本。", "The carrier's code. P is print, and OL online."
    )
    price: str = setting("", "每期定价。", "The price of an issue.", check=PRICE)
    print_run: int | None = setting(
        None, "每期印数。", "Copies printed of an issue.", check=between(1, 10**6 - 1)
    )
    supervisor: str = setting("", "主管单位。", "The supervising body (主管).")
    sponsor: str = setting("", "主办单位。", "The sponsor (主办).")
    publisher: str = setting("", "出版单位。", "The publisher.")
    publisher_en: str = setting("", "出版单位的英文名。", "The publisher, in English.")
    editor_in_chief: str = setting("", "主编。", "The editor in chief (主编).")
    address: str = setting("", "编辑部地址。", "The editorial office's postal address.")
    email: str = setting("", "电子邮件。", "Its e-mail address (电子邮件).", check=_EMAIL)
    url: str = setting(
        "",
        "网络地址，即网站发布的位置。",
        "The web address (网络地址), where the site is served.",
        check=_URL,
    )
    licence: str = setting(
        "", "文章许可协议的网址。", "The address of the articles' licence.", check=_URL
    )
    doi: str = setting(
        "",
        "DOI 的格式，用于有文献标识码而未写 DOI 的文章。",
        "The pattern of a DOI, for each article that has a document code and types no DOI. "
        "It may use `{issn}`, `{year}`, `{volume}`, `{issue}` (`06`, or `z1` for a "
        "supplement), `{seq}` (the place among those with a code) and `{page}` (the first). "
        "`{seq:03}` pads to three digits.",
        check=_check_doi,
    )

    @property
    def main_issn(self) -> str:
        """The print edition's ISSN or, for a journal that is only online, the online one."""
        return self.issn or self.eissn
