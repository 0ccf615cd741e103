"""Behind real nginx, under a path prefix that the service is never told of."""

import os
import re
import shutil
import subprocess
from urllib.parse import urljoin

import httpx
import pytest

from tests.support.server import PATIENCE, ROOT, free_port, wait_until

NGINX = shutil.which("nginx", path=f"{os.environ['PATH']}{os.pathsep}/usr/sbin")
pytestmark = pytest.mark.skipif(not NGINX and not os.environ.get("CI"), reason="no nginx")


@pytest.fixture(scope="module")
def site(server, tmp_path_factory):
    """With the manual's own block."""
    folder, port = tmp_path_factory.mktemp("nginx"), free_port()
    manual = (ROOT / "docs/integration.md").read_text(encoding="utf-8")
    block = re.search(r"(?s)```nginx\n(.*?)```", manual)[1].replace(":8000", f":{server.port}")
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    paths = "".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds)
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder}/pid; events {{}} http {{ access_log off; "
        f"{paths} server {{ listen 127.0.0.1:{port}; location / {{ return 404; }} {block} }} }}"
    )
    url = f"http://127.0.0.1:{port}/tools/valves/"
    with subprocess.Popen([NGINX, "-e", folder / "log", "-c", folder / "nginx.conf"]) as process:
        try:
            wait_until(lambda: httpx.get(f"{url}healthz", trust_env=False).is_success)
            yield url
        finally:
            process.terminate()


@pytest.fixture
def page(browser, site):
    opened, strays = browser.new_page(), []
    opened.set_default_timeout(1000 * PATIENCE)
    opened.on("request", lambda sent: strays.append(sent.url))
    yield opened
    opened.close()
    assert [url for url in strays if url.startswith("http") and not url.startswith(site[:-1])] == []


@pytest.mark.parametrize("name", ["openapi.json", "openapi-3.0.json"])
def test_the_specs_server_is_the_prefix(site, name):
    (listed,) = httpx.get(site + name, trust_env=False).json()["servers"]
    assert urljoin(site + name, listed["url"]) == site


@pytest.mark.parametrize("docs", ["docs", "docs/"])
@pytest.mark.slow
def test_try_it_out_gets_an_answer(page, site, docs):
    page.goto(site + docs)
    operation = page.locator("#operations-Sizing-findCv")
    operation.locator(".opblock-summary-control").click()
    with page.expect_response(f"{site}v1/cv") as answered:
        operation.get_by_role("button", name="Execute").click()
    assert answered.value.json()["cv"] == pytest.approx(126.49, abs=0.01)


def test_the_page_sizes_a_valve(page, site):
    with page.expect_response(f"{site}v1/cv") as answered:
        page.goto(site[:-1])
    page.get_by_text(f"{answered.value.json()['cv']:.4g}").first.wait_for()
