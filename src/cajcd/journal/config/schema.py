"""Settings as dataclass fields that carry their own validation and help.

A field's type defines its values: `str`, `int`, `float`, `bool`, `date`, a `Literal`, a tuple or
a dict of these, another such dataclass for a table, or any of them or `None`.
"""

import dataclasses
import re
from collections.abc import Callable
from dataclasses import Field, is_dataclass
from datetime import date, datetime
from types import NoneType, UnionType
from typing import Any, Literal, TypeVar, Union, get_args, get_origin

from cajcd.identifiers import kinds
from cajcd.journal.config.toml import KeyPath, Toml
from cajcd.source.findings import Problem, Rule
from cajcd.source.language import Message
from cajcd.source.suggest import suggestion
from cajcd.source.text import Span, Text
from cajcd.source.width import fold_dashes

T = TypeVar("T")
Check = Callable[[Any], Message | None]  # describes the expected value, or returns None if valid

UNKNOWN = Rule(
    "setting-unknown",
    "error",
    summary=("设置文件中有未知的名称", "A settings file has an unknown key"),
    message=("没有名为 {key} 的设置。{hint}", "There is no setting {key}. {hint}"),
    bad='=== journal.toml ===\n[style]\nreference = "2015"\n',
    good='=== journal.toml ===\n[style]\nreferences = "2015"\n',
)
VALUE = Rule(
    "setting-value",
    "error",
    summary=("设置的值无效", "A setting has a bad value"),
    message=("{key} 不能是 {found}，应为{wanted}。", "{key} can't be {found}: write {wanted}."),
    bad='=== journal.toml ===\n[style]\nreferences = "2020"\n',
    good='=== journal.toml ===\n[style]\nreferences = "2025"\n',
)
MISSING = Rule(
    "setting-missing",
    "error",
    summary=("缺少必需的设置", "A required setting is missing"),
    message=("缺少设置 {key}，请补上。{help}", "The setting {key} is missing: add it. {help}"),
    bad="=== journal.toml ===\n\n=== 2026-06/issue.toml ===\nnumber = 6\n",
    good="=== journal.toml ===\n\n=== 2026-06/issue.toml ===\nyear = 2026\nnumber = 6\n",
)

_EXPECTED: dict[object, Message] = {
    str: Message("加引号的文字", "text in quotation marks"),
    int: Message("整数", "a whole number"),
    float: Message("数字", "a number"),
    bool: Message(" true 或 false", "true or false"),
    date: Message("形如 2026-12-15 的日期", "a date such as 2026-12-15"),
    tuple: Message('形如 ["a", "b"] 的列表', 'a list such as ["a", "b"]'),
    dict: Message("以 [名称] 开头的表", "a table, headed [name]"),
}
_TABLES = Message("以 [[{key}]] 开头的表", "tables headed [[{key}]]")
_BAD: Any = object()


def setting(
    default: T,
    zh: str,
    en: str,
    *,
    check: Check | None = None,
    kind: str = "",
    required: bool = False,
) -> T:
    """Declare a setting and its help. With `kind` it is an identifier, and is normalised."""
    about = {"help": Message(zh, en), "check": check, "kind": kind, "required": required}
    if isinstance(default, dict):
        return dataclasses.field(default_factory=default.copy, metadata=about)  # type: ignore[return-value]
    return dataclasses.field(default=default, metadata=about)


def between(low: float, high: float) -> Check:
    wanted = Message(" {low} 至 {high} 之间的数", "a number from {low} to {high}")
    return lambda value: None if low <= value <= high else wanted.format(low=low, high=high)


def matching(pattern: str, zh: str, en: str) -> Check:
    return lambda value: None if re.fullmatch(pattern, value) else Message(zh, en)


def to_toml(value: object) -> str:
    """Format a setting's value as TOML.

    >>> print(*map(to_toml, ("学报", True, ("zh",), date(2026, 12, 15))))
    "学报" true ["zh"] 2026-12-15
    """
    import json

    return str(value) if isinstance(value, date) else json.dumps(value, ensure_ascii=False)


def read_settings(table: type[T], toml: Toml) -> tuple[T, list[Problem]]:
    """Validate a file's values into a dataclass. A bad one is reported and gets its default."""
    if toml.problem:
        return table(), [toml.problem]
    reader = _SettingsValidator(toml)
    return reader.table(table, toml.values, ()), reader.problems


