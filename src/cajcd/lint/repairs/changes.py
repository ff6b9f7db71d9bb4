"""A proposed change to a manuscript, or the reason why a change is skipped."""

from collections.abc import Mapping
from typing import NamedTuple

from cajcd.source.findings import Edit
from cajcd.source.language import Message
from cajcd.source.text import Span

# In `Change.expects`: this part of the snapshot may take any value.
ANYTHING = object()


class Change(NamedTuple):
    """Edits that are applied together or not at all.

    The manuscript's snapshot (`snapshot.take_snapshot`) must be the same afterwards, except for the
    keys that `expects` gives new values for.
    """

    span: Span
    edits: tuple[Edit, ...]
    expects: Mapping[str, object] = {}  # never mutated


class Skipped(NamedTuple):
    """Text that is not in the house style but is left unchanged, with the reason."""

    span: Span
    why: Message
    is_loss: bool = False  # `--allow-loss` would change it


Proposal = Change | Skipped

WOULD_DIFFER = Message(
    "改写后读出的内容会与原来不同。请手工修改。",
    "Once rewritten, it would not read as it does now. Change it by hand.",
)
LOSES_MARKUP = Message(
    "它跨了段落，或夹有改写后无法保留的标记。请手工修改。",
    "It spans paragraphs, or holds markup that rewriting would not keep. Change it by hand.",
)
