"""`cajcd format`: rewrite manuscripts in the house style."""

from argparse import ArgumentParser, Namespace
from functools import partial

from cajcd.cli.console import NO_MANUSCRIPTS, print_stderr
from cajcd.cli.rewriting import Mode, rewrite
from cajcd.lint.repairs.formatting import format_source
from cajcd.lint.targets import find_targets
from cajcd.source.language import Language, Message, counted

_PATHS = Message(
    "稿件或文件夹，默认为当前文件夹；- 表示从标准输入读、向标准输出写",
    "manuscripts or folders (default: this folder); - filters standard input",
)
_FLAGS = {
    "--check": Message(
        "只列出需要改写的文件，不改动", "name the files that would change, and change nothing"
    ),
    "--diff": Message("只显示修改，不改动文件", "show what would change, and change nothing"),
    "--allow-loss": Message(
        "即使本刊体例会略去文献中的内容（如第四位作者、引用日期）也改写",
        "rewrite an entry even if the edition drops part of it, such as a fourth author",
    ),
}
_WOULD_REFORMAT = Message("需要改写：{path}", "Would reformat: {path}")
_DONE = Message("改写了 {changed}，{same}未改动。", "{changed} reformatted, {same} left unchanged.")
_DRY_RUN = Message(
    "{changed}需要改写，{same}无需改写。", "{changed} would be reformatted, {same} left unchanged."
)
_LOSSES = Message(
    "有 {count}因会丢失内容而未改写；生成时仍按本刊体例印出。要改写它们，请加 --allow-loss。",
    "{count} would lose something, and stayed as typed. The build prints the house form all the "
    "same, and --allow-loss writes it into the source.",
)


def add_arguments(parser: ArgumentParser, language: Language) -> None:
    parser.add_argument("paths", nargs="*", default=["."], metavar="PATH", help=_PATHS.to(language))
    for flag, about in _FLAGS.items():
        parser.add_argument(flag, action="store_true", help=about.to(language))


def run(options: Namespace) -> int:
    """Return status 1 if `--check` or `--diff` finds something to change."""
    language, targets = options.lang, find_targets(options.paths)
    if not targets.files:
        print_stderr(NO_MANUSCRIPTS.format(paths=", ".join(options.paths)), language)
        return 0
    mode: Mode = "diff" if options.diff else "check" if options.check else "write"
    change = partial(format_source, allow_loss=options.allow_loss)
    outcomes, failures = rewrite(targets, change, mode, language)
    changed = [outcome.before.path for outcome in outcomes if outcome.is_changed]
    for path in changed if mode == "check" else ():
        print(_WOULD_REFORMAT.format(path=path).to(language), flush=True)
    if losses := sum(skipped.is_loss for outcome in outcomes for skipped in outcome.skipped):
        print_stderr(_LOSSES.format(count=counted(losses, "条文献", "reference")), language)
    if outcomes:
        summary = (_DONE if mode == "write" else _DRY_RUN).format(
            changed=counted(len(changed), "个文件", "file"),
            same=counted(len(outcomes) - len(changed), "个文件", "file"),
        )
        print_stderr(summary, language)
    return 2 if failures else int(mode != "write" and bool(changed))
