import os
import shutil

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

from tests.support.server import running

# Hypothesis also draws the constants of whatever modules are loaded, so a seed alone would give
# other examples in each order of the tests.
providers._get_local_constants = lambda: providers._local_constants

_QUIET = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("seeded", derandomize=True, max_examples=150, **_QUIET)
settings.register_profile("long", max_examples=5000, **_QUIET)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "seeded"))


@pytest.fixture(scope="session")
def server():
    with running() as started:
        yield started


@pytest.fixture(scope="session")
def client(server):
    return server.client


@pytest.fixture(scope="session")
def strict():
    """A service with keys, CORS and tight limits, whose clock moves only when a test moves it."""
    with running(
        set_clock=True,
        api_keys="s3cret-one, s3cret-two",
        cors_origins="https://erp.example",
        stall_seconds=1,
        max_heavy_requests=2,
        max_items=9000,
    ) as started:
        yield started


@pytest.fixture(scope="module")  # while Playwright runs, no other test can start an event loop
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if path is None:
        assert not os.environ.get("CI"), "CI installs Chromium"
        pytest.skip("no Chromium on PATH: install it to run the browser tests")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
        launched = playwright.chromium.launch(executable_path=path, args=quiet)
        yield launched
        launched.close()
