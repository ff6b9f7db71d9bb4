"""`cajcd init`: create a new journal that is ready to build."""

from argparse import ArgumentParser, Namespace
from datetime import date
from pathlib import Path

from cajcd.identifiers.issn import Issn
from cajcd.journal.loading import ISSUE_FILE, JOURNAL_FILE
from cajcd.journal.starter.files import starter_files
from cajcd.source.atomic import write_atomically
from cajcd.source.language import CajcdError, Language, Message

_FOLDER = Message("期刊的文件夹，没有则新建", "the journal's folder, which is made if need be")
_TITLE = Message("刊名", "the journal's title")
_ISSN = Message("国际标准刊号，如 1234-5679", "its ISSN, such as 1234-5679")
_EXISTS = Message(
    "{path} 已经存在，因此没有写入任何文件。请换一个文件夹。",
    "{path} exists already, so nothing was written. Choose another folder.",
)
_UNCHANGED = Message("已存在，未改动：{path}", "Kept as it was: {path}")
_WROTE = Message("已写入：{path}", "Wrote {path}")
_NEXT = Message(
    '\n下一步：在 journal.toml 中填写本刊的信息，然后运行\n\n    cajcd build "{folder}"',
    '\nNext, fill in journal.toml, and run\n\n    cajcd build "{folder}"',
)


def add_arguments(parser: ArgumentParser, language: Language) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help=_FOLDER.to(language))
    parser.add_argument("--title", default="示例学报", help=_TITLE.to(language))
    parser.add_argument("--issn", default="1234-5679", help=_ISSN.to(language))


def run(options: Namespace) -> int:
    title, issn = " ".join(options.title.split()), str(Issn.parse(options.issn))
    texts = starter_files(title, issn, date.today(), options.lang)
    paths = {options.folder / name: text for name, text in texts.items()}
    for path in paths:
        # The new journal would not build with another project's settings.
        if path.name in (JOURNAL_FILE, ISSUE_FILE, "conf.py") and path.exists():
            raise CajcdError(_EXISTS.format(path=path))
    for path, text in paths.items():
        existed = path.exists()
        if not existed:
            write_atomically(path, text.encode())
        print((_UNCHANGED if existed else _WROTE).format(path=path).to(options.lang))
    print(_NEXT.format(folder=options.folder).to(options.lang))
    return 0
