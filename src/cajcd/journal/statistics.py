"""The statistics by which Chinese journals are evaluated (来源指标), for an issue or a volume."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from statistics import fmean, median
from typing import NamedTuple

from cajcd.journal.model import Issue
from cajcd.journal.pagination import PaginatedIssue
from cajcd.manuscript.fields.postcodes import province_of
from cajcd.manuscript.model import Affiliation, Article, is_china
from cajcd.references.parsing.parser import typed_code
from cajcd.source.language import Message
from cajcd.source.width import fold, has_han, unwrap

# 来源文献. News (D) and documents (E) need no affiliation or fund, and would lower every ratio.
PAPER_CODES = ("A", "B", "C")
UNKNOWN, ABROAD = "unknown", "abroad"
PRICE_YEARS = 5

_OTHER_ENDINGS = "研究院|公司|中心|天文台|植物园"
# Words that end an institution's name, before its department. The first pattern that matches is
# used, so a university's hospital or an academy's institute counts as a separate institution.
_ENDINGS = ("医院", "(?:大学|(?<![科大])学院)(?:校区|分校)?", "研究所", _OTHER_ENDINGS, "科学院")
_CAMPUS = r"(?:\([^()]{2,6}\))?"  # 中国地质大学(武汉)
_ENDINGS_EN = ("hospital", "universit", "institut", "college", "academy")


class Figures(NamedTuple):
    """Raw counts. Except for `codes` and `classes`, they cover only papers (`PAPER_CODES`)."""

    codes: Counter[str]  # every article, by its document code
    classes: Counter[str]  # every article, by the letters of its main CLC number
    funded: int
    authors: int
    types: Counter[str]  # references, by type code
    ages: Counter[int]  # references that have a year, by age at publication
    delays: tuple[int, ...]  # days from receipt to publication
    provinces: Counter[str]
    institutions: Counter[str]

    @property
    def papers(self) -> int:
        return sum(self.codes[code] for code in PAPER_CODES)

    def per_paper(self, count: int) -> float | None:
        return count / self.papers if self.papers else None

    @property
    def price_index(self) -> float | None:
        """普赖斯指数: the share of dated references that are from the last five years."""
        recent = sum(count for age, count in self.ages.items() if age < PRICE_YEARS)
        return recent / self.ages.total() if self.ages else None

    @property
    def half_life(self) -> float | None:
        """引用半衰期: how many years, back from the issue's, cover half of the references."""
        wanted = self.ages.total() / 2
        for age, count in sorted(self.ages.items()):
            if count >= wanted:
                return age + wanted / count
            wanted -= count
        return None

    def summary(self) -> dict[str, float | None]:
        """Return the scalar statistics by their JSON keys. None means that there is no data."""
        return {
            "articles": self.codes.total(),
            "papers": self.papers,
            "funded_papers": self.funded,
            "funded_share": self.per_paper(self.funded),
            "mean_authors": self.per_paper(self.authors),
            "references": self.types.total(),
            "mean_references": self.per_paper(self.types.total()),
            "price_index": self.price_index,
            "citing_half_life": self.half_life,
            "mean_delay_days": fmean(self.delays) if self.delays else None,
            "median_delay_days": median(self.delays) if self.delays else None,
            "province_count": len(self.provinces.keys() - {UNKNOWN, ABROAD}),
            "institution_count": len(self.institutions.keys() - {UNKNOWN}),
        }


class VolumeFigures(NamedTuple):
    """A volume, or a year of a journal that has no volumes."""

    issues: list[tuple[Issue, Figures]]
    whole: Figures  # without supplements, which evaluations leave out

    @property
    def label(self) -> Message:
        return volume_label([issue for issue, _ in self.issues])


def volume_label(issues: Sequence[Issue]) -> Message:
    first, last = issues[0], issues[-1]
    years = f"{first.year}" if first.year == last.year else f"{first.year}—{last.year}"
    if first.volume:
        return Message(f"{years}年 第{first.volume}卷", f"Vol. {first.volume}, {years}")
    return Message(f"{years}年", years)


def volumes(issues: Iterable[PaginatedIssue]) -> list[VolumeFigures]:
    """Return the statistics of each volume and of its issues, oldest first."""
    groups: dict[str, list[PaginatedIssue]] = {}
    for paginated in issues:
        groups.setdefault(paginated.issue.volume_key, []).append(paginated)
    return [
        VolumeFigures(
            [(paginated.issue, figures([paginated])) for paginated in group],
            figures(paginated for paginated in group if not paginated.issue.is_supplement),
        )
        for group in groups.values()
    ]


def figures(issues: Iterable[PaginatedIssue]) -> Figures:
    articles = [(p.issue, a.article) for p in issues for a in p.articles if a.article.document_code]
    papers = [pair for pair in articles if pair[1].document_code in PAPER_CODES]
    cited = [
        (issue, listed.entry)
        for issue, paper in papers
        for listed in (paper.bibliography.listed if paper.bibliography else ())
    ]
    years = (
        (issue.year, entry.reference.issued.year or entry.reference.updated.year)
        for issue, entry in cited
        if entry.reference
    )
    delays = ((i.date - paper.received).days for i, paper in papers if i.date and paper.received)
    units = [_first_affiliation(paper) for _, paper in papers]
    return Figures(
        codes=Counter(str(article.document_code) for _, article in articles),
        classes=Counter(_main_class(article) for _, article in articles),
        funded=sum(bool(paper.funds or paper.funds_en) for _, paper in papers),
        authors=sum(len(paper.authors) for _, paper in papers),
        types=Counter((typed_code(entry) or UNKNOWN).partition("/")[0] for _, entry in cited),
        ages=Counter(max(citing - year, 0) for citing, year in years if year),
        delays=tuple(days for days in delays if days >= 0),
        provinces=Counter(map(_province, units)),
        institutions=Counter(institution(unwrap(u.name).plain) if u else UNKNOWN for u in units),
    )


def _main_class(article: Article) -> str:
    """Return the class of the first, main number (CAJ-CD 分类号). Class T has a second letter."""
    letters = re.match("T[A-Z]|[A-Z]", str(article.clc[0])) if article.clc else None
    return letters[0] if letters else UNKNOWN


def _first_affiliation(article: Article) -> Affiliation | None:
    """Return the first author's first affiliation, preferring Chinese so that names match."""
    units = article.affiliations or article.affiliations_en
    numbers = (article.authors[0].affiliations or (1,)) if article.authors else ()
    return next((units[number - 1] for number in numbers if 1 <= number <= len(units)), None)


def _province(unit: Affiliation | None) -> str:
    if unit and (province := province_of(unit)):
        return province.name
    is_abroad = unit and unit.country and not is_china(unit.country)
    return ABROAD if is_abroad else UNKNOWN


def institution(unit: str) -> str:
    """Return an affiliation's name without its department.

    >>> [institution(unit) for unit in ("示例大学（威海）物理学院", "中国科学院 示例研究所 二室")]
    ['示例大学(威海)', '中国科学院示例研究所']
    >>> institution("School of Physics, Example University")
    'Example University'
    """
    if has_han(unit):
        name = "".join(re.split("[,;]", fold(unit))[0].split()) or unit
        found = (re.search(f"(?:{ending}){_CAMPUS}", name) for ending in _ENDINGS)
        return next((name[: match.end()] for match in found if match), name)
    parts = [" ".join(part.split()) for part in unit.split(",")]
    named = (part for word in _ENDINGS_EN for part in reversed(parts) if word in part.lower())
    return next(named, ", ".join(parts)) or UNKNOWN
