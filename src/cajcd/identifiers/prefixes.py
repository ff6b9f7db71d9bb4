"""The prefixes and labels that mark an identifier in running text. Bare numbers never match.

The patterns apply to text normalised by `fold_dashes`. Each also matches mistyped numbers, so that
they are reported, but not text that could easily be something else.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from cajcd.source.patterns import lazy, one_of

SKIPPED = "\ufffc"  # the character that `Text.masked` substitutes for code and maths


class PrefixPattern(NamedTuple):
    """A prefix pattern, tried if the upper-cased text contains one of `words`.

    Group `it` is the number. `trim` returns the number's end offset, or None to reject the match.
    """

    kind: str | None
    words: tuple[str, ...]
    pattern: str
    trim: Callable[[re.Match[str]], int | None] | None = None


_START = r"(?<![0-9A-Za-z_])"
_END = r"(?![0-9A-Za-z_])(?!\ufffc)"  # as one class it is slow to compile
# Between a label and its number: `：`, `号为`, `】`, `(Print): `
_MEDIUM = rf"(?: ?\((?:[A-Za-z]|{one_of('网络印刷版')}){{2,10}}\))"
_GAP = rf"(?:号码?|编号)?{one_of(')]】')}?{_MEDIUM}?(?:分别)?[为是]?(?:\s|{one_of(':(“')}){{0,4}}"

_CHECK = rf"(?:[.·][0-9Xx](?![0-9]|[A-Za-z]{{2}})|(?: \. ?|\. )[0-9Xx]{_END}(?![-.][0-9]))"  # .7
_TWELVE = r"(?:19|20)(?: ?[0-9]){10}"  # 2024 1 0999901
_EIGHT = r"[0-9](?: ?[0-9]){7}"  # 01128777
_WITH_CHECK = rf"(?:{_TWELVE}|{_EIGHT}){_CHECK}"
_PUBLISHED = rf"[0-9]{{7,9}}(?:[A-Z]| [ABCUYS](?! ?[A-Za-z]))[0-9]?{_END}"  # 101234567A
_WHOLE = rf"(?:{_WITH_CHECK}|{_TWELVE}[Xx]?{_END}|{_PUBLISHED})"
_PATENT_CUE = r"(?:专利(?:申请|授权|公开)?号|(?i:patent (?:application )?(?:no\.|number)))"
_WEAK_CUE = r"(?:(?:申请|授权|公开|公布|公告|公开\(公告\))号|中国(?:发明|实用新型)?专利)"
_FOREIGN = (
    r"美国|日本|欧洲|欧盟|德国|英国|法国|韩国|俄罗斯|苏联|加拿大|澳大利亚|印度"
    r"|台湾|香港|国际|外国|国外"
    r"|(?<![A-Za-z])(?:USA?|U\.S|EP|JP|WO|PCT|DE|KR"
    r"|United States|Europe|Japan|German|Korea|British)"
)


def _mistyped(least: int) -> str:
    return rf"[0-9]{{{least},20}}+(?:{_CHECK}|[Xx]?{_END})"


def _unless_foreign(match: re.Match[str]) -> int | None:
    """Reject other countries' patent numbers, which aren't checked and may also be bare digits."""
    before = match.string[max(match.start() - 20, 0) : match.start("it")]
    foreign = re.search(_FOREIGN, re.split("中国|[。;]", before)[-1])
    return None if foreign else match.end("it")


def _path_end(match: re.Match[str]) -> int | None:
    """Find the end of a DOI or CSTR, telling its own punctuation from that of the sentence."""
    start, rest = match.start("it"), match["it"]
    stop = re.search(
        r'[,"\[\]{}]|;(?!2-)'  # only a SICI has a semicolon: ;2-X
        r"|(?<=[0-9])\.[A-Z][A-Za-z]+ [A-Za-z]"  # the next sentence, with no space before it
        r"|(?<=\.[0-9]{2}\.[0-9]{3})\.[A-Z]"  # likewise, after a journal's issue and article
        r"|(?<=[.:])(?i:https?:|doi:|cstr:)",
        rest,
    )
    words = rest[: stop.start() if stop else None].split(" ")
    found = words[0]
    for word in words[1:]:
        if not _continues(found, word):
            break
        found += " " + word
    if match.string.startswith(SKIPPED, start + len(found)) and found[-1] not in ".)":
        return None  # it continues in a formula
    return start + len(_balanced(found).rstrip(".:!?' "))


# Pairs of patterns for a DOI before and after a stray space. A complete DOI may precede a date.
_STRAY_SPACES = (
    (r"", r"[-/.][0-9A-Za-z]|/$"),  # 1234 -5679
    (r"[-/]$", r"[0-9A-Za-z]"),  # 10.5555/ a1
    (r"^10\.$", r"[0-9]{4}"),  # 10. 5555
    (r"/[^0-9]*\.$", r"[0-9a-z]+\.|[-A-Za-z]*[0-9]"),  # j. issn. 1234
    (r"[0-9]{4}-[0-9]{3}[0-9Xx]\.$", r"(?:19|20)[0-9]{2}\."),  # 1234-5679. 2020.
    (r"-[0-9Xx]{4}\. ?[0-9]{4}\.(?: ?[0-9]{2}\.)?$", r"[0-9]{2}"),  # 1234-5679.2020. 06. 001
    (r"[0-9]\.$", r"00[0-9]{3}"),  # 1234-5679. 0000123
    (r"\([0-9]{2}\)$", r"[0-9]{5}-"),  # S1234-5679(20) 32335-3
)


def _continues(found: str, word: str) -> bool:
    """Whether the identifier continues after a stray space: `10. 5555/j. issn. 1234 -5679`."""
    return any(re.match(start, word) and re.search(end, found) for end, start in _STRAY_SPACES)


def _balanced(found: str) -> str:
    """Truncate at the first unmatched bracket."""
    opened: list[int] = []
    for at, sign in enumerate(found):
        if sign in "(<":
            opened.append(at)
        elif sign in ")>":
            if not opened:
                return found[:at]
            opened.pop()
    return found[: opened[0]] if opened else found


def _suffix_end(match: re.Match[str]) -> int | None:
    """Find the end of a resource's suffix. It may be Chinese, so punctuation or a space ends it."""
    return match.start("it") + len(_balanced(match["it"]).rstrip(".:!?"))


