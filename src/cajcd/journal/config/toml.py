"""TOML with source positions: tomllib parses the values, and this module locates them."""

import re
from pathlib import Path
from typing import Any

from cajcd.source.files import Source, UnreadableFile
from cajcd.source.findings import Problem, Rule
from cajcd.source.folders import display_path
from cajcd.source.language import Message
from cajcd.source.text import Span

KeyPath = tuple[str | int, ...]  # ("section", 0, "articles", 2)

SYNTAX = Rule(
    "setting-syntax",
    "error",
    "TOML 1.0",
    summary=("设置文件不是有效的 TOML", "A settings file is not valid TOML"),
    message=("这一行不是有效的 TOML（{why}）。{hint}", "This is not valid TOML ({why}). {hint}"),
    bad="=== journal.toml ===\n[journal]\ntitle = “示例学报”\n",
    good='=== journal.toml ===\n[journal]\ntitle = "示例学报"\n',
)
_WIDE = Message(
    '引号、逗号、等号和方括号要用半角的 " , = [ ]。',
    'Quotation marks, commas, equals signs and brackets must be the ASCII ones: " , = [ ].',
)
_BACKSLASH = Message("路径中请用 / 而不是 \\。", "In a path, write / and not \\.")
_SHAPE = Message(
    '每项设置写成 名称 = "值"，且只写一次。', 'Write each setting once, as name = "value".'
)

_STRING = r'''"""[\s\S]*?"""|\'\'\'[\s\S]*?\'\'\'|"(?:[^"\\\n]|\\.)*"|'[^'\n]*\''''
_TOKEN = re.compile(rf"#.*|{_STRING}|[][{{}},=\n]|[^][{{}},=#\"'\s]+")


class Toml:
    """A parsed settings file. If parsing fails, `problem` is set and `values` is empty."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.values: dict[str, Any] = {}
        self.problem: Problem | None = None
        self._spans: dict[KeyPath, tuple[Span, Span]] | None = None
        import tomllib  # imported late: a manuscript outside a journal doesn't need it

        try:
            self.values = tomllib.loads(source.text)
        except (ValueError, RecursionError) as error:
            self.problem = _syntax_problem(source, str(error))

    @classmethod
    def read(cls, path: Path) -> "Toml":
        try:
            source = Source.read(path)
        except UnreadableFile as error:
            toml = cls(error.source)
            toml.problem = error.problem
            return toml
        source.path = display_path(path)
        return cls(source)

    def key_span(self, path: KeyPath) -> Span:
        """Return a key's span or, if the key is absent, that of the nearest enclosing table."""
        return self._locate(path)[0]

    def value_span(self, path: KeyPath) -> Span:
        return self._locate(path)[1]

    def _locate(self, path: KeyPath) -> tuple[Span, Span]:
        if self._spans is None:
            self._spans = _spans(self.source.text)
        while path and path not in self._spans:
            path = path[:-1]
        return self._spans.get(path) or (self.source.line_span(1),) * 2


def _syntax_problem(source: Source, error: str) -> Problem:
    why, _, place = error.partition(" (at ")
    numbers = [int(number) for number in re.findall(r"\d+", place)]
    line, column = numbers or source.position(len(source.text.rstrip()))
    span = source.line_span(line)
    typed = source.text[span.start : span.end]
    at = min(span.start + column - 1, span.end)
    if set(source.text[at : at + 1]) & set("“”‘’，＝［］【】　："):
        hint = _WIDE
    else:
        hint = _BACKSLASH if "\\" in typed else _WIDE if "”" in typed else _SHAPE
    return SYNTAX.at(Span(at, span.end), why=why, hint=hint)


def _spans(text: str) -> dict[KeyPath, tuple[Span, Span]]:
    """Locate each key and value in valid TOML. Keys in an inline table get no span of their own."""
    spans: dict[KeyPath, tuple[Span, Span]] = {}
    counts: dict[KeyPath, int] = {}
    table: KeyPath = ()
    for tokens in _statements(text):
        words = [token[0] for token in tokens]
        whole = Span(tokens[0].start(), tokens[-1].end())
        if words[0] == "[":
            table = _key([word for word in words if word not in "[]"])
            spans.setdefault(table, (whole, whole))
            if words[1] == "[":
                counts[table] = counts.get(table, -1) + 1
                table = (*table, counts[table])
                spans[table] = (whole, whole)
        elif "=" in words[:-1]:
            equals = words.index("=")
            path = (*table, *_key(words[:equals]))
            key = Span(whole.start, tokens[equals - 1].end())
            spans[path] = (key, Span(tokens[equals + 1].start(), whole.end))
            if words[equals + 1] == "[" and "{" not in words:
                items = [token for token in tokens[equals + 1 :] if token[0] not in "[],"]
                for index, item in enumerate(items):
                    spans[(*path, index)] = (Span(*item.span()),) * 2
    return spans


def _statements(text: str) -> list[list[re.Match[str]]]:
    statements: list[list[re.Match[str]]] = [[]]
    depth = 0
    for token in _TOKEN.finditer(text):
        word = token[0]
        depth += (word in ("[", "{")) - (word in ("]", "}"))
        if word == "\n" and not depth:
            statements.append([])
        elif word[0] not in "#\n":
            statements[-1].append(token)
    return [tokens for tokens in statements if tokens]


def _key(words: list[str]) -> KeyPath:
    names = [[word[1:-1]] if word[0] in "\"'" else word.split(".") for word in words]
    return tuple(name for parts in names for name in parts if name)
