"""A document that is searched and written sooner than that of docutils, with the same results."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from docutils import nodes
from sphinx.util.docutils import SphinxTranslator
from sphinx.util.nodes import NodeMatcher

_Method = Callable[[nodes.Node], object]


class document(nodes.document):  # visitors know a node by the name of its class
    def findall(self, condition: Any = None, *scope: bool, **named: bool) -> Iterator[Any]:  # type: ignore[override]
        """In one loop, where docutils makes a generator for each node."""
        if scope or named or condition is None:
            return super().findall(condition, *scope, **named)
        if isinstance(condition, type) and not holds(self, condition):
            return iter(())
        if type(condition) is NodeMatcher and condition.classes:
            return filter(condition, _walk(self, condition.classes))
        return _walk(self, condition)

    def walkabout(self, visitor: nodes.NodeVisitor) -> bool:
        """Without the two debugging messages that docutils words for each node, and then drops."""
        usual = all(
            getattr(getattr(visitor, name), "__func__", None) is getattr(SphinxTranslator, name)
            for name in ("dispatch_visit", "dispatch_departure")
        )
        if not usual or visitor.document.reporter.debug_flag:
            return super().walkabout(visitor)
        return _Tour(visitor).through([self])


def holds(root: nodes.Node, *kinds: type) -> bool:
    """Most searches are for a kind that no article has, which is quicker to see in no order."""
    everything = [root]
    for node in everything:
        everything += node.children
    return any(issubclass(kind, kinds) for kind in set(map(type, everything)))


def _walk(root: nodes.Node, wanted: Any) -> Iterator[nodes.Node]:
    """As lazy as docutils' own, since transforms change the tree that they are going through."""
    is_class = isinstance(wanted, type | tuple)
    levels = [iter([root])]
    while levels:
        for node in levels[-1]:
            if isinstance(node, wanted) if is_class else wanted(node):
                yield node
            if node.children:
                levels.append(iter(node.children))
                break
        else:
            levels.pop()


def _stay(node: nodes.Node) -> None:
    """In the place of a departure that is skipped."""


class _Tour:
    """A translator's way through a tree. Its methods are looked up once for each kind of node."""

    def __init__(self, translator: nodes.NodeVisitor) -> None:
        self.translator = translator
        self.methods: dict[type, tuple[_Method, _Method]] = {}

    def through(self, siblings: Iterable[nodes.Node]) -> bool:
        """Whether the translator has asked to stop."""
        for node in siblings:
            visit, depart = self.methods.get(type(node)) or self._look_up(type(node))
            stop = False
            try:
                try:
                    visit(node)
                except nodes.SkipNode:
                    continue
                except nodes.SkipDeparture:
                    depart = _stay
                try:
                    children = list(node.children)
                    stop = self.through(children) if children else False
                except nodes.SkipSiblings:
                    pass
            except nodes.SkipChildren:
                pass
            except nodes.StopTraversal:
                stop = True
            depart(node)
            if stop:
                return True
        return False

    def _look_up(self, kind: type) -> tuple[_Method, _Method]:
        """A kind with no method of its own is left to Sphinx, which tries those of its bases."""
        own = self.translator
        self.methods[kind] = (
            getattr(own, f"visit_{kind.__name__}", None) or own.dispatch_visit,
            getattr(own, f"depart_{kind.__name__}", None) or own.dispatch_departure,
        )
        return self.methods[kind]
