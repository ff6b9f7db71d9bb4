"""An extension with only the identifier roles. It reads no page as a manuscript."""

from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.util import logging
from sphinx.util.docutils import SphinxRole
from sphinx.util.typing import ExtensionMetadata

from cajcd.doctree.register import is_free
from cajcd.doctree.transforms.inline import identifier_node
from cajcd.identifiers.base import KINDS
from cajcd.identifiers.scan import scan
from cajcd.source.language import language_of_tag
from cajcd.source.text import Mark, Text
from cajcd.sphinxext import post_transforms
from cajcd.sphinxext.domain import METADATA, RecordDomain

_LOGGER = logging.getLogger(__name__)
_STATIC = Path(__file__).resolve().parent / "static"
_LATE = 900  # after other extensions have added their roles


def setup(app: Sphinx) -> ExtensionMetadata:
    if "cajcd" not in app.config.extensions:  # which has the roles too
        app.add_domain(_Roles)
        app.add_node(post_transforms.element, html=post_transforms.ELEMENT_VISITORS)
        app.add_post_transform(post_transforms.ForHtml)
        app.connect("config-inited", _add_static_files)
        app.connect("builder-inited", _add_short_names, priority=_LATE)
        app.connect("env-updated", _report)
        app.connect("html-page-context", _add_style)
    return METADATA


class _Role(SphinxRole):
    def run(self) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        kind = self.name.lower().removeprefix("cajcd:")
        language = language_of_tag(self.config.language)
        found = next(iter(scan(Text(self.text, [Mark(0, len(self.text), "role", kind)]))), None)
        problems = found.problems if found else ()
        self.env.domaindata[_Roles.name]["records"].setdefault(self.env.docname, []).extend(
            (self.get_location(), problem.severity, problem.rule, problem.message.to(language))
            for problem in problems
        )
        if found is None or found.value is None:
            return [nodes.Text(self.text)], []
        return [identifier_node(found.value, language, text=found.printed())], []


class _Roles(RecordDomain[list[tuple[str, str, str, str]]]):
    """Each record is a page's findings, which an incremental build must report again."""

    roles = {kind: _Role() for kind in KINDS}  # noqa: RUF012


def _add_static_files(app: Sphinx, config: Config) -> None:
    config.html_static_path = [str(_STATIC), *config.html_static_path]


def _add_short_names(app: Sphinx) -> None:
    for kind in filter(is_free, KINDS):
        app.add_role(kind, _Role(), override=True)


def _report(app: Sphinx, env: BuildEnvironment) -> None:
    for _, findings in sorted(env.domaindata[_Roles.name]["records"].items()):
        for location, severity, rule, message in findings:
            log = _LOGGER.error if severity == "error" else _LOGGER.warning
            log("%s", message, location=location, type="cajcd", subtype=rule)
            if severity == "error":
                app.statuscode = 1


def _add_style(
    app: Sphinx, docname: str, template: str, context: Any, doctree: nodes.document | None
) -> None:
    if doctree and any(doctree.findall(post_transforms.element)):
        app.add_css_file("cajcd.css", priority=190)  # before the theme's, which may override it
