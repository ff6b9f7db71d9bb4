"""Detecting a file's format from its content, since its suffix is often just `.txt`."""

import re

from cajcd.source.files import Source

FORMATS = ("text", "csl-json", "bibtex", "ris", "endnote", "noteexpress", "refworks")

_SIGNATURES = {
    "csl-json": r'\A\s*(?:\[\s*(?:\]\s*\Z|\{\s*["}\'])|\{\s*")',
    "bibtex": r"^[ \t]*@[ \t]*[A-Za-z]+\s{0,80}[{(]",
    "ris": r"^[ \t]*(?:TY|TI|T1|AU) {1,2}[-–] ",
    "endnote": r"^[ \t]*%(?:0 \w|T .*\n+[ \t]*%[A-Z] )",
    "noteexpress": r"^[ \t]*\{(?:Reference Type|Title)\} ?[:：]",
    "refworks": r"^[ \t]*RT (?:[A-Z][a-z]|[^\x00-\x7f])",
}


def detect_format(source: Source) -> str:
    """Return the format whose signature appears first, or "text" for a typed list.

    >>> [detect_format(Source(text)) for text in ("% mine\\n@book{a,", "[1] Doe J.", '[{"id": 1}]')]
    ['bibtex', 'text', 'csl-json']
    """
    text = source.text.replace("\u00a0", " ")
    found = [
        (match.start(), name)
        for name, sign in _SIGNATURES.items()
        if (match := re.search(sign, text, re.MULTILINE))
    ]
    return min(found)[1] if found else "text"
