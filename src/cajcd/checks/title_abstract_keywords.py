"""Checks on the title, the abstract, the keywords and the CLC numbers (中图分类号)."""

from collections.abc import Iterator, Sequence

from cajcd.journal.config.settings import CheckSettings
from cajcd.manuscript.fields.abstracts import sections
from cajcd.manuscript.model import Article
from cajcd.manuscript.normalise import folded, length
from cajcd.references.citations.find import find_citations
from cajcd.source.findings import Problem, Rule
from cajcd.source.language import Message, quoted
from cajcd.source.patterns import lazy
from cajcd.source.text import Text

_HEAD = "# 题名\n\n"
_KEYWORDS = _HEAD + "关键词：隧道；冻害；预警\n"
_CLASS_NUMBERS = _HEAD + "中图分类号：U457；P642"

TITLE_LENGTH = Rule(
    "title-length",
    "warning",
    "GB/T 7713.2—2022 §4.2.1",
    summary=("题名过长", "The title is long"),
    message=(
        "题名有 {count} 字，不宜超过 {limit} 字。请精简，或把一部分改作副题名。",
        "The title has {count} characters, and should have {limit} at most. "
        "Shorten it, or make part of it a subtitle.",
    ),
    bad="# 高寒山区公路隧道衬砌冻害的分区预警方法及其在三座隧道中的应用\n\n文献标志码：D\n",
    good="# 高寒山区公路隧道衬砌冻害的分区预警方法\n\n文献标志码：D\n",
)
ABSTRACT_LENGTH = Rule(
    "abstract-length",
    "warning",
    "CAJ-CD 摘要",
    summary=("摘要过短或过长", "The abstract is too short or too long"),
    message=(
        "摘要有 {count} 字，{advice}。",
        "The Chinese abstract has {count} characters. {advice}.",
    ),
    bad=_HEAD + "摘要：冻害可以预警。\n",
    good=_HEAD + "摘要：" + "在三座隧道内监测了围岩温度，提出了冻害的分区预警方法。" * 4 + "\n",
)
ABSTRACT_REFERS = Rule(
    "abstract-not-self-contained",
    "warning",
    "CAJ-CD 摘要",
    summary=("摘要引用了图、表或文献", "The abstract refers to a figure, a table or a reference"),
    message=(
        "摘要中出现了“{found}”。摘要应能独立阅读，请不要引用图、表、公式编号或参考文献。",
        "The abstract has “{found}”. It must stand alone: take out figures, tables, "
        "equation numbers and citations.",
    ),
    bad=_HEAD + "摘要：预警效果见图2。\n",
    good=_HEAD + "摘要：预警提前了十二天。\n",
)
ABSTRACT_SECTION = Rule(
    "abstract-empty-section",
    "warning",
    "CAJ-CD 摘要",
    summary=("结构式摘要有一部分没有内容", "A part of a structured abstract is empty"),
    message=(
        "结构式摘要的“{heading}”没有内容。请补写，或删去这个小标题。",
        "“{heading}” in the structured abstract has no text. Write it, or delete the heading.",
    ),
    bad=_HEAD + "摘要：[目的] 预警冻害。[方法] [结论] 可行。\n",
    good=_HEAD + "摘要：[目的] 预警冻害。[方法] 监测。[结论] 可行。\n",
)
KEYWORD_COUNT = Rule(
    "keyword-count",
    "warning",
    "CAJ-CD 关键词",
    summary=("关键词不是 3～8 个", "There are not 3 to 8 keywords"),
    message=(
        "读到 {count} 个关键词，一般应有 3～8 个，并用分号隔开。",
        "Keywords found: {count}. Give 3 to 8, with semicolons between them.",
    ),
    bad=_HEAD + "关键词：隧道；冻害\n",
    good=_KEYWORDS,
)
KEYWORD_REPEATED = Rule(
    "keyword-repeated",
    "warning",
    "CAJ-CD 关键词",
    summary=("关键词重复", "A keyword is repeated"),
    message=(
        "关键词“{found}”重复了。请删去一个。",
        "The keyword “{found}” is given twice. Delete one.",
    ),
    bad=_HEAD + "关键词：隧道；冻害；隧道\n",
    good=_KEYWORDS,
)
KEYWORD_MISMATCH = Rule(
    "keyword-mismatch",
    "error",
    "CAJ-CD 关键词",
    summary=("中英文关键词的个数不同", "The Chinese and English keywords differ in number"),
    message=(
        "中文关键词有 {chinese} 个，英文关键词有 {english} 个。两者应一一对应，并用分号隔开。",
        "There are {chinese} Chinese keywords but {english} English ones. "
        "Make them correspond, with semicolons between them.",
    ),
    bad=_KEYWORDS + "\nKeywords: tunnel; frost damage\n",
    good=_KEYWORDS + "\nKeywords: tunnel; frost damage; warning\n",
)
CLC_COUNT = Rule(
    "clc-count",
    "warning",
    "CAJ-CD 分类号",
    summary=("中图分类号多于 3 个", "There are more than three CLC numbers"),
    message=(
        "中图分类号有 {count} 个，最多标 3 个。请删去次要的，并把主分类号排在第一位。",
        "There are {count} CLC numbers. Keep three at most, with the main one first.",
    ),
    bad=_CLASS_NUMBERS + "；TU445；X43\n",
    good=_CLASS_NUMBERS + "\n",
)
CLC_REPEATED = Rule(
    "clc-repeated",
    "warning",
    "CAJ-CD 分类号",
    summary=("中图分类号重复", "A CLC number is repeated"),
    message=(
        "中图分类号 {found} 重复了。请删去一个。",
        "The CLC number {found} is given twice. Delete one.",
    ),
    bad=_CLASS_NUMBERS + "；U457\n",
    good=_CLASS_NUMBERS + "\n",
)

