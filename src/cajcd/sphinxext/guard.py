"""The limits on a document from outside: no code run, and no file read beyond the journal."""

import os
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any
from urllib.parse import unquote

from docutils import nodes
from docutils.parsers.rst import Directive
from docutils.parsers.rst.directives import misc, tables
from sphinx import addnodes
from sphinx.directives.code import LiteralInclude
from sphinx.util.docutils import CustomReSTDispatcher
from sphinx.util.i18n import get_image_filename_for_language

from cajcd.markdown.refusals import Refusal
from cajcd.markdown.safety import REFUSED_DIRECTIVES, UNSAFE_DIRECTIVE, UNSAFE_LINK, is_safe_url
from cajcd.rst import contract
from cajcd.rules.files import FILE_MISSING, FILE_OUTSIDE, check_files
from cajcd.rules.scripts import check_scripts
from cajcd.source.findings import Problem
from cajcd.source.text import Text
from cajcd.sphinxext.build import Build

if TYPE_CHECKING:
    from cajcd.sphinxext.reading import Reading

_READERS = (LiteralInclude, tables.CSVTable)
# Sphinx's optional extensions import modules and run programs. These two only format.
_HARMLESS_EXTENSIONS = ("sphinx.ext.todo", "sphinx.ext.intersphinx")


def may_read(name: str, line: int, build: Build, reading: "Reading", *, copy: bool = False) -> bool:
    """Whether a file that a document names is there, and is the journal's to show.

    With `copy` it would be published as it is, so it must hold no script either.
    """
    problem = _fault(Text.standing_for(name, reading.span(line)), build, reading, copy)
    if problem:
        reading.problems.append(problem)
        build.env.note_reread()  # the file may have come by the next build
    return problem is None


def _fault(name: Text, build: Build, reading: "Reading", copy: bool) -> Problem | None:
    if problem := next(check_files([name], Path(reading.source.path).parent, build.root), None):
        return problem
    # `<name>` is a file of docutils' own, and a hidden folder such as .git is no content.
    if name.plain.startswith(("<", "data:")):
        return FILE_OUTSIDE.at(name.span, name=name.plain)
    for candidate in _candidates(name.plain, build):
        path = candidate.resolve()
        inside = path.is_relative_to(build.root)
        if not inside or any(part[0] == "." for part in path.relative_to(build.root).parts):
            return FILE_OUTSIDE.at(name.span, name=name.plain)
        if copy and path.is_file() and (problem := check_scripts(name, candidate)):
            return problem
    return None


def _candidates(name: str, build: Build) -> Iterator[Path]:
    """Every file that Sphinx might take for a name."""
    for variant in (name, get_image_filename_for_language(name, build.env)):
        path = Path(build.env.relfn2path(variant)[1])
        if name[-2:] == ".*":
            yield from path.parent.glob(path.name)
        elif variant == name or os.path.lexists(path):
            yield path


def refuse(name: str, line: int, reading: "Reading") -> None:
    reading.problems.append(Refusal(UNSAFE_DIRECTIVE, name).at(reading.span(line)))


