"""`cajcd id`: validate and explain identifiers."""

import argparse
from collections.abc import Iterator

from cajcd.cli.console import json_line
from cajcd.identifiers import kinds
from cajcd.identifiers.base import KINDS, Identifier
from cajcd.lint.loading import read_text
from cajcd.lint.reports.text import SEVERITIES
from cajcd.source.files import Source
from cajcd.source.findings import Finding
from cajcd.source.language import Language, Message
from cajcd.source.text import Text

_VALUES = Message(
    "标识符；- 表示从标准输入读取，每行一个", "identifiers; - reads one a line from stdin"
)
_KIND = Message("种类（默认自动判断）：{kinds}", "their kind (default: guessed): {kinds}")
_JSON = Message("每个标识符输出一行 JSON", "print a line of JSON for each")
_VALID = Message("{number}：有效的{name}", "{number}: valid ({name})")
_INVALID = Message("{number}：无效", "{number}: invalid")
_PART = Message("  {label}：{value}", "  {label}: {value}")
_FINDING = Message("  {severity}：{message} [{rule}]", "  {severity}: {message} [{rule}]")


def add_arguments(parser: argparse.ArgumentParser, language: Language) -> None:
    kind = _KIND.format(kinds=", ".join(KINDS)).to(language)
    parser.add_argument("values", nargs="+", metavar="VALUE", help=_VALUES.to(language))
    parser.add_argument("--kind", choices=KINDS, metavar="KIND", help=kind)
    parser.add_argument("--json", action="store_true", help=_JSON.to(language))


def run(options: argparse.Namespace) -> int:
    status = 0
    for source, text in _inputs(options.values):
        kind = options.kind or kinds.guess(text.plain)
        value, problems = kinds.read(kind, text) if kind else kinds.unrecognised(text)
        findings = [source.finding(problem, options.lang) for problem in problems]
        if options.json:
            print(_as_json(text.plain, kind, value, findings, options.lang))
        else:
            print(*(line.to(options.lang) for line in _lines(text, value, findings)), sep="\n")
        status |= value is None
    return status


def _inputs(values: list[str]) -> Iterator[tuple[Source, Text]]:
    for value in values:
        if value != "-":
            source = Source(value)
            yield source, Text.at(source.text)
            continue
        source = read_text("-")
        for line, start in zip(source.text.split("\n"), source.line_starts, strict=True):
            if line.strip():
                yield source, Text.at(line, start)


def _as_json(
    typed: str,
    kind: str | None,
    value: Identifier | None,
    findings: list[Finding],
    language: Language,
) -> str:
    row = {
        "input": typed,
        "kind": kind,
        "valid": value is not None,
        "canonical": value and str(value),
        "parts": value.parts if value else {},
        "explanation": value and value.explanation.to(language),
        "url": value and value.url,
        "findings": [finding.as_json() for finding in findings],
    }
    return json_line(row)


def _lines(text: Text, value: Identifier | None, findings: list[Finding]) -> Iterator[Message]:
    if value is None:
        yield _INVALID.format(number=text.plain.strip())
    else:
        yield _VALID.format(number=value, name=value.name)
        for part in value.describe():
            if part.value is not None:
                yield _PART.format(label=part.label, value=part.worded)
        if value.url:
            yield _PART.format(label=Message("链接", "link"), value=value.url)
    for found in findings:
        severity = SEVERITIES[found.severity]
        yield _FINDING.format(severity=severity, message=found.message, rule=found.rule)
