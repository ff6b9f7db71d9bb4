"""Decoding and encoding the TeX in BibTeX files: accents, symbols, quotes, italics and maths."""

import re
import unicodedata
from functools import cache
from typing import NamedTuple

from cajcd.source.text import Mark, MarkKind, Text

_ACCENTS = {
    "`": "\u0300", "'": "\u0301", "^": "\u0302", "~": "\u0303", "=": "\u0304", "u": "\u0306",
    ".": "\u0307", '"': "\u0308", "r": "\u030a", "H": "\u030b", "v": "\u030c", "d": "\u0323",
    "c": "\u0327", "k": "\u0328", "b": "\u0331",
}  # fmt: skip
_SYMBOLS = {
    **{character: character for character in "&%$#_{}"},
    **dict.fromkeys([*" \n\\,;:", "quad", "qquad", "space", "newblock", "nobreakspace"], " "),
    **dict.fromkeys([*"-/@!", "relax", "protect", "allowbreak", "xspace"], ""),
    "textbackslash": "\\", "textasciitilde": "~", "textasciicircum": "^", "textasciigrave": "`",
    "textbraceleft": "{", "textbraceright": "}", "textquotesingle": "'", "textless": "<",
    "textgreater": ">", "textunderscore": "_", "slash": "/", "TeX": "TeX", "LaTeX": "LaTeX",
    "BibTeX": "BibTeX",
}  # fmt: skip
_LIGATURES = {"---": "—", "--": "–", "``": "“", "''": "”", "`": "‘", "~": " "}
# Commands with one argument. The declarations below apply to the rest of a group instead.
_STYLES: dict[str, MarkKind | None] = {
    **dict.fromkeys(["emph", "textit", "textsl", "mkbibemph", "mkbibitalic"], "em"),
    **dict.fromkeys(["textbf", "mkbibbold"], "strong"),
    "textsuperscript": "sup",
    "textsubscript": "sub",
    **dict.fromkeys(["textrm", "textsf", "texttt", "textsc", "textup", "textnormal", "text"]),
    **dict.fromkeys(["mbox", "hbox", "NoCaseChange", "nocase", "ensuremath", "mathrm"]),
}
_DECLARATIONS: dict[str, MarkKind | None] = {
    **dict.fromkeys(["em", "it", "sl", "itshape", "slshape"], "em"),
    **dict.fromkeys(["bf", "bfseries"], "strong"),
    **dict.fromkeys(["rm", "sf", "tt", "sc", "scshape", "upshape", "normalfont"]),
}

_BASE = r"(?:\\[ij](?![A-Za-z]) ?|[^\W\d_])"  # the letter under an accent: e, \i
_ACCENT = r"""\\(?:[`'^~=."]|[urHvdckb](?![A-Za-z]))"""
_ACCENTED = rf"{_ACCENT} ?(?:\{{(?:{_ACCENT} ?)?{_BASE}\}}|{_BASE})"  # \'e, \c{c}, \'{\^e}
_TOKEN = re.compile(
    rf"(?P<accented>\{{{_ACCENTED}\}}|{_ACCENTED})"
    r"|\\(?:url|path|nolinkurl)\{(?P<verbatim>[^{}]*)\}"
    r"|(?P<unseen>\\(?:href|noopsort)\{[^{}]*\})"
    r"|\$(?P<math>(?:[^$\\]|\\.){1,1000})\$|\\\((?P<parenthesised>(?:[^\\]|\\[^()]){1,1000})\\\)"
    r"|\\(?P<command>[A-Za-z]+|.) *(?P<argument>\{)?"
    r"|(?P<ligature>---?|``?|''|~)|(?P<brace>[{}])",
    re.DOTALL,
)
_SPECIAL = re.compile(r"[\\${}~`]|--|''")
# Maths that is only a subscript or a superscript: $_2$, $^{14}$
_SCRIPT = re.compile(r"(?:\{\})?([_^])(?:([^\W_])|\{([\w.+-]+)\})")


class Decoded(NamedTuple):
    text: Text
    protected: tuple[tuple[int, int], ...] = ()  # the ranges whose letter case must not change
    unknown: tuple[str, ...] = ()  # commands, which are left as they were typed


def _symbol(name: str) -> str | None:
    if name in _SYMBOLS:
        return _SYMBOLS[name]
    spec = _symbol_table().get(name)
    return spec if spec and "%" not in spec else None


@cache
def _symbol_table() -> dict[str, str]:
    from pylatexenc.latex2text import get_default_latex_context_db

    specs = get_default_latex_context_db().iter_macro_specs()
    return {s.macroname: s.simplify_repl for s in specs if isinstance(s.simplify_repl, str)}


def _accented(typed: str) -> str:
    accents = [_ACCENTS[command[1]] for command in re.findall(_ACCENT, typed)]
    return unicodedata.normalize("NFC", typed.rstrip("} ")[-1] + "".join(reversed(accents)))


