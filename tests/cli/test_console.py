"""What the commands have in common."""

import json

import pytest


@pytest.mark.parametrize("command", [("show", "-"), ("id", "13100/甲\u2028乙")])
def test_a_line_of_json_is_one_line_to_any_reader(cajcd, command):
    done = cajcd(*command, "--json", stdin="# 题名\n\n摘要：甲\u2028乙\n")
    (line,) = done.stdout.splitlines()
    assert "甲\u2028乙" in "".join(map(str, json.loads(line).values()))


@pytest.mark.parametrize("command", ["check", "format", "show"])
def test_a_folder_without_manuscripts_is_remarked_on(cajcd, tmp_path, command):
    done = cajcd(command, tmp_path)
    assert done.returncode == 0
    assert "no .md or .rst manuscript" in done.stderr


def test_no_option_is_abbreviated(cajcd):
    assert cajcd("--la=zh", "explain").returncode == 2
