"""Handles files that are not manuscripts, such as a README or a page of a software manual."""

import re
from dataclasses import replace

from cajcd.manuscript.model import Article
from cajcd.source.files import Source
from cajcd.source.width import has_han

_CITING_ROLE = re.compile(r"[:{](?:cajcd:)?citet?[:}]`")
_TYPE_CODE = re.compile(r"[\[［][A-Z]{1,2}(?:/[A-Z]{2})?[\]］]")
_LOOK_BACK = 10  # how far before a citation to look for Han characters; enough to skip `<sup>`


def as_page(article: Article, source: Source) -> Article:
    """Drop the bibliography unless the page seems to use GB/T 7714, so that `[1]` stays text."""
    bibliography = article.bibliography
    if bibliography is None or article.bibliography_files or _CITING_ROLE.search(source.text):
        return article
    if any(_TYPE_CODE.search(e.text.plain) or has_han(e.text.plain) for e in bibliography.entries):
        return article
    starts = (citation.span.start for citation in bibliography.citations if citation.sure)
    if any(has_han(source.text[max(at - _LOOK_BACK, 0) : at]) for at in starts):
        return article
    theirs = {problem.rule for problem in bibliography.problems()}
    problems = tuple(problem for problem in article.problems if problem.rule not in theirs)
    return replace(article, bibliography=None, problems=problems)
