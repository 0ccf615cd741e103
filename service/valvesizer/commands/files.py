"""A command's input and output files. A fault names the file."""

import os
from collections.abc import Collection
from pathlib import Path

from valvesizer.errors import ValvesizerError, listed, printable
from valvesizer.importing.formats.sheet import too_large


def read_input(source: Path, max_bytes: int) -> bytes:
    try:
        with source.open("rb") as stream:
            data = stream.read(max_bytes + 1)
    except OSError as error:
        raise _fault(source, f"{error.strerror}.") from None
    if len(data) > max_bytes:
        raise too_large(f"more than {max_bytes} bytes")
    return data


def form_of(target: Path, forms: Collection[str], *sources: Path | None) -> str:
    """The form that the target's ending asks for. No input is ever overwritten."""
    form = target.suffix.lower().removeprefix(".")
    if form not in forms:
        raise _fault(target, f"the output must end in {listed(f'.{each}' for each in forms)}.")
    if target.exists() and any(s and s.exists() and target.samefile(s) for s in sources):
        raise _fault(target, "that is the input. Give the output another name.")
    return form


def write_whole(target: Path, data: bytes) -> None:
    """The old file stays until the new one is complete."""
    partial = target.with_name(f".{target.name}.{os.getpid()}.partial")
    try:
        try:
            with partial.open("xb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise _fault(target, f"{error.strerror}.") from None


def _fault(path: Path, detail: str) -> ValvesizerError:
    return ValvesizerError(f"{printable(str(path))}: {detail}")
