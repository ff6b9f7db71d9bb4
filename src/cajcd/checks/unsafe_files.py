"""Files that would run code on the journal's site, when a reader opens them on their own."""

import zlib
from functools import lru_cache
from pathlib import Path

from cajcd.source.files import Source, UnreadableFile
from cajcd.source.findings import Problem, Rule
from cajcd.source.language import Message
from cajcd.source.text import Text

_EXAMPLE = (
    "# 隧道冻害\n\n关键词：隧道\n\n![](depth.svg)\n"
    '=== depth.svg ===\n<svg xmlns="http://www.w3.org/2000/svg">{}</svg>\n'
)
UNSAFE_FILE = Rule(
    "unsafe-file",
    "error",
    summary=("图片或附件可能在网站上执行程序", "An image or attachment could run a program"),
    message=(
        "{name} {fault}，不会发布。图片请重新导出为 PNG 或不带脚本的 SVG；附件请压缩成 zip。",
        "{name} {fault}, and is not published. Export an image again, as PNG or as SVG without "
        "scripts, and put an attachment in a zip file.",
    ),
    bad=_EXAMPLE.format("<script>alert(1)</script>"),
    good=_EXAMPLE.format(""),
)
_PAGE = Message("是网页，可能执行程序", "is a web page, which could run a program")
_HOLDS = Message("含有 {found}，可能执行程序", "holds {found}, which could run a program")
_MALFORMED = Message(
    "不是完好的 XML，无法确认其中没有脚本",
    "is not well-formed XML, so it can't be checked for scripts",
)

# A server gives a file its type by the ending. Some of these it would run itself.
_PAGES = ".htm .html .shtml .xht .xhtml .mht .mhtml .php .phtml .asp .aspx .jsp".split()
_XML = (".svg", ".svgz", ".xml", ".xsl", ".xslt")
_BROWSERS_OWN = tuple(
    f"http://www.w3.org/{name} " for name in ("2000/svg", "1999/xhtml", "1998/Math/MathML")
)
_ACTIVE_ELEMENTS = ("script", "iframe", "frame", "object", "embed")
_MOST_UNPACKED = 64 << 20


class _Active(Exception):
    """Stops the parser at the first script."""


def check_scripts(name: Text, path: Path) -> Problem | None:
    """`path` is the file under the name with which it would be published."""
    suffix = path.suffix.lower()
    fault = _PAGE if suffix in _PAGES else _xml_fault(path) if suffix in _XML else None
    return UNSAFE_FILE.at(name.span, name=name.plain, fault=fault) if fault else None


def _xml_fault(path: Path) -> Message | None:
    try:
        return _fault(path.read_bytes())
    except OSError:
        return None  # nor can it be published, and whoever tries will say so


@lru_cache(maxsize=32)  # a build asks three times about each of a manuscript's figures
def _fault(data: bytes) -> Message | None:
    """A parser sees what a search would miss: entities, prefixes and encodings."""
    from xml.parsers import expat

    parser = expat.ParserCreate(namespace_separator=" ")
    parser.StartElementHandler = _element
    parser.ProcessingInstructionHandler = _instruction
    try:
        if data.startswith(b"\x1f\x8b"):
            unpacker = zlib.decompressobj(wbits=31)
            data = unpacker.decompress(data, _MOST_UNPACKED)
            if unpacker.unused_data or not unpacker.eof:
                return _MALFORMED
        # expat doesn't know GBK. The parse is left open: a file that ends early hides nothing.
        is_gb = b'encoding="gb' in data[:100].lower().replace(b"'", b'"')
        parser.Parse(Source.decode(data).text if is_gb else data, False)
    except _Active as found:
        return _HOLDS.format(found=str(found))
    except (expat.ExpatError, zlib.error, UnreadableFile, ValueError, LookupError):
        return _MALFORMED
    return None


def _element(name: str, attributes: dict[str, str]) -> None:
    if not name.startswith(_BROWSERS_OWN):
        return
    if (tag := name.rpartition(" ")[2]) in _ACTIVE_ELEMENTS:
        raise _Active(f"<{tag}>")
    for key, value in attributes.items():
        if key.startswith("on"):
            raise _Active(key)
        if ":" in value and _is_script(value):
            raise _Active("javascript:")


@lru_cache(maxsize=32)  # a chart repeats a few styles hundreds of times
def _is_script(value: str) -> bool:
    """An animation lists addresses with semicolons, and browsers skip spaces in a scheme."""
    return ";javascript:" in ";" + "".join(value.split()).lower()


def _instruction(target: str, data: str) -> None:
    """XSLT can make a script out of anything."""
    is_css = 'type="text/css"' in data and data.count("type") == 1 and "'" not in data
    if target == "xml-stylesheet" and not is_css:
        raise _Active(f"<?{target}?>")
