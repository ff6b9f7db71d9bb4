"""What `extensions = ["cajcd"]` sets up."""

import sys
from pathlib import Path

from docutils import nodes
from myst_parser.sphinx_ext.main import setup_sphinx
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.errors import ConfigError
from sphinx.util.typing import ExtensionMetadata

from cajcd.doctree.register import Metadata, is_free
from cajcd.doctree.roles import NAMES, role
from cajcd.journal.loading import find_journal
from cajcd.journal.model import Journal
from cajcd.source.language import CajcdError, language_of
from cajcd.source.version import __version__
from cajcd.sphinxext import encoding, freshness, reading, writing
from cajcd.sphinxext.build import Build
from cajcd.sphinxext.domain import CajcdDomain, IdentifierIndex
from cajcd.sphinxext.parsers import MarkdownParser, RestParser, extend_other_parsers
from cajcd.sphinxext.project import SETTINGS_FILES, journal_project

_PARTS = ("pdf", "site", "deposit")
_STATIC = Path(__file__).resolve().parent / "static"
_LATE = 900  # after other extensions' handlers


def setup(app: Sphinx) -> ExtensionMetadata:
    app.require_sphinx((8, 1))
    app.add_event("cajcd-paginate")
    if ".md" in app.registry.source_suffix:  # MyST's own set-up would fail, beside MyST-NB
        setup_sphinx(app)
    else:
        app.setup_extension("myst_parser")
    for name in _PARTS:
        app.setup_extension(f"cajcd.sphinxext.{name}")
    # The manuscript that `cajcd build` makes a proof of, from the source folder.
    app.add_config_value("cajcd_proof", "", "env", str)
    app.add_source_parser(MarkdownParser, override=True)
    app.add_source_parser(RestParser, override=True)
    app.add_domain(CajcdDomain)
    app.add_directive("cajcd", Metadata, override=True)  # `register_docutils` may have run
    app.add_transform(reading.Bind)
    app.add_transform(reading.Shape)
    for transform in writing.TRANSFORMS:
        app.add_post_transform(transform)
    app.add_node(writing.element, html=(writing.visit_element, writing.depart_element))
    for formula in (nodes.math, nodes.math_block):
        app.add_node(formula, override=True, html=(writing.visit_formula, None))
    app.add_css_file("cajcd.css", priority=190)  # before the theme's, which may override it

    events = _Events()
    app.connect("config-inited", events.load_journal)
    app.connect("builder-inited", events.start, priority=100)
    app.connect("builder-inited", _add_short_roles, priority=_LATE)
    app.connect("builder-inited", extend_other_parsers, priority=_LATE)
    app.connect("env-get-outdated", freshness.to_read)
    app.connect("env-before-read-docs", freshness.forget_environment, priority=_LATE)
    app.connect("source-read", reading.source_read, priority=sys.maxsize)
    app.connect("doctree-read", reading.doctree_read, priority=_LATE)
    app.connect("env-updated", events.place)
    app.connect("env-get-updated", _drop_figure_numbers, priority=_LATE)
    app.connect("build-finished", events.finish)
    return {
        "version": __version__,
        "env_version": 2,
        "parallel_read_safe": True,
        "parallel_write_safe": True,
    }


class _Events:
    journal: Journal
    pages: freshness.Pages | None = None

    def load_journal(self, app: Sphinx, config: Config) -> None:
        try:
            self.journal = find_journal(Path(app.srcdir))
        except CajcdError as error:
            raise ConfigError(error.message.to(language_of(config.language))) from None
        config.html_static_path = [str(_STATIC), *config.html_static_path]
        if self.journal.exists or config.cajcd_proof:
            for suffix in (".markdown", *SETTINGS_FILES):
                app.add_source_suffix(suffix, "markdown", override=True)
            _add_suffixes_in_capitals(app, self.journal, config.cajcd_proof)
        if self.journal.exists and (self.journal.root == Path(app.srcdir) or config.cajcd_proof):
            _set_defaults(config, self.journal)
        IdentifierIndex.name_in(language_of(config.language))

    def start(self, app: Sphinx) -> None:
        build, config = Build(app, self.journal), app.config
        build.attach()
        if config.source_encoding.lower() in ("utf-8", "utf-8-sig"):
            app.env.settings["input_encoding"] = encoding.NAME
        if project := journal_project(app.project, build, config.root_doc, config.cajcd_proof):
            app.project = app.env.project = project
            app.env.find_files(config, app.builder)

    def place(self, app: Sphinx, env: BuildEnvironment) -> list[str]:
        """Runs in every build, whether or not anything was read."""
        build = Build.of(env)
        build.place()
        if not build.is_whole or app.builder.name.startswith("cajcd-"):
            return []
        self.pages = freshness.Pages(app)
        return self.pages.to_write()

    def finish(self, app: Sphinx, error: Exception | None) -> None:
        if self.pages and error is None:
            self.pages.finish()


def _add_suffixes_in_capitals(app: Sphinx, journal: Journal, proof: str) -> None:
    """On Windows `a.MD` is as good as `a.md`, but not to Sphinx."""
    listed = (path for issue in journal.issues for path in issue.manuscripts)
    for suffix in sorted({path.suffix for path in (Path(proof), *listed)}):
        if suffix != suffix.lower():
            kind = "restructuredtext" if suffix.lower() == ".rst" else "markdown"
            app.add_source_suffix(suffix, kind, override=True)


def _set_defaults(config: Config, journal: Journal) -> None:
    """What a journal's settings imply, where neither conf.py nor the command line speaks."""
    about = journal.settings.journal
    title = about.title or about.title_en or journal.root.name
    defaults = {
        "project": title,
        "author": about.publisher or title,
        "copyright": about.publisher or title,
        "version": "1",  # EPUB demands one
        "html_title": config.project if "project" in config._raw_config else title,
        "language": "en" if about.languages[:1] == ("en",) else "zh_CN",
        "html_copy_source": False,  # a manuscript's comments are not for readers
    }
    for name, value in defaults.items():
        if name not in config._raw_config and name not in config.overrides:
            config[name] = value


def _add_short_roles(app: Sphinx) -> None:
    taken = tuple(name for name in NAMES if not is_free(name))
    Build.of(app.env).foreign_roles = taken
    for name in NAMES:
        if name not in taken:
            app.add_role(name, role, override=True)


def _drop_figure_numbers(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """An article's captions have their numbers, and `numfig` would print a second."""
    build = Build.of(env)
    for docname in [name for name in env.toc_fignumbers if build.article(name)]:
        del env.toc_fignumbers[docname]
    return []
