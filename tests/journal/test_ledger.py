"""Minting, and the ledger's file."""

import subprocess
import sys
from datetime import date

import pytest

from cajcd.cli.main import main
from cajcd.journal.ledger.model import read_ledger
from cajcd.journal.ledger.records import HEADER

SETTINGS = '[ledger]\norganisation = "99990001-1"\nprefix = "13100"\n'
AUTHORITY = SETTINGS + 'department = "491"\nallocates = ["department-numbers", "prefixes"]\n'
PROJECT = "CRN 999900011--2012AA123456"


@pytest.fixture
def ledger(tmp_path):
    (tmp_path / "journal.toml").write_text(SETTINGS, "utf-8")
    return tmp_path / "ledger.jsonl"


@pytest.fixture
def authority(ledger):
    ledger.with_name("journal.toml").write_text(AUTHORITY, "utf-8")


@pytest.fixture
def mint(ledger, capsys):
    """The number that a command gives, or its refusal. Either way the old bytes stay."""

    def run(*arguments):
        before = ledger.read_bytes() if ledger.exists() else b""
        status = main(["mint", *arguments, "--journal", str(ledger.parent), "--lang", "en"])
        out, err = capsys.readouterr()
        after = ledger.read_bytes() if ledger.exists() else b""
        assert after.startswith(before)
        assert (status, after == before) == ((0, False) if out else (2, True))
        return out.strip() or err

    return run


def test_each_project_counts_its_own_reports(mint, ledger):
    assert mint("crn", "--project", "2012AA123456", "--title", "进展报告") == PROJECT + "/001"
    assert mint("crn", "--project", "2012aa123456", "--secrecy", "01") == PROJECT + "/002+01"
    assert mint("crn", "--project", "7", "--issuer", "400005994").endswith("--7/001+400005994")
    header, first, *_ = ledger.read_text("utf-8").splitlines()
    assert header == '{"cajcd-ledger": 1}'
    assert "进展报告" in first


def test_minting_goes_on_after_what_was_recorded(mint):
    mint("crn", "--record", PROJECT + "/26")
    assert mint("crn", "--project", "2012AA123456") == PROJECT + "/027"
    assert "already" in mint("crn", "--record", PROJECT + "/026+01")
    mint("crn", "--record", PROJECT + "/999")
    assert "no number left" in mint("crn", "--project", "2012AA123456")


def test_a_pairing_is_one_to_one_both_ways(mint):
    assert mint("crn", "--pair", PROJECT + "/001", "--with", "491--2009-000003").endswith("000003")
    assert "one to one" in mint("crn", "--pair", PROJECT + "/01", "--with", "491--2009-000004")
    assert "one to one" in mint("crn", "--pair", PROJECT + "/002", "--with", "491--2009-000003")


def test_only_the_designated_body_allocates(mint):
    assert "designated" in mint("crn", "--pair", PROJECT)
    assert "designated" in mint("gov-resource", "--holder", "甲局", "--province", "河北")


@pytest.mark.usefixtures("authority")
def test_department_numbers_start_again_each_year(mint):
    mint("crn", "--pair", PROJECT + "/001", "--with", "491--2009-000003")
    assert mint("crn", "--pair", PROJECT + "/002", "--year", "2009") == "CRN 491--2009-000004"
    assert mint("crn", "--pair", PROJECT + "/003") == f"CRN 491--{date.today().year}-000001"


def test_the_id_generator_of_annex_a(mint):
    assert mint("gov-resource") == "13100/000001"
    assert mint("gov-resource", "--suffix", "9787506425957") == "13100/9787506425957"
    assert mint("gov-resource", "--suffix", '冀交〔2026〕"1"/2') == '13100/冀交〔2026〕"1"/2'
    assert mint("gov-resource") == "13100/000002"
    assert "already" in mint("gov-resource", "--suffix", "9787506425957")
    assert "neither" in mint("gov-resource", "--prefix", "13200")
    assert mint("gov-resource", "--prefix", "13200", "--holder", "乙局") == "13200"
    assert mint("gov-resource", "--prefix", "13200") == "13200/000001"


