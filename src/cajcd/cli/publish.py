"""`cajcd publish`: make an issue's article numbers and DOIs permanent in the ledger."""

import argparse
from collections.abc import Iterator
from pathlib import Path

from cajcd.cli.build import print_findings
from cajcd.cli.console import print_stderr
from cajcd.journal.ledger.publishing import publish
from cajcd.journal.loading import find_journal
from cajcd.journal.model import Issue, Journal
from cajcd.source.language import CajcdError, Language, Message
from cajcd.sphinxext.output_folder import OutputFolder
from cajcd.sphinxext.runner import Runner

_HELP = Message("这一期的文件夹，如 2026-06", "the issue's folder, such as 2026-06")
_NO_JOURNAL = Message(
    "{path} 不在任何期刊中：它和上级文件夹中都没有 journal.toml。",
    "{path} is in no journal: neither it nor a folder above it has a journal.toml.",
)
_NO_ISSUE = Message(
    "{path} 不是本刊某一期的文件夹。现有的是：{names}。",
    "{path} is not the folder of one of this journal's issues, which are: {names}.",
)
_NONE = Message("（无）", "(none)")
_REFUSED = Message("有错误，台账未作改动。", "There are errors, so the ledger is unchanged.")
_RECORDED = Message(
    "已把{issue}的 {count} 篇文章记入台账。请把 ledger.jsonl 与稿件一并备份。",
    "Recorded {count} article(s) of {issue} in ledger.jsonl. Commit it with the manuscripts.",
)
_NOTHING_NEW = Message(
    "{issue}没有尚未登记的文章编号或 DOI。", "{issue} has no article number or DOI left to record."
)
_PLACEHOLDER = Message(
    "注意：{value} 是示例用的占位值，而台账中的编号是永久的。如果本刊要正式出版，"
    "请在 journal.toml 中改成本刊的，撤销 ledger.jsonl 中刚写入的记录，再重新登记。",
    "Note: {value} is a stand-in, and the ledger's numbers are permanent. If this journal is real, "
    "give its own in journal.toml, undo what was just written to ledger.jsonl, and publish again.",
)


def add_arguments(parser: argparse.ArgumentParser, language: Language) -> None:
    parser.add_argument("issue", metavar="ISSUE", help=_HELP.to(language))


def run(options: argparse.Namespace) -> int:
    journal, issue = _find(Path(options.issue))
    # Page numbers come from a build. Sharing its cache avoids typesetting again.
    output = OutputFolder(journal.root / "_build")
    with output.locked(["pdf"]):
        build = Runner(journal.root, output.work / "doctrees", options.lang).paginate()
    if build.findings:
        print_findings([build], options.lang)
    if build.failed:
        print_stderr(_REFUSED, options.lang)
        return 1
    records = publish(journal, next(p for p in build.issues if p.issue.name == issue.name))
    for record in records:
        print(record.manuscript, record.article_id or "-", record.doi or "-", sep="\t")
    outcome = _RECORDED if records else _NOTHING_NEW
    print_stderr(outcome.format(issue=issue.label, count=len(records)), options.lang)
    if records:
        for value in _placeholders(journal):
            print_stderr(_PLACEHOLDER.format(value=value), options.lang)
    return 0


def _placeholders(journal: Journal) -> Iterator[Message]:
    """Yield the placeholder values from `cajcd init` that the journal still uses."""
    about = journal.settings.journal
    if about.doi.startswith("10.5555/"):
        yield Message("DOI 前缀 10.5555", "the DOI prefix 10.5555")
    if "1234-5679" in (about.issn, about.eissn):
        yield Message("ISSN 1234-5679", "ISSN 1234-5679")


def _find(typed: Path) -> tuple[Journal, Issue]:
    """Find an issue by its path, or by its name from anywhere in the journal."""
    journal = find_journal(typed if typed.exists() else Path.cwd())
    if not journal.exists:
        raise CajcdError(_NO_JOURNAL.format(path=typed))
    path = typed.resolve()
    for issue in journal.issues:
        if path in (issue.folder, issue.folder / "issue.toml") or typed.as_posix() == issue.name:
            return journal, issue
    names = ", ".join(issue.name for issue in journal.issues) or _NONE
    raise CajcdError(_NO_ISSUE.format(path=typed, names=names))
