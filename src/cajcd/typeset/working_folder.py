"""Typst's working folder, and everything that Typst can read: fonts, templates and copied files.

Files are named by a hash of their content, so an existing file is a cached result, and no file
name that an author chose reaches Typst.
"""

import hashlib
import json
import os
import re
import shutil
import threading
import unicodedata
from collections.abc import Callable, Iterator
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path
from typing import Any, Literal

import pylopdf_fonts_zh_cn
import typst

from cajcd.journal.config.schema import VALUE
from cajcd.journal.config.settings import PrintSettings
from cajcd.journal.config.toml import Toml
from cajcd.source.atomic import write_atomically
from cajcd.source.files import Source
from cajcd.source.findings import Problem
from cajcd.source.language import CajcdError, Message
from cajcd.typeset.markup import string, value

_FONT_SUFFIXES = (".otf", ".ttf", ".ttc", ".otc")
_FONT_SETTINGS = ("text_font", "heading_font", "latin_font", "math_font")
_QUOTED = re.compile(r'"([^"\n\\]{1,200})"')
_PACKAGE = re.compile(r'\b(?:import|include)\s*"@')

_INSIDE = Message(
    "期刊文件夹之内、确实存在的文件或文件夹",
    "a path that is not missing, and not outside the journal's folder",
)
_A_FONT = Message(
    " print.font_folder 文件夹中某个字体的名称，或以下之一：{known}",
    "the name of a font in print.font_folder, or one of {known}",
)
_NO_PACKAGES = Message(
    "{name}：模板不能引用 Typst 包，因为那需要联网。请把包的文件复制到期刊的文件夹内。",
    "{name}: a template can't use Typst packages, which need the network. "
    "Copy the package's files into the journal's folder.",
)
_FAILED = Message("Typst 排版失败：{why}", "Typst failed: {why}")


class TypesettingError(CajcdError):
    """Typst failed to compile a document. `why` is its one-line error message."""

    def __init__(self, why: str, details: str) -> None:
        # The long lines are excerpts of generated source, which would not help the user.
        details = "\n".join(line for line in details.splitlines() if len(line) < 240)
        super().__init__(_FAILED.format(why=details.strip() or why))
        self.why = why


class UnusableSetting(CajcdError):
    """A `[print]` setting names a file or a font that doesn't exist."""

    def __init__(self, key: str, found: str, wanted: Message) -> None:
        message = VALUE.message.format(key=f"print.{key}", found=f'"{found}"', wanted=wanted)
        super().__init__(message)
        self.key = key

    def as_problem(self, toml: Toml) -> Problem:
        span = toml.value_span(("print", self.key))
        return Problem(VALUE.name, VALUE.severity, VALUE.clause, self.message, span)


def digest(*parts: str | bytes) -> str:
    whole = hashlib.sha256()
    for part in parts:
        whole.update(hashlib.sha256(part.encode() if isinstance(part, str) else part).digest())
    return whole.hexdigest()[:20]


