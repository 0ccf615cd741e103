"""The lists and catalogues that both trees are asked to read.

A corpus folder holds `lists`, `catalogs` and `generated`. In each, `options.json` may give a file's
query parameters, or for a catalogue the `name` under which it is sent.
"""

import json
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode

DATA = Path(__file__).parents[2] / "data"
GROUPS = ("lists", "catalogs", "generated")
_SELECT_EVERY = 10  # of the generated lists, since a selection costs several times a sizing


class Case(NamedTuple):
    id: str
    url: str
    data: bytes
    file_name: str = "list"

    @property
    def key(self):
        return sha256(f"{self.url}\n{self.file_name}\n".encode() + self.data).hexdigest()


def cases_of(group, folder, generated):
    """Returns a group's cases, from tests/data and from the corpus folder if there is one."""
    kept = list(_files(folder / group, group)) if folder else []
    if group == "catalogs":
        return [
            Case(name, "/v1/catalog-file", data, options.get("name", name.rpartition("/")[2]))
            for name, data, options in (*_files(DATA / "catalogs", "data/catalogs"), *kept)
        ]
    if group == "lists":
        stored = (*_files(DATA / "lists", "data/lists"), *_files(DATA / "sheets", "data/sheets"))
        return list(_list_cases([*stored, *kept], 1))
    count = len(kept) if generated is None else generated
    fresh = map(_generate, range(len(kept), count))
    return list(_list_cases([*kept[:count], *fresh], _SELECT_EVERY))


def _files(folder, prefix):
    options = {}
    for path in folder.rglob("expected.json"):
        options |= {name: e.get("query", {}) for name, e in json.loads(path.read_bytes()).items()}
    for path in folder.glob("options.json"):
        options |= json.loads(path.read_bytes())
    for path in sorted(folder.rglob("*")):
        if path.is_file() and path.name not in ("expected.json", "options.json"):
            name = f"{prefix}/{path.relative_to(folder).as_posix()}"
            yield name, path.read_bytes(), options.get(path.name, {})


def _generate(seed):
    from tests.importing.enquiry.generator import (
        write,  # slow to import, and it needs the working tree
    )

    return f"generated/seed-{seed}", write(seed).data, {}


def _list_cases(files, select_every):
    for index, (name, data, options) in enumerate(files):
        yield Case(name, f"/v1/valve-list?{urlencode(options)}", data)
        if index % select_every == 0:
            query = urlencode(options | {"select": "true"})
            yield Case(f"{name}+select", f"/v1/valve-list?{query}", data)
