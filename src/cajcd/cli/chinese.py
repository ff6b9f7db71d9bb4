"""argparse in Chinese. Its messages come from gettext, which has no translation for them."""

import argparse
import re
from typing import NoReturn

_HEADINGS = (
    (r"^usage: ", "用法： "),  # the same width, so that later lines stay aligned
    (r"^positional arguments:$", "参数："),
    (r"^options:$", "选项："),
    (r"show this help message and exit", "显示这段帮助"),
    (r"show program's version number and exit", "显示版本号"),
)
_ERRORS = (
    (r"^argument (\S+): ", r"\1："),
    (r"the following arguments are required: (.*)", r"缺少 \1。"),
    (r"unrecognized arguments: (.*)", r"不认识 \1。请核对拼写；带空格的文件名要放在英文双引号中。"),
    (r"invalid choice: (.*) \(choose from (.*)\)", r"不能是 \1，可选 \2。"),
    (r"invalid \w+ value: (.*)", r"不能是 \1。"),
    (r"expected one argument", "后面缺少取值。"),
    (r"not allowed with argument (.*)", r"不能与 \1 同用。"),
)


class ChineseParser(argparse.ArgumentParser):
    def format_usage(self) -> str:
        return _translated(super().format_usage(), _HEADINGS)

    def format_help(self) -> str:
        return _translated(super().format_help(), _HEADINGS)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.format_usage()}{self.prog}: {_translated(message, _ERRORS)}\n")


def _translated(text: str, phrases: tuple[tuple[str, str], ...]) -> str:
    for english, chinese in phrases:
        text = re.sub(english, chinese, text, flags=re.MULTILINE)
    return text
