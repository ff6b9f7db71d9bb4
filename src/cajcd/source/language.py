"""Bilingual messages, and the choice between Chinese and English."""

import locale
import os
import sys
from collections.abc import Sequence
from typing import Literal, NamedTuple

Language = Literal["zh", "en"]
LANGUAGES: tuple[Language, ...] = ("zh", "en")


class Message(NamedTuple):
    """A message in Chinese and English.

    >>> Message("第{n}个{what}", "{what} {n}").format(n=2, what=Message("作者", "author")).en
    'author 2'
    """

    zh: str
    en: str

    def format(self, **values: object) -> "Message":
        """Fill in both templates. A bilingual value is inserted in the matching language."""
        zh, en = values, values.copy()
        for key, value in values.items():
            if isinstance(value, Message):
                zh[key], en[key] = value
        return Message(self.zh.format_map(zh), self.en.format_map(en))

    def join(self, parts: Sequence["Message"]) -> "Message":
        return Message(self.zh.join(p.zh for p in parts), self.en.join(p.en for p in parts))

    def to(self, language: Language) -> str:
        return self.zh if language == "zh" else self.en


def counted(count: int, zh: str, en: str) -> Message:
    """
    >>> counted(2, "个文件", "file")
    Message(zh='2 个文件', en='2 files')
    """
    return Message(f"{count} {zh}", f"{count} {en}{'' if count == 1 else 's'}")


def quoted(typed: object, limit: int = 40) -> str:
    """Return a value on one line, truncated for use in a message."""
    plain = str(typed)
    return " ".join(plain[:limit].split()) + "…" * (len(plain) > limit)


class CajcdError(Exception):
    """A fatal error. Its message gives the cause and the location, so it needs no traceback."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message

    def __str__(self) -> str:
        return self.message.to(user_language())


def other_language(language: Language) -> Language:
    return "en" if language == "zh" else "zh"


def language_of_tag(tag: str | None) -> Language:
    """Return the language for a locale name or a language tag.

    >>> [language_of_tag(tag) for tag in ("zh_CN.UTF-8", "Chinese (Simplified)_China", "de", None)]
    ['zh', 'zh', 'en', 'en']
    """
    return "zh" if (tag or "").lower().startswith(("zh", "chinese")) else "en"


def user_language() -> Language:
    for name in ("LC_ALL", "LC_MESSAGES", "LANG"):
        if value := os.environ.get(name):
            return language_of_tag(value)
    if sys.platform == "win32":
        import ctypes

        code = ctypes.windll.kernel32.GetUserDefaultUILanguage()
        return language_of_tag(locale.windows_locale.get(code))
    return "en"
