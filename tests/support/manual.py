"""The requests that the manual shows, each with the answer shown after it."""

import json
import os
import re
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

from tests.support.server import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
_EXAMPLE = re.compile(r"```sh\n((?:(?!```).)*?curl .*?)```\n(?:\n```json\n(.*?)```)?", re.DOTALL)


def examples_in(page):
    return _EXAMPLE.findall(page.read_text(encoding="utf-8"))


def python_examples_in(page):
    text = page.read_text(encoding="utf-8")
    return re.findall(r"(?s)```python\n(.*?)```\n\n```text\n(.*?)```", text)


def check_example(commands, shown, port, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    run = subprocess.run(
        ["bash", "-e", "-c", commands.replace("localhost:8000", f"127.0.0.1:{port}")],
        cwd=folder,
        env=os.environ | {"PATH": path},
        capture_output=True,
        check=True,
    )
    assert_shows(json.loads(shown, parse_float=Decimal), json.loads(run.stdout))


def assert_shows(shown, real):
    """The manual leaves out fields and the ends of lists, and rounds numbers."""
    if isinstance(shown, dict):
        for name, value in shown.items():
            assert_shows(value, real[name])
    elif isinstance(shown, list):
        assert bool(shown) == bool(real)
        for pair in zip(shown, real[: len(shown)], strict=True):
            assert_shows(*pair)
    elif isinstance(shown, Decimal):
        assert Decimal(repr(real)).quantize(shown) == shown
    else:
        assert shown == real
