"""Authors from their Chinese and English names, matched with each other and with their units."""

import re
from collections.abc import Iterator, Sequence

from cajcd.manuscript import byline_rules as rules
from cajcd.manuscript import pinyin
from cajcd.manuscript.affiliations import Listed
from cajcd.manuscript.article import Author
from cajcd.manuscript.misspelt_names import check_spelling
from cajcd.manuscript.names import Name, bare, is_body
from cajcd.manuscript.surnames import has_surname
from cajcd.source.findings import Problem
from cajcd.source.language import LANGUAGES, Language, Say, quoted
from cajcd.source.text import Span, Text
from cajcd.source.width import has_han

_AUTHOR_COUNT = Say("作者人数", "The number of authors")
_UNIT_COUNT = Say("单位个数", "The number of affiliations")
_MARKS_OF = Say("{name}的单位序号", "The superscript of {name}")
_POSTCODE_OF = Say("第 {number} 个单位的邮政编码", "The postcode of affiliation {number}")


class Byline:
    """The names and the units in both languages. `unsound` are the keys to print as typed.

    A list with a fault of its own is not compared with the others, so one cause gives one finding.
    """

    def __init__(
        self,
        names: dict[Language, list[Name]],
        units: dict[Language, list[Listed]],
        own: Language,
    ) -> None:
        self.names, self.units = names, units
        other: Language = "en" if own == "zh" else "zh"
        self.main, self.other = (own, other) if names[own] else (other, own)
        self.problems: list[Problem] = []
        self.unsound: set[tuple[str, Language]] = set()
        self._part_pinyin_names()
        self._number_members()
        for language in LANGUAGES:
            self._check_names(language)
            self._check_numbering(language)
        self._compare_units()
        faults = len(self.problems)
        self._match_units()
        self._marks_are_right = len(self.problems) == faults
        self.authors = self._authors()
        self._keep_branches()

    def _keep_branches(self) -> None:
        """The house form has no place for the letter of `1a`."""
        for language, names in self.names.items():
            if any(name.has_branch for name in names):
                self.unsound.add(("authors", language))

    def is_sound(self, name: str, *languages: Language) -> bool:
        return not any((name, language) in self.unsound for language in languages or LANGUAGES)

    def _fail(self, name: str, language: Language, problem: Problem) -> None:
        self.problems.append(problem)
        self.unsound.add((name, language))

    def _part_pinyin_names(self) -> None:
        """`Zhen Shili Jia Xu` is two names if the Chinese has two."""
        count, parted = len(self.names["zh"]), []
        if count <= len(self.names["en"]):
            return
        for name in self.names["en"]:
            pairs = [match.span() for match in re.finditer(r"\S+ \S+", name.text.plain)]
            if len(pairs) < 2 or pairs[-1][1] < len(name.text):
                parted.append(name)
            else:
                parted += [Name(name.text[start:end]) for start, end in pairs[:-1]]
                parted.append(name._replace(text=name.text[pairs[-1][0] :]))
        if len(parted) == count:
            self.names["en"] = parted

    def _number_members(self) -> None:
        """Units that name their authors say what superscripts would."""
        names, units = self.names["zh"], self.units["zh"]
        if not any(unit.members for unit in units):
            return
        typed = {name.text.plain for name in names}
        if not all(typed.issuperset(unit.members) for unit in units):
            self.unsound.add(("affiliations", "zh"))  # the brackets say something more
        for index, name in enumerate(names):
            numbers = tuple(
                Text.standing_for(str(number), name.text.span)
                for number, unit in enumerate(units, 1)
                if name.text.plain in unit.members
            )
            names[index] = name._replace(numbers=name.numbers or numbers)

    def _check_names(self, language: Language) -> None:
        names = self.names[language]
        if stray := next((name.stray for name in names if name.stray), None):
            self._fail("authors", language, rules.STRAY.at(stray.span, found=quoted(stray)))
        elif joined := next((name.text for name in names if _is_several(name.text.plain)), None):
            self._fail(
                "authors", language, rules.RUN_TOGETHER.at(joined.span, found=quoted(joined))
            )

    def _check_numbering(self, language: Language) -> None:
        units = self.units[language]
        if not any(unit.number for unit in units):
            return
        for expected, unit in enumerate(units, 1):
            if unit.number != str(expected):
                span, name = (unit.number or unit.text).span, quoted(unit.affiliation.name)
                self._fail(
                    "affiliations", language, rules.NUMBERING.at(span, expected=expected, name=name)
                )
                return

    def _compare_units(self) -> None:
        chinese, english = self.units["zh"], self.units["en"]
        if not (chinese and english and self.is_sound("affiliations")):
            return
        if len(chinese) != len(english):
            span = _across([unit.text for unit in self.units[self.other]])
            self._fail(
                "affiliations", self.other, _differ(span, _UNIT_COUNT, len(chinese), len(english))
            )
            return
        for number, pair in enumerate(zip(chinese, english, strict=True), 1):
            codes = [unit.affiliation.postcode or "" for unit in pair]
            if codes[0] != codes[1] and all(len(code) == 6 and code.isdigit() for code in codes):
                what = _POSTCODE_OF.format(number=number)
                self.problems.append(_differ(pair[1].affiliation.address.span, what, *codes))

    @property
    def _own_units(self) -> list[Listed]:
        return self.units[self.main] or self.units[self.other]

    def _match_units(self) -> None:
        names, units, count = self.names[self.main], self._own_units, len(self._own_units)
        if not (names and self.is_sound("authors", self.main)):
            return
        if not self.is_sound("affiliations"):
            self.unsound.add(("authors", self.main))
            return
        for name in names:
            if wrong := next((n for n in name.numbers if not 0 < int(n.plain) <= count), None):
                problem = rules.NO_SUCH_UNIT.at(
                    wrong.span, name=quoted(name.text), number=wrong, count=count
                )
                self._fail("authors", self.main, problem)
                return
        unmarked = [name.text for name in names if not name.numbers]
        if count < 2 or (len(names) == 1 and unmarked):
            return
        if unmarked:
            listed = quoted(Text.join("、" if self.main == "zh" else ", ", unmarked), 60)
            self.problems.append(rules.UNMARKED.at(unmarked[0].span, count=count, names=listed))
            return
        used = {int(number.plain) for name in names for number in name.numbers}
        for number, unit in enumerate(units, 1):
            if number not in used:
                said = quoted(unit.affiliation.name)
                self.problems.append(rules.UNUSED_UNIT.at(unit.text.span, number=number, name=said))

    def _authors(self) -> list[Author]:
        main, other = self.names[self.main], self.names[self.other]
        if other and len(main) != len(other):
            if self.is_sound("authors"):
                counts = (len(self.names[language]) for language in LANGUAGES)
                self.problems.append(
                    _differ(_across([name.text for name in other]), _AUTHOR_COUNT, *counts)
                )
            self.unsound.add(("authors", self.other))
            other = []
        if other and not self.is_sound("authors", self.main):
            self.unsound.add(("authors", self.other))
        if other and self.is_sound("authors"):
            differences = list(self._compare_marks(main, other))
            self.problems += differences if self._marks_are_right else ()
        pairs = zip(_starred(main), _starred(other) or [Name(Text())] * len(main), strict=True)
        return [self._author(a, b) for a, b in pairs if a.text]

    def _compare_marks(self, main: Sequence[Name], other: Sequence[Name]) -> Iterator[Problem]:
        """A translation without any superscripts takes those of the original."""
        if not any(name.numbers for name in other):
            return
        for a, b in zip(main, other, strict=True):
            typed = {self.main: self._numbers(a), self.other: self._numbers(b, checked=False)}
            if set(typed["zh"]) != set(typed["en"]):
                self.unsound.add(("authors", self.other))
                marks = (
                    ",".join(map(str, typed[language])) or Say("无", "none")
                    for language in LANGUAGES
                )
                what = _MARKS_OF.format(name=quoted(a.text))
                yield _differ(_across([b.text, *b.numbers]), what, *marks)
                return

    def _numbers(self, name: Name, *, checked: bool = True) -> tuple[int, ...]:
        count = len(self._own_units)
        typed = tuple(dict.fromkeys(int(number.plain) for number in name.numbers))
        if not typed and (count == 1 or len(self.names[self.main]) == 1):
            return tuple(range(1, count + 1))
        return tuple(number for number in typed if 0 < number <= count or not checked)

    def _author(self, main: Name, other: Name) -> Author:
        chinese, english = (main, other) if self.main == "zh" else (other, main)
        signs = "".join(dict.fromkeys(main.signs + other.signs))
        author = Author(
            chinese.text,
            english.text,
            self._numbers(main),
            "*" in signs,
            marks=signs.replace("*", ""),
        )
        if not (chinese.text and english.text):
            return author
        if fitted := pinyin.fit(bare(chinese.text.plain), english.text.plain):
            return author._replace(
                name_en=Text.standing_for(fitted.printed(), english.text.span), pinyin=fitted
            )
        if self.is_sound("authors"):
            others = [name.text.plain for name in self.names["zh"]]
            self.problems += check_spelling(bare(chinese.text.plain), english.text, others)
        return author


def _starred(names: list[Name]) -> list[Name]:
    """A dagger marks the corresponding author, unless a star does."""
    if any("*" in name.signs for name in names):
        return names
    return [name._replace(signs=name.signs.replace("†", "*")) for name in names]


def _is_several(name: str) -> bool:
    if not has_han(name):
        return len(re.findall(r"[A-Z]{2,} ?[A-Z][a-z]", name)) > 1
    is_long = len(name) > 5 or (len(name) == 5 and any(map(has_surname, (name[2:], name[3:]))))
    return is_long and name.isalpha() and has_surname(name) and not is_body(name)


def _across(texts: Sequence[Text]) -> Span:
    return Span(min(text.span.start for text in texts), max(text.span.end for text in texts))


def _differ(span: Span, what: Say, *values: object) -> Problem:
    chinese, english = values
    return rules.DISAGREE.at(span, what=what, chinese=chinese, english=english)
