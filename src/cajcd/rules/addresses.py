"""Checks on each affiliation's address: its parts, and whether the postcode fits the province."""

from collections.abc import Iterator

from cajcd.manuscript import postcodes
from cajcd.manuscript.article import Affiliation, Article
from cajcd.manuscript.byline_rules import CLAUSE
from cajcd.manuscript.spelling import quoted
from cajcd.source.findings import Problem, Rule
from cajcd.source.language import Language, Say

_UNDER = "# 题名\n\n甄示例\n\n（示例研究院{}）\n\n文献标志码：C\n"
_GOOD = _UNDER.format("，青海 西宁 810001")

INCOMPLETE = Rule(
    "affiliation-incomplete",
    "warning",
    CLAUSE,
    summary=Say("工作单位缺少省市名、邮政编码或国名", "An affiliation lacks part of its address"),
    message=Say(
        "工作单位“{name}”缺少{parts}。请写全，如“{example}”。",
        "The affiliation “{name}” has no {parts}. Write it in full, as in “{example}”.",
    ),
    bad=_UNDER.format("，青海 西宁"),
    good=_GOOD,
)
MALFORMED_POSTCODE = Rule(
    "postcode-malformed",
    "error",
    CLAUSE,
    summary=Say("邮政编码不是 6 位数字", "A postcode is not six digits"),
    message=Say(
        "邮政编码“{found}”有误：应为 6 位数字，不能用字母 O、l 代替 0、1。请核对。",
        "The postcode “{found}” is wrong. Write six digits, and no letter O or l for 0 or 1.",
    ),
    bad=_UNDER.format("，青海 西宁 81001"),
    good=_GOOD,
)
WRONG_PROVINCE = Rule(
    "postcode-province",
    "error",
    CLAUSE,
    summary=Say("邮政编码与省份不符", "A postcode belongs to another province"),
    message=Say(
        "邮政编码 {found} {owner}，而单位在{province}。请核对邮政编码和省市名。",
        "The postcode {found} {owner}, but the unit is in {province}. Check the postcode and the place.",
    ),
    bad=_UNDER.format("，青海 西宁 710001"),
    good=_GOOD,
)

_OWNER = Say("属于{province}", "belongs to {province}")
_NO_OWNER = Say("不属于任何省份", "belongs to no province")
_EXAMPLES = {"zh": "示例大学，青海 西宁 810001", "en": "Example University, Xining 810001, China"}


def check_addresses(article: Article) -> Iterator[Problem]:
    # Classes D and E need no affiliation, and so none in full.
    is_demanded = article.document_code not in ("D", "E")
    seen: set[str] = set()
    for version in (article.own, article.translation):
        is_unread = any(
            key == "affiliations" + "_en" * (version.language == "en") for key, _ in article.kept
        )
        incomplete: list[Problem] = []
        for unit in version.affiliations:
            # The translation repeats a postcode, but need not repeat its finding.
            if unit.postcode and unit.postcode not in seen:
                yield from _check_postcode(unit, unit.postcode)
            if is_demanded and not is_unread:
                incomplete += _check_parts(unit, version.language)
        yield from incomplete
        seen.update(unit.postcode for unit in version.affiliations if unit.postcode)


def _check_postcode(unit: Affiliation, postcode: str) -> Iterator[Problem]:
    if unit.has_malformed_postcode:
        yield MALFORMED_POSTCODE.at(unit.address.span, found=postcode)
    elif unit.is_mainland and (province := postcodes.named_province(unit)):
        owners = postcodes.provinces_of(postcode)
        # 陕西 is often romanised as Shanxi, which is also 山西.
        names = {owner.name_en.replace("aa", "a") for owner in owners}
        if province not in owners and unit.province not in names:
            owner = _OWNER.format(province=owners[0].said) if owners else _NO_OWNER
            yield WRONG_PROVINCE.at(
                unit.address.span, found=postcode, owner=owner, province=province.said
            )


def _check_parts(unit: Affiliation, language: Language) -> Iterator[Problem]:
    parts = []
    if not (unit.city or unit.province or unit.country):
        parts.append(Say("省市名", "city"))
    if not unit.postcode and (unit.is_mainland or not unit.address):
        parts.append(Say("邮政编码", "postcode"))
    if language == "en" and not unit.country:
        parts.append(Say("国名", "country"))
    if parts:
        said = Say("、".join(part.zh for part in parts), " or ".join(part.en for part in parts))
        span = (unit.name + unit.address).span
        yield INCOMPLETE.at(span, name=quoted(unit.name), parts=said, example=_EXAMPLES[language])
