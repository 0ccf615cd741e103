"""schemathesis at every bound of every route."""

from tests.fuzz.test_contract import run_schemathesis


def test_the_bounds_of_every_route_hold(server, tmp_path):
    run = run_schemathesis(server, tmp_path, 1, 15, more=["--phases=coverage"])
    assert run.returncode == 0, run.stdout[-6000:] + run.stderr
