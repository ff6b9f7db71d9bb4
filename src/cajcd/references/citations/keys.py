"""Citations by key, in pandoc's grammar: `[见 @doe2020, 25; -@roe2019]`, `@doe2020`."""

import re
from collections.abc import Iterator

from cajcd.references.citations import context
from cajcd.references.citations.model import Citation, Keyed
from cajcd.references.citations.numbers import page_after, tidy_page
from cajcd.source.text import Text
from cajcd.source.width import fold_dashes

# Punctuation is allowed only inside a key, so `@doe2020.` ends before the dot. Braces allow any.
_KEY = r"\{[^{}\s]{1,200}\}|\w+(?:[:.#$%&+?<>~/-]\w+)*"
_GROUP = r"[\[［]([^\[\]［］@]{0,100}@[^\[\]［］]{1,2000})[\]］]"
# After letters, @ is part of an e-mail address or of a material such as Fe3O4@C.
_AT = r"(?<![A-Za-z0-9_.+\\/@\ufffc])@"
_ITEM = rf"(?s)(?P<prefix>[^@]*?)(?P<minus>-?){_AT}(?P<key>{_KEY})(?P<rest>[^@]*)"
# Chinese text has no spaces to end a key, so a bare key must be ASCII or end in a digit.
_BARE_KEY = r"\{[^{}\s]{1,200}\}|[^\W\x00-\x7f]{1,20}\d+[a-z]?|(?a:\w+(?:[:./+-]\w+)*)"
_NARRATIVE = rf"{_AT}({_BARE_KEY})(?: ?\[((?:pp?\. ?|第)[^\[\]@]{{1,30}})\])?"
_PAGE = r"(?:pp?\.? ?|pages? |第 ?)?(\d+(?: ?(?:--?|~|,) ?\d+)*|[ivxlc]+)(?: ?页)?"


def find_keyed(text: Text, subject: str) -> Iterator[Citation]:
    """Find bracketed and narrative citations. The caller drops narrative ones inside brackets."""
    for match in re.finditer(_GROUP, subject):
        items = [_item(part) for part in re.split("[;；]|[,，、](?= ?-?@)", match[1])]
        keys = tuple(item for item in items if item)
        if len(keys) < len(items) or "\ufffc" in match[1]:
            continue
        start, end = match.span()
        page = page_after(subject, end, 0)
        end += len(page)
        yield Citation(
            start,
            end,
            text.locate(start, end),
            keys=keys,
            page=tidy_page(page),
            form="baseline" if context.is_noun(subject, start) else "raised",
            sure=not keys[0].prefix or match[1][len(keys[0].prefix)].isspace(),
        )
    for match in re.finditer(_NARRATIVE, subject):
        keyed = Keyed(match[1].strip("{}"), _page(match[2] or ""))
        span = text.locate(*match.span())
        yield Citation(*match.span(), span, keys=(keyed,), form="narrative", sure=False)


def _item(typed: str) -> Keyed | None:
    match = re.fullmatch(_ITEM, typed.strip())
    if not match:
        return None
    page = _page(match["rest"].strip(" \n,，:："))
    return Keyed(match["key"].strip("{}"), page, match["prefix"].strip(), bool(match["minus"]))


def _page(typed: str) -> str:
    """Reduce a page to bare numbers. Any other locator, such as 第3章, is unchanged."""
    match = re.fullmatch(_PAGE, fold_dashes(typed))
    return tidy_page(match[1]) if match else " ".join(typed.split())


def read_role(content: str) -> tuple[Keyed, ...]:
    """Parse a role's keys, separated by semicolons or commas. The @ is optional.

    >>> [item[:2] for item in read_role("doe2020,roe2019, p. 25; @li")]
    [('doe2020', ''), ('roe2019', '25'), ('li', '')]
    """
    found: list[Keyed] = []
    for group in re.split("[;；]", content):
        parts = [part.strip() for part in re.split("[,，]", group) if part.strip()]
        for index, part in enumerate(parts):
            if index and (" " in part or part[0] == "第" or re.fullmatch(_PAGE, fold_dashes(part))):
                found[-1] = found[-1]._replace(page=_page(",".join(parts[index:])))
                break
            year_only = part.startswith("-")
            found.append(Keyed(part.removeprefix("-").removeprefix("@"), year_only=year_only))
    return tuple(found) or (Keyed(content),)
