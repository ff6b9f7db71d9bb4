"""Looks up directives and roles, refuses unsafe ones, and reports those that raise an error."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from threading import RLock
from typing import Any

from docutils import nodes
from docutils.parsers.rst import Directive, DirectiveError, directives, roles
from docutils.parsers.rst.directives import misc

from cajcd.doctree.parsing.state import Parsing
from cajcd.doctree.roles import NAMES
from cajcd.markup.limits import REFUSED_DIRECTIVES
from cajcd.markup.names import DIRECTIVES, SPHINX_ROLES
from cajcd.source.language import Message
from cajcd.source.suggest import suggestion

_UNKNOWN = Message(
    "没有名为 {name} 的{kind}。{hint}如果它来自其他扩展，请在 conf.py 中启用该扩展，"
    "并在 journal.toml 的 [checks] {setting} 中列出它。",
    "There is no {kind} {name}. {hint} If another extension provides it, load that in conf.py, "
    "and list the name in {setting}, under [checks] in journal.toml.",
)
_KINDS = {"directives": Message("指令", "directive"), "roles": Message("角色", "role")}
_SPELLING = Message("请核对拼写。", "Check its spelling.")
_FAILED = Message(
    "{name} 运行出错（{error}），其内容未印出。", "{name} failed ({error}), and is left out."
)
_UNSAFE_CLASSES = (misc.Raw, misc.Role, misc.DefaultRole, misc.Meta)
_LOCK = RLock()


class Dispatcher:
    """Subclasses decide what is available: the build uses Sphinx, and the linter uses stubs."""

    def __init__(self, parsing: Parsing, *, is_markdown: bool = False) -> None:
        self.parsing, self.is_markdown = parsing, is_markdown

    def directive(self, name: str, found: Any) -> Any:
        """Return the class to run for a name, given the one that is registered, or None."""
        return found

    def role(self, name: str, found: Any) -> Any:
        return found

    def may_read(self, name: str, line: int) -> bool:
        """Tell whether a file that a directive names may be read."""
        return True

    @contextmanager
    def installed(self) -> Iterator[None]:
        """Swap docutils' two look-up functions, as Sphinx does. There is no hook for this."""
        with _LOCK:
            find_directive, find_role = directives.directive, roles.role
            # Their own messages, about the language that a name is in, would become nodes.
            directives.directive = lambda n, *rest: (
                self._directive(n, find_directive(n, *rest)[0]),
                [],
            )
            roles.role = lambda n, *rest: (self._role(n, find_role(n, *rest)[0]), [])
            try:
                yield
            finally:
                directives.directive, roles.role = find_directive, find_role

    def _directive(self, name: str, found: Any) -> Any:
        # Check the class too, because docutils also accepts translated directive names.
        is_unsafe = isinstance(found, type) and issubclass(found, _UNSAFE_CLASSES)
        if is_unsafe or name.lower().rpartition(":")[2] in REFUSED_DIRECTIVES:
            return self.refused()
        if isinstance(found := self.directive(name, found), type):
            # The Markdown renderer catches errors itself: MyST inspects the class's `run`.
            return found if self.is_markdown else self._caught(found)
        if found or not self.parsing.is_manuscript:
            return found
        return new_stub(lambda one: self._unknown("directives", name, line_of(one), DIRECTIVES))

    def _role(self, name: str, found: Any) -> Any:
        found = self.role(name, found)
        if not (found or self.parsing.is_manuscript):
            return None

        def role(name: str, raw: str, text: str, lineno: int, inliner: Any, *rest: Any) -> Any:
            line = inliner.reporter.get_source_and_line(lineno)[1]
            if not found:
                self._unknown("roles", name, line, (*NAMES, *SPHINX_ROLES, "sub", "sup", "math"))
            else:
                with self.catching(name, line):
                    return found(name, raw, text, lineno, inliner, *rest)
            return [nodes.Text(text)], []

        return role

    def _unknown(self, setting: str, name: str, line: int, known: Collection[str]) -> list[Any]:
        hint = suggestion(name, sorted(known), _SPELLING)
        why = _UNKNOWN.format(name=name, kind=_KINDS[setting], hint=hint, setting=setting)
        self.parsing.bad_markup(why, line)
        return []

    def refused(self) -> type[Directive]:
        """Return a directive that prints itself as code."""

        def run(directive: Directive) -> list[nodes.Node]:
            self.parsing.refuse(directive.name, line_of(directive))
            code = directive.block_text.rstrip()
            return [nodes.literal_block(code, code, language="text")]

        return new_stub(run)

    @contextmanager
    def catching(self, name: str, line: int) -> Iterator[None]:
        try:
            yield
        except DirectiveError:
            raise  # the parser reports it
        except Exception as error:
            why = _FAILED.format(name=name, error=f"{type(error).__name__}: {error}")
            self.parsing.bad_markup(why, line)

    def _caught(self, found: Any) -> type[Directive]:
        def run(directive: Directive) -> Any:
            with self.catching(directive.name, line_of(directive)):
                return found.run(directive)
            return []

        return type(found.__name__, (found,), {"run": run})


def line_of(directive: Directive) -> int:
    """Return a directive's line in its file. Its `lineno` also counts included lines."""
    return directive.state_machine.get_source_and_line(directive.lineno)[1] or 1


def new_stub(run: Callable[[Directive], list[Any]]) -> type[Directive]:
    """Return a directive that takes any argument, options and content."""
    return type("StandIn", (Directive,), {"has_content": True, "run": run})
