"""A citation as it was typed, and an entry as it is listed."""

from typing import Literal, NamedTuple

from cajcd.references.model import Entry
from cajcd.source.text import Span

# For one manuscript. `cajcd refs` has no limit on a list or a database but the file's size.
MAX_REFERENCES = 5000

# The data of the role marks that are citations: in parentheses, and narrative.
ROLES = ("cite", "citet")

# "baseline" is a citation used as a noun, 文献[2]; "narrative" names the authors in the sentence.
# A "stray" may be the remains of a citation, as `[3` is. It is never printed, and it forbids
# renumbering. One with `runs` is the label of an entry that stands outside the list.
Form = Literal["raised", "baseline", "narrative", "stray"]


class Run(NamedTuple):
    """The numbers from `first` to `last`, as in `[1-3]`. Of `[2]`, both are 2."""

    first: int
    last: int


class Keyed(NamedTuple):
    """One work of `[见 @doe2020, 25; -@roe2019]`."""

    key: str
    page: str = ""
    prefix: str = ""
    year_only: bool = False  # `-@key`: the sentence names the author already


class Citation(NamedTuple):
    """What stands at `plain[start:end]` of a text. It has `runs` or `keys`, never both.

    One that isn't `sure`, such as a bare `@name` or `[110]`, is a citation only if the list
    bears it out.
    """

    start: int
    end: int
    span: Span
    runs: tuple[Run, ...] = ()
    keys: tuple[Keyed, ...] = ()
    page: str = ""  # typed after the bracket
    form: Form = "raised"
    sure: bool = True
    formula: str = ""  # the rest of the formula that it was typed in, as LaTeX
    # Where the numbers stand in the source, from the first digit to the last, if they can be
    # rewritten there without harm to the markup.
    digits: Span | None = None


class Listed(NamedTuple):
    """An entry in its place in the printed list."""

    anchor: str  # unique within the article: "ref-3"
    number: int  # 0 where the list has no numbers
    entry: Entry
    rank: int = 0  # its place in the source, from 0; cited records follow the typed list
    letter: str = ""  # the a of 2020a
    cited_by: tuple[Citation, ...] = ()
    imported: bool = False  # from a bibliography file, which the entry's spans are in

    @property
    def label(self) -> str:
        return f"[{self.number}]" if self.number else ""