_LENGTHEN = Message(
    "不宜少于 {limit} 字。请写明目的、方法、结果和结论",
    "Write {limit} at least: the aim, the method, the results and the conclusion",
)
_SHORTEN = Message("不宜超过 {limit} 字。请精简", "Cut it to {limit} at most")
_SEPARATOR = lazy("[;；,，、]")
# 见图2 and 表1所示, but neither 代表1个 nor 地图3幅
_POINTED_AT = r"(?:(?<=[见如由从据(,。;])|^)(?:[图表] ?[0-9]+|式 ?\([0-9]+\))"
_SHOWING = r"[图表] ?[0-9]+(?= ?(?:所示|可[见知]|给出|列出))"
_FIGURE = lazy(rf"{_POINTED_AT}|{_SHOWING}|\b(?:Fig\.|Figure|Table|Eq\.) ?\(?[0-9]+\)?")


def check_contents(article: Article, checks: CheckSettings) -> Iterator[Problem]:
    if article.title and 0 < checks.title_length < (count := length(article.title)):
        yield TITLE_LENGTH.at(article.title.span, count=count, limit=checks.title_length)
    if article.abstract and article.document_code not in ("D", "E"):
        yield from _check_length(article.abstract, checks)
    for paragraphs in (article.abstract, article.abstract_en):
        yield from _check_abstract(paragraphs)
    yield from _check_keywords(article)
    if len(set(article.clc)) > 3:
        yield CLC_COUNT.at(article.span_of("clc"), count=len(set(article.clc)))
    if repeated := _repeats([Text(str(number)) for number in article.clc]):
        yield CLC_REPEATED.at(article.span_of("clc"), found=repeated[0])


def _check_length(paragraphs: Sequence[Text], checks: CheckSettings) -> Iterator[Problem]:
    count = sum(length(section.text) for paragraph in paragraphs for section in sections(paragraph))
    if count < checks.abstract_min:
        advice = _LENGTHEN.format(limit=checks.abstract_min)
        yield ABSTRACT_LENGTH.at(paragraphs[0].span, count=count, advice=advice)
    elif 0 < checks.abstract_max < count:
        advice = _SHORTEN.format(limit=checks.abstract_max)
        yield ABSTRACT_LENGTH.at(paragraphs[0].span, count=count, advice=advice)


def _check_abstract(paragraphs: Sequence[Text]) -> Iterator[Problem]:
    for index, paragraph in enumerate(paragraphs, 1):
        subject = folded(paragraph)
        may_refer = any(word in subject for word in ("图", "表", "式", "Fig", "Table", "Eq."))
        spans = [match.span() for match in _FIGURE.finditer(subject)] if may_refer else []
        spans += [(cited.start, cited.end) for cited in find_citations(paragraph) if cited.sure]
        if spans:
            found = paragraph[slice(*min(spans))]
            yield ABSTRACT_REFERS.at(found.span, found=quoted(found))
        parts = sections(paragraph)
        # A heading may end a paragraph, with its text in the next one.
        for section in parts if index == len(paragraphs) else parts[:-1]:
            if not section.text.strip("。.；; "):
                yield ABSTRACT_SECTION.at(paragraph.span, heading=section.heading)


def _check_keywords(article: Article) -> Iterator[Problem]:
    own, other = article.own.keywords, article.translation.keywords
    # A list that was parsed as one long keyword lacks separators. Report only that.
    joined: list[tuple[Text, ...]] = [
        words for words in (own, other) if len(words) == 1 and len(words[0]) > 8
    ]
    differ = own and other and len(own) != len(other) and not joined
    for words in joined or [own or other]:
        if words and not 3 <= len(words) <= 8 and not (differ and 3 <= len(other) <= 8):
            yield KEYWORD_COUNT.at(Text.concat(words).span, count=len(words))
    if differ:
        chinese, english = len(article.keywords), len(article.keywords_en)
        problem = KEYWORD_MISMATCH.at(Text.concat(other).span, chinese=chinese, english=english)
        # Where only spaces separate them, the count is a guess.
        typed = (article.typed(key) for key in ("keywords", "keywords_en"))
        is_sure = all(
            field and (field.more or _SEPARATOR.search(field.value.plain)) for field in typed
        )
        yield problem if is_sure else problem._replace(severity="warning")
    for word in (*_repeats(own), *_repeats(other)):
        yield KEYWORD_REPEATED.at(word.span, found=quoted(word))


def _repeats(words: Sequence[Text]) -> list[Text]:
    first: dict[str, int] = {}
    return [
        word for at, word in enumerate(words) if first.setdefault(word.plain.casefold(), at) != at
    ]
