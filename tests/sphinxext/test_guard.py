"""Manuscripts from outside run no code, and read nothing beyond the journal."""

import pytest
from projects import CONF, build
from scaffold import JOURNAL, brief

SECRET = "TOPSECRET"
REST = "年会简讯\n========\n\n甄示例\n\n中图分类号：G237.5　文献标志码：D\n\n1 会况\n------\n\n如期。\n\n"
OUTSIDE = {
    "include.md": "```{include} ../secret.txt\n```",
    "standard.md": "```{include} <../../../../../../../../../..{top}/secret.txt>\n```",
    "literal.md": "```{literalinclude} ../secret.txt\n```",
    "diff.md": "```{literalinclude} part.txt\n:diff: ../secret.txt\n```",
    "csv.md": "```{csv-table}\n:file: ../secret.txt\n```",
    "nested.md": "```{include} onward.txt\n```",
    "hidden.md": "```{include} .private/key.txt\n```",
    "image.md": "![](../secret.txt)",
    "encoded.md": "![](%2E%2E/secret.txt)",
    "remote.md": "![](https://example.org/a.png)",
    "link.md": "![](link.svg)",
    "pattern.md": "```{image} link.*\n```",
    "download.md": "{download}`../secret.txt` [a](../secret.txt)",
    "rinclude.rst": ".. include:: ../secret.txt",
    "rliteral.rst": ".. literalinclude:: link.svg",
    "rcsv.rst": ".. csv-table::\n   :file: ../secret.txt",
    "rfigure.rst": ".. figure:: ../secret.txt\n   :target: https://example.org\n\n   图1 密",
}
ACTIVE = {
    "script.md": "<script>evil()</script> <b onclick='evil()'>字</b> [a](javascript:evil())",
    "raw.md": "```{raw} html\n<script>evil()</script>\n```",
    "expression.md": "{{ env.srcdir.parent.joinpath('secret.txt').read_text() }}",
    "rraw.rst": ".. raw:: html\n\n   <script>evil()</script>",
    "rrole.rst": ".. role:: h(raw)\n   :format: html\n\n:h:`<script>evil()</script>`",
    "rlink.rst": "`a <javascript:evil()>`_ b_ javascript:evil()\n\n.. _b: javascript:evil()",
    "rtarget.rst": ".. image:: a.svg\n   :target: javascript:evil()",
    "rparser.rst": ".. include:: part.txt\n   :parser: string",
    "rauto.rst": ".. automodule:: string",
    "rtoctree.rst": ".. toctree::\n\n   a <javascript://%0aevil()>",
    "drawing.md": "![](active.svg)",
    "anyending.md": "```{image} active.*\n```",
    "attachment.md": "[数据](page.html) [图](active.svg)",
    "rattachment.rst": ":download:`page.html`",
}
OVERRIDE = """\
---
myst:
  html_meta: {"http-equiv=refresh": "0; url=https://example.org/evil()"}
  substitutions: {name: "<script>evil()</script>"}
---
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    top = tmp_path_factory.mktemp("guard")
    (top / "secret.txt").write_text(SECRET, encoding="utf-8")
    (top / "src").mkdir()
    try:
        (top / "src/link.svg").symlink_to(top / "secret.txt")
        (top / "src/linked.md").symlink_to(top / "secret.txt")
    except OSError:
        pytest.skip("this account can't make symbolic links")
    files = {
        name: (REST if name.endswith(".rst") else brief() + "\n")
        + text.replace("{top}", str(top))
        + "\n"
        for name, text in (OUTSIDE | ACTIVE).items()
    }
    files |= {
        "conf.py": CONF + 'extensions += ["sphinx.ext.autodoc"]\n'
        'myst_enable_extensions = ["substitution"]\nmyst_substitutions = {"name": "本刊"}\n',
        "journal.toml": JOURNAL,
        "override.md": OVERRIDE + brief() + "\n{{ name }}\n\n```{include} part.txt\n```\n",
        "part.txt": "附带的一段。\n",
        "onward.txt": "```{include} ../secret.txt\n```\n",
        ".private/key.txt": SECRET,
        "a.svg": "<svg/>",
        "active.svg": '<svg xmlns="http://www.w3.org/2000/svg" onload="evil()"/>',
        "page.html": "<script>evil()</script>",
    }
    return build(top, files)


def test_nothing_from_outside_is_in_the_output(site):
    assert [name for name, data in site.files().items() if SECRET.encode() in data] == []


def test_no_file_with_a_script_is_copied(site):
    assert [name for name in site.files() if name.endswith(("active.svg", "page.html"))] == []


@pytest.mark.parametrize("name", OUTSIDE)
def test_a_file_outside_is_an_error(site, name):
    lines = [line for line in site.log.splitlines() if f"{name}:" in line.partition(" ")[0]]
    assert any("ERROR" in line and "[cajcd.file-" in line for line in lines)


@pytest.mark.parametrize("name", [*ACTIVE, "override.md"])
def test_nothing_can_run(site, name):
    page = site.page(name.partition(".")[0])
    assert not page.xpath("//script[contains(., 'evil')] | //@*[contains(., 'evil()')]")
    assert name == "override.md" or any(
        f"{name}:" in line and "[cajcd.unsafe-" in line for line in site.log.splitlines()
    )


def test_what_is_harmless_still_works(site):
    (text,) = site.texts("override", "cajcd-article")
    assert "本刊" in text
    assert "附带的一段。" in text


def test_an_image_in_the_language_of_the_site_is_guarded_too(tmp_path):
    svg = '<svg xmlns="http://www.w3.org/2000/svg">{}</svg>'
    files = {"a.svg": svg.format(""), "a.en.svg": svg.format("<script>evil()</script>")}
    built = build(tmp_path, files | {"journal.toml": JOURNAL, "index.md": "# 刊\n\n![](a.svg)\n"})
    assert built.status == 1
    assert "<script>" in built.log
    assert not any(b"evil()" in data for data in built.files().values())
