"""The front matter in the house form: each label and each value where it stands."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Collection, Iterator
from itertools import pairwise
from unicodedata import normalize

from cajcd.lint.repairs.changes import WOULD_DIFFER, LeftAlone, Proposal
from cajcd.lint.repairs.draft import Draft, Stretch
from cajcd.lint.repairs.markup import rewritten
from cajcd.manuscript import house, values
from cajcd.manuscript.article import Field
from cajcd.manuscript.labelled import DATES, NUMBERS
from cajcd.manuscript.labels import LABELS
from cajcd.manuscript.spelling import flatten
from cajcd.source.language import Language
from cajcd.source.text import Span, Text
from cajcd.source.width import has_han, unwrap

# Their grammar leaves no doubt, so `check --fix` respells them too.
CODED = DATES | NUMBERS | {"keywords", "issn", "cn"}
# Titles and abstracts are the author's own words, and are never touched.
_WORDED = frozenset(("authors", "affiliations", "funds", "biographies", "correspondence"))
# 刊号 is one label for two fields, and the list's heading is no label.
_OWN_LABEL = frozenset(("issn", "cn", "references"))
_BETWEEN_FIELDS = " \t\u3000\u00a0;；,，。."
# What the house form may drop from a value. Any other sign may mean something to its author.
_SEPARATORS = frozenset(",;、.。()[]&-–—~:")


def name_of(field: Field) -> str:
    return field.key.removesuffix("_en")


def house_labels(draft: Draft) -> Iterator[Proposal]:
    """Labels, the space after each, and what parts two fields on a line."""
    if not draft.is_manuscript:
        return
    fields = [f for f in draft.article.fields if f.form == "line" and f.label and f.value]
    times = Counter(field.key for field in fields)
    for field in fields:
        label, value = draft.stretch(field.label.span), draft.stretch(field.value.span)
        # A label that is a heading, or the name of an rST field, keeps its form.
        if not (label and value and label.block == value.block) or _is_rst_field(draft, field):
            continue
        if name_of(field) in _OWN_LABEL:
            continue
        word = Text(_label(draft, field, times[field.key]))
        if word.plain != draft.plain(label):
            is_bold = any(mark.kind == "strong" for mark in draft.marks(label))
            yield from rewritten(draft, label, word.marked("strong") if is_bold else word)
        gap = " " if word.plain.endswith((":", "]")) else ""
        yield from _spaced(
            draft, Stretch(label.block, label.end, value.start), gap, " \t\u3000\xa0"
        )
    for one, other in pairwise(sorted(fields, key=lambda f: f.span)):
        value, label = draft.stretch(one.value.span), draft.stretch(other.label.span)
        names = {name_of(one), name_of(other)}
        if value and label and value.block == label.block and names <= CODED - _OWN_LABEL:
            semicolon = "；" if has_han(other.label.plain) else "; "
            between = Stretch(value.block, value.end, label.start)
            gap = semicolon if names <= DATES else "\u3000"
            yield from _spaced(draft, between, gap, _BETWEEN_FIELDS)


def _is_rst_field(draft: Draft, field: Field) -> bool:
    return draft.is_rst and draft.source.text.endswith(":", 0, field.label.span.start)


def _label(draft: Draft, field: Field, times: int) -> str:
    """An English label stays English: a manuscript may give its dates in both languages."""
    name, article = name_of(field), draft.article
    language: Language = "zh" if has_han(field.label.plain) else "en"
    if LABELS[name].bilingual:
        language = "en" if field.key.endswith("_en") else "zh"
    elif LABELS[name].name.zh.isascii():
        language = article.language
    plural = name in ("funds", "biographies") and len(getattr(article, field.key)) > 1
    style = draft.journal.settings.house_style
    return house.label(field.key, language, style, plural=plural and times == 1)


def _spaced(draft: Draft, stretch: Stretch, gap: str, fillers: str) -> Iterator[Proposal]:
    """Spacing is not worth a note, nor the escapes that rST would need beside markup."""
    typed = draft.plain(stretch)
    if stretch.start > stretch.end or typed == gap or typed.strip(fillers):
        return
    wider = Stretch(stretch.block, stretch.start - 1, stretch.end + 1)
    if not (draft.is_rst and not gap and draft.marks(wider)):
        yield from (p for p in rewritten(draft, stretch, Text(gap)) if not isinstance(p, LeftAlone))


def house_values(draft: Draft) -> Iterator[Proposal]:
    for _, proposal in respelt_values(draft, CODED | _WORDED):
        yield proposal


def respelt_values(draft: Draft, names: Collection[str]) -> Iterator[tuple[Field, Proposal]]:
    """The values of these fields, where each is understood in full and is typed in one piece."""
    if not draft.is_manuscript:
        return
    article = draft.article
    printed = house.front_matter(article, draft.journal.settings.house_style)
    lines = {line.key: line for line in printed.lines}
    kept = {key for key, _ in article.kept}
    times = Counter(field.key for field in article.fields if field.value)
    firsts = {field.key: field for field in reversed(article.fields) if field.value}
    faults = sorted(problem.span for problem in article.problems)
    for field in article.fields:
        name, line = name_of(field), lines.get(field.key)
        if name not in names or not (line and field.value) or field.more or field.key in kept:
            continue
        if field.form == "yaml" and not (name in CODED and field.value.is_literal):
            continue
        if name in _WORDED and (times[field.key] > 1 or begins_in(faults, field.value.span)):
            continue
        if (
            times[field.key] > 1
            and values.read(field).value != values.read(firsts[field.key]).value
        ):
            continue
        for proposal in _respelt(draft, field, line.value):
            yield field, proposal


def begins_in(spans: list[Span], outer: Span) -> bool:
    """Whether any of the sorted spans does."""
    return bisect_left(spans, (outer.start,)) < bisect_left(spans, (outer.end,))


def _respelt(draft: Draft, field: Field, new: Text) -> Iterator[Proposal]:
    name, stretch = name_of(field), draft.stretch(field.value.span)
    if stretch is None or unwrap(field.value) == new:
        return
    if field.form == "yaml" and name == "keywords" and new.marks:
        return
    if name in CODED - {"keywords"}:
        # The raised + of a class number is the printer's to give.
        new = Text(new.plain.replace("\xa0", " "))
        if name == "cn" and not field.value.plain.upper().startswith(("CN", "ＣＮ")):
            new = Text(new.plain.removeprefix("CN "))
        if field.value.plain == new.plain:
            return
    elif name == "affiliations" and field.label and not field.value.plain.startswith(("(", "（")):
        new = new[1:-1]  # brackets set off a line that has no label
    if name in _WORDED and _signs(field.value, name) - _signs(new, name):
        yield LeftAlone(field.value.span, WOULD_DIFFER)
    else:
        yield from rewritten(draft, stretch, new)


def _signs(text: Text, name: str) -> Counter[str]:
    """What a value is made of, apart from spelling. A sole affiliation needs no number."""
    typed = normalize("NFKC", flatten(text).plain).casefold().replace("∗", "*").replace("’", "'")
    if name == "authors":
        typed = typed.replace("and", "")
    signs = Counter(sign for sign in typed if not sign.isspace() and sign not in _SEPARATORS)
    if name in ("authors", "affiliations"):
        del signs["1"]
    return signs
