"""The `valvesizer` command. Each subcommand imports only what it needs, so `--help` is instant."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path

from valvesizer import __version__
from valvesizer.errors import ValvesizerError
from valvesizer.settings import DESCRIPTIONS, SECRETS, Settings, doubts_about, load_settings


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
    size.add_argument("file", type=Path, metavar="FILE", help="a CSV or XLSX valve list")
    size.add_argument(
        "-o", "--output", type=Path, metavar="OUT", help="a .xlsx, .csv or .json file"
    )
    size.add_argument(
        "--pressure-basis", choices=("absolute", "gauge"), help="where a unit does not say"
    )
    size.add_argument(
        "--flow-basis", choices=("actual", "normal", "standard"), help="likewise, for gas volumes"
    )
    size.add_argument("--units", choices=("metric", "us", "si"), help="of the results")
    size.add_argument("--sheet", help="the sheet to size, if several hold a list")
    size.add_argument(
        "--decimal-mark", choices=("point", "comma"), help="if the file does not settle it"
    )
    size.set_defaults(run=_size)

    catalog = commands.add_parser(
        "catalog",
        help="check a catalogue, and show how it is read",
        epilog="The exit status is 1 if it has faults, and 2 if the file could not be read.",
    )
    catalog.add_argument("file", type=Path, metavar="FILE", help="an XLSX, CSV or JSON catalogue")
    catalog.add_argument("-o", "--output", type=Path, metavar="OUT", help="save it as a .json file")
    catalog.add_argument("--all", action="store_true", help="show every entry")
    catalog.set_defaults(run=_catalog)

    template = commands.add_parser("template", help="print a valve list to start from")
    template.set_defaults(run=_template)

    openapi = commands.add_parser("openapi", help="print the OpenAPI spec")
    openapi.add_argument(
        "--form", choices=("3.1", "3.0"), default="3.1", help="3.0 is for importers"
    )
    openapi.set_defaults(run=_openapi)
    return parser


def _serve(options: argparse.Namespace) -> int:
    from valvesizer.server.supervisor import serve

    for line in doubts_about(os.environ):
        print(f"valvesizer: {line}", file=sys.stderr)
    return serve(load_settings(os.environ, vars(options)))


def _size(options: argparse.Namespace) -> int:
    from valvesizer.contract.bulk import ValveListQuery
    from valvesizer.valve_list.command import size_file

    names = set(ValveListQuery.__struct_fields__) - {"output"}
    query = ValveListQuery(**{name: getattr(options, name, None) for name in names})
    return size_file(options.file, options.output, query, load_settings(os.environ, {}))


def _catalog(options: argparse.Namespace) -> int:
    from valvesizer.catalog_files.command import check_file

    most_entries = load_settings(os.environ, {}).max_catalog_entries
    return check_file(options.file, options.output, most_entries, options.all)


def _template(options: argparse.Namespace) -> int:
    sys.stdout.buffer.write(
        files("valvesizer.web").joinpath("static/valve-list-template.csv").read_bytes()
    )
    return 0


def _openapi(options: argparse.Namespace) -> int:
    from valvesizer.web.spec.openapi import build_spec, spec_text
    from valvesizer.web.spec.openapi_3_0 import for_importers

    spec = build_spec(Settings())
    sys.stdout.buffer.write(spec_text(spec if options.form == "3.1" else for_importers(spec)))
    return 0
