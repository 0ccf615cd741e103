"""`valvesizer size`."""

import json
import os
import sys

import pytest

from tests.support.lists import HEADERS, PLAIN, ROWS, as_csv
from valvesizer.cli import main


@pytest.fixture
def source(tmp_path):
    (tmp_path / "list.csv").write_bytes(as_csv(PLAIN))
    return tmp_path / "list.csv"


def test_the_table_shows_each_row_and_a_failure_sets_the_status(source, capsys):
    source.write_bytes(source.read_bytes().replace(b"FV-102", b"FV\x1b[2J"))
    assert main(["size", str(source)]) == 1
    shown = capsys.readouterr().out
    assert shown.splitlines()[1].split()[:4] == ["2", "FV-101", "91.29", "78.97"]
    assert "Row 8, FV-401" in shown
    assert "\x1b" not in shown


def test_the_template_sizes_without_a_failure(tmp_path, capsysbinary):
    main(["template"])
    (tmp_path / "list.csv").write_bytes(capsysbinary.readouterr().out)
    assert main(["size", str(tmp_path / "list.csv"), "-o", str(tmp_path / "out.json")]) == 0
    assert json.loads((tmp_path / "out.json").read_text())["succeeded"] == 6


def test_the_input_is_never_overwritten(source):
    link = source.with_name("link.csv")
    os.link(source, link)
    assert [main(["size", str(source), "-o", str(target)]) for target in (source, link)] == [2, 2]
    assert source.read_bytes() == as_csv(PLAIN)


def test_a_failed_write_leaves_the_old_output_and_nothing_else(source, monkeypatch, capsys):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    target = source.with_name("out.xlsx")
    target.write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", full_disk)
    assert main(["size", str(source), "-o", str(target)]) == 2
    assert "out.xlsx: No space" in capsys.readouterr().err
    assert (target.read_bytes(), len(list(source.parent.iterdir()))) == (b"old", 2)


def test_a_missing_file_is_named(capsys):
    assert main(["size", "nowhere.csv"]) == 2
    assert "nowhere.csv" in capsys.readouterr().err


@pytest.mark.parametrize(("count", "shown"), [(5, False), (300, True)])
def test_a_long_list_shows_progress_on_a_terminal(source, monkeypatch, capsys, count, shown):
    source.write_bytes(as_csv([HEADERS, *([f"V-{n}", *ROWS[0][1:]] for n in range(count))]))
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    main(["size", str(source)])
    assert ("Sizing" in capsys.readouterr().err) == shown
