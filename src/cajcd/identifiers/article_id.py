"""The article number (文章编号) of CAJ-CD: ISSN, year, issue, first page and page count.

>>> number = ArticleId.parse("1234－5679（2026）06－0501 -06")
>>> str(number), number.last_page
('1234-5679(2026)06-0501-06', 506)
"""

import re
from dataclasses import dataclass

from cajcd.identifiers import issn
from cajcd.identifiers.base import Identifier, ParseResult, Part, invalid, validated
from cajcd.identifiers.issn import Issn
from cajcd.identifiers.typed import malformed_rule, report, squeeze
from cajcd.source.findings import Problem, Rule
from cajcd.source.language import Message
from cajcd.source.patterns import lazy
from cajcd.source.text import Text

MAX_PAGE = 9999
MAX_PAGE_COUNT = 99

_CLAUSE = "CAJ-CD 文章编号"
_GOOD = "{article-id}`1234-5679(2026)06-0084-10`"
MALFORMED = malformed_rule(
    "article-id-malformed",
    _CLAUSE,
    Message("文章编号", "article number"),
    Message(
        "应为“ISSN(4 位出版年)2 位期次-4 位首页页码-2 位页数”，如 1234-5679(2026)06-0501-06；"
        "增刊的期次写作 S0、S1 等。",
        "Write the ISSN, the year, the issue (two digits, or S0, S1… for a supplement), the first "
        "page (four digits) and the page count (two), as in 1234-5679(2026)06-0501-06.",
    ),
    bad="{article-id}`1234-5679(2026)06-0084`",
    good=_GOOD,
)
PLACEHOLDER = Rule(
    "article-id-placeholder",
    "error",
    _CLAUSE,
    summary=("文章编号还是占位符", "The article number is still a placeholder"),
    message=(
        "文章编号“{found}”还是占位符。请填写实际的出版年、期次、首页页码和页数。",
        "The article number “{found}” is a placeholder. "
        "Write the real year, issue, first page and page count.",
    ),
    bad="{article-id}`1234-5679(2026)00-0000-00`",
    good=_GOOD,
)
PADDING = Rule(
    "article-id-padding",
    "error",
    _CLAUSE,
    summary=("文章编号的位数不对", "A part of the article number has the wrong width"),
    message=(
        "文章编号“{found}”的位数不对：期次 2 位，首页页码 4 位，页数 2 位，不足的前面补 0。"
        "应写作 {right}。",
        "The article number “{found}” is wrongly padded: the issue has two digits, the first page "
        "four and the page count two. Write {right}.",
    ),
    bad="{article-id}`1234-5679(2026)6-84-10`",
    good=_GOOD,
)
ORDER = Rule(
    "article-id-order",
    "error",
    _CLAUSE,
    summary=("文章编号的页数写在了首页页码之前", "The page count stands before the first page"),
    message=(
        "文章编号“{found}”的页数似乎写在了首页页码之前。如从第 {page} 页开始，应写作 {right}。",
        "The article number “{found}” seems to give the page count before the first page. "
        "If the article begins on page {page}, write {right}.",
    ),
    bad="{article-id}`1234-5679(2026)06-010-0084`",
    good=_GOOD,
)
PAGE_RANGE = Rule(
    "article-id-page-range",
    "error",
    _CLAUSE,
    summary=("文章编号与其后的起止页码不符", "The page range contradicts the article number"),
    message=(
        "文章编号“{found}”表示第 {first}～{last} 页，与括号中的起止页码不符。请核对页码。",
        "The article number “{found}” means pages {first}-{last}, but the range after it differs. "
        "Check the pages.",
    ),
    bad="{article-id}`1234-5679(2026)06-0084-10(0084~0094)`",
    good="{article-id}`1234-5679(2026)06-0084-10(0084~0093)`",
)

