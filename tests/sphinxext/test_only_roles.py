"""`extensions = ["cajcd.roles"]` in a project that has nothing to do with journals."""

import pytest
from projects import build

# Each of these looks like part of a manuscript, and the whole extension would take it for one.
PAGES = {
    "index.rst": (
        "Widget\n======\n\nGB/T 7714-2015, ISBN 978-0-00-000000-1, a[1] and [2].\n\n"
        ".. toctree::\n\n   proposal\n   notes\n   roles\n"
    ),
    "proposal.rst": (
        "Caching\n=======\n\n:Author: Jane Doe\n\nAbstract\n--------\n\nWe propose a cache.\n\n"
        ".. raw:: html\n\n   <video></video>\n\nReferences\n----------\n\n1. The other one.\n"
    ),
    "notes.md": (
        "---\ntitle: Notes\nauthor: Jane\n---\n# Notes\n\n第一行\n第二行, x^2^, [@me], see [1].\n\n"
        "<script>1</script>\n\n```{eval-rst}\n.. note:: Kept.\n```\n\n## References\n\n[1] A post.\n"
    ),
    "roles.md": "# Roles\n",
}


def conf(*extensions):
    return f'extensions = {list(extensions)}\nlanguage = "en"\nhtml_theme = "basic"\n'


def test_only_the_pages_with_a_role_change(tmp_path):
    before = build(tmp_path / "a", PAGES | {"conf.py": conf("myst_parser")}).files()
    roles = "# Roles\n\n{patent}`ZL 2024 1 0999901.x` {cajcd:issn}`ISSN 12345679`\n"
    files = PAGES | {"conf.py": conf("cajcd.roles", "myst_parser"), "roles.md": roles}
    built = build(tmp_path / "b", files)
    assert (built.status, built.log) == (0, "")
    changed = {name for name, data in built.files().items() if before.get(name) != data}
    assert changed - {".buildinfo", "searchindex.js", "_sources/roles.md.txt"} == {
        "roles.html",
        "_static/cajcd.css",
    }
    assert built.texts("roles", "cajcd-id") == ["ZL202410999901.X", "ISSN\u00a01234-5679"]
    assert "2024" in built.page("roles").find_class("cajcd-id")[0].get("data-meaning")
    assert "cajcd.css" in built.text("roles.html")


@pytest.mark.parametrize("builder", ["html", "latex", "text"])
def test_a_wrong_number_fails_every_build_until_it_is_mended(tmp_path, builder):
    page = "Home\n====\n\nSee :issn:`1234-567{}`.\n"
    files = {"conf.py": conf("cajcd.roles"), "index.rst": page.format(8)}
    for built in (build(tmp_path, files, builder), build(tmp_path, builder=builder)):
        assert built.status == 1
        assert "index.rst:4: ERROR" in built.log
        assert built.log.endswith("[cajcd.issn-check-digit]")
    built = build(tmp_path, {"index.rst": page.format(9)}, builder)
    assert (built.status, built.log) == (0, "")
    assert "myst_parser" not in built.app.extensions  # it would build a README.md


def test_a_short_name_is_left_to_another_extension(tmp_path):
    links = 'extlinks = {"doi": ("https://example.org/%s", "%s")}\n'
    files = {
        "conf.py": conf("cajcd.roles", "sphinx.ext.extlinks") + links,
        "index.rst": "Home\n====\n\n:doi:`any` :cajcd:doi:`10.5555/x`\n",
    }
    built = build(tmp_path, files)
    assert built.texts("index", "cajcd-id") == ["10.5555/x"]
    assert "example.org/any" in built.text("index.html")


def test_it_may_be_listed_beside_the_whole_extension(tmp_path):
    files = {"conf.py": conf("cajcd.roles", "cajcd"), "index.md": "# Home\n\n{issn}`1234-5679`\n"}
    built = build(tmp_path, files)
    assert (built.status, built.log, built.texts("index", "cajcd-id")) == (0, "", ["1234-5679"])
