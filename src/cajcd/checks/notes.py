"""Checks on the notes at the foot of the first page: dates, funds and biographies."""

from collections.abc import Iterator
from datetime import date
from itertools import pairwise

from cajcd.manuscript.fields import funds
from cajcd.manuscript.labels import LABELS
from cajcd.manuscript.model import Article, Fund
from cajcd.source.findings import Problem, Rule
from cajcd.source.language import Message, quoted

_HEAD = "# 题名\n\n"

DATE_ORDER = Rule(
    "date-order",
    "error",
    "CAJ-CD 收稿日期",
    summary=("日期的先后不对", "The dates are out of order"),
    message=(
        "{earlier} {first} 晚于{later} {second}。请核对这两处。",
        "{earlier} {first} is after {later} {second}. Check both.",
    ),
    bad=_HEAD + "收稿日期：2026-06-18；修回日期：2026-03-02\n",
    good=_HEAD + "收稿日期：2026-03-02；修回日期：2026-06-18\n",
)
FUND_NUMBER = Rule(
    "fund-number-missing",
    "warning",
    "CAJ-CD 基金项目",
    summary=("基金项目没有编号", "A fund has no grant number"),
    message=(
        "基金项目“{name}”没有项目编号。如有编号，请写在名称后的圆括号内。",
        "The fund “{name}” has no grant number. If there is one, add it in brackets.",
    ),
    bad=_HEAD + "基金项目：国家自然科学基金资助项目\n",
    good=_HEAD + "基金项目：国家自然科学基金资助项目(52999901)\n",
)
FUND_NAME = Rule(
    "fund-name-missing",
    "error",
    "CAJ-CD 基金项目",
    summary=("基金项目只有编号，没有名称", "A grant number has no fund's name"),
    message=(
        "基金项目“{found}”只有编号。请在编号前写出基金的正式名称。",
        "The fund “{found}” is only a number. Put the fund's official name before it.",
    ),
    bad=_HEAD + "基金项目：(52999901)\n",
    good=_HEAD + "基金项目：国家自然科学基金资助项目(52999901)\n",
)
BIRTH_YEAR = Rule(
    "birth-year",
    "error",
    "CAJ-CD 作者简介",
    summary=("作者的出生年有误", "An author's year of birth is impossible"),
    message=(
        "{name}的出生年“{found}”有误。请写出 4 位数的年份，如“（1985—）”。",
        "{name} can't have been born in “{found}”. Write the year in four digits, as in “(1985—)”.",
    ),
    bad=_HEAD + "作者简介：贾虚（198—），男。\n",
    good=_HEAD + "作者简介：贾虚（1980—），男。\n",
)
_ID_YEAR = Message("文章编号中的出版年", "the year of the article number,")
_THIS_YEAR = Message("今年", "this year,")
_CLOCK_LEEWAY = 2  # years: a slow clock must not fail a build


def check_notes(article: Article) -> Iterator[Problem]:
    yield from _check_dates(article)
    for fund in article.own.funds or article.translation.funds:
        yield from _check_fund(fund)
    latest = (article.received or date.today()).year
    for person in article.own.biographies or article.translation.biographies:
        if person.birth_year is not None and not 1800 < person.birth_year < latest:
            yield BIRTH_YEAR.at(person.text.span, name=quoted(person.name), found=person.birth_year)


def _check_dates(article: Article) -> Iterator[Problem]:
    keys = ("received", "revised", "accepted")
    dated = [(key, day) for key in keys if (day := getattr(article, key))]
    for (key, first), (later, second) in pairwise(dated):
        if first > second:
            name = LABELS[later].name
            yield DATE_ORDER.at(
                article.span_of(key),
                earlier=LABELS[key].name,
                first=first,
                later=Message(name.zh, f"the {name.en.lower()}"),
                second=second,
            )
            return
    year, limit, leeway = date.today().year, _THIS_YEAR, _CLOCK_LEEWAY
    if article.article_id:
        year, limit, leeway = article.article_id.year, _ID_YEAR, 0
    if late := next((pair for pair in dated if pair[1].year > year + leeway), None):
        key, first = late
        yield DATE_ORDER.at(
            article.span_of(key), earlier=LABELS[key].name, first=first, later=limit, second=year
        )


def _check_fund(fund: Fund) -> Iterator[Problem]:
    from cajcd.identifiers.grant import check_funder

    if not any(map(str.isalpha, fund.name.plain)):
        yield FUND_NAME.at(fund.text.span, found=quoted(fund.text))
    elif not fund.numbers and fund.name.plain not in ("无", "None", "none"):
        yield FUND_NUMBER.at(fund.text.span, name=quoted(fund.name))
    for funder, number in funds.grants(fund.text):
        yield from check_funder(funder.plain, number)
