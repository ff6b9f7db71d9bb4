"""The government information resource identifier (政务信息资源标识符).

By the 2005 draft of GB/T 21063.5: a prefix (前段码) of five characters, a slash and a suffix
(后段码).

>>> parts = GovResource.parse("１３１２０／交通/2025").parts
>>> parts["province_name"], parts["level"], parts["suffix"]
('河北省', 'county', '交通/2025')
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from string import ascii_uppercase, digits

from cajcd.identifiers.base import Identifier, ParseResult, Part, invalid, validated
from cajcd.identifiers.provinces import BY_RESOURCE_PREFIX, Province
from cajcd.identifiers.typed import malformed_rule, path_breaks, report, tidy
from cajcd.source.findings import Rule
from cajcd.source.language import Message
from cajcd.source.text import Text
from cajcd.source.width import unwrap

ALPHABET = digits + ascii_uppercase
LEVELS = {
    "provincial": Message("省级", "province level"),
    "city": Message("地市级", "city level"),
    "county": Message("区县级", "county level"),
}
_CITY_OWN = "0QRSTUVWXYZ"  # B.1: fourth characters for a city itself; the rest are for counties
_COUNTIES = "123456789ABCDEFGHIJKLMNOP"

_GOOD = "{gov-resource}`131Q0/0001`"
MALFORMED = malformed_rule(
    "gov-resource-malformed",
    "GB/T 21063.5 draft §4",
    Message("政务信息资源标识符", "government resource identifier"),
    Message(
        "应为 5 位数字或大写字母的前段码、斜线和后段码，如 13000/0001。",
        "Write a prefix of five digits or capital letters, a slash and a suffix: 13000/0001.",
    ),
    bad="{gov-resource}`1310/0001`",
    good=_GOOD,
)
CASE = Rule(
    "gov-resource-case",
    "error",
    "GB/T 21063.5 draft §4.2",
    summary=("前段码用了小写字母", "A resource identifier's prefix is in lower case"),
    message=(
        "政务信息资源标识符“{found}”的前段码应大写。请写作 {right}。",
        "The prefix of “{found}” has lower-case letters. Write {right}.",
    ),
    bad="{gov-resource}`131q0/0001`",
    good=_GOOD,
)
PROVINCE = Rule(
    "gov-resource-province",
    "warning",
    "GB/T 21063.5 draft B.2",
    summary=("前段码不属于任何省份", "A resource identifier's prefix names no province"),
    message=(
        "“{found}”的前段码以 {region} 开头，不在附录 B 的 11～44 之内（并非行政区划代码）。"
        "请核对。",
        "The prefix of “{found}” begins with {region}, and Annex B has only 11 to 44, "
        "which are not the codes of GB/T 2260. Check it.",
    ),
    bad="{gov-resource}`63000/0001`",
    good=_GOOD,
)
RESERVED = Rule(
    "gov-resource-reserved",
    "warning",
    "GB/T 21063.5 draft B.1",
    summary=("前段码是保留值", "A resource identifier's prefix is a reserved one"),
    message=(
        "“{found}”的前段码是保留值：区县级前段码的第五位应为 0，如 {right}。请核对。",
        "The prefix of “{found}” is reserved: a county's ends in 0, as {right} does. Check it.",
    ),
    bad="{gov-resource}`13121/0001`",
    good=_GOOD,
)


@dataclass(frozen=True)
class GovResource(Identifier):
    form = "{prefix}/{suffix}"
    prefix: str
    suffix: str

    def describe(self) -> list[Part]:
        prefix = self.prefix
        parts = [Part("prefix", Message("前段码", "prefix"), prefix)]
        if province := BY_RESOURCE_PREFIX.get(prefix[:2]):
            level = level_of(prefix)
            parts += [
                Part("province", Message("省份", "province"), prefix[:2], province.said),
                Part("level", Message("级别", "level"), level, LEVELS[level], coded=False),
                Part("city", Message("地市", "city"), None if level == "provincial" else prefix[2]),
                Part("county", Message("区县", "county"), prefix[3] if level == "county" else None),
            ]
        return [*parts, Part("suffix", Message("后段码", "suffix"), self.suffix)]

    def breaks(self, printed: str) -> tuple[int, ...]:
        return path_breaks(printed, len(self.prefix) + 1)


def is_prefix(prefix: str) -> bool:
    return len(prefix) == 5 and all(sign in ALPHABET for sign in prefix)


def level_of(prefix: str) -> str:
    """Return the administrative level that Annex B assigns to a prefix."""
    if prefix[2] == "0":
        return "provincial"
    return "city" if prefix[3] in _CITY_OWN else "county"


def prefixes(province: Province, level: str, city: str = "0") -> Iterator[str]:
    """Yield Annex B's prefixes for a level, in order. `city` is the third character.

    >>> list(prefixes(BY_RESOURCE_PREFIX["13"], "county", "1"))[:2]
    ['13110', '13120']
    """
    fourth = {"provincial": ALPHABET, "city": _CITY_OWN, "county": _COUNTIES}[level]
    for rest in product(fourth, "0" if level == "county" else ALPHABET):
        yield province.resource_prefix + city + "".join(rest)


def read(text: Text) -> ParseResult[GovResource]:
    # The suffix may hold any character of GB 18030, so its widths and dashes are not normalised.
    typed, *rest = re.split("[/／]", unwrap(text).plain, maxsplit=1)
    prefix, suffix = tidy(typed).replace(" ", ""), "".join(rest).strip()
    unwritable = re.search(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]", suffix)
    if not (prefix.isascii() and is_prefix(prefix.upper())) or not suffix or unwritable:
        return invalid(report(MALFORMED, text))
    value = GovResource(prefix.upper(), suffix)
    problems = []
    if prefix != value.prefix:
        problems.append(report(CASE, text, repair=str(value), right=value))
    if prefix[:2] not in BY_RESOURCE_PREFIX:
        problems.append(report(PROVINCE, text, region=prefix[:2]))
    elif level_of(value.prefix) == "county" and prefix[4] != "0":
        problems.append(report(RESERVED, text, right=value.prefix[:4] + "0"))
    return validated(value, problems)
