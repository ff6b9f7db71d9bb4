"""The roles and the `cajcd` directive in plain docutils, without Sphinx."""

from collections.abc import Iterable
from typing import Any, ClassVar

from docutils import nodes
from docutils.parsers.rst import Directive, directives, roles
from docutils.parsers.rst.states import Inliner

from cajcd.doctree import house_nodes
from cajcd.doctree.roles import NAMES, role
from cajcd.doctree.text_nodes import to_text
from cajcd.doctree.transforms.inline import identifier_node
from cajcd.identifiers.scan import scan
from cajcd.manuscript.blocks import Block, Document
from cajcd.manuscript.house_style import front_matter
from cajcd.manuscript.reader import read_article
from cajcd.rst.inline import read_inline
from cajcd.source.findings import Problem
from cajcd.source.language import language_of_tag
from cajcd.source.text import Text


def register_docutils() -> None:
    """Register the directive and each role, under its short name too if that is free."""
    directives.register_directive("cajcd", Metadata)
    printed: Any = _printed_role
    for name in NAMES:
        roles.register_local_role(f"cajcd:{name}", printed)
        if is_free(name):
            roles.register_local_role(name, printed)


def is_free(name: str) -> bool:
    """Whether no one else has registered a role of this name."""
    # docutils has no public list of roles, and `roles.role` needs a document's reporter.
    known = roles._role_registry | roles._roles  # type: ignore[attr-defined]
    return known.get(name) in (None, role, _printed_role)


def _printed_role(
    name: str, rawtext: str, text: str, lineno: int, inliner: Inliner, *rest: Any, **named: Any
) -> tuple[list[nodes.Node], list[nodes.system_message]]:
    document = inliner.document
    typed, _ = role(name, rawtext, text, lineno, inliner)
    found = next(iter(scan(to_text(typed))), None)
    if found is None:  # a citation: there is no reference list, so print its keys
        return [nodes.superscript("", f"[{typed[0].astext()}]")], []
    messages = _messages(document, found.problems, lineno)
    if found.value is None:
        return typed, messages
    language = language_of_tag(document.settings.language_code)
    return [identifier_node(found.value, language)], messages


def _messages(
    document: nodes.document, problems: Iterable[Problem], line: int
) -> list[nodes.system_message]:
    language, reporter = language_of_tag(document.settings.language_code), document.reporter
    return [
        (reporter.error if problem.severity == "error" else reporter.warning)(
            f"{problem.message.to(language)} [{problem.rule}]", line=line
        )
        for problem in problems
    ]


class Metadata(Directive):
    """The `cajcd` directive, which prints its `label: value` lines in the house form."""

    has_content: ClassVar[bool] = True

    def run(self) -> list[nodes.Node]:
        typed = Text.at("\n".join(self.content))
        problems: list[Problem] = []
        article = read_article(
            Document((Block("metadata", typed.span, read_inline(typed, problems)),))
        )
        lines = front_matter(article)
        front = house_nodes.front_node(article, lines)
        if title := house_nodes.title_nodes(lines):
            front.insert(0, nodes.rubric("", "", *title))
        messages = []
        for problem in (*problems, *article.problems):
            line = self.content_offset + 1 + typed.plain.count("\n", 0, problem.span.start)
            messages += _messages(self.state.document, [problem], line)
        return [front, *messages]
