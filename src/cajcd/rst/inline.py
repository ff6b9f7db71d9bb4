"""Parses the inline markup of a reStructuredText block to rich text."""

import re
from collections.abc import Collection
from itertools import compress

from cajcd.markup.limits import MARKUP_LIMIT, UNSAFE_LINK, Refusal, has_too_much_markup, is_safe_url
from cajcd.markup.names import role_mark
from cajcd.references.citations.model import ROLES as CITATION_ROLES
from cajcd.rst.markup import Markup, find_markup
from cajcd.source.findings import Edit, Problem, Rule
from cajcd.source.text import MarkKind, Span, Text
from cajcd.source.width import is_cjk

ROLE_SPACING = Rule(
    "role-spacing",
    "warning",
    "reStructuredText, inline markup recognition rules",
    summary=("rST 角色紧挨着文字", "An rST role touches the text beside it"),
    message=(
        "角色 :{name}: 紧挨着前后的文字，docutils 认不出它。请在两者之间加上“\\ ”"
        "（反斜杠和空格），它不会印出。",
        "The role :{name}: touches the text beside it, so docutils doesn't recognise it. Put "
        '"\\ " (a backslash and a space) between them, which prints as nothing.',
    ),
    bad="=== a.rst ===\n见专利:patent:`ZL202410999901.X`的说明。\n",
    good="=== a.rst ===\n见专利\\ :patent:`ZL202410999901.X`\\ 的说明。\n",
)

_OPENERS: dict[str, MarkKind] = {"**": "strong", "*": "em", "``": "code"}
_ESCAPE = re.compile(r"\\(.?)", re.DOTALL)


def read_inline(
    typed: Text,
    problems: list[Problem],
    foreign_roles: Collection[str] = (),
    *,
    aligned: bool = False,
) -> Text:
    r"""Parse inline markup. `aligned` text (a cell or a title) can't grow, so it gets no repair.

    >>> read_inline(Text.at(r"CO\ :sub:`2`"), [])
    Text('CO2', [Mark(start=2, end=3, kind='sub', data='')])
    """
    if has_too_much_markup(typed.plain):
        problems.append(MARKUP_LIMIT.at(typed.locate(0, 1)))
        return typed
    parts: list[Text] = []
    done = 0
    for markup in find_markup(typed.plain):
        parts.append(_unescaped(typed[done : markup.start]))
        parts.append(_read(typed, markup, problems, foreign_roles))
        if markup.role and any(markup.needs_space):
            problems += _spacing_problems(typed, markup, aligned)
        done = markup.end
    return Text.concat([*parts, _unescaped(typed[done:])]) if parts else _unescaped(typed)


def _unescaped(text: Text) -> Text:
    return text.sub(_ESCAPE, lambda match: match[1].strip()) if "\\" in text.plain else text


def _read(typed: Text, markup: Markup, problems: list[Problem], foreign: Collection[str]) -> Text:
    content = typed[markup.first : markup.last]
    if markup.role:
        kind, data = role_mark(markup.role, foreign)
    elif markup.opener == "`" and typed.plain[markup.end - 1] == "_":
        return _link(_unescaped(content), problems)
    else:
        kind, data = _OPENERS.get(markup.opener, "em"), ""
    return (content if kind in ("code", "math") else _unescaped(content)).marked(kind, data)


def _link(content: Text, problems: list[Problem]) -> Text:
    """Parse `text <address>`_, or a reference to a named target."""
    bracket = content.plain.rfind("<")
    if bracket < 0 or not content.plain.endswith(">"):
        return content.marked("link")
    address = content[bracket + 1 : -1]
    shown = content[:bracket].strip() or address
    if is_safe_url(address.plain):
        return shown.marked("link", "".join(address.plain.split()))
    problems.append(Refusal(UNSAFE_LINK, address.plain).at(address.span))
    return shown


def _spacing_problems(typed: Text, markup: Markup, aligned: bool) -> list[Problem]:
    kind, name = role_mark(markup.role)
    beside = typed.plain[markup.start - 1 : markup.start] + typed.plain[markup.end : markup.end + 1]
    if (kind == "code" or name in CITATION_ROLES) and not any(map(is_cjk, beside)):
        return []
    span = typed.locate(markup.start, markup.end)
    edges = () if aligned else compress(span, markup.needs_space)
    return [ROLE_SPACING.at(span, fix=[Edit(Span(e, e), "\\ ") for e in edges], name=markup.role)]
