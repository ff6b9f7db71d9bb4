"""Parsing the names in database records."""

import re

from cajcd.references.formats.tex import decode
from cajcd.references.model import Name
from cajcd.references.names import SUFFIXES, is_initials, is_organisation, person, read_name
from cajcd.source.width import has_han

OTHERS = Name(literal="others")
_ET_AL = ("others", "et al", "et al.", "等")
_COMPOUND_SURNAMES = {
    "欧阳", "司马", "上官", "诸葛", "司徒", "夏侯", "皇甫", "令狐", "慕容", "端木", "东方",
    "公孙", "尉迟", "长孙", "宇文", "申屠", "南宫", "西门",
}  # fmt: skip
_HAN_SEPARATOR = re.compile(r"[;；,，、]")


def _in_han(typed: str) -> list[Name]:
    """Parse one Chinese name, such as `甄, 示例`, or several, such as `甄示例,贾虚`."""
    parts = [part.strip() for part in _HAN_SEPARATOR.split(typed) if part.strip()]
    if len(parts) == 2 and (len(parts[0]) == 1 or parts[0] in _COMPOUND_SURNAMES):
        return [person(*parts)]
    names = [OTHERS if part in _ET_AL else read_name(part) for part in parts]
    return [
        Name(literal=name.literal.replace(" ", ""))
        if len(name.literal) <= 4 and has_han(name.literal[-1:])
        else name
        for name in names
    ]


def tagged_names(typed: str) -> list[Name]:
    """Parse the names in one line of RIS or a similar format.

    >>> [name.literal or name.family for name in tagged_names("甄示例;Doe, Jane;Example Ltd,")]
    ['甄示例', 'Doe', 'Example Ltd']
    """
    names: list[Name] = []
    for part in filter(None, map(str.strip, re.split("[;；]", typed))):
        pieces = [piece.strip() for piece in part.split(",")]
        if part in _ET_AL:
            names.append(OTHERS)
        elif part.endswith(",") and "," not in part[:-1].replace(",,", ""):
            # EndNote ends an organisation's name with a comma, and doubles any comma in it.
            names.append(Name(literal=part[:-1].replace(",,", ",")))
        elif has_han(part):
            names += _in_han(part)
        elif _are_full_names(pieces):
            names += map(read_name, pieces)
        else:
            names.append(read_name(part))
    return names


def _are_full_names(pieces: list[str]) -> bool:
    """Whether the commas separate people, as in "Doe J, Roe R", and not as in "de Roe, Ann B"."""
    if len(pieces) < 2 or not all(" " in piece for piece in pieces):
        return False
    return all(read_name(piece).family for piece in pieces) and not is_organisation(
        Name(literal=pieces[0])
    )


def given_name_first(name: Name) -> Name:
    """Split a literal name that looks like a Western name with the given name first."""
    words = name.literal.replace(".", ". ").split()
    full = [word for word in words if not is_initials(word.rstrip("."))]
    if len(full) < 2 or has_han(name.literal) or is_organisation(Name(literal=" ".join(full))):
        return name
    return _from_words(words)


def _from_words(words: list[str]) -> Name:
    """Parse BibTeX's "First von Last": the surname begins at the first lower-case word."""
    suffix = words.pop() if len(words) > 2 and words[-1].rstrip(".") in SUFFIXES else ""
    at = next((n for n, word in enumerate(words) if word[:1].islower()), len(words) - 1)
    if at == 0 and words[-1].islower():
        at = len(words) - 1
    return person(" ".join(words[at:]), " ".join(words[:at]), suffix)


def _split(tex: str, separator: str) -> list[str]:
    """Split at the separators that are outside braces."""
    parts, start, depth = [], 0, 0
    for match in re.finditer(rf"\\[^A-Za-z]|[{{}}]|({separator})", tex):
        depth += (match[0] == "{") - (match[0] == "}")
        if match[1] and depth <= 0:
            parts.append(tex[start : match.start()].strip())
            start = match.end()
    return [part for part in (*parts, tex[start:].strip()) if part]


def bibtex_names(tex: str) -> list[Name]:
    r"""
    >>> [name[:3] for name in bibtex_names(r"M\"uller, Jr, {\'E}mile and Ann van der Roe")]
    [('Müller', 'Émile', 'Jr'), ('van der Roe', 'Ann', '')]
    """
    typed = _split(" ".join(tex.split()), r" (?:and|AND)(?= |$)|；|;(?<!&amp;)")
    return [name for one in typed for name in _bibtex_name(one)]


def _bibtex_name(tex: str) -> list[Name]:
    whole = decode(tex)
    plain = whole.text.plain
    if plain in _ET_AL:
        return [OTHERS]
    if (0, len(plain)) in whole.protected or not plain:
        return [Name(literal=plain)] if plain else []
    if has_han(plain):
        return _in_han(plain)
    parts = [decode(part).text.plain for part in _split(tex, ",")]
    if all("=" in part for part in parts):  # BibLaTeX's family=Roe, given=Ann, prefix=van
        named = {key.strip(): value.strip() for key, _, value in (p.partition("=") for p in parts)}
        family = f"{named.get('prefix', '')} {named.get('family', '')}".strip()
        return [person(family, named.get("given", ""), named.get("suffix", ""))]
    if len(parts) > 3 or _are_full_names(parts):
        return [read_name(part) for part in parts]  # a list that lacks its "and"s
    if len(parts) == 3 and parts[2].rstrip(".") in SUFFIXES:
        return [person(*parts)]
    if len(parts) == 3 and parts[1].rstrip(".") not in SUFFIXES:
        return [Name(literal=plain)]
    if len(parts) > 1:
        return [person(parts[0], parts[-1], *parts[1:-1])]
    words = [decode(word).text.plain for word in _split(tex, "[ ~]")]
    if len(words) < 2 or is_initials(words[-1].replace(".", "")):
        return [read_name(plain)]
    unbraced_org = "." not in plain and "{" not in tex and is_organisation(Name(literal=plain))
    if unbraced_org and not any(word in ("van", "von", "de", "der", "da") for word in words):
        return [Name(literal=plain)]
    return [_from_words(words)]
