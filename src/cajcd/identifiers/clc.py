"""A class number of the Chinese Library Classification (中图分类号).

>>> number = Clc.parse("ＴＱ330．1+4")
>>> str(number), number.heading.name
('TQ330.1+4', '化学工业')
>>> [part.plain for part in split(Text("X21/TP79；D73/77 F270. 3"))]
['X21', 'TP79', 'D73/77', 'F270. 3']
"""

import re
from dataclasses import dataclass, field

from cajcd.identifiers import clc_table
from cajcd.identifiers.base import Identifier, ParseResult, Part, invalid
from cajcd.identifiers.clc_table import CLASSES, ClcHeading, ClcTable
from cajcd.identifiers.typed import malformed_rule, report, tidy
from cajcd.source.findings import Problem, Rule
from cajcd.source.language import Message
from cajcd.source.patterns import lazy
from cajcd.source.text import Mark, Text
from cajcd.source.width import fold

_CLAUSE = "CAJ-CD 分类号"
MALFORMED = malformed_rule(
    "clc-malformed",
    _CLAUSE,
    Message("中图分类号", "CLC number"),
    Message(
        "应以 1～2 个大写字母开头，后接数字，每 3 位数字后加一个圆点，如 TP391.41。",
        "Write one or two capital letters and then digits, with a dot after every third, "
        "as in TP391.41.",
    ),
    bad="{clc}`391.41`",
    good="{clc}`TP391.41`",
)
UNKNOWN_CLASS = Rule(
    "clc-class",
    "error",
    _CLAUSE,
    summary=("中图法没有这个大类", "The CLC has no such class"),
    message=(
        "中图分类号“{found}”有误：中图法没有 {letters} 类。{advice}",
        "The CLC number “{found}” is wrong: there is no class {letters}. {advice}",
    ),
    bad="{clc}`W12`",
    good="{clc}`V12`",
)
CASE = Rule(
    "clc-case",
    "error",
    _CLAUSE,
    summary=("中图分类号用了小写字母", "A CLC number is in lower case"),
    message=(
        "中图分类号“{found}”的字母应大写。请写作 {right}。",
        "The CLC number “{found}” has lower-case letters. Write {right}.",
    ),
    bad="{clc}`p171.5`",
    good="{clc}`P171.5`",
)
LOOKALIKE = Rule(
    "clc-lookalike",
    "error",
    _CLAUSE,
    summary=("中图分类号混用了形近的字母和数字", "A CLC number mistakes a letter for a digit"),
    message=(
        "中图分类号“{found}”似乎混用了形近的字符（O 与 0、S 与 5、l 与 1）。是否应为 {right}？",
        "The CLC number “{found}” seems to confuse a letter and a digit (O and 0, S and 5, "
        "l and 1). Is it {right}?",
    ),
    bad="{clc}`0157.5`",
    good="{clc}`O157.5`",
)
RUN_TOGETHER = Rule(
    "clc-separator",
    "error",
    _CLAUSE,
    summary=("两个中图分类号之间没有分隔", "Two CLC numbers have nothing between them"),
    message=(
        "“{found}”像是连在一起的几个中图分类号。请用分号隔开：{right}。",
        "“{found}” looks like CLC numbers with nothing between them. Write {right}.",
    ),
    bad="{clc}`TP393G35`",
    good="{clc}`TP393`",
)
DOTS = Rule(
    "clc-dots",
    "error",
    _CLAUSE,
    summary=("中图分类号的圆点位置不对", "The dots of a CLC number are misplaced"),
    message=(
        "中图分类号“{found}”的圆点位置不对：每 3 位数字后加一个圆点。如数字无误，请写作 {right}。",
        "The CLC number “{found}” should have a dot after every third digit. "
        "If its digits are right, write {right}.",
    ),
    bad="{clc}`Q949.3511`",
    good="{clc}`Q949.351.1`",
)
_SUBCLASSES = Message("{letter} 类下的双字母类只有 {known}。", "Those under {letter} are {known}.")
_MAIN_CLASSES = Message(
    "基本大类为 A～K、N～V、X 和 Z，只有 T 类和 DF 用两个字母。",
    "The main classes are A-K, N-V, X and Z, and only DF and those under T have two letters.",
)

_DIGITS = r"[0-9]+(?:(?:\+\.?|\.\+?)[0-9]+)*"  # 330.1+4, 927+.2
_SUBDIVISION = rf"[-=]{_DIGITS}"  # -05: general; =6: a period
_RANGE = rf"/[-.]?{_DIGITS}"  # /77
_ENCLOSED = r'\([-0-9.=/]+\)|"[0-9.]+"|<[0-9.]+>'  # (711): a place; "215": a people; <114>: a time
_CLASS = rf"[A-Z]{{1,2}}(?:{_DIGITS})?(?:{_SUBDIVISION}|{_RANGE}|{_ENCLOSED})*a?"  # a: recommended
_NUMBER = lazy(rf"{_CLASS}(?::{_CLASS})*")  # B849:C91
_LETTERS = lazy(r"[A-Z]+")
_MAX_LENGTH = 100

# A space, slash, plus or full stop is a separator only before a class letter. A colon is not: the
# letter after it belongs to the same number.
_SEPARATOR = lazy(r"[;,、]|(?<=[0-9)>\"”])(?:[\s/+.。]{1,9}|\s++)(?=[A-Za-z])")
_SIGNS = str.maketrans("“”〈〉⁺", '""<>+', " ^")


