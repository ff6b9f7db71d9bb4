"""The kinds of identifier, by name. A kind's module is imported when it is first needed."""

import re
from importlib import import_module

from cajcd.identifiers.base import KINDS, Identifier, InvalidIdentifier, ParseResult
from cajcd.identifiers.typed import LONGEST_QUOTE, squeeze
from cajcd.source.findings import Problem
from cajcd.source.language import Message, quoted
from cajcd.source.text import Text

# Placeholders for the editorial office: normal in a submission, and an error in an issue.
PLACEHOLDER_RULES = frozenset(
    {"article-id-placeholder", "document-code-placeholder", "doi-placeholder"}
)

_UNKNOWN_KIND = Message(
    "没有名为“{kind}”的标识符种类。可用的有：{kinds}。",
    "There is no kind of identifier named “{kind}”. The kinds are: {kinds}.",
)
_UNRECOGNISED = Message(
    "看不出“{found}”是哪一种标识符。请检查拼写，或指明种类。",
    "“{found}” doesn't look like any kind of identifier. Check it, or name its kind.",
)

# How each kind begins after `squeeze`, whether or not it is valid. The first match wins.
_KIND_PATTERNS = (
    ("serial-parameters", r"(?![0-9A-Z]{5}/)(?:[^*]*\*){6}"),
    ("doi", r"DOI|(?:HTTPS?://)?(?:DX\.|WWW\.)?DOI\.ORG|10\.[0-9]{4}"),
    ("orcid", r"ORCID|(?:HTTPS?://)?(?:WWW\.)?ORCID\.ORG|(?:[0-9]{4}-){3}[0-9]{3}[0-9X]$"),
    ("cstr", r"CSTR|(?:HTTPS?://)?(?:WWW\.)?CSTR\.CN|[0-9]{5}\.[0-9]{2}\."),
    ("article-id", r"[0-9]{4}-?[0-9]{3}[0-9X][(\[]"),
    ("issn", r"ISSN|[0-9]{4}-[0-9]{3}[0-9X]$"),
    ("isbn", r"ISBN|97[89](?:-?[0-9]){10}$|(?=.{13}$)[0-9]+-[0-9]+-[0-9]+-[0-9X]$"),
    ("crn", r"CRN|[0-9A-Z]{8}-?[0-9X]--?[0-9A-Z]{4}|[0-9]{3}--?[0-9]{4}--?[0-9]+$"),
    ("cn", r"CN:?[0-9]{2}-|[0-9]{2}-[0-9]{4}/"),
    ("patent", r"(?:ZL|CN):?[0-9]|(?:[0-9]{8}|[0-9]{12})\.[0-9X]$|(?:19|20)[0-9]{10}[0-9X]?$"),
    ("uscc", r"[0-9A-Z]{2}[0-9]{6}[0-9A-Z]{10}$"),
    ("org-code", r"[0-9A-Z]{8}-[0-9X]$|[0-9]{8}[0-9X]$"),
    ("standard", r"(?:GB|GJB|ISO|IEC|DB[0-9]{2}|[TQ]/[A-Z0-9]|[A-Z]{2,3}/[TZ]).*[0-9]"),
    ("gov-resource", r"[0-9]{2}[0-9A-Z]{3}/."),
    ("standard", r"[A-Z]{2,3}[0-9.]+-(?:19|20)[0-9]{2}$"),
    ("grant", r"20[0-9]{2}(?:YF[A-Z]|ZX|[A-E][A-K])[0-9]|[0-9]{2}[A-Z&]{3}[0-9]{3}$|U[0-9]{7}$"),
    ("document-code", r"[A-E]$"),
    ("clc", r"(?:[A-Z]|T[A-Z]|DF)(?:[-0-9(]|$)"),
)


def read(kind: str, text: Text) -> ParseResult[Identifier]:
    """Parse a text as an identifier of the given kind."""
    if kind not in KINDS:
        raise InvalidIdentifier(_UNKNOWN_KIND.format(kind=kind, kinds=", ".join(KINDS)))
    scheme = import_module(f"cajcd.identifiers.{kind.replace('-', '_')}")
    reading: ParseResult[Identifier] = scheme.read(text)
    return reading


def guess(typed: str) -> str | None:
    """Guess the kind of an identifier, valid or not.

    >>> guess("ZL202410999901.X"), guess("1234-5678"), guess("42")
    ('patent', 'issn', None)
    """
    squeezed = squeeze(typed)
    return next((kind for kind, pattern in _KIND_PATTERNS if re.match(pattern, squeezed)), None)


def unrecognised(text: Text) -> ParseResult[Identifier]:
    """Return the error for an unrecognised kind. It has no `Rule`: manuscripts never cause it."""
    message = _UNRECOGNISED.format(found=quoted(text, LONGEST_QUOTE))
    return ParseResult(None, (Problem("identifier-unknown", "error", "", message, text.span),))


def identify(value: str, kind: str | None = None) -> Identifier:
    """Parse and validate an identifier, whose kind is guessed unless it is given.

    >>> str(identify("ISSN 1234－5679"))
    '1234-5679'

    Raises `InvalidIdentifier`, whose message says what is wrong.
    """
    kind = kind or guess(value)
    text = Text.at(value)
    return (read(kind, text) if kind else unrecognised(text)).unwrap()
