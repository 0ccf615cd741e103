"""Gets a source tree's answers from its own server, and keeps them in the temporary folder.

They are kept under a hash of the source, so a tree that has not changed is never asked twice.
"""

import re
import sqlite3
import subprocess
import sys
import tempfile
import zlib
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from hashlib import sha256
from http.client import HTTPConnection
from pathlib import Path

from tests.support.server import ROOT, running

CACHE = Path(tempfile.gettempdir(), "valvesizer-side-by-side")
_MAX_CACHED_TREES = 20
_CONNECTIONS = 2  # as many as the service has helpers
_VERSION = re.compile(rb'"version":"[^"]*"')


def source_of(revision_or_path):
    """Returns the `service` folder of a checkout, or of a revision, which is extracted once."""
    if Path(revision_or_path, "service").is_dir():
        return Path(revision_or_path, "service").resolve()
    commit = _git("rev-parse", "--verify", f"{revision_or_path}^{{commit}}").decode().strip()
    if not (CACHE / commit).exists():
        CACHE.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(dir=CACHE) as folder:
            subprocess.run(["tar", "x"], input=_git("archive", commit), cwd=folder, check=True)
            with suppress(OSError):  # another run may have been first
                Path(folder, "service").rename(CACHE / commit)
    return CACHE / commit


def _git(*arguments):
    return subprocess.run(["git", *arguments], cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout


def answers_of(source, cases):
    """Returns each case's status and body as JSON bytes, with the version blanked."""
    CACHE.mkdir(exist_ok=True)
    fingerprint = _fingerprint(source)
    path = CACHE / f"{fingerprint}.sqlite"
    path.touch()
    for stale in sorted(CACHE.glob("*.sqlite"), key=_last_used)[:-_MAX_CACHED_TREES]:
        stale.unlink(missing_ok=True)
    with closing(sqlite3.connect(path, timeout=60)) as cache:
        cache.execute("create table if not exists answers (key text primary key, answer blob)")
        known = dict(cache.execute("select key, answer from answers"))
        missing = list({case.key: case for case in cases if case.key not in known}.values())
        fresh = list(_ask(source, missing)) if missing else []
        known |= {key: answer for key, _, answer in fresh}
        if fresh and _fingerprint(source) == fingerprint:  # not edited meanwhile
            lasting = [(key, answer) for key, status, answer in fresh if status < 500]
            with cache:
                cache.executemany("insert or replace into answers values (?, ?)", lasting)
    return [zlib.decompress(known[case.key]) for case in cases]


def _last_used(path):
    return path.stat().st_mtime


def _fingerprint(source):
    digest = sha256(sys.version.encode())
    for path in sorted((source / "valvesizer").rglob("*")):
        if path.is_file() and "__pycache__" not in path.parts:
            digest.update(path.relative_to(source).as_posix().encode() + path.read_bytes())
    return digest.hexdigest()[:20]


def _ask(source, cases):
    print(f"Asking {source} for {len(cases)} answers.", file=sys.stderr)
    prefix = ("env", f"PYTHONPATH={source}")
    with (
        running(prefix=prefix, log_level="error", deadline_seconds=600) as server,
        ThreadPoolExecutor(_CONNECTIONS) as pool,
    ):
        shares = [cases[start::_CONNECTIONS] for start in range(_CONNECTIONS)]
        for share in pool.map(lambda each: list(_post(server.port, each)), shares):
            yield from share


def _post(port, cases):
    """http.client takes a fraction of httpx's time, which counts over thousands of requests."""
    with closing(HTTPConnection("127.0.0.1", port, timeout=700)) as connection:
        for case in cases:
            boundary, name = case.key, case.file_name.replace('"', "%22")
            head = f'--{boundary}\r\nContent-Disposition: form-data; name="file"; filename="{name}"'
            body = f"{head}\r\n\r\n".encode() + case.data + f"\r\n--{boundary}--\r\n".encode()
            headers = {"Content-Type": f"multipart/form-data; boundary={boundary}"}
            connection.request("POST", case.url, body, headers)
            response = connection.getresponse()
            text = _VERSION.sub(b'"version":""', response.read())
            answer = b'{"status":%d,"body":%b}' % (response.status, text)
            yield case.key, response.status, zlib.compress(answer, 1)
