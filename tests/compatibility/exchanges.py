"""Sends a recorded request, and reads its response in the form that is recorded.

An exchange has an `id` and a `path`. Its body is `request`, as JSON or as text, or else `files`,
which names a file in tests/data for each multipart field. With neither, it is a GET.
"""

import csv
import io
import json

import openpyxl

from tests.support.server import ROOT

DATA = ROOT / "tests/data"
MCP_HEADERS = {
    "accept": "application/json, text/event-stream",
    "content-type": "application/json",
}
_HEADER_SEARCH_ROWS = 15


def send(client, exchange):
    path, body = exchange["path"], exchange.get("request")
    if "files" in exchange:
        paths = {field: DATA / name for field, name in exchange["files"].items()}
        return client.post(path, files={k: (p.name, p.read_bytes()) for k, p in paths.items()})
    if body is None:
        return client.get(path)
    content = body if type(body) is str else json.dumps(body)
    return client.post(path, content=content, headers=MCP_HEADERS if path == "/mcp" else None)


def answer_of(response):
    """Returns the JSON, or a table's sheets and headers. A document for people gives nothing."""
    media_type = response.headers["content-type"]
    if response.url.path == "/mcp":
        return response.json()["result"]["structuredContent"]
    if "json" in media_type:
        return response.json()
    if "spreadsheet" in media_type:
        workbook = openpyxl.load_workbook(io.BytesIO(response.content))
        return {"sheets": {sheet.title: _headers(list(sheet.values)) for sheet in workbook}}
    if "csv" in media_type:
        text = response.content.decode("utf-8-sig")
        separator = max(",;\t", key=text.partition("\n")[0].count)
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=separator))
        return {"separator": separator, **_headers(rows)}
    return {}


def _headers(rows):
    """Returns the first of the widest rows. A sheet of two columns has labels down the first."""
    if max(map(len, rows)) == 2:
        return {"header_row": [row[0] for row in rows if row[0]]}
    filled = ([cell for cell in row if cell] for row in rows[:_HEADER_SEARCH_ROWS])
    return {"header_row": max(filled, key=len)}


def mcp_tools(client):
    """Returns each tool's name, with the names of its arguments."""
    request = {"jsonrpc": "2.0", "id": 1, "method": "tools/list"}
    tools = client.post("/mcp", json=request, headers=MCP_HEADERS).json()["result"]["tools"]
    return {tool["name"]: sorted(tool["inputSchema"]["properties"]) for tool in tools}
