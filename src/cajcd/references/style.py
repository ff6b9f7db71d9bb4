"""A journal's choices about its references and citations."""

from typing import Literal, NamedTuple

EditionName = Literal["cajcd", "2005", "2015", "2025"]
System = Literal["numeric", "author-year"]
Punctuation = Literal["full", "half", "by-language"]


class ReferenceStyle(NamedTuple):
    edition: EditionName = "2025"
    system: System = "numeric"
    punctuation: Punctuation | None = None  # None: the edition's own
    show_doi: bool = True  # and CSTR and URN
    show_url: bool = True  # a work that exists only online always keeps its URL
    pair_as_range: bool = True  # [1-2], not [1,2]
    fill_imprint: bool = True  # [S.l.] and [s.n.] for a book's missing place and publisher
    sentence_case: bool = True  # for titles from BibTeX

    @property
    def shortest_range(self) -> int:
        """The fewest consecutive numbers that a citation prints as a range."""
        return 2 if self.pair_as_range else 3


DEFAULT_STYLE = ReferenceStyle()