class GuardedDirectives(CustomReSTDispatcher):
    """While it is on, a directive that must not run prints as code, in either language."""

    def __init__(self, build: Build, reading: "Reading", *, checks_includes: bool) -> None:
        super().__init__()
        self.build, self.reading, self.checks_includes = build, reading, checks_includes

    def directive(
        self, directive_name: str, language_module: ModuleType, document: nodes.document
    ) -> tuple[type[Directive] | None, list[nodes.system_message]]:
        found, messages = super().directive(directive_name, language_module, document)
        module = getattr(found, "__module__", "")
        runs_code = module.startswith("sphinx.ext.") and not module.startswith(_HARMLESS_EXTENSIONS)
        by_name = directive_name.lower().rpartition(":")[2] in REFUSED_DIRECTIVES
        # docutils knows its directives by their names in other languages too.
        by_class = isinstance(found, type) and issubclass(
            found, (misc.Raw, misc.Role, misc.DefaultRole, misc.Meta)
        )
        if runs_code or by_name or by_class:
            return self._refused(), []
        readers = (*_READERS, misc.Include) if self.checks_includes else _READERS
        if isinstance(found, type) and issubclass(found, readers):
            return self._checked(found), messages
        return found, messages

    def _refused(self) -> type[Directive]:
        reading = self.reading

        class Refused(Directive):
            has_content = True

            def run(self) -> list[nodes.Node]:
                refuse(self.name, self.lineno, reading)
                code = self.block_text.rstrip()
                return [nodes.literal_block(code, code, language="text")]

        return Refused

    def _checked(self, reader: Any) -> type[Directive]:
        build, reading = self.build, self.reading

        class Checked(reader):  # type: ignore[misc]
            # docutils imports the module that `parser` names as soon as it reads the option.
            option_spec = reader.option_spec | {"parser": str}

            def run(self) -> Any:
                for option in {"parser", "url"} & self.options.keys():
                    refuse(f"{self.name} :{option}:", self.lineno, reading)
                    return []
                names = [] if issubclass(reader, tables.CSVTable) else self.arguments[:1]
                names += [self.options[key] for key in ("file", "diff") if key in self.options]
                if not all(may_read(name, self.lineno, build, reading) for name in names):
                    return []
                if "file" in self.options:  # docutils would take it from the including file
                    self.options["file"] = "/" + build.env.relfn2path(self.options["file"])[0]
                return super().run()

        return Checked


def guard_nodes(document: nodes.document, build: Build, reading: "Reading") -> None:
    """Take out the images, downloads and links that may not be used."""
    for node in contract.find_all(
        document, nodes.image, nodes.reference, addnodes.download_reference, addnodes.toctree
    ):
        if isinstance(node, nodes.image):
            _guard_image(node, build, reading)
        elif isinstance(node, addnodes.toctree):
            _guard_toctree(node, reading)
        elif isinstance(node, addnodes.download_reference):
            if not may_read(node["reftarget"], contract.line_of(node), build, reading, copy=True):
                node.replace_self(nodes.inline("", "", *node.children))
        elif isinstance(node, nodes.reference) and not is_safe_url(node.get("refuri", "")):
            span = reading.span(contract.line_of(node))
            reading.problems.append(Refusal(UNSAFE_LINK, node["refuri"]).at(span))
            node.parent.replace(node, node.children)


def _guard_toctree(toctree: addnodes.toctree, reading: "Reading") -> None:
    """Its entries become links only when a page is written, on other pages too."""
    for title, target in list(toctree["entries"]):
        if "://" in target and not is_safe_url(target):
            toctree["entries"].remove((title, target))
            span = reading.span(contract.line_of(toctree))
            reading.problems.append(Refusal(UNSAFE_LINK, target).at(span))


def _guard_image(image: nodes.image, build: Build, reading: "Reading") -> None:
    image.attributes.pop("loading", None)  # "embed" would copy an SVG's scripts into the page
    if image["uri"].startswith("data:") and is_safe_url(image["uri"], image=True):
        return
    # Markdown spells a name as a URL, and Word on Windows with backslashes.
    name = image["uri"] = unquote(image["uri"]).replace("\\", "/")
    if not name:
        reading.problems.append(FILE_MISSING.at(reading.span(contract.line_of(image)), name='""'))
    if not (name and may_read(name, contract.line_of(image), build, reading, copy=True)):
        image["cajcd_missing"] = True


def replace_missing_images(document: nodes.document) -> None:
    """Last, so that an image that can't be used still has its figure and caption."""
    for image in [
        node for node in contract.find_all(document, nodes.image) if "cajcd_missing" in node
    ]:
        stand_in: nodes.Element = nodes.inline("", image["uri"][:200], classes=[contract.MISSING])
        whole = image.parent if isinstance(image.parent, nodes.reference) else image
        whole = whole if len(whole.children) <= 1 else image  # a link around nothing else goes too
        if not isinstance(whole.parent, nodes.TextElement | nodes.figure):
            stand_in = nodes.paragraph("", "", stand_in)
        stand_in.line, stand_in["ids"] = contract.line_of(image), image["ids"]
        whole.parent.replace(whole, stand_in)
