"""The word files: every language fits the English one, and no other word stands in the code."""

import re

import pytest

from tests.support.server import ROOT
from valvesizer.sizing.styles import STYLES
from valvesizer.vocabulary.languages import languages
from valvesizer.vocabulary.materials import is_same_material
from valvesizer.vocabulary.text import fold
from valvesizer.vocabulary.valves import styles_in

ENGLISH, *OTHERS = languages()
OPEN_SECTIONS = ("fluid", "units", "currency", "short_form", "abbreviation")


@pytest.mark.parametrize("language", OTHERS, ids=lambda each: each.code)
def test_a_language_has_only_the_keys_of_english(language):
    for name, table in language.content.items():
        if isinstance(table, dict) and name not in OPEN_SECTIONS:
            assert table.keys() - ENGLISH.content[name].keys() == set(), name


def test_no_header_phrase_means_two_things():
    meanings = {}
    for language in languages():
        for key, phrases in language.section("header").items():
            for phrase in phrases:
                assert meanings.setdefault(fold(phrase.lstrip("?")), key) == key, phrase


def test_the_source_has_no_other_script():
    other = re.compile("[\u0400-\u04ff\u3041-\u30fa\u3400-\u9fff]")
    sources = (ROOT / "service").rglob("*.py")
    assert [path.name for path in sources if other.search(path.read_text("utf-8"))] == []


@pytest.mark.parametrize("style", STYLES)
def test_every_style_is_read_by_its_own_name(style):
    assert styles_in(style.replace("_", " ")) == [style]


def test_materials_are_alike_within_a_group_and_not_across():
    steels = ["WCB", "WCC", "A216", "1.0619", "carbon steel"]
    stainless = ["CF8M", "316", "1.4408", "stainless"]
    for group in (steels, stainless):
        assert all(is_same_material(one, other) for one in group for other in group)
    assert not any(is_same_material(one, other) for one in steels for other in stainless)
    assert not is_same_material("WCB, PTFE lined", "WCB")
