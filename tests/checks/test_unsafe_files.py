import gzip

import pytest

from cajcd.checks.unsafe_files import check_scripts
from cajcd.source.text import Text

SVG = '<svg xmlns="http://www.w3.org/2000/svg" xmlns:x="http://www.w3.org/1999/xlink">{}</svg>'
SCRIPT = SVG.format("<script>go()</script>")
GBK = '<?xml version="1.0" encoding="GB2312"?>'


def problem(folder, name, data):
    (folder / name).write_bytes(data if isinstance(data, bytes) else data.encode())
    return check_scripts(Text(name), folder / name)


@pytest.mark.parametrize(
    ("name", "data", "words"),
    [
        ("a.svg", SCRIPT, "<script>"),
        ("a.SVG", SCRIPT.encode("utf-16"), "<script>"),
        ("a.svg", (GBK + SVG.format("<text>图</text><script/>")).encode("gbk"), "<script>"),
        ("a.svgz", gzip.compress(SCRIPT.encode(), mtime=0), "<script>"),
        ("a.svg", SVG.format('<g onclick="go()"/>'), "onclick"),
        ("a.svg", SVG.format('<a x:href=" Java&#9;Script:go()"/>'), "javascript:"),
        ("a.svg", SVG.format('<animate values="#a; javascript:go()"/>'), "javascript:"),
        ("a.svg", '<!DOCTYPE svg [<!ENTITY s "&#60;script/>">]>' + SVG.format("&s;"), "<script>"),
        ("a.svg", SVG.format("<g></a><script/>"), "not well-formed"),
        ("a.xml", '<a><h:iframe xmlns:h="http://www.w3.org/1999/xhtml"/></a>', "<iframe>"),
        ("a.xml", '<?xml-stylesheet type="text/xsl" href="a.xsl"?><a/>', "xml-stylesheet"),
        ("a.html", "<p>", "web page"),
    ],
    ids=range(12),
)
def test_what_could_run_is_named(tmp_path, name, data, words):
    assert words in problem(tmp_path, name, data).message.en


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("a.svg", SVG.format('<!-- <script> --><a x:href="https://example.org">javascript:</a>')),
        ("a.svg", (GBK + SVG.format("<text>图</text>")).encode("gbk")),
        ("a.svg", '\ufeff<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd">' + SVG),
        ("a.svg", '<?xml-stylesheet type="text/css" href="a.css"?>' + SVG),
        ("a.xml", '<data online="yes"><script>Han</script></data>'),
        ("a.txt", SCRIPT),
    ],
    ids=range(6),
)
def test_ordinary_files_pass(tmp_path, name, data):
    assert problem(tmp_path, name, data) is None
