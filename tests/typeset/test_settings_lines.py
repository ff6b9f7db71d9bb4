from scaffold import JOURNAL, brief, issue, write


def test_a_font_that_is_not_there_fails_the_build_at_its_line(cajcd, tmp_path):
    settings = JOURNAL + '[print]\ntext_font = "SimSun"\n'
    files = {"6/issue.toml": issue("a.md", more='pages = "typeset"'), "6/a.md": brief()}
    done = cajcd("build", "--only", "pdf", cwd=write(tmp_path, files | {"journal.toml": settings}))
    assert done.returncode == 1
    assert f"journal.toml:{settings.count(chr(10))}:13: error[setting-value]" in done.stdout
    assert "Noto Serif SC" in done.stdout
