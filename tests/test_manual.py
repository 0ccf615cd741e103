"""The manual says what the service does."""

import re

import pytest

from tests.support.manual import PAGES, check_example, examples_in
from tests.support.server import ROOT
from valvesizer.catalog_files.loading import load_catalog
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
        re.search(r"(?s)```csv\n(.*?)```", text_of("docs/selection.md"))[1]
    )
    assert [entry.model for entry in load_catalog(str(tmp_path / "shown.csv"), 9).catalog] == [
        "GX-50",
        "BF-4",
    ]


def test_the_codes_in_the_manual_are_those_in_the_source():
    source = "".join(text_of(path) for path in (ROOT / "service").rglob("*.py"))
    in_source = set(
        re.findall(r'\b(?:Note|RefusalError|StateError|warn|reason|_refuse)\(\s*"(\w+)"', source)
    )
    cells = re.findall(r"(?m)^\| (?:\d+ \| )?(`[^|]+)\|", text_of("docs/codes.md"))
    documented = set(re.findall(r"`(\w+)`", "".join(cells)))
    assert in_source - documented == set()
    assert {code for code in documented if f'"{code}"' not in source} == set()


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
                assert re.search(f"(?im)^#+ {anchor.replace('-', '[- ]')}$", text_of(target)), (
                    anchor
                )


def test_ci_runs_the_readmes_test_command():
    (command,) = re.findall(r"(?m)^.*pytest.*$", text_of("README.md"))
    assert command in text_of(".ci/run")
