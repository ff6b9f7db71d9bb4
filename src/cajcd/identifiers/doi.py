"""The digital object identifier (DOI), by ISO 26324: a prefix, a slash and any suffix.

>>> doi = Doi.parse("https://doi.org/10.5555/j. issn. 1234 -5679.2026.06.001")
>>> str(doi), doi.year, doi.issue
('10.5555/j.issn.1234-5679.2026.06.001', 2026, '06')
"""

import re
from dataclasses import dataclass
from urllib.parse import quote, unquote

from cajcd.identifiers.base import Identifier, ParseResult, Part, invalid
from cajcd.identifiers.typed import malformed_rule, path_breaks, remove_stray_spaces, report, tidy
from cajcd.source.findings import Rule
from cajcd.source.language import Message
from cajcd.source.patterns import lazy
from cajcd.source.text import Text

_CLAUSE = "ISO 26324"
_GOOD = "{doi}`10.5555/j.issn.1234-5679.2026.06.001`"
MALFORMED = malformed_rule(
    "doi-malformed",
    _CLAUSE,
    Message("数字对象标识符（DOI）", "DOI"),
    Message(
        "应为“10.注册者代码/后缀”，中间没有空格，如 10.5555/example.2026.001。",
        "Write 10., the registrant's number, a slash and a suffix with no spaces, "
        "as in 10.5555/example.2026.001.",
    ),
    bad="{doi}`10.5555`",
    good=_GOOD,
)
PLACEHOLDER = Rule(
    "doi-placeholder",
    "error",
    _CLAUSE,
    summary=("DOI 还是占位符", "The DOI is still a placeholder"),
    message=(
        "DOI“{found}”还是占位符。请填写实际的 DOI，或将其删去。",
        "The DOI “{found}” is a placeholder. Write the real one, or remove it.",
    ),
    bad="{doi}`10.5555/j.issn.1234-5679.2026.××.×××`",
    good=_GOOD,
)

_LABEL = r"(?i:doi ?:? ?)?"  # DOI:
_RESOLVER = r"(?i:(?:https? ?: ?// ?)?(?:dx\. ?|www\. ?)?doi\. ?org ?/ ?)"  # https://doi.org/
_LEAD = lazy(rf"{_LABEL}(?!\.)(?P<resolver>{_RESOLVER})?")
_NUMBER = lazy(r"(10(?:\.[0-9]{4,9})(?:\.[0-9]{1,9})*)/([!-~]+)")
_UNFILLED = lazy(
    r"[×□]|\*\*|\?\?"  # crosses and blanks
    r"|(?i:[./](?:20[0-9]?)?x{2,}(?:[./]|$))"  # .20xx.xx
    r"|\.00\.0+$"  # issue 00, article 000
    r"|(?i:/j\.(?:issn|cnki)[.0-9]{0,5}-[0-9]{3}[0-9x](?:\.[0-9]{4})?$)"  # the journal's stem alone
)
# j.issn.1234-5679.2026.06.001, and z1 for a supplement
_JOURNAL_FORM = (
    r"(?i)j\.(?:issn|cnki|cnki\.issn)\.?([0-9]{4}-[0-9]{3}[0-9x])"
    r"\.((?:19|20)[0-9]{2})\.([0-9]{2}|[zs][0-9])\.[0-9]+"
)


@dataclass(frozen=True)
class Doi(Identifier):
    form = "{prefix}/{suffix}"
    prefix: str
    suffix: str

    @property
    def key(self) -> str:
        """A key for comparing DOIs, which are case-insensitive."""
        return str(self).lower()

    @property
    def url(self) -> str:
        return doi_url(str(self))

    @property
    def issn(self) -> str | None:
        """The ISSN in a DOI of the form that Chinese journals use. Likewise `year` and `issue`."""
        match = re.fullmatch(_JOURNAL_FORM, self.suffix)
        return match[1].upper() if match else None

    @property
    def year(self) -> int | None:
        match = re.fullmatch(_JOURNAL_FORM, self.suffix)
        return int(match[2]) if match else None

    @property
    def issue(self) -> str | None:
        match = re.fullmatch(_JOURNAL_FORM, self.suffix)
        return match[3].upper().replace("Z", "S") if match else None

    def describe(self) -> list[Part]:
        return [
            Part("prefix", Message("前缀", "prefix"), self.prefix),
            Part("suffix", Message("后缀", "suffix"), self.suffix),
            Part("issn", Message("ISSN", "ISSN"), self.issn),
            Part("year", Message("年", "year"), self.year),
            Part("issue", Message("期", "issue"), self.issue),
        ]

    def breaks(self, printed: str) -> tuple[int, ...]:
        return path_breaks(printed, len(self.prefix))


def doi_url(doi: str) -> str:
    """
    >>> doi_url("10.5555/a<1>#b")
    'https://doi.org/10.5555/a%3C1%3E%23b'
    """
    return "https://doi.org/" + quote(doi, safe="/:;()")


def read(text: Text) -> ParseResult[Doi]:
    typed = tidy(text.plain)
    if lead := _LEAD.match(typed):
        typed = typed[lead.end() :]
        if lead["resolver"] and "%" in typed:
            typed = tidy(unquote(typed))
    typed = remove_stray_spaces(typed)
    if _UNFILLED.search(typed) or re.fullmatch(r"10\.[0-9]+/|[Xx]+", typed):
        return invalid(report(PLACEHOLDER, text))
    match = _NUMBER.fullmatch(typed)
    return ParseResult(Doi(match[1], match[2])) if match else invalid(report(MALFORMED, text))
