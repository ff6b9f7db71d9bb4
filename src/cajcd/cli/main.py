"""The entry point: picks the subcommand, and imports that one alone.

A subcommand's module has `add_arguments(parser, language)` and `run(options)`, which returns
the exit status. `options.lang` is the language of messages.
"""

import argparse
import atexit
import errno
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from cajcd.cli.chinese import ChineseParser
from cajcd.source.language import CajcdError, Language, Message, user_language
from cajcd.source.phrases import defer_phrases
from cajcd.source.version import __version__

COMMANDS = {
    "init": Message("新建一个期刊", "start a journal"),
    "import": Message("把 Word 稿件转成 Markdown", "turn a Word manuscript into Markdown"),
    "check": Message("检查稿件或整个期刊", "check manuscripts, or a whole journal"),
    "format": Message("把稿件改写成本刊体例", "rewrite manuscripts in the house form"),
    "show": Message("显示从稿件中读到的内容", "show what was understood"),
    "build": Message(
        "生成网站、PDF 和 XML，或单篇校样", "build the site, PDFs and XML, or one proof"
    ),
    "publish": Message(
        "把一期的文章编号和 DOI 记入台账", "record an issue's numbers in the ledger"
    ),
    "stats": Message("统计期刊评价指标", "give a journal's evaluation figures"),
    "refs": Message("转换参考文献", "convert references"),
    "id": Message("校验并解释标识符", "validate and explain identifiers"),
    "mint": Message("登记或分配永久标识符", "record or issue permanent identifiers"),
    "explain": Message("列出规则，或解释一条规则", "list the rules, or explain one"),
}
_ABOUT = Message("中文学术期刊的检查与排版工具。", "Check and typeset Chinese academic journals.")
_LANG = Message("提示信息的语言（默认随系统）", "language of messages (default: the locale's)")
_GARBLED = Message(
    "文件名或参数不是本系统的编码：{name}。请给文件改名，或改用 UTF-8 的区域设置。",
    "A file name or an argument is not in this system's encoding: {name}. Rename the file, or use "
    "a UTF-8 locale.",
)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. The status is 0 if fine, 1 for errors found, 2 if it couldn't run."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    command = next((word for word in words if word in COMMANDS), None)
    if arguments is None:
        _tune_process(command)
    _prepare_streams()
    language = _language(words)
    parser = _parser(command, language)
    options = parser.parse_args(words)
    options.lang = language
    if options.command is None:
        parser.print_help()
        return 2
    try:
        status: int = options.run(options)
        sys.stdout.flush()
    except CajcdError as error:
        print(f"cajcd: {error.message.to(language)}", file=sys.stderr)
        return 2
    except UnicodeEncodeError as error:
        if not "\udc80" <= error.object[error.start] <= "\udcff":
            raise
        # This is how Python passes on the bytes of a name that it could not decode.
        name = error.object[max(error.start - 20, 0) : error.end + 20].encode(errors="replace")
        print(f"cajcd: {_GARBLED.format(name=name.decode()).to(language)}", file=sys.stderr)
        return 2
    except OSError as error:
        on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
        if not (isinstance(error, BrokenPipeError) or on_windows):
            raise
        # The reader has gone, as `head` does. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 2
    except KeyboardInterrupt:
        return 130
    return status


def _parser(chosen: str | None, language: Language) -> argparse.ArgumentParser:
    shared = argparse.ArgumentParser(add_help=False)
    shared.add_argument("--lang", choices=("zh", "en"), help=_LANG.to(language))
    # No abbreviations: one that works today would break when an option is added.
    kind = ChineseParser if language == "zh" else argparse.ArgumentParser
    parser = kind("cajcd", description=_ABOUT.to(language), parents=[shared], allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"cajcd {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    for name in [chosen] if chosen else COMMANDS:
        about = COMMANDS[name].to(language)
        command = commands.add_parser(
            name, help=about, description=about, parents=[shared], allow_abbrev=False
        )
        if chosen:
            module = import_module(f"cajcd.cli.{'import_' if name == 'import' else name}")
            module.add_arguments(command, language)
            command.set_defaults(run=module.run)
    return parser


def _language(arguments: list[str]) -> Language:
    """`--lang`, read ahead of the other options because their help depends on it."""
    words = [part for word in arguments for part in word.split("=", 1)]
    chosen = words[words.index("--lang") + 1 :][:1] if "--lang" in words else []
    return "zh" if chosen == ["zh"] else "en" if chosen == ["en"] else user_language()


def _tune_process(command: str | None) -> None:
    """We make many small values and few cycles, so collect less often, and not at all on exit."""
    # A build keeps its doctrees to the end. It searches only new objects, every 200 articles.
    gc.set_threshold(*((2_000_000, 1_000_000) if command == "build" else (200_000,)))
    atexit.register(gc.freeze)
    if command == "check":
        defer_phrases()


def _prepare_streams() -> None:
    """UTF-8 into pipes and files. A console keeps its encoding, and escapes what it lacks."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