class _SettingsValidator:
    def __init__(self, toml: Toml) -> None:
        self.toml = toml
        self.problems: list[Problem] = []

    def table(self, table: Any, values: dict[str, Any], path: KeyPath) -> Any:
        fields = {field.name: field for field in dataclasses.fields(table)}
        read = {}
        for key, typed in values.items():
            if key in fields:
                read[key] = self.field(fields[key], typed, (*path, key))
            else:
                span, hint = self.toml.key_span((*path, key)), _hint(key, fields)
                self.problems.append(UNKNOWN.at(span, key=_name((*path, key)), hint=hint))
        for key, field in fields.items():
            if field.metadata.get("required") and key not in values:
                span, help = self.toml.key_span(path), field.metadata["help"]
                self.problems.append(MISSING.at(span, key=_name((*path, key)), help=help))
        return table(**{key: value for key, value in read.items() if value is not _BAD})

    def field(self, field: Field[Any], typed: Any, path: KeyPath) -> Any:
        value = self.value(field.type, typed, path)
        if value is _BAD or (value == "" and not field.default and not field.metadata["required"]):
            return _BAD
        if (check := field.metadata.get("check")) and (wanted := check(value)):
            return self.reject(path, wanted)
        if kind := field.metadata.get("kind"):
            return self.identifier(kind, value, path)
        return value

    def value(self, shape: Any, typed: Any, path: KeyPath) -> Any:
        origin, arguments = get_origin(shape), get_args(shape)
        if origin in (UnionType, Union):
            return self.value(next(a for a in arguments if a is not NoneType), typed, path)
        if origin is Literal:
            choices = {str(choice).lower(): choice for choice in arguments}
            if (word := fold_dashes(str(typed)).strip().lower()) in choices:
                return choices[word]
            listed = ", ".join(f'"{choice}"' for choice in arguments)
            return self.reject(path, Message(f" {listed} 之一", f"one of {listed}"))
        if origin is tuple:
            if not isinstance(typed, list):
                tables = _TABLES.format(key=path[-1])
                return self.reject(path, tables if is_dataclass(arguments[0]) else _EXPECTED[tuple])
            items = [self.value(arguments[0], item, (*path, n)) for n, item in enumerate(typed)]
            return _BAD if _BAD in items else tuple(items)
        if origin is dict or is_dataclass(shape):
            if not isinstance(typed, dict):
                return self.reject(path, _EXPECTED[dict])
            if is_dataclass(shape):
                return self.table(shape, typed, path)
            read = {key: self.value(arguments[1], typed[key], (*path, key)) for key in typed}
            return {key: value for key, value in read.items() if value is not _BAD}
        value = _scalar(shape, typed)
        return self.reject(path, _EXPECTED[shape]) if value is _BAD else value

    def identifier(self, kind: str, value: str, path: KeyPath) -> Any:
        start, end = self.toml.value_span(path)
        reading = kinds.read(kind, Text.standing_for(value, Span(start + 1, end - 1)))
        self.problems += [problem._replace(repair=()) for problem in reading.problems]
        return _BAD if reading.value is None else str(reading.value)

    def reject(self, path: KeyPath, wanted: Message) -> Any:
        span = self.toml.value_span(path)
        found = " ".join(self.toml.source.text[span.start : span.end].split())[:60]
        self.problems.append(VALUE.at(span, key=_name(path), found=found, wanted=wanted))
        return _BAD


def _scalar(shape: type, typed: Any) -> Any:
    """Convert a value to `shape`. Quotation marks are optional where they change no meaning."""
    if isinstance(typed, str):
        if shape is str:
            return typed.strip()
        word = fold_dashes(typed).strip()
        try:
            if shape is date:
                return date(*map(int, re.split("[-/.年月]", word.removesuffix("日"))))
            return {"true": True, "false": False}[word.lower()] if shape is bool else shape(word)
        except (ValueError, TypeError, KeyError, OverflowError):
            return _BAD
    if type(typed) is int and shape in (str, float):
        return shape(typed)
    if isinstance(typed, datetime) and shape is date:
        return typed.date()
    return typed if type(typed) is shape else _BAD


def _hint(key: str, fields: dict[str, Field[Any]]) -> Message:
    for name, field in fields.items():
        if is_dataclass(field.type) and key in field.type.__dataclass_fields__:
            return Message("请把它写在 [{name}] 之下。", "Put it under [{name}].").format(name=name)
    return suggestion(key, fields)


def _name(path: KeyPath) -> str:
    return ".".join(key for key in path if isinstance(key, str))
