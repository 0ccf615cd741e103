"""The manual says what the service does."""

import io
import re
from contextlib import redirect_stdout

import pytest

from tests.support.manual import PAGES, check_example, examples_in, python_examples_in
from tests.support.server import ROOT
from valvesizer import codes
from valvesizer.importing.catalog.loading import load_catalog
from valvesizer.settings import DESCRIPTIONS, Settings

EXAMPLES = [(page.name, *each) for page in PAGES for each in examples_in(page)]


def text_of(name):
    return (ROOT / name).read_text(encoding="utf-8")


@pytest.mark.parametrize(("page", "commands", "shown"), EXAMPLES, ids=[e[0] for e in EXAMPLES])
def test_each_request_gives_the_answer_shown(server, tmp_path, page, commands, shown):
    check_example(commands, shown, server.port, tmp_path)


def test_no_request_is_missed():
    shown = sum(text_of(page).count("curl localhost") for page in PAGES)
    assert shown == len(EXAMPLES) > 5


def test_the_catalogue_shown_loads(tmp_path):
    (tmp_path / "shown.csv").write_text(
        re.search(r"(?s)```csv\n(.*?)```", text_of("docs/catalogs.md"))[1]
    )
    assert [entry.model for entry in load_catalog(str(tmp_path / "shown.csv"), 9).catalog] == [
        "GX-50",
        "BF-4",
    ]


def table_under(heading):
    """Each code of a section of docs/codes.md, with the other cells of its row."""
    section = text_of("docs/codes.md").partition(f"## {heading}")[2].partition("\n## ")[0]
    rows = [
        line.strip("| ").split(" | ") for line in section.splitlines() if line.startswith("| `")
    ]
    return {code: rest for first, *rest in rows for code in re.findall(r"`(\w+)`", first)}


def test_the_codes_in_the_manual_are_those_of_the_table():
    assert {code: int(row[0]) for code, row in table_under("Errors").items()} == codes.ERRORS
    assert {code: tuple(row[0].split(", ")) for code, row in table_under("Warnings").items()} == {
        code: kind.severities for code, kind in codes.WARNINGS.items()
    }
    assert set(table_under("Reasons")) == set(codes.REASONS)
    assert set(table_under("Assumptions")) == codes.ASSUMPTIONS


@pytest.mark.parametrize(
    ("makers", "table"),
    [
        ("RefusalError|StateError|_refuse", codes.ERRORS),
        ("warning|Finding|_graded", codes.WARNINGS),
        ("Rejection|reason", codes.REASONS),
        ("Note", codes.ASSUMPTIONS),
    ],
)
def test_the_codes_in_the_source_are_those_of_the_table(makers, table):
    files = (path for path in (ROOT / "service").rglob("*.py") if path.name != "codes.py")
    source = "".join(map(text_of, files))
    made = re.findall(rf'(?<![.\w])(?:self\.)?(?:{makers})\(\s*"(\w+)"', source)
    assert set(made) - set(table) == set()
    assert {code for code in table if f'"{code}"' not in source} == set()


def test_each_python_example_prints_what_is_shown():
    for page in PAGES:
        for code, shown in python_examples_in(page):
            printed = io.StringIO()
            with redirect_stdout(printed):
                exec(code, {})
            assert printed.getvalue().strip() == shown.strip()


def test_each_setting_is_documented_with_its_default():
    rows = text_of("docs/operation.md").splitlines()
    for name in DESCRIPTIONS:
        default = getattr(Settings(), name)
        shown = f"{default:g}" if isinstance(default, float) else str(default or "")
        assert any(
            f"`{name}`" in row.split("|")[1] and shown in row for row in rows if row.startswith("|")
        )


def test_links_lead_somewhere():
    for page in PAGES:
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text_of(page)):
            target = page.parent / path if path else page
            assert target.exists(), (page.name, path)
            if anchor:
                text = text_of(target).replace("'", "")  # an anchor drops a heading's apostrophes
                assert re.search(f"(?im)^#+ {anchor.replace('-', '[- ]')}$", text), anchor


def test_ci_runs_the_readmes_test_command():
    (command,) = re.findall(r"(?m)^.*pytest.*$", text_of("README.md"))
    assert command in text_of(".ci/run")
