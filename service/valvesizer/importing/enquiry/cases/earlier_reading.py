"""What an output with a row a case keeps of the first reading, for when it is read again."""

import re

from valvesizer.codes import WARNINGS
from valvesizer.errors import RefusalError
from valvesizer.importing.enquiry.cases.values import Values
from valvesizer.inputs.notes import warning
from valvesizer.schemas.common import Note

_SAVED_NOTE = re.compile(r"\[(\w+)(?::(info|caution))?\] (.*?)(?= \[\w+(?::\w+)?\] |$)", re.DOTALL)
_CODES = ("invalid_quantity", "ambiguous_quantity", "missing_input", "unreadable_file")
_CURE = "Fill in the row, and clear its reading problem."


def saved_notes(notes: list[Note]) -> str:
    return " ".join(
        f"[{note.code}{f':{note.severity}' if note.severity else ''}] {note.fact}" for note in notes
    )


def saved_problem(fault: RefusalError) -> str:
    return f"[{fault.code}] {fault.fact if fault.cure == _CURE else fault.detail}"


def apply_earlier_reading(values: Values) -> None:
    """Restore a row's saved notes, or raise its saved problem."""
    problem, text = (
        str(values.by_path.pop(f"reading_{each}", "")) for each in ("problem", "warnings")
    )
    if problem:
        code, _, fact = problem[:2000].removesuffix(_CURE).strip("[ ").partition("] ")
        code = code if code in _CODES else "inconsistent_input"
        raise RefusalError(code, fact or problem[:2000], cure=_CURE)
    for code, severity, message in _SAVED_NOTE.findall(text[:4000]):
        if code in WARNINGS and severity in WARNINGS[code].severities:
            values.notes.append(warning(code, message, severity))
        elif code in ("list_reading", "phase"):
            values.notes.append(Note(code, message))
