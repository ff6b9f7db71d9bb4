"""A proposed change to a manuscript, and the reason why one is not made."""

from collections.abc import Mapping
from typing import NamedTuple

from cajcd.source.findings import Edit
from cajcd.source.language import Say
from cajcd.source.text import Span

# What a change expects of a part of the meaning that it is free to alter.
ANYTHING = object()


class Change(NamedTuple):
    """Edits that are made together or not at all.

    The manuscript must mean the same afterwards, but for the parts of `meaning.meaning_of` that
    `expects` gives new values for.
    """

    span: Span
    edits: tuple[Edit, ...]
    expects: Mapping[str, object] = {}  # never changed


class LeftAlone(NamedTuple):
    """Something that is not in the house form, and stays so."""

    span: Span
    why: Say
    is_loss: bool = False  # `--allow-loss` would change it


Proposal = Change | LeftAlone

WOULD_DIFFER = Say(
    "改写后读出的内容会与原来不同。请手工修改。",
    "Once rewritten, it would not read as it does now. Change it by hand.",
)
ENTANGLED = Say(
    "它跨了段落，或夹有改写后无法保留的标记。请手工修改。",
    "It spans paragraphs, or holds markup that rewriting would not keep. Change it by hand.",
)
