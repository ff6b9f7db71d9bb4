"""The document code (文献标识码, since 2006 also 文献标志码) of CAJ-CD: a letter from A to E.

>>> DocumentCode.parse("［Ａ］").letter
'A'
"""

from dataclasses import dataclass

from cajcd.identifiers.base import Identifier, ParseResult, Part, invalid
from cajcd.identifiers.typed import malformed_rule, report, tidy
from cajcd.source.findings import Rule
from cajcd.source.language import Message
from cajcd.source.text import Text

CLASSES = {
    "A": Message("理论与应用研究学术论文", "research paper or review"),
    "B": Message("实用性技术成果报告、理论学习与社会实践总结", "report of practical results"),
    "C": Message("业务指导与技术管理性文章", "guidance or management article"),
    "D": Message("一般动态信息", "news"),
    "E": Message("文件、资料", "document or reference material"),
}

_CLAUSE = "CAJ-CD 文献标识码"
MALFORMED = malformed_rule(
    "document-code-malformed",
    _CLAUSE,
    Message("文献标识码", "document code"),
    Message(
        "应为 A、B、C、D、E 中的一个大写字母；启事、补白等不加文献标识码。",
        "Write one capital letter from A to E. A notice has no document code.",
    ),
    bad="{document-code}`F`",
    good="{document-code}`A`",
)
PLACEHOLDER = Rule(
    "document-code-placeholder",
    "error",
    _CLAUSE,
    summary=("文献标识码还是占位符", "The document code is still a placeholder"),
    message=(
        "文献标识码“{found}”还是占位符。请填写 A、B、C、D、E 之一。",
        "The document code “{found}” is a placeholder. Write one letter from A to E.",
    ),
    bad="{document-code}`×`",
    good="{document-code}`A`",
)


@dataclass(frozen=True)
class DocumentCode(Identifier):
    form = "{letter}"
    letter: str

    def describe(self) -> list[Part]:
        return [Part("code", Message("类别", "class"), self.letter, CLASSES[self.letter])]


def read(text: Text) -> ParseResult[DocumentCode]:
    letter = tidy(text.plain).strip("[]() ")
    if letter in CLASSES:
        return ParseResult(DocumentCode(letter))
    if letter and not letter.strip("×Xx*?_-□"):
        return invalid(report(PLACEHOLDER, text))
    repair = letter.upper() if letter.upper() in CLASSES else None
    return invalid(report(MALFORMED, text, repair=repair))