_PATH = r"[ -~]{0,300}"
_REPORT = (
    r"(?:[0-9]{3} ?--? ?[0-9]{4} ?--? ?[0-9]{1,9}"  # 491--2009-000003
    r"|(?=[A-Z]{0,5}[0-9])(?:[0-9A-Z]{8}-?[0-9Xx] ?--?|[0-9A-Z]{3,18} ?--) ?"  # 400005994--
    r"[0-9A-Za-z]++(?:[-.&][0-9A-Za-z]++){0,9}(?: ?/ ?[0-9]++)?"  # 2012AA123456/003
    r"(?: ?\+ ?(?:[0-9A-Z]++(?:-[0-9X])?)?(?: ?/ ?[0-9A-Z]++)?(?<=[0-9A-Z]))?)"  # +400005994/01
)
_SERIAL = r"[0-9]{1,6}(?:\.[0-9]{1,3}){0,2}"
_YEAR = r"(?:19|20)[0-9]{2}"
_STANDARD = (
    rf"(?:GB|DB ?[0-9]{{2}}(?:[0-9]{{2}})?|(?!DB)[A-Z]{{2,3}}) ?/ ?[TZ] ?{_SERIAL} ?--? ?{_YEAR}"
    rf"|GB ?/ ?[TZ] ?{_SERIAL}(?:-[5-9][0-9])?"  # GB/T 7714, GB/T 3860—95
    rf"|(?:GB|GBZ|GJB|JGJ|JJF|JJG|CJJ|HJ|DB[0-9]{{2}}/|T/[A-Z]{{3,8}}) ?{_SERIAL} ?--? ?{_YEAR}"
    rf"|(?:ISO(?:/IEC|/T[RS])?|IEC) ?[0-9]{{1,6}}(?:-[0-9]{{1,3}}){{0,2}}: ?{_YEAR}"
)

