"""The `valvesizer` command. Each subcommand imports only what it needs, so `--help` is instant."""

import argparse
import json
import os
import sys
from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING

from valvesizer.errors import ValvesizerError
from valvesizer.settings import DESCRIPTIONS, SECRETS, Settings, doubts_about, load_settings
from valvesizer.version import __version__

if TYPE_CHECKING:
    from valvesizer.schemas.bulk import ValveListQuery


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    try:
        status: int = options.run(options)
    except ValvesizerError as error:
        print(f"valvesizer: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # as in `valvesizer size FILE | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("valvesizer", description="Size control valves.")
    parser.add_argument("--version", action="version", version=f"valvesizer {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    serve = commands.add_parser(
        "serve",
        help="run the service",
        epilog="Each flag is also an environment variable, such as VALVESIZER_PORT. "
        "API keys are set only that way, in VALVESIZER_API_KEYS.",
    )
    for name, description in DESCRIPTIONS.items():
        default = getattr(Settings(), name)
        shown = f" (default {default})" if default else ""
        if name not in SECRETS:
            serve.add_argument(f"--{name.replace('_', '-')}", metavar="X", help=description + shown)
    serve.set_defaults(run=_serve)

    size = commands.add_parser(
        "size",
        help="size a valve list, with no server",
        epilog="The exit status is 1 if a row failed, and 2 if the file could not be read.",
    )
    _add_list_options(size, "a .xlsx, .csv or .json file")
    size.set_defaults(run=_size)

    select = commands.add_parser(
        "select",
        help="quote a valve list or an enquiry in JSON, with no server",
        epilog="The exit status is 1 if a tag has no valve, and 2 if a file could not be read.",
    )
    _add_list_options(select, "the quotation: a .xlsx, .pdf, .csv or .json file")
    _add_quotation_options(select, "else the built-in, indicative one")
    select.set_defaults(run=_select)

    enquiry = commands.add_parser(
        "enquiry",
        help="read a valve list into JSON, to check, correct and select from",
        epilog="The exit status is 1 if a row could not be read, and 2 if the file could not.",
    )
    _add_list_options(enquiry, "a .json file")
    _add_quotation_options(enquiry, "to put into the enquiry")
    enquiry.set_defaults(run=_enquiry)

    catalog = commands.add_parser(
        "catalog",
        help="check a catalogue, and show how it is read",
        epilog="The exit status is 1 if it has faults, and 2 if the file could not be read.",
    )
    catalog.add_argument("file", type=Path, metavar="FILE", help="an XLSX, CSV or JSON catalogue")
    catalog.add_argument("-o", "--output", type=Path, metavar="OUT", help="save it as a .json file")
    catalog.add_argument("--all", action="store_true", help="show every entry")
    catalog.set_defaults(run=_catalog)

    mcp = commands.add_parser(
        "mcp",
        help="serve an assistant by MCP, on standard input and output",
        epilog="The limits are those of `serve`, from the environment. Logs go to standard error.",
    )
    mcp.add_argument("--catalog", metavar="FILE", help="else the built-in, indicative one")
    mcp.set_defaults(run=_mcp)

    template = commands.add_parser("template", help="print a valve list to start from")
    template.add_argument("--enquiry", action="store_true", help="one with cases, to select from")
    template.set_defaults(run=_template)

    openapi = commands.add_parser("openapi", help="print the OpenAPI spec")
    openapi.add_argument(
        "--form", choices=("3.1", "3.0"), default="3.1", help="3.0 is for importers"
    )
    openapi.set_defaults(run=_openapi)
    return parser


def _add_list_options(parser: argparse.ArgumentParser, output: str) -> None:
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="a valve list, as a workbook or CSV")
    add("-o", "--output", type=Path, metavar="OUT", help=output)
    add("--pressure-basis", choices=("absolute", "gauge"), help="where a unit does not say")
    add("--flow-basis", choices=("actual", "normal", "standard"), help="likewise, for gas volumes")
    add("--units", choices=("metric", "us", "si"), help="of the results")
    add("--sheet", help="read only this sheet")
    add("--decimal-mark", choices=("point", "comma"), help="if the file does not settle it")
    add("--encoding", help="likewise, such as cp1251")
    add("--fluid", help="for valves that name none")
    add(
        "--columns",
        metavar="MAP",
        action="append",
        help='how to read a column: "C=flow [m3/h]" or "Remarks=ignore", once for each; or JSON',
    )


