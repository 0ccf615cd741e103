"""The database field names that SmartPlant Instrumentation (INtools) exports."""

import re

# Here "pd" is process data, and no pressure drop.
_NAME = re.compile(
    r"(?i)(?:cmpnt_(?=name|serv)|pd_(?=(?:fluid|flow|press|temp|spec|dens|visc|vap|crit|mol|cp_cv"
    r"|compres)[a-z]*(?![a-z])))(?P<name>\w+)"
)
_WHOLE = {"name": "tag", "serv": "service", "press_uflg": "pressure basis"}
_WORDS = {"drp": "drop", "uid": "unit", "molec": "molecular", "compres": "compressibility"}
_LINE_PRESSURE = re.compile(r"press(?:_min|_nor|_max|_uid)?")


def in_plain_words(header: str) -> str:
    """Spell out an export's name: `pd_press_drp_max` is "press drop max". Others stay."""
    match = _NAME.match(header)
    if match is None:
        return header
    name = match["name"].lower()
    words = _WHOLE.get(name) or " ".join(_WORDS.get(word, word) for word in name.split("_"))
    return f"{'inlet ' if _LINE_PRESSURE.fullmatch(name) else ''}{words}{header[match.end() :]}"
