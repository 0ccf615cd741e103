"""The operator's settings. Each is `VALVESIZER_<NAME>`, and a flag of `valvesizer serve`."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, get_args, get_type_hints

import msgspec
from msgspec import Meta, Struct

from valvesizer.errors import StartupError, nearest, quoted

PREFIX = "VALVESIZER_"
MIB = 1024 * 1024
SECRETS = ("api_keys",)  # never a flag, which every user of a machine can read

_KUBERNETES = ("service_", "port_")


def _whole(description: str, low: int, high: int) -> Meta:
    return Meta(ge=low, le=high, description=f"{description}: a whole number from {low} to {high}")


class Settings(Struct, frozen=True, kw_only=True):
    host: Annotated[str, Meta(description="The address to listen on")] = "127.0.0.1"
    port: Annotated[int, _whole("The port to listen on", 0, 65535)] = 8000
    workers: Annotated[int, _whole("Serving processes", 1, 256)] = 1
    log_format: Annotated[
        Literal["auto", "json", "console"],
        Meta(description="json, console, or auto for console on a terminal"),
    ] = "auto"
    log_level: Annotated[
        Literal["info", "warning", "error"], Meta(description="info, warning or error")
    ] = "info"
    api_keys: Annotated[
        tuple[Annotated[str, Meta(pattern=r"^[!-~]+$")], ...],
        Meta(min_length=1, description="Keys of printable ASCII without spaces, between commas"),
    ] = ()
    cors_origins: Annotated[
        tuple[Annotated[str, Meta(pattern=r"^(\*|https?://[^/\s]+)$")], ...],
        Meta(min_length=1, description="Origins such as https://erp.example, between commas, or *"),
    ] = ()
    catalog: Annotated[str, Meta(description="A catalogue: JSON, CSV or a workbook")] = ""
    max_body_bytes: Annotated[int, _whole("The largest body", 1, 1024 * MIB)] = MIB
    max_bulk_body_bytes: Annotated[
        int, _whole("The largest body for bulk and selection", 1, 1024 * MIB)
    ] = 16 * MIB
    max_items: Annotated[int, _whole("Items in a batch", 1, 1_000_000)] = 10_000
    max_rows: Annotated[int, _whole("Rows in a valve list", 1, 1_000_000)] = 20_000
    max_series_rows: Annotated[int, _whole("Rows in a series", 1, 10_000_000)] = 500_000
    max_lines: Annotated[int, _whole("Lines in an enquiry", 1, 1_000_000)] = 5000
    max_catalog_entries: Annotated[int, _whole("Entries in a catalogue", 1, 1_000_000)] = 2000
    max_cases: Annotated[int, _whole("Cases in a selection or a curve", 1, 1000)] = 20
    max_heavy_requests: Annotated[
        int, _whole("Heavy requests running or waiting in a worker", 1, 10_000)
    ] = 16
    heavy_processes: Annotated[int, _whole("Heavy requests running in a worker", 1, 64)] = 2
    deadline_seconds: Annotated[
        float, Meta(gt=0, le=3600, description="Seconds of work for a request, up to 3600")
    ] = 30.0
    stall_seconds: Annotated[
        float, Meta(gt=0, le=3600, description="Seconds that a client may stall, up to 3600")
    ] = 10.0
    keep_alive_seconds: Annotated[int, _whole("Seconds that a connection may idle", 1, 3600)] = 75
    drain_seconds: Annotated[
        float, Meta(ge=0, le=3600, description="Seconds of serving after SIGTERM, up to 3600")
    ] = 3.0


DESCRIPTIONS: dict[str, str] = {
    name: get_args(hint)[1].description
    for name, hint in get_type_hints(Settings, include_extras=True).items()
}


def load_settings(environment: Mapping[str, str], flags: Mapping[str, str | None]) -> Settings:
    """A flag wins over its variable. Raises StartupError, naming the setting and what it takes."""
    values: dict[str, Any] = {}
    for field in msgspec.structs.fields(Settings):
        name, text = f"--{field.name.replace('_', '-')}", flags.get(field.name)
        if text is None:
            name = PREFIX + field.name.upper()
            text = environment.get(name, "").strip()
        # Kubernetes sets VALVESIZER_PORT to tcp://... beside a Service named valvesizer.
        if not text or (field.name == "port" and text.startswith("tcp://")):
            continue
        parts = [part.strip() for part in text.split(",") if part.strip()]
        try:
            given = parts if field.default == () else text
            values[field.name] = msgspec.convert(given, field.type, strict=False)
        except msgspec.ValidationError:
            shown = "read" if field.name in SECRETS else quoted(text)
            raise StartupError(f"{name} cannot be {shown}. {DESCRIPTIONS[field.name]}.") from None
    return Settings(**values)


def doubts_about(environment: Mapping[str, str]) -> list[str]:
    """A line for each. A misspelt API key would leave the service open, and raises StartupError."""
    known = {name: PREFIX + name.upper() for name in DESCRIPTIONS}
    lines = []
    if not environment.get(known["api_keys"], "unset").strip():
        lines.append(f"{known['api_keys']} is empty, so no key is needed.")
    for variable in environment:
        name = variable.removeprefix(PREFIX).lower()
        if variable.startswith(PREFIX) and name not in known and not name.startswith(_KUBERNETES):
            close = nearest(name, known, 1)
            lines.append(
                f"{variable} is not a setting.{f' Did you mean {close[0]}?' if close else ''}"
            )
            if close == [known["api_keys"]]:
                raise StartupError(lines[-1])
    return lines
