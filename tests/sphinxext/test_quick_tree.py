"""Our document is searched and written just as that of docutils is."""

from typing import Any

import pytest
from docutils import nodes
from docutils.core import publish_doctree
from sphinx.util.docutils import SphinxTranslator
from sphinx.util.nodes import NodeMatcher

from cajcd.sphinxext import quick_tree


def tree_of(kind):
    tree = publish_doctree("a *b* **c** *d* *e*\n\n- *f*\n- ``g``")
    tree.__class__ = kind
    return tree


def test_a_search_sees_changes_on_its_way():
    def met(kind):
        seen = []
        for node in tree_of(kind).findall(nodes.emphasis):
            seen.append(node.astext())
            if seen[-1] == "b":
                node += nodes.emphasis("", "new")
            elif seen[-1] == "d":
                node.parent.remove(node)
        return seen

    assert met(quick_tree.document) == met(nodes.document) == ["b", "new", "d", "e", "f"]


@pytest.mark.parametrize(
    "matcher",
    [
        NodeMatcher(nodes.emphasis, nodes.literal),
        NodeMatcher(nodes.Element, bullet="-"),
        NodeMatcher(bullet=Any),
    ],
)
def test_a_matcher_of_sphinx_finds_the_same(matcher):
    ours, theirs = (
        [node.pformat() for node in matcher.findall(tree_of(kind))]
        for kind in (quick_tree.document, nodes.document)
    )
    assert ours == theirs != []


class Pruning(SphinxTranslator):
    """Notes its steps, and raises a signal at one. Only some kinds have methods of their own."""

    def __init__(self, document, signal, at):
        self.document, self.signal, self.at, self.steps = document, signal, at, []

    def step(self, name, node):
        self.steps.append((name, node.astext()))
        if len(self.steps) == self.at:
            raise self.signal

    def visit_Node(self, node):
        self.step("in", node)

    def depart_Node(self, node):
        self.step("out", node)

    def visit_emphasis(self, node):
        self.step("emphasis", node)

    def depart_list_item(self, node):
        self.step("item", node)


class Dispatching(Pruning):
    def dispatch_visit(self, node):
        self.step("own", node)


@pytest.mark.parametrize("translator", [Pruning, Dispatching])
@pytest.mark.parametrize("signal", nodes.TreePruningException.__subclasses__())
def test_a_translator_can_prune_at_any_step(translator, signal):
    trees = tree_of(quick_tree.document), tree_of(nodes.document)

    def way(tree, at):
        visitor = translator(tree, signal, at)
        try:
            return tree.walkabout(visitor), visitor.steps
        except signal:
            return "raised", visitor.steps

    whole = way(trees[1], 0)[1]
    assert len(whole) == 2 * len(list(trees[1].findall()))
    for at in range(len(whole) + 1):
        assert way(trees[0], at) == way(trees[1], at)
