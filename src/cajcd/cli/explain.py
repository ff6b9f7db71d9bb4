"""`cajcd explain`: list the rules, or explain one."""

import re
from argparse import ArgumentParser, Namespace
from textwrap import indent

from cajcd.checks.catalog import all_rules, unknown_rule
from cajcd.lint.reports.text import SEVERITIES
from cajcd.source.findings import Rule
from cajcd.source.language import CajcdError, Language, Message

_RULE = Message("规则名；不写则列出全部", "a rule's name; without it, all are listed")
_EXPLANATION = Message(
    "{name}（{severity}）\n\n{summary}\n{other}\n\n依据：{clause}\n\n"
    "错误示例：\n\n{bad}\n\n正确示例：\n\n{good}",
    "{name} ({severity})\n\n{summary}\n{other}\n\nClause: {clause}\n\n"
    "Bad:\n\n{bad}\n\nGood:\n\n{good}",
)


def add_arguments(parser: ArgumentParser, language: Language) -> None:
    parser.add_argument("rule", nargs="?", metavar="RULE", help=_RULE.to(language))


def run(options: Namespace) -> int:
    rules = all_rules()
    if options.rule is None:
        width = max(map(len, rules))
        for name, rule in rules.items():
            severity = SEVERITIES[rule.severity].to(options.lang)
            print(f"{name:{width}}  {severity:7}  {rule.summary.to(options.lang)}")
    elif complaint := unknown_rule(options.rule):
        raise CajcdError(complaint)
    else:
        print(_explanation(rules[options.rule]).to(options.lang))
    return 0


def _explanation(rule: Rule) -> Message:
    return _EXPLANATION.format(
        name=rule.name,
        severity=SEVERITIES[rule.severity],
        summary=rule.summary,
        other=Message(rule.summary.en, rule.summary.zh),
        clause=rule.clause,
        bad=indent(visible(rule.bad), "    ") or Message("    （空文件）", "    (an empty file)"),
        good=indent(visible(rule.good), "    "),
    )


def visible(example: str) -> str:
    """Return an example with `?` for each control character, which would act on a terminal."""
    return re.sub("[\0-\b]", "?", example.strip("\n"))