@pytest.mark.usefixtures("authority")
def test_prefixes_follow_annex_b_and_are_never_given_out_again(mint):
    def allocate(level, *city):
        return mint("gov-resource", "--holder", "局", "--province", "河北", "--level", level, *city)

    assert allocate("provincial") == "13000"
    assert allocate("city", "--city", "1") == "13101"  # 13100 is this body's own
    assert allocate("county", "--city", "1") == "13110"
    assert mint("gov-resource", "--withdraw", "13110") == "13110"
    assert allocate("county", "--city", "1") == "13120"
    assert "never given out again" in mint("gov-resource", "--prefix", "13110", "--holder", "新局")
    assert "withdrawn" in mint("gov-resource", "--prefix", "13110")
    assert "--city" in allocate("county")


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (("crn", "--project", "7", "--organisation", "400001238"), "X would fit"),
        (("crn", "--project", "7/003"), "number alone"),
        (("crn", "--project", "7", "--year", "2020"), "--year has no effect"),
        (("crn", "--record", "491--2009-000003"), "a base number"),
        (("gov-resource", "--suffix", " "), "--suffix is needed"),
        (("gov-resource", "--title", "\udcff"), "can't encode"),
        (("gov-resource", "--withdraw", "13300"), "doesn't have"),
        (("gov-resource", "--prefix", "131"), "five digits"),
    ],
)
def test_a_bad_request_writes_nothing(mint, arguments, complaint):
    assert complaint in mint(*arguments)


def test_minting_needs_a_journal_with_sound_settings(mint, ledger):
    ledger.with_name("journal.toml").write_text('[ledger]\nprefx = "13100"\n', "utf-8")
    assert "journal.toml:2" in mint("gov-resource")
    ledger.with_name("journal.toml").unlink()
    assert "no journal.toml" in mint("gov-resource")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "gb18030", "utf-16"])
def test_a_ledger_saved_by_an_editor_is_continued_in_kind(mint, ledger, encoding):
    record = '{"record": "resource", "identifier": "13100/000007", "title": "示例目录"}'
    ledger.write_bytes(f"{HEADER}\r\n{record}".encode(encoding))
    assert mint("gov-resource", "--title", "续编") == "13100/000008"
    assert ledger.read_bytes().decode(encoding).count("\r\n") == 3


@pytest.mark.parametrize(
    ("line", "rule"),
    [
        ("=======", "ledger-malformed"),
        ('{"record": "resource", "identi', "ledger-malformed"),
        ('{"record": "resource", "identifier": 7}', "ledger-malformed"),
        ('{"record": "report", "number": "491--2009-000003"}', "ledger-malformed"),
        ('{"record": "withdrawal", "prefix": "13100", "why": ""}', "ledger-malformed"),
        ('{"record": "prefix", "prefix": "131", "holder": "甲局"}', "ledger-malformed"),
        ("[" * 9999, "ledger-malformed"),
        ('{"cajcd-ledger": 2}', "ledger-version"),
        ('{"record": "resource", "identifier": "13100/000001"}', "ledger-contradiction"),
    ],
    ids=lambda value: value[:30],
)
def test_nothing_is_added_to_a_damaged_ledger(mint, ledger, line, rule):
    mint("gov-resource")
    ledger.write_bytes(ledger.read_bytes() + line.encode())
    assert [problem.rule for problem in read_ledger(ledger.parent).problems] == [rule]
    assert "ledger.jsonl:3" in mint("gov-resource")


def minter(ledger, script):
    preamble = "import os, sys\nfrom cajcd.cli.main import main\nmint = ['mint', 'gov-resource']\n"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    return subprocess.Popen([sys.executable, "-c", preamble + script], cwd=ledger.parent, **pipes)


def test_processes_that_mint_at_once_never_get_the_same_number(ledger):
    script = "main(mint); input()\nfor _ in range(14): main(mint)"
    processes = [minter(ledger, script) for _ in range(3)]
    numbers = [process.stdout.readline().strip() for process in processes]
    for process in processes:  # all are loaded, so they start together
        print(file=process.stdin, flush=True)
    numbers += [number for process in processes for number in process.communicate()[0].split()]
    assert sorted(numbers) == [f"13100/{serial:06}" for serial in range(1, 46)]
    assert len(read_ledger(ledger.parent).records) == 45


def test_a_kill_in_mid_write_loses_nothing_and_leaves_no_lock(mint, ledger):
    mint("gov-resource")
    before = ledger.read_bytes()
    half_written = (
        "def stall(file):\n"
        "    os.ftruncate(file, 30); print('writing', flush=True); input()\n"
        "os.fsync = stall\nmain(mint)"
    )
    with minter(ledger, half_written) as process:
        assert process.stdout.readline() == "writing\n"
        process.kill()
        process.wait()
    assert ledger.read_bytes() == before
    assert mint("gov-resource") == "13100/000002"
    assert not list(ledger.parent.glob("*.partial"))
