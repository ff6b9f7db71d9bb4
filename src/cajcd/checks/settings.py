"""Checks on settings that need more than a single value to detect."""

from collections.abc import Iterator

from cajcd.checks.catalog import unknown_rule
from cajcd.identifiers.clc_table import load_table
from cajcd.journal.config.journal import doi_fields
from cajcd.journal.config.schema import MISSING
from cajcd.journal.config.toml import KeyPath, Toml
from cajcd.journal.model import Journal
from cajcd.source.files import UNREADABLE, Source
from cajcd.source.findings import Problem, Rule
from cajcd.source.language import CajcdError, Message

UNKNOWN_RULE = Rule(
    "rule-unknown",
    "error",
    summary=("规则名写错了", "A rule's name is misspelt"),
    message=("{complaint}", "{complaint}"),
    bad="<!-- cajcd: ignore keyword-cuont -->\n\n正文。",
    good="<!-- cajcd: ignore keyword-count -->\n\n正文。",
)
_FOR_NUMBERS = Message("计算文章编号需要它。", "Article numbers can't be computed without it.")
_FOR_DOIS = Message("DOI 的格式用到了它。", "The DOI pattern uses it.")


def check_settings(journal: Journal) -> Iterator[tuple[Source, Problem]]:
    yield from journal.problems
    if not (toml := journal.toml):
        return
    for name in journal.settings.rules:
        if complaint := unknown_rule(name):
            yield toml.source, UNKNOWN_RULE.at(toml.key_span(("rules", name)), complaint=complaint)
    if table := journal.settings.checks.clc_table:
        try:
            load_table(journal.root / table)
        except CajcdError as error:
            span = toml.value_span(("checks", "clc_table"))
            yield toml.source, UNREADABLE.at(span, reason=error.message)
    about = journal.settings.journal
    used = doi_fields(about.doi)
    typed = toml.values.get("journal")
    has_issn = isinstance(typed, dict) and (typed.get("issn") or typed.get("eissn"))
    if not (toml.problem or has_issn):
        if any(issue.typeset and issue.manuscripts for issue in journal.issues):
            yield _missing(toml, ("journal", "issn"), _FOR_NUMBERS)
        elif "issn" in used:
            yield _missing(toml, ("journal", "issn"), _FOR_DOIS)
    for issue in journal.issues if "volume" in used else ():
        if "volume" not in issue.toml.values:
            yield _missing(issue.toml, ("volume",), _FOR_DOIS)


def _missing(toml: Toml, key: KeyPath, why: Message) -> tuple[Source, Problem]:
    return toml.source, MISSING.at(toml.key_span(key), key=".".join(map(str, key)), help=why)
