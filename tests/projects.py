"""Small Sphinx projects, built in this process."""

import io
from pathlib import Path
from typing import NamedTuple

import lxml.html
from scaffold import write
from sphinx.application import Sphinx
from sphinx.util.console import strip_colors
from sphinx.util.docutils import docutils_namespace, patch_docutils

CONF = 'extensions = ["cajcd"]\nlanguage = "en"\nhtml_theme = "basic"\n'


class Built(NamedTuple):
    app: Sphinx
    log: str
    out: Path

    @property
    def status(self):
        return self.app.statuscode

    def text(self, name):
        return (self.out / name).read_text(encoding="utf-8")

    def page(self, docname):
        return lxml.html.fromstring(self.text(f"{docname}.html").encode())

    def texts(self, docname, css_class):
        return [node.text_content() for node in self.page(docname).find_class(css_class)]

    def files(self):
        paths = (path for path in self.out.rglob("*") if path.is_file())
        return {path.relative_to(self.out).as_posix(): path.read_bytes() for path in paths}


def build(folder, files=None, builder="html", *, out="out", jobs=0, **settings):
    """Write the files into `folder/src`, with a conf.py if there is none, and build them."""
    source = write(folder / "src", files or {})
    if not (source / "conf.py").exists():
        write(source, {"conf.py": CONF})
    log, outdir = io.StringIO(), folder / out / builder
    with patch_docutils(source), docutils_namespace():
        app = Sphinx(
            source,
            source,
            outdir,
            folder / out / "cache",
            builder,
            settings,
            None,
            log,
            parallel=jobs,
        )
        app.build()
    # Several applications in one process register the same nodes again.
    lines = [line for line in log.getvalue().splitlines() if "already registered" not in line]
    return Built(app, strip_colors("\n".join(lines)), outdir)