@dataclass(frozen=True)
class Clc(Identifier):
    """A CLC number. `known` is its row in the journal's own table, if there is one."""

    form = "{notation}"
    notation: str
    known: ClcHeading | None = field(default=None, compare=False, repr=False)

    @property
    def heading(self) -> ClcHeading | None:
        """The most specific known class that contains it."""
        return self.known or clc_table.heading(self.notation)

    def describe(self) -> list[Part]:
        main, narrow = clc_table.heading(self.notation[0]), self.heading
        main_name = main and main.said
        parts = [Part("main_class", Message("大类", "main class"), self.notation[0], main_name)]
        if narrow and narrow != main:
            parts.append(Part("class", Message("类目", "class"), narrow.code, narrow.said))
        if related := self.notation.partition(":")[2]:
            other = clc_table.heading(related)
            label = Message("组配", "related to")
            parts.append(Part("related", label, related, other and other.said))
        return parts

    def printed(self, *, spaced: bool = False) -> Text:
        marks = [Mark(at, at + 1, "sup") for at, sign in enumerate(self.notation) if sign == "+"]
        return Text(self.notation, marks)


def split(field: Text) -> list[Text]:
    """Split a field into its numbers, as typed."""
    parts = (part.strip() for part in field.split(_SEPARATOR, fold(field.plain)))
    return [part for part in parts if tidy(part.plain)]


def read_field(field: Text, table: ClcTable | None = None) -> list[tuple[Text, ParseResult[Clc]]]:
    """Parse each number of a field, and return its text with the result."""
    return [(part, _with_separators(part, read(part, table))) for part in split(field)]


def _with_separators(text: Text, reading: ParseResult[Clc]) -> ParseResult[Clc]:
    """Add a repair in a field, since a role holds one number. Not for R54S1: it may be R5451."""
    if not (reading.problems and reading.problems[0].rule == RUN_TOGETHER.name):
        return reading
    parts = re.split(r"(?<=[0-9)])(?=[A-Z])", tidy(text.plain))
    if any(len(part) < 3 or part[0] in "BIOSZ" for part in parts[1:]):
        return reading
    right = "；".join(parts)
    return invalid(report(RUN_TOGETHER, text, repair=right, right=right))


def read(text: Text, table: ClcTable | None = None) -> ParseResult[Clc]:
    typed = tidy(text.plain).translate(_SIGNS).replace(".+", "+.")
    if typed[:1] + typed[-1:] in ("[]", "{}"):  # the CLC's notation for an alternative class
        typed = typed[1:-1]
    if len(typed) > _MAX_LENGTH:
        return invalid(report(MALFORMED, text))
    if not _is_known(typed, table):
        return invalid(_diagnose(text, typed, table))
    if (dotted := _dotted(typed)) != typed:
        return invalid(report(DOTS, text, right=dotted))
    return ParseResult(Clc(typed, clc_table.heading(typed, table) if table else None))


def _unknown_classes(typed: str, table: ClcTable | None) -> list[str]:
    known = table or {}
    return [name for name in _LETTERS.findall(typed) if name not in CLASSES and name not in known]


def _is_known(typed: str, table: ClcTable | None) -> bool:
    return bool(_NUMBER.fullmatch(typed)) and not _unknown_classes(typed, table)


def _diagnose(text: Text, typed: str, table: ClcTable | None) -> Problem:
    """Report the most likely reason why a number is invalid."""
    if _is_known(typed.upper(), table):
        # Tl3 may mean TL3 or T13, so a number with an l gets no automatic repair.
        repair = None if "l" in typed else typed.upper()
        return report(CASE, text, repair=repair, right=typed.upper())
    if _is_known(corrected := _without_lookalikes(typed), table):
        return report(LOOKALIKE, text, right=corrected)
    parts = re.split(r"(?<=[0-9)])(?=[A-Z])", typed)
    if all(len(part) > 1 and _is_known(part, table) for part in parts):
        return report(RUN_TOGETHER, text, right="；".join(parts))
    if _NUMBER.fullmatch(typed):
        letters = _unknown_classes(typed, table)[0]
        known = " ".join(name for name in CLASSES if name[:-1] == letters[0])
        advice = _SUBCLASSES.format(letter=letters[0], known=known) if known else _MAIN_CLASSES
        return report(UNKNOWN_CLASS, text, letters=letters, advice=advice)
    return report(MALFORMED, text)


def _without_lookalikes(typed: str) -> str:
    """
    >>> [_without_lookalikes(typed) for typed in ("0157.5", "5816.5", "Pl82.2", "TP3O1")]
    ['O157.5', 'S816.5', 'P182.2', 'TP301']
    """
    head = typed[:2] if typed[:2] in CLASSES else typed[:1]
    rest = typed[len(head) :].translate(str.maketrans("OolI", "0011"))
    return head.translate(str.maketrans("05", "OS")) + rest


def _dotted(typed: str) -> str:
    """Put a dot after every third digit of each class's main number, and remove its other dots.

    >>> _dotted("TP39.141"), _dotted("TN927+2")
    ('TP391.41', 'TN927+.2')
    """

    def regroup(match: re.Match[str]) -> str:
        return ".".join(re.findall(r"(?:[0-9]\+?){1,3}", match[0].replace(".", "")))

    return re.sub(rf"(?<=[A-Z]){_DIGITS}", regroup, typed)