class WorkingFolder:
    """A journal's Typst root, inside `cache`. Different settings or fonts get a different root."""

    def __init__(self, cache: Path, journal_root: Path, settings: PrintSettings) -> None:
        self.journal_root = journal_root.resolve()
        own_fonts = list(self._font_files(settings.font_folder))
        bundled = pylopdf_fonts_zh_cn.serif_path().parent
        folders = [bundled, *dict.fromkeys(font.parent for font in own_fonts)]
        # System fonts are excluded, so that the layout is the same on every computer.
        self.fonts = typst.Fonts(False, True, [str(folder) for folder in folders])
        self._check_fonts(settings)

        chosen = {key: getattr(settings, key) for key in ("paper", "columns", *_FONT_SETTINGS)}
        sources = {"cajcd/settings.typ": f"#let settings = {value(chosen)}\n".encode()}
        for name in ("layout.typ", "template.typ"):
            sources[f"cajcd/{name}"] = (files(__package__) / "typst" / name).read_bytes()
        self.imports = '#import "/cajcd/template.typ": *\n'
        if settings.template:
            template = self._journal_path("template", settings.template, Path.is_file)
            self._add_template(template, sources)
            self.imports += f"#import {string('/' + self._staged_name(template))}: *\n"

        fonts = (digest(path.read_bytes()) for path in own_fonts)
        versions = map(version, ("cajcd", "typst", "pylopdf-fonts-zh-cn"))
        self.root = cache / digest(*versions, *fonts, *sources, *sources.values())
        self._has_own_fonts = bool(own_fonts)
        self._used: set[str] = set()
        self._printable: dict[str, bool] = {}
        for name, data in sources.items():
            if not (self.root / name).is_file():
                write_atomically(self.root / name, data)

    def _journal_path(self, key: str, name: str, exists: Callable[[Path], bool]) -> Path:
        path = (self.journal_root / name.replace("\\", "/")).resolve()
        if not (path.is_relative_to(self.journal_root) and exists(path)):
            raise UnusableSetting(key, name, _INSIDE)
        return path

    def _font_files(self, folder: str) -> Iterator[Path]:
        if folder:
            for path in sorted(self._journal_path("font_folder", folder, Path.is_dir).rglob("*")):
                if path.suffix.lower() in _FONT_SUFFIXES:
                    yield self._journal_path("font_folder", str(path), Path.is_file)

    def _check_fonts(self, settings: PrintSettings) -> None:
        known = self.fonts.families()
        for key in _FONT_SETTINGS:
            if (name := getattr(settings, key)).casefold() not in map(str.casefold, known):
                raise UnusableSetting(key, name, _A_FONT.format(known=", ".join(known)))

    def _staged_name(self, path: Path) -> str:
        return f"journal/{path.relative_to(self.journal_root).as_posix()}"

    def _add_template(self, path: Path, sources: dict[str, bytes]) -> None:
        """Add a template to `sources`, with the journal's files that it names, such as a logo."""
        name = self._staged_name(path)
        if path.suffix != ".typ":
            sources[name] = path.read_bytes()
            return
        text = Source.read(path).text
        if _PACKAGE.search(text):
            raise CajcdError(_NO_PACKAGES.format(name=path))
        sources[name] = text.encode()
        for quoted in _QUOTED.findall(text):
            if not os.path.isfile(path.parent / quoted):  # noqa: PTH113 (any string may come here)
                continue
            other = (path.parent / quoted).resolve()
            if other.is_relative_to(self.journal_root) and self._staged_name(other) not in sources:
                self._add_template(other, sources)

    def cached(self, name: str, make: Callable[[], bytes]) -> Path:
        """Return the cached file of this name, calling `make` to create it if it is missing."""
        path = self.root / name
        if not path.is_file():
            write_atomically(path, make())
        self._used.add(name)
        return path

    def stage(self, data: bytes, suffix: str) -> str:
        """Write data to the working folder, and return its path for Typst."""
        return "/" + self.cached(digest(data) + suffix, lambda: data).name

    def prune(self) -> None:
        """Delete the cached files that this run didn't use."""
        for other in self.root.parent.iterdir():
            if other != self.root:
                shutil.rmtree(other, ignore_errors=True)
        for path in self.root.iterdir():
            if path.is_file() and path.name not in self._used:
                path.unlink(missing_ok=True)

    def _run(self, source: str, job: Callable[[typst.Compiler], Any]) -> Any:
        # Typst reuses its cache between runs only if the main file is on disk, under one name.
        main = self.root / f"main-{os.getpid()}-{threading.get_ident()}.typ"
        main.write_bytes(source.encode())
        try:
            return job(typst.Compiler(str(main), root=str(self.root), font_paths=self.fonts))
        except RuntimeError as error:
            why = getattr(error, "message", str(error))
            raise TypesettingError(why, getattr(error, "diagnostic", "")) from None
        finally:
            main.unlink(missing_ok=True)

    def pdf(self, source: str) -> bytes:
        data: bytes = self._run(source, lambda c: c.compile(pdf_standards=["a-2b"], timestamp=0))
        return data

    def picture(self, source: str, form: Literal["svg", "png"], ppi: float | None = None) -> bytes:
        data: bytes = self._run(source, lambda c: c.compile(format=form, ppi=ppi))
        return data

    def query(self, source: str, label: str) -> Any:
        """Return the value of the single metadata element that has this label."""
        try:
            return json.loads(self._run(source, lambda c: c.query(label, field="value", one=True)))
        except TypesettingError:
            self.pdf(source)  # fails too, but its error has a line number
            raise

    def can_print(self, character: str) -> bool:
        """Return whether any font has the character. Typst reports that only when writing PDF/A."""
        if unicodedata.category(character) == "Co" and not self._has_own_fonts:
            return False  # a private-use character would print as some font's ornament
        if character not in self._printable:
            # The bundled fonts cover all of GBK.
            sure = character.isprintable() and bool(character.encode("gbk", "ignore"))
            try:
                sure = sure or bool(self.pdf(f"#{string(character)}"))
            except TypesettingError:
                sure = False
            self._printable[character] = sure
        return self._printable[character]
