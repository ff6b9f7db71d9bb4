"""Parses MyST's roles and directives, and refuses unsafe directives."""

import re
from typing import NamedTuple

from markdown_it.rules_core import StateCore
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token

from cajcd.markdown.syntax.inline import has_closer
from cajcd.markdown.syntax.refusals import refuse
from cajcd.markup import limits
from cajcd.source.patterns import lazy

_ROLE = lazy(r"\{([A-Za-z0-9_+:-]++)\}(`{1,9}+)")  # {patent}`
_OPTION = r"""\s*+:?["']?([\w-]++)["']?\s*+:\s*+(.*)"""  # :width: 80%
_FENCE = r"(?m)^([ \t>*+\d.)-]*+)(```++|~~~++|:::++)(.*)"


def role(state: StateInline, silent: bool) -> bool:
    """Parse a role. mdit-py-plugins' rule is slow: it copies the remaining text at every brace."""
    match = _ROLE.match(state.src, state.pos, state.posMax)
    if match is None or not has_closer(state, match[2]):
        return False
    end = state.src.find(match[2], match.end() + 1, state.posMax)
    if end < 0:
        return False
    if not silent:
        token = state.push("myst_role", "", 0)
        token.meta, token.markup = {"name": match[1]}, match[2]
        token.content = state.src[match.end() : end].replace("\n", " ")
    state.pos = end + len(match[2])
    return True


class Directive(NamedTuple):
    name: str
    argument: str
    options: dict[str, tuple[int, str]]  # each value, with its line in the fence's content
    body: int  # the first line of the content after the options


def read_directive(fence: Token) -> Directive | None:
    """Parse a fence as a directive. A colon fence without a name is a plain container."""
    name, argument = [*fence.info.split(maxsplit=1), "", ""][:2]
    if not (name.startswith("{") and name.endswith("}")):
        return Directive("container", "", {}, 0) if fence.type == "colon_fence" else None
    lines = fence.content.split("\n")
    first = last = body = 0
    if name == "{cajcd}":
        return Directive("cajcd", argument.strip(), {}, 0)
    if lines[0].startswith("---"):
        first = 1
        last = next((n for n in range(1, len(lines)) if lines[n].startswith("---")), len(lines))
        body = last + 1
    else:
        while last < len(lines) and re.match(r"\s*+:(?!::)", lines[last]):
            body = last = last + 1
    options = {
        match[1].lower(): (number, match[2].strip().strip("\"'"))
        for number in range(first, last)
        if (match := re.match(_OPTION, lines[number]))
    }
    return Directive(name[1:-1].lower(), argument.strip(), options, body)


def refuse_directives(state: StateCore) -> None:
    """Turn each directive that must not run into a block of code."""
    for token in state.tokens:
        if token.type not in ("fence", "colon_fence") or not (directive := read_directive(token)):
            continue
        if unsafe := _unsafe_part(directive, token.content):
            refuse(token, limits.UNSAFE_DIRECTIVE, unsafe)
        elif token.level + _depth(token.content) > limits.MAX_DEPTH:
            refuse(token, limits.NESTING_DEPTH)
        else:
            continue
        token.type, token.info = "fence", "text"


def _unsafe_part(directive: Directive, content: str) -> str:
    name, options = directive.name, directive.options
    # docutils also accepts translated directive names, so non-ASCII names are refused.
    if name.rpartition(":")[2] in limits.REFUSED_DIRECTIVES or not name.isascii():
        return f"{{{name}}}"
    if name in ("include", "csv-table", "image", "figure"):
        for option in ("parser", "url"):
            if option in options:
                return f"{{{name}}} :{option}:"
        if "target" in options:
            # YAML could hide an unsafe address by escapes or line folding.
            address = options["target"][1]
            if not (
                limits.is_safe_url(address)
                and re.fullmatch(r"[\w#.][^\\\s]*[/.#][^\\\s]*", address)
            ):
                return f"{{{name}}} :target: {address}"
        if re.search(r'(?m)^\s*+:?"[^"\n]*\\', "\n".join(content.split("\n")[: directive.body])):
            return f"{{{name}}}"
    return ""


def _depth(content: str) -> int:
    """Estimate how deeply fences nest. The parser can't tell: it parses each level separately."""
    opened: list[str] = []
    deepest = 0
    for prefix, fence, info in re.findall(_FENCE, content):
        if not info.strip() and opened and fence.startswith(opened[-1]):
            opened.pop()
        else:
            opened.append(fence)
            markers = len(prefix) - prefix.count(" ") // 2
            deepest = max(deepest, 3 * len(opened) + markers)
    return deepest + 3
