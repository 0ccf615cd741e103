"""Records a release: python -m tests.compatibility.record REQUESTS.jsonl tests/data/release-X.Y

It records the valvesizer that Python imports. The requests are exchanges, whose answers are passed
over, so the last release's file is a good start. Add requests for what is new.
"""

import json
import re
import subprocess
import sys
from functools import cache
from pathlib import Path
from typing import get_args, get_type_hints

import msgspec

import valvesizer
from tests.compatibility.differences import NOTES, severities
from tests.compatibility.exchanges import answer_of, mcp_tools, send
from tests.support.server import running
from valvesizer import codes
from valvesizer.settings import Settings

_WORDING = {"message", "detail", "title", "description", "reason", "version"}
_OF_A_RUNNER_UP = ("model", "id", "accepted", "reasons")
_FIXED_HEADERS = ("content-type", "content-disposition", "x-rows-succeeded", "x-rows-failed")
_OF_THE_TRANSPORT = {"date", "server", "content-length", "content-encoding", "transfer-encoding"}
_PAGES = (
    *("/", "/docs", "/openapi.json", "/openapi-3.0.json", "/healthz", "/readyz", "/metrics"),
    *("/static/valve-list-template.csv", "/static/example-enquiry.csv"),
)


@cache
def help_of(command):
    arguments = [sys.executable, "-m", "valvesizer", *command.split(), "--help"]
    return subprocess.run(arguments, capture_output=True, text=True, check=True).stdout


def flags_of(command):
    return sorted(set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", help_of(command))))


def keywords_of(name):
    """Returns the keyword fields of a public function, and none for another public name."""
    public = getattr(valvesizer, name)
    fields = None if isinstance(public, type) else get_type_hints(public).get("fields")
    return sorted(get_type_hints(get_args(fields)[0])) if fields else []


def without_wording(value, key=""):
    """Returns what a program may rely on in an answer, to nine figures."""
    if key in NOTES:
        return severities(value) if key == "warnings" else sorted({n["code"] for n in value})
    if key == "steps":
        value = {step["symbol"]: step["value"] for step in value}
    if key == "candidates":
        value = [{name: each[name] for name in _OF_A_RUNNER_UP if name in each} for each in value]
    if isinstance(value, dict):
        return {k: without_wording(each, k) for k, each in value.items() if k not in _WORDING}
    if isinstance(value, list):
        return [without_wording(each) for each in value]
    return float(f"{value:.9g}") if isinstance(value, float) else value


def recorded(client, exchange):
    response = send(client, exchange)
    return {key: exchange[key] for key in ("id", "path", "request", "files") if key in exchange} | {
        "status": response.status_code,
        "headers": {k: v for k, v in response.headers.items() if k in _FIXED_HEADERS},
        "answer": without_wording(answer_of(response)),
    }


def surface(client):
    commands = ["", *re.findall(r"^    ([a-z]+)\s", help_of(""), re.MULTILINE)]
    tables = [table for name, table in vars(codes).items() if name.isupper()]
    return {
        "codes": sorted({code for t in tables if t is not codes.WORST_FIRST for code in t}),
        "flags": {command: flags_of(command) for command in commands},
        "settings": msgspec.to_builtins(Settings()),
        "pages": _PAGES,
        "response_headers": {
            path: sorted(set(client.get(path).headers) - _OF_THE_TRANSPORT)
            for path in (*_PAGES, "/v1/units", "/v1/cv", "/v1/select", "/v1/unknown")
        },
        "metrics": re.findall(r"^# TYPE (\S+)", client.get("/metrics").text, re.MULTILINE),
        "mcp_tools": mcp_tools(client),
        "python": {name: keywords_of(name) for name in valvesizer.__all__},
    }


def main(requests, folder):
    def write(name, values):
        lines = (json.dumps(each, ensure_ascii=False, separators=(",", ":")) for each in values)
        (folder / name).write_bytes("".join(f"{line}\n" for line in lines).encode())

    folder.mkdir()  # fails on a release that is recorded already
    exchanges = [json.loads(line) for line in requests.read_bytes().splitlines()]
    with running() as server:
        write("exchanges.jsonl", [recorded(server.client, each) for each in exchanges])
        for name in ("openapi.json", "openapi-3.0.json"):
            write(name, [server.client.get(f"/{name}").json()])
        (folder / "surface.json").write_text(json.dumps(surface(server.client), indent=1) + "\n")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
