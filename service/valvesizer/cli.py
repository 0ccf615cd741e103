"""The `valvesizer` command. Each subcommand imports only what it needs, so `--help` is instant."""

import argparse
import os
import sys
from collections.abc import Sequence

from valvesizer import __version__
from valvesizer.errors import ValvesizerError
from valvesizer.settings import DESCRIPTIONS, Settings, load_settings


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    try:
        status: int = options.run(options)
    except ValvesizerError as error:
        print(f"valvesizer: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("valvesizer", description="Size control valves.")
    parser.add_argument("--version", action="version", version=f"valvesizer {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    serve = commands.add_parser(
        "serve",
        help="run the service",
        epilog="Each flag is also an environment variable, such as VALVESIZER_PORT.",
    )
    for name, description in DESCRIPTIONS.items():
        default = getattr(Settings(), name)
        shown = f" (default {default})" if default else ""
        serve.add_argument(f"--{name.replace('_', '-')}", metavar="X", help=description + shown)
    serve.set_defaults(run=_serve)

    openapi = commands.add_parser("openapi", help="print the OpenAPI spec")
    openapi.set_defaults(run=_openapi)
    return parser


def _serve(options: argparse.Namespace) -> int:
    from valvesizer.web.server import serve

    return serve(load_settings(os.environ, vars(options)))


def _openapi(options: argparse.Namespace) -> int:
    from valvesizer.web.openapi import build_spec, spec_text

    sys.stdout.buffer.write(spec_text(build_spec(Settings())))
    return 0