def _add_quotation_options(parser: argparse.ArgumentParser, catalog: str) -> None:
    add = parser.add_argument
    add("--catalog", metavar="FILE", help=catalog)
    add("--attributes", metavar="NAMES", help="of the catalogue, to print in a PDF: Ends,Trim")
    add("--rank-by", choices=("size", "price"), help="among valves that are judged alike")
    add("--safety-factor", type=float, metavar="X", help="for tags that state none")
    add("--criteria", metavar="JSON", help='likewise, such as {"max_noise": 85}')
    add("--currency", metavar="CODE", help="of the prices")
    for name in ("customer", "project", "reference", "revision", "date", "prepared-by", "notes"):
        add(f"--{name}", metavar="TEXT", help="for the heading")


def _list_query(options: argparse.Namespace) -> "ValveListQuery":
    import msgspec

    from valvesizer.inputs.decoding import invalid_request
    from valvesizer.schemas.bulk import ValveListQuery

    given = {name: getattr(options, name, None) for name in ValveListQuery.__struct_fields__}
    pairs = options.columns or []
    if len(pairs) == 1 and pairs[0].lstrip().startswith("{"):
        given["columns"] = pairs[0]
    elif pairs:  # JSON is hard to quote in a shell, and harder on Windows
        if not all("=" in pair for pair in pairs):
            raise ValvesizerError('--columns takes a header or letter, "=" and a field: "C=flow".')
        given["columns"] = json.dumps(dict(pair.rsplit("=", 1) for pair in pairs))
    try:
        return msgspec.convert(
            {k: v for k, v in given.items() if v not in (None, "") and k != "output"},
            ValveListQuery,
        )
    except msgspec.ValidationError as error:
        raise invalid_request(str(error), ValveListQuery).with_cure("Correct that flag.") from None


def _tell_doubts() -> None:
    """A misspelt VALVESIZER_CATALOG would leave the built-in catalogue in use, unremarked."""
    for line in doubts_about(os.environ):
        print(f"valvesizer: {line}", file=sys.stderr)


def _serve(options: argparse.Namespace) -> int:
    from valvesizer.server.supervisor import serve

    _tell_doubts()
    return serve(load_settings(os.environ, vars(options)))


def _size(options: argparse.Namespace) -> int:
    from valvesizer.commands.lists import size_file

    settings = load_settings(os.environ, {})
    return size_file(options.file, options.output, _list_query(options), settings)


def _select(options: argparse.Namespace) -> int:
    from valvesizer.commands.quotations import select_file

    settings = load_settings(os.environ, {"catalog": options.catalog})
    return select_file(options.file, options.output, _list_query(options), settings)


def _enquiry(options: argparse.Namespace) -> int:
    from valvesizer.commands.quotations import enquiry_file

    settings = load_settings(os.environ, {})
    return enquiry_file(
        options.file, options.output, _list_query(options), options.catalog, settings
    )


def _catalog(options: argparse.Namespace) -> int:
    from valvesizer.commands.catalog import check_file

    max_entries = load_settings(os.environ, {}).max_catalog_entries
    return check_file(options.file, options.output, max_entries, options.all)


def _mcp(options: argparse.Namespace) -> int:
    from valvesizer.commands.mcp import serve_stdio

    _tell_doubts()
    return serve_stdio(load_settings(os.environ, {"catalog": options.catalog}))


def _template(options: argparse.Namespace) -> int:
    name = "example-enquiry.csv" if options.enquiry else "valve-list-template.csv"
    sys.stdout.buffer.write(files("valvesizer.web").joinpath("static", name).read_bytes())
    return 0


def _openapi(options: argparse.Namespace) -> int:
    from valvesizer.web.spec.openapi import build_spec, spec_text
    from valvesizer.web.spec.openapi_3_0 import for_importers

    spec = build_spec(Settings())
    sys.stdout.buffer.write(spec_text(spec if options.form == "3.1" else for_importers(spec)))
    return 0