PREFIX_PATTERNS = (
    PrefixPattern(
        "doi",
        ("DOI",),
        rf"(?<![A-Za-z])(?i:doi)(?=(?:{_GAP}(?=10\. ?[0-9]{{4}})|[ ]?: ?)(?P<it>[0-9]+\.{_PATH}))",
        _path_end,
    ),
    # An unlabelled DOI is skipped, together with any ISSN or CN number inside it.
    PrefixPattern(None, ("10.",), r"(?P<it>10\.[0-9]{4,9}/[-0-9A-Za-z./()_]+)"),
    PrefixPattern(
        "cstr",  # without the colon, CSTR means a stirred-tank reactor
        ("CSTR",),
        rf"{_START}CSTR(?=(?:{_GAP}(?=[0-9]{{5}}\.[0-9]{{2}}\.)| ?: ?(?=[0-9]{{4,6}}\.[0-9]))"
        rf"(?P<it>{_PATH}))",
        _path_end,
    ),
    PrefixPattern(
        "issn",
        ("ISSN",),
        rf"(?<![0-9./])(?i:issn){_GAP}"
        rf"(?P<it>[0-9]{{4}} ?- ?[0-9]{{2,4}}[0-9XxⅩ]|[0-9]{{7}}[0-9Xx]){_END}",
    ),
    PrefixPattern(
        "isbn",
        ("ISBN",),
        rf"{_START}(?i:isbn)(?:-?1[03](?=[ :]))?{_GAP}(?P<it>97[89](?: ?-? ?[0-9]){{10}}"
        rf"|(?!97[89])(?:[0-9] ?-? ?){{9}}[0-9Xx]|(?:[0-9]-?){{8,15}}[0-9Xx]){_END}(?!-[0-9Xx×])",
    ),
    PrefixPattern(
        "orcid",
        ("ORCID",),
        rf"{_START}(?i:orcid(?: ?id)?){_GAP}"
        rf"(?P<it>(?:[0-9]{{4}}[- ]?){{3}}[0-9]{{3}}[0-9Xx]|[0-9][-0-9]{{12,22}}[0-9Xx]){_END}",
    ),
    PrefixPattern("crn", ("CRN",), rf"{_START}(?P<it>CRN[\s:]{{0,3}}{_REPORT}){_END}"),
    PrefixPattern(
        "crn", ("报告号", "报告编号"), rf"(?:科技|科学技术)报告编?号{_GAP}(?P<it>{_REPORT}){_END}"
    ),
    PrefixPattern(
        "crn",  # in a reference: 400005994--2012AA123456[R]
        ("[R",),
        rf"{_START}(?=[0-9A-Z]{{9}}--)(?P<it>{_REPORT}) ?\[R",
    ),
    PrefixPattern(
        "cn",
        ("CN",),
        rf"{_START}(?P<it>CN[ :]{{0,2}}[0-9]{{2}} ?- ?"
        rf"(?:[0-9]{{3,5}} ?/ ?[A-Za-z]{{1,2}}[0-9]{{0,3}}|[0-9]{{4}}(?![-.][0-9]))){_END}",
    ),
    PrefixPattern(
        "patent",  # ZL114A is an alloy, and CN05.1 a data set
        ("CN", "ZL"),
        rf"{_START}(?P<it>(?:CN|ZL|zl)\s{{0,2}}(?:{_WHOLE}|{_mistyped(7)}))",
    ),
    PrefixPattern(
        "patent",
        ("专利", "PATENT"),
        rf"{_PATENT_CUE}{_GAP}(?P<it>(?:CN|ZL) ?(?:{_WHOLE}|{_mistyped(1)}(?![-.][0-9])))",
    ),
    PrefixPattern(
        "patent",
        ("专利",),
        rf"专利(?:申请)?号{_GAP}(?P<it>{_WHOLE}|(?![0-9]{{7}}{_END}){_mistyped(5)}(?![-/,][0-9]))",
        _unless_foreign,
    ),
    PrefixPattern(
        "patent",  # trade marks, grants and plant varieties have application numbers too
        ("专利", "PATENT", "申请号", "授权号", "公开号", "公布号", "公告号", "公告)号"),
        rf"(?<!商标)(?<!品种权)(?:{_WEAK_CUE}|{_PATENT_CUE}){_GAP}"
        rf"(?P<it>{_WITH_CHECK}|20[0-9]{{2}}[12389][0-9]{{7}}[0-9Xx]?{_END}|{_PUBLISHED})",
        _unless_foreign,
    ),
    PrefixPattern(
        "patent",  # in a reference: 中国, 200610171314.3[P]
        ("[P",),
        rf"(?:中国|China) ?[,:] ?(?P<it>{_WITH_CHECK}) ?\[P",
    ),
    PrefixPattern("uscc", ("信用代码",), rf"信用代码{_GAP}(?P<it>[0-9A-Za-z]{{16,20}}){_END}"),
    PrefixPattern(
        "org-code",
        ("机构代码",),
        rf"组织机构代码{_GAP}(?P<it>(?!GB)[0-9A-Z]{{7,9}}-?[0-9Xx]){_END}",
    ),
    PrefixPattern(
        "gov-resource",
        ("资源标识符",),
        rf"政务(?:信息)?资源标识符{_GAP}(?P<it>[0-9][0-9A-Za-z]{{3,5}}/[^\s,;。、”\[\ufffc]{{1,200}})",
        _suffix_end,
    ),
    PrefixPattern(
        "standard",
        ("GB", "GJB", "/T", "/Z", "/ T", "T/", "DB", "ISO", "IEC", "JGJ", "JJ", "HJ"),
        rf"{_START}(?P<it>{_STANDARD}){_END}(?! ?[-.~] ?[0-9])",
    ),
)

# The rest of a list after a cue word: 专利号为 A、B 和 C
NEXT_PATENT = rf" ?[、,;和及与] ?(?P<it>{_WITH_CHECK})"
URL = (
    r"(?:https?|ftp)://[!-~]*|www\.[!-~]+"
    r"|(?<=[0-9a-z])\.(?:com|cn|org|net|gov|edu|io)/[!-~]*"
)
# A fast pre-filter, run on every block: the patterns above are tried only if it matches. Every
# branch begins with a literal character, which makes `re` several times faster.
HINT = lazy(
    r"ZL|CN|CRN|CSTR|ORCID|IS[BSO]|IEC|DOI|GB|GJB|DB ?[0-9]|JGJ|JJ[FG]|CJJ|HJ ?[0-9]"
    r"|T/[A-Z]|/ ?[TZ] ?[0-9]|\[P[]/]|--[0-9]"
    r"|zl\s?[0-9]|is[bs]n|doi|Doi|orcid|Orcid|patent|Patent"
    r"|专利|申请号|授权号|公[开布告].?号|信用代码|机构代码|报告编?号|资源标识符"
    r"|Ｃ[ＮＲＳ]|Ｄ[ＢＯ]|ＧＢ|ＩＳ|ＯＲ|ＺＬ|ｄｏｉ|／[TＴ]|［P"
)
