"""What an unlabelled line looks like: prose, an affiliation, a masthead, a heading."""

from collections.abc import Iterator

from cajcd.manuscript import names
from cajcd.manuscript.affiliations import POSTCODE, UNIT
from cajcd.manuscript.labelled import MAX_PARAGRAPH
from cajcd.manuscript.spelling import folded, language_of, outside_brackets
from cajcd.source.patterns import lazy
from cajcd.source.text import Text

# 张三. 题名[J]. 示例学报, 2020: the article's own citation, or an entry of its list
_CITATION = lazy(r"\[ ?[A-Z]{1,2}(?: ?/ ?[A-Z]{2})? ?\] ?[.,/]|[0-9]{4}, ?[0-9]+ ?\([0-9]+\) ?:")
# ISSN 1234-5679, 第47卷第6期, ·研究论文·
_MASTHEAD = lazy(r"ISSN ?:? ?[0-9]{4}|^第 ?[0-9]+ ?卷|^Vol\.? ?[0-9]|^[·•].{2,12}[·•]$")
_NUMBERED = lazy(
    r"[0-9]{1,2}(?:\.[0-9]+)*(?:[ .、]|(?![年月个种例岁])[^\x00-\xff])|[一二三四五六七八九十]+[、 ]"
)
_SECTIONS = ("引言", "前言", "绪论", "导言", "序言", "正文", "致谢", "附录", "结语", "结论")
_SECTIONS_EN = ("introduction", "background", "preface", "appendix", "acknowledg", "conclusion")
_OPENS_AS_UNIT = lazy(r"[(①-⑳¹²³⁴-⁹\ufffc]|[0-9]{1,2}(?![0-9])")
_NUMBER_ONE = lazy(r"(?<=[\s²³'’])[1¹①] ?[.、)]? ?(?=[^\W\d])")
_LAST_WORD = lazy(r"(?<=\s)[^\x00-\xff]*$")
_ADDRESS = lazy(rf"{POSTCODE.pattern}|China")
_SECOND_UNIT = lazy(r"\)[\s,;]*[2²②] ?\(")


def is_citation(text: Text) -> bool:
    subject = folded(text)
    return ("[" in subject or ":" in subject) and bool(_CITATION.search(subject))


def is_masthead(text: Text) -> bool:
    return len(text) < 100 and bool(_MASTHEAD.search(folded(text)))


def is_section_heading(text: Text) -> bool:
    subject = folded(text)
    word = subject.replace(" ", "").lower()
    return (
        bool(_NUMBERED.match(subject))
        or word in _SECTIONS
        or (word.startswith(_SECTIONS_EN) and len(word) < 20)
    )


def is_affiliation(text: Text) -> bool:
    """Whether a line names a unit and gives its address or its number."""
    subject = folded(text).rstrip("。")
    if "。" in subject or is_citation(text):
        return False
    addressed = POSTCODE.search(subject) or subject.rstrip(" .);").endswith("China")
    if UNIT.search(subject):
        return bool(addressed or _OPENS_AS_UNIT.match(subject))
    return bool(addressed and subject.startswith("("))


def names_a_unit(text: Text) -> bool:
    """Whether a line that stands under the names may be an affiliation."""
    subject = folded(text)
    enclosed = subject.startswith("(") and subject.endswith(")") and ":" not in subject
    return "。" not in subject and bool(
        UNIT.search(subject) or POSTCODE.search(subject) or enclosed
    )


def is_prose(text: Text) -> bool:
    """Whether a paragraph is made of sentences, as the body is and front matter is not."""
    subject = folded(text).rstrip()
    if len(subject) > 3000:
        return True
    if is_citation(text) and subject.count("。") <= 1 and len(subject) < 600:
        return False
    if "。" in subject.rstrip("。"):
        return True
    if is_affiliation(text):
        return False
    if language_of(subject) == "zh":
        ended = subject.endswith(("。", ":", "!")) or (subject.endswith(".") and len(subject) > 20)
        return ended or (len(subject) > 80 and not names.likelihood(text))
    sentence = subject.endswith((".", ":", "!")) and subject.count(" ") > 1
    return (sentence or len(subject) > 300) and not (
        names.likelihood(text) == 2 or UNIT.search(subject[-40:])
    )


def bracketed_unit(text: Text) -> int:
    """Where a bracket opens that holds a whole affiliation and ends the line, or 0."""
    subject = folded(text).rstrip(" .。")
    at = outside_brackets(text[: len(subject)]).rfind("(")
    inside = subject[at:]
    is_whole = at > 0 and inside.endswith(")") and UNIT.search(inside) and _ADDRESS.search(inside)
    is_only = not (_OPENS_AS_UNIT.match(subject) or _ADDRESS.search(subject, 0, max(at, 0)))
    return at if is_whole and is_only else 0


def split_byline(text: Text) -> tuple[Text, Text]:
    """The names, and the affiliation that follows them in the same line.

    >>> split_byline(Text("甄示例1，贾虚2(1.示例大学，北京 100084)"))
    (Text('甄示例1，贾虚2'), Text('(1.示例大学，北京 100084)'))
    """
    for at in _unit_starts(folded(text)) if len(text) <= MAX_PARAGRAPH else ():
        if at == 0 or names.likelihood(text[:at]):
            return text[:at].strip(), text[at:].strip()
    return (Text(), text) if is_affiliation(text) else (text, Text())


def _unit_starts(subject: str) -> Iterator[int]:
    """Where an affiliation may begin: at a bracket, at `1.`, or after a space."""
    signs = [match for pattern in (UNIT, _ADDRESS) if (match := pattern.search(subject))]
    if not signs or "。" in subject.rstrip("。"):
        return
    end = min(match.start() for match in signs)
    at = subject.rfind("(", 0, end)
    # The bracket of 贾虚(译) closes before any unit is named, and so may that of (1).
    if at >= 0 and ")" not in subject[at + 3 : end]:
        numbered = at and subject[at - 1] in "1¹①" and _SECOND_UNIT.search(subject, at)
        yield at - bool(numbered)
    yield from [match.start() for match in _NUMBER_ONE.finditer(subject, 0, end + 1)][-1:]
    # A converter may lose the 1 of `1.`, or read it as a letter, and leave the 2.
    if (stop := subject.rfind(" .", 0, end)) > 0 and "2." in subject[end:]:
        yield stop + 1
    if not subject[end].isascii() and (word := _LAST_WORD.search(subject, 0, end)):
        yield word.start()