_ISSN = r"(?P<issn>[0-9]{4}-?[0-9]{3}[0-9X])"  # 1234-5679
_YEAR = r"-?[(\[](?P<year>(?:19|2[01])[0-9]{2})[)\]]-?"  # (2026)
_ISSUE = r"(?P<issue>S0?[0-9]|0{0,2}[0-9]{1,2})"  # 06, S1
_PAGES = r"-(?P<page>[0-9]{1,6})-(?P<count>[0-9]{1,6})"  # -0501-06
_RANGE = r"(?:[(\[](?P<first>[0-9]{1,5})[-~〜](?P<last>[0-9]{1,5})[)\]])?"  # (0501~0506)
_NUMBER = lazy(_ISSN + _YEAR + _ISSUE + _PAGES + _RANGE)
_BLANK = "X×*?_□#"  # placeholders for a digit


@dataclass(frozen=True)
class ArticleId(Identifier):
    form = "{issn}({year}){issue}-{first_page:04}-{page_count:02}"
    issn: Issn
    year: int
    issue: str
    first_page: int
    page_count: int

    @property
    def last_page(self) -> int:
        return self.first_page + self.page_count - 1

    def describe(self) -> list[Part]:
        supplement = Message("增刊", "a supplement") if self.issue.startswith("S") else None
        return [
            Part("issn", Message("ISSN", "ISSN"), str(self.issn)),
            Part("year", Message("出版年", "year"), self.year),
            Part("issue", Message("期次", "issue"), self.issue, supplement),
            Part("first_page", Message("首页页码", "first page"), self.first_page),
            Part("page_count", Message("页数", "page count"), self.page_count),
        ]


def issue_code(number: str) -> str:
    """Format an issue number for an article number. A combined issue uses its first number.

    >>> [issue_code(number) for number in ("6", "S1", "9-10")]
    ['06', 'S1', '09']
    """
    first = number.upper().partition("-")[0]
    return f"S{int(first[1:])}" if first.startswith("S") else f"{int(first):02}"


def read(text: Text) -> ParseResult[ArticleId]:
    typed = re.sub("--+", "-", squeeze(text.plain, "ISSN"))
    if _is_placeholder(typed):
        return invalid(report(PLACEHOLDER, text))
    match = _NUMBER.fullmatch(typed)
    if not match:
        return invalid(report(MALFORMED, text))
    digits = match["issn"].replace("-", "")
    journal = Issn(f"{digits[:4]}-{digits[4:]}")
    problems: list[Problem] = []
    if digits[7] != (expected := issn.check_digit(digits[:7])):
        problems.append(
            issn.CHECK_DIGIT.at(text.strip().span, found=journal.number, expected=expected)
        )
    year, issue = int(match["year"]), issue_code(match["issue"])
    page, count = int(match["page"]), int(match["count"])
    number = ArticleId(journal, year, issue, page, count)
    if len(match["page"]) < 4 <= len(match["count"]) and page <= MAX_PAGE_COUNT:
        right = ArticleId(journal, year, issue, count, page)
        problems.append(report(ORDER, text, page=count, right=right))
    elif page > MAX_PAGE or count > MAX_PAGE_COUNT:
        problems.append(report(MALFORMED, text))
    elif match["first"] and (int(match["first"]), int(match["last"])) != (page, number.last_page):
        problems.append(report(PAGE_RANGE, text, first=page, last=number.last_page))
    elif [len(match[part]) for part in ("issue", "page", "count")] != [2, 4, 2]:
        problems.append(report(PADDING, text, repair=str(number), right=number))
    return validated(number, problems)


def _is_placeholder(typed: str) -> bool:
    """Whether the parts after the ISSN are unfilled: crosses, zeros, or missing altogether."""
    if match := re.match(rf"[0-9{_BLANK}]{{4}}-?[0-9{_BLANK}]{{4}}(?![0-9])", typed):
        typed = typed[match.end() :]
    elif typed.strip(_BLANK + "0-()") or not typed:
        return False
    parts = re.findall(r"[^-()\[\]]+", typed)
    if not all(re.fullmatch(rf"[0-9SYNPC{_BLANK}]+", part) for part in parts):
        return False
    unfilled = any(not part.strip("0") or re.search(f"[YNPC{_BLANK}]", part) for part in parts)
    return unfilled or len(parts) < 2 or (len(parts) < 4 and typed.endswith("-"))
