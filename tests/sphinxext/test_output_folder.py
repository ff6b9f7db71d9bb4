"""Replacing results that another program holds open, which Windows refuses."""

from pathlib import Path

import pytest
from scaffold import write

from cajcd.source.language import CajcdError
from cajcd.sphinxext import output_folder
from cajcd.sphinxext.builders import output_sync

NAMES = ["pdf", "html"]


def refusing(monkeypatch, method, name, times):
    """Make a method of `Path` fail for one name, as it does on Windows for an open file."""
    real, left = getattr(Path, method), iter(range(times))

    def refuse(path, *arguments, **named):
        if path.name == name and next(left, None) is not None:
            raise PermissionError(13, "Access is denied", str(path))
        return real(path, *arguments, **named)

    monkeypatch.setattr(Path, method, refuse)
    monkeypatch.setattr(output_folder.time, "sleep", lambda seconds: None)


@pytest.fixture
def out(tmp_path):
    files = {f"{name}/a": "old" for name in NAMES} | {f".cajcd/{name}/a": "new" for name in NAMES}
    return write(tmp_path / "_build", files)


def replace_results(out):
    folder = output_folder.OutputFolder(out)
    with folder.locked(NAMES):
        folder.replace_results(NAMES)


def results(out):
    return {(out / name / "a").read_bytes() for name in NAMES}


@pytest.mark.parametrize("name", NAMES)
def test_an_open_file_is_explained_and_no_result_is_replaced(out, monkeypatch, name):
    refusing(monkeypatch, "rename", name, times=99)
    with pytest.raises(CajcdError, match=f"{name}: can't be written.*close it"):
        replace_results(out)
    assert results(out) == {b"old"}


def test_a_file_that_is_open_for_a_moment_is_waited_for(out, monkeypatch):
    refusing(monkeypatch, "rename", "html", times=2)
    replace_results(out)
    assert results(out) == {b"new"}


def test_a_builder_names_the_file_that_it_cannot_delete(out, monkeypatch):
    refusing(monkeypatch, "unlink", "a", times=1)
    with pytest.raises(CajcdError, match=r"a: can't be read or deleted.*close it"):
        output_sync.remove(out, [out / "pdf/a"])


def test_another_folder_is_used_only_if_it_is_empty(tmp_path):
    out = write(
        tmp_path / "site", {f".cajcd/{name}/a": "new" for name in NAMES} | {"pdf/b": "mine"}
    )
    with pytest.raises(CajcdError, match="was not made by cajcd build"):
        replace_results(out)
    (out / "pdf/b").unlink()
    replace_results(out)
    assert results(out) == {b"new"}
