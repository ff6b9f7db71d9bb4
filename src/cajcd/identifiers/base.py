"""The interface of every scheme: a frozen value class, and a `read` function that parses it."""

from abc import ABC, abstractmethod
from importlib import import_module
from typing import ClassVar, Generic, NamedTuple, Self, TypeVar

from cajcd.source.findings import Problem
from cajcd.source.language import CajcdError, Message
from cajcd.source.text import Text

NO_BREAK_SPACE = "\u00a0"

KINDS = {
    "article-id": Message("文章编号", "Article number"),
    "document-code": Message("文献标识码", "Document code"),
    "clc": Message("中图分类号", "CLC number"),
    "issn": Message("国际标准连续出版物号", "ISSN"),
    "cn": Message("国内统一连续出版物号", "CN serial number"),
    "serial-parameters": Message("期刊基本参数", "Serial parameters"),
    "doi": Message("数字对象标识符", "DOI"),
    "isbn": Message("国际标准书号", "ISBN"),
    "orcid": Message("开放研究者与贡献者标识", "ORCID iD"),
    "cstr": Message("科技资源标识", "CSTR"),
    "standard": Message("标准编号", "Standard number"),
    "grant": Message("基金项目编号", "Grant number"),
    "org-code": Message("组织机构代码", "Organisation code"),
    "uscc": Message("统一社会信用代码", "Unified social credit code"),
    "crn": Message("中国科学技术报告号", "Report number"),
    "patent": Message("专利号", "Patent number"),
    "gov-resource": Message("政务信息资源标识符", "Government resource identifier"),
}


class Part(NamedTuple):
    """One part of an identifier. `key` is its JSON key, and `meaning` explains its value.

    If not `coded`, the value is an internal keyword, and users are shown only its meaning.
    """

    key: str
    label: Message
    value: str | int | None
    meaning: Message | None = None
    coded: bool = True

    @property
    def worded(self) -> Message:
        """The value and its meaning, formatted for display."""
        if self.meaning is None:
            return Message(str(self.value), str(self.value))
        both = Message("{value}（{meaning}）", "{value} ({meaning})")
        return both.format(value=self.value, meaning=self.meaning) if self.coded else self.meaning


class Identifier(ABC):
    """A valid identifier. `str()` gives its canonical form."""

    form: ClassVar[str]  # a template of the fields. A form that varies overrides `__str__`.

    def __str__(self) -> str:
        return self.form.format_map(vars(self))

    @abstractmethod
    def describe(self) -> list[Part]:
        """Return its parts from left to right. A missing part has the value None."""

    @classmethod
    def parse(cls, typed: str) -> Self:
        """Parse a string with this class's scheme. Raises `InvalidIdentifier`."""
        reading: ParseResult[Self] = import_module(cls.__module__).read(Text.at(typed))
        return reading.unwrap()

    @property
    def kind(self) -> str:
        """Its key in `KINDS`. Each scheme's module is named after its kind."""
        return type(self).__module__.rpartition(".")[2].replace("_", "-")

    @property
    def name(self) -> Message:
        return KINDS[self.kind]

    @property
    def parts(self) -> dict[str, str | int | None]:
        """Its parts by key. Their meanings are under `KEY_name` and `KEY_name_en`."""
        parts: dict[str, str | int | None] = {}
        for part in self.describe():
            parts[part.key] = part.value
            if part.meaning:
                parts[f"{part.key}_name"], parts[f"{part.key}_name_en"] = part.meaning
        return parts

    @property
    def explanation(self) -> Message:
        """Its decoded meaning, on one line."""
        parts = [(part.label, part.worded) for part in self.describe() if part.value is not None]
        return Message(
            f"{self.name.zh}：" + "；".join(f"{label.zh} {value.zh}" for label, value in parts),
            f"{self.name.en}: " + "; ".join(f"{label.en} {value.en}" for label, value in parts),
        )

    @property
    def url(self) -> str | None:
        """Its resolver URL, if the scheme has one."""
        return None

    def printed(self, *, spaced: bool = False) -> Text:
        """Return the printed form. `spaced` is the house style for patent numbers."""
        return Text(str(self).replace(" ", NO_BREAK_SPACE))

    def breaks(self, printed: str) -> tuple[int, ...]:
        """Return the only offsets in its printed form at which a line may break."""
        return ()


class InvalidIdentifier(CajcdError, ValueError):
    """A string is not a valid identifier. `problems` lists everything wrong with it."""

    def __init__(self, message: Message, problems: tuple[Problem, ...] = ()) -> None:
        super().__init__(message)
        self.problems = problems


Value = TypeVar("Value", bound=Identifier, covariant=True)
Read = TypeVar("Read", bound=Identifier)


class ParseResult(NamedTuple, Generic[Value]):
    """The result of parsing an identifier. `value` is None if any problem is an error."""

    value: Value | None
    problems: tuple[Problem, ...] = ()

    def unwrap(self) -> Value:
        """Return the value. If there is none, raise `InvalidIdentifier` with the first error."""
        if self.value is None:
            error = next(problem for problem in self.problems if problem.severity == "error")
            raise InvalidIdentifier(error.message, self.problems)
        return self.value


def invalid(*problems: Problem) -> ParseResult[Value]:
    """Return the result for an invalid identifier."""
    return ParseResult(None, problems)


def validated(value: Read, problems: list[Problem]) -> ParseResult[Read]:
    """Return a result that has the value only if all the problems are warnings."""
    failed = any(problem.severity == "error" for problem in problems)
    return ParseResult(None if failed else value, tuple(problems))
