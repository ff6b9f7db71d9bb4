"""Runs Sphinx in this process, for the `cajcd` commands."""

import io
import logging
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from sphinx.application import ENV_PICKLE_FILENAME, Sphinx
from sphinx.errors import SphinxError
from sphinx.util.console import strip_colors
from sphinx.util.docutils import docutils_namespace, patch_docutils

from cajcd.source.language import CajcdError, Language, Message
from cajcd.sphinxext.state import Build

_STOPPED = Message("{folder}：Sphinx 无法继续：{why}", "{folder}: Sphinx can't go on: {why}")
_NOT_LOADED = Message(
    '{path}：extensions 中没有 "cajcd"。请写成 extensions = ["cajcd"]。',
    '{path}: "cajcd" is not among the extensions. Write extensions = ["cajcd"].',
)
_WITHOUT_CONF = {
    "extensions": ["cajcd"],
    "html_theme": "cajcd",
    "suppress_warnings": ["toc.not_included"],
}


class _Warnings(io.TextIOBase):
    """Prints each of Sphinx's own warnings once, even if several builders repeat it."""

    def __init__(self) -> None:
        self.seen: set[str] = set()

    def write(self, text: str) -> int:
        if text.strip() and text not in self.seen:
            self.seen.add(text)
            sys.stderr.write(strip_colors(text))
        return len(text)


class Runner:
    """Runs builders in turn. They share `cache`, so only the first one reads the sources."""

    def __init__(
        self, folder: Path, cache: Path, language: Language, overrides: Mapping[str, object] = {}
    ) -> None:
        self.folder, self.cache, self.language = folder, cache, language
        self.overrides = dict(overrides)
        self._warnings = _Warnings()

    @property
    def warned(self) -> bool:
        """Whether Sphinx gave any warning of its own, apart from our findings."""
        return bool(self._warnings.seen)

    def finish(self) -> None:
        """After a warning, drop the cache: Sphinx doesn't repeat warnings for unchanged files."""
        if self.warned:
            (self.cache / ENV_PICKLE_FILENAME).unlink(missing_ok=True)

    def build(self, builder: str, outdir: Path) -> Build:
        """Run a builder. The findings are returned in the `Build`, and are not printed."""
        with self._application(builder, outdir) as app:
            app.build()
            return Build.of(app.env)

    def paginate(self) -> Build:
        """Check and paginate the journal, without writing any output."""
        with self._application("dummy", self.cache / "unused") as app:
            app.builder.read()
            return Build.of(app.env)

    @contextmanager
    def _application(self, builder: str, outdir: Path) -> Iterator[Sphinx]:
        conf = self.folder / "conf.py"
        # A proof of a file outside any journal must not run a conf.py that happens to be beside it.
        alone = "cajcd_proof" in self.overrides and not (self.folder / "journal.toml").is_file()
        confdir = self.folder if conf.is_file() and not alone else None
        overrides = ({} if confdir else _WITHOUT_CONF) | self.overrides
        try:
            with patch_docutils(confdir), docutils_namespace():
                app = Sphinx(
                    self.folder,
                    confdir,
                    outdir,
                    self.cache,
                    builder,
                    overrides,
                    status=None,
                    warning=self._warnings,  # type: ignore[arg-type]
                )
                # Otherwise Sphinx creates a log record for every event and step, and none is shown.
                logging.getLogger("sphinx").setLevel(logging.WARNING)
                if "cajcd" not in app.extensions:
                    raise CajcdError(_NOT_LOADED.format(path=conf))
                build = Build.of(app.env)
                build.language, build.logs_findings = self.language, False
                yield app
        except SphinxError as error:
            cause = getattr(error, "orig_exc", None)
            if isinstance(cause, CajcdError):
                raise cause from None
            if cause is not None and not isinstance(cause, OSError | ImportError):
                raise  # a programming error, whose traceback is needed
            if str(error).startswith("Builder name cajcd"):
                raise CajcdError(_NOT_LOADED.format(path=conf)) from None
            lines = str(error).strip().splitlines()
            location = [line.strip() for line in lines if "conf.py" in line][-1:]
            why = " ".join(dict.fromkeys([*location, lines[-1].strip()]))
            raise CajcdError(_STOPPED.format(folder=self.folder, why=why)) from None
        except OSError as error:
            raise CajcdError(_STOPPED.format(folder=self.folder, why=error)) from None
