"""The files of a request: its whole body, or the parts of a multipart form."""

import io
from typing import Any, NamedTuple

from multipart import MultipartError, MultipartParser, parse_options_header

from valvesizer.errors import RefusalError, listed, printable, quoted
from valvesizer.text_encoding import decode_text
from valvesizer.web.calls import Call


class File(NamedTuple):
    data: bytes
    name: str


def files_of(call: Call) -> dict[str, File]:
    """The body itself as `file`, or its multipart fields."""
    media_type, parameters = parse_options_header(call.header(b"content-type").decode("latin-1"))
    if media_type != "multipart/form-data":
        return {"file": File(call.body, "")}
    parts = _parts_of(call.body, parameters.get("boundary", ""))
    names = sorted(part.name or "" for part in parts)
    if names not in (["file"], ["catalog", "file"]):
        found = listed([quoted(_text_of(name)) for name in names[:5]] or ["no field"], "and")
        raise RefusalError(
            "invalid_request",
            'A multipart body must have a field named "file", and may have one named "catalog". '
            f"This one has {found}.",
            "/file",
            cure="Put any options in the query.",
        )
    # A browser sends a file field that was left blank as an empty part.
    return {
        part.name: File(bytes(part.raw), _text_of(part.filename or ""))
        for part in parts
        if part.size or part.name == "file"
    }


def _parts_of(body: bytes, boundary: str) -> list[Any]:
    """Their headers are read as Latin-1, which keeps every byte: a name may be in any encoding."""
    size = len(body) + 1
    try:
        parser = MultipartParser(
            io.BytesIO(body), boundary, charset="latin-1", spool_limit=size, memory_limit=size
        )
        return list(parser)
    except (MultipartError, ValueError) as error:
        raise RefusalError(
            "invalid_request",
            f"The multipart body cannot be read: {_fault_of(body, boundary, error)}.",
            "/file",
            cure=(
                "Let your HTTP client write the form and its Content-Type, or send the file as the "
                "whole body."
            ),
        ) from None


def _fault_of(body: bytes, boundary: str, error: Exception) -> str:
    mark = b"--" + boundary.encode("latin-1")
    if not boundary:
        return "its Content-Type names no boundary"
    if mark not in body:
        return "the boundary that its Content-Type names is not in it"
    if mark + b"\n" in body:
        return "its lines end in LF, and must end in CR LF"
    if mark + b"--" not in body:
        return "it ends before its closing boundary"
    return printable(str(error)[:100]).rstrip(".")


def _text_of(header: str) -> str:
    return decode_text(header.encode("latin-1", "replace"))
