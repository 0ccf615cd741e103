"""schemathesis with fresh seeds, for as long as asked: python -m tests.fuzz.long [MINUTES]"""

import re
import secrets
import sys
import tempfile
import time

from tests.fuzz.test_contract import run_schemathesis
from tests.support.server import running


def main(minutes=10):
    end, cases = time.monotonic() + 60 * minutes, 0
    with running() as server:
        while time.monotonic() < end:
            seed = secrets.randbits(32)
            with tempfile.TemporaryDirectory() as folder:
                run = run_schemathesis(server, folder, seed, examples=150)
            if run.returncode:
                sys.exit(f"{run.stdout}{run.stderr}\nSeed {seed} found a fault.")
            cases += int(re.search(r"(\d+) generated", run.stdout)[1])
            print(f"seed {seed}: nothing found in {cases} cases so far", flush=True)


if __name__ == "__main__":
    main(*map(float, sys.argv[1:]))