class _TexDecoder:
    def __init__(self) -> None:
        self.parts: list[str] = []
        self.length = 0
        self.marks: list[Mark] = []
        self.protected: list[tuple[int, int]] = []
        self.unknown: list[str] = []
        # Each open group: its start, and the marks that end with it. The first is the whole text.
        self.groups: list[tuple[int, dict[MarkKind, int]]] = [(0, {})]

    def add(self, characters: str, kind: MarkKind | None = None, keep_case: bool = False) -> None:
        start = self.length
        if characters.startswith(" ") and (not self.parts or self.parts[-1].endswith(" ")):
            characters = characters[1:]
        if characters:
            self.parts.append(characters)
            self.length += len(characters)
        if kind:
            self.marks.append(Mark(start, self.length, kind))
        if kind or keep_case:
            self.protected.append((start, self.length))

    def open(self, kind: MarkKind | None = None) -> None:
        self.groups.append((self.length, {kind: self.length} if kind else {}))

    def close(self) -> None:
        start, begun = self.groups.pop()
        self.marks += [Mark(at, self.length, k) for k, at in begun.items() if at < self.length]
        if len(self.groups) == 1:
            self.protected.append((start, self.length))

    def math(self, latex: str) -> None:
        if script := _SCRIPT.fullmatch(latex):
            self.add(script[2] or script[3], "sup" if script[1] == "^" else "sub")
        elif latex[0] == "\\" and latex[1:].isalpha() and (symbol := _symbol(latex[1:])):
            self.add(symbol, keep_case=True)
        else:
            self.add(latex, "math")

    def command(self, match: re.Match[str]) -> None:
        name = match["command"]
        if name in _DECLARATIONS:
            if kind := _DECLARATIONS[name]:
                self.groups[-1][1].setdefault(kind, self.length)
        elif name not in _STYLES:
            symbol = _symbol(name)
            if symbol is None:
                self.unknown.append(name)
            self.add(f"\\{name}" if symbol is None else symbol, keep_case=symbol is None)
            # TeX ignores the space after a command's name, but not after `\&`.
            if " " in match[0][2:] and (symbol is None or not name.isalpha()):
                self.add(" ")
        if match["argument"]:
            self.open(_STYLES.get(name))

    def read(self, match: re.Match[str]) -> None:
        if match["accented"]:
            self.add(_accented(match[0]))
        elif match["verbatim"]:
            self.add(match["verbatim"], keep_case=True)
        elif latex := match["math"] or match["parenthesised"]:
            self.math(latex)
        elif match["command"]:
            self.command(match)
        elif match["ligature"]:
            self.add(_LIGATURES[match[0]])
        elif match[0] == "{":
            self.open()
        elif match[0] == "}" and len(self.groups) > 1:
            self.close()


def decode(tex: str) -> Decoded:
    r"""
    >>> decode(r"M{\"u}ller \& S\o ren on CO$_2$").text
    Text('Müller & Søren on CO2', [Mark(start=20, end=21, kind='sub', data='')])
    """
    tex = re.sub(r"[ \t\n]+", " ", tex).strip() if "\n" in tex or "  " in tex else tex.strip()
    if not _SPECIAL.search(tex):
        return Decoded(Text(tex))
    decoder, done = _TexDecoder(), 0
    for match in _TOKEN.finditer(tex):
        decoder.add(tex[done : match.start()])
        decoder.read(match)
        done = match.end()
    decoder.add(tex[done:])
    while decoder.groups:
        decoder.close()
    text = Text("".join(decoder.parts), decoder.marks).strip(" ")
    return Decoded(text, tuple(decoder.protected), tuple(decoder.unknown))


def verbatim(tex: str) -> str:
    r"""Decode a URL or an identifier, removing the escapes that some exporters add.

    >>> verbatim(r"\url{https://example.org/~a{\_}b\%20--}")
    'https://example.org/~a_b%20--'
    """
    tex = re.sub(r"\\textasciitilde ?", "~", tex)
    return re.sub(r"\\url(?=\{)|\\(?=[_%&#$~])|[{}\n]", "", tex).strip()


_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_"}
    # BibTeX counts a brace even after a backslash.
    | {"{": r"\textbraceleft{}", "}": r"\textbraceright{}", "\\": r"\textbackslash{}"}
    | {"~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "`": r"\textasciigrave{}", "\n": " "}
)
_COMMANDS = {"em": "emph", "strong": "textbf", "sup": "textsuperscript", "sub": "textsubscript"}


def encode(text: Text | str) -> str:
    r"""
    >>> print(encode(Text("CO2 & 5%", [Mark(2, 3, "sub")])))
    CO\textsubscript{2} \& 5\%
    """
    parts = []
    for run, over in (text if isinstance(text, Text) else Text(text)).runs():
        kinds = [mark.kind for mark in over]
        if "math" in kinds and run.count("{") == run.count("}"):
            tex = f"${run}$"
        else:
            tex = re.sub(r"([-'])(?=\1)", r"\1{}", run.translate(_ESCAPES))
        for kind in reversed(kinds):
            tex = f"\\{_COMMANDS[kind]}{{{tex}}}" if kind in _COMMANDS else tex
        parts.append(tex)
    return "".join(parts)
