"""`valvesizer.asgi:app` under other servers."""

import subprocess
import sys

import httpx
import pytest

from tests.support.server import PATIENCE, environment, free_port, wait_until
from tests.web.test_query_forms import flat
from valvesizer.web.v1.endpoints import ENDPOINTS

SERVERS = {
    "uvicorn": "uvicorn valvesizer.asgi:app --port {}",
    "hypercorn": "hypercorn valvesizer.asgi:app --bind 127.0.0.1:{}",
}


@pytest.mark.parametrize("name", SERVERS)
@pytest.mark.slow
def test_every_route_is_served_with_settings_from_the_environment(name):
    port = free_port()
    command = [sys.executable, "-m", *SERVERS[name].format(port).split()]
    with (
        subprocess.Popen(command, env=environment(api_keys="k"), stdout=subprocess.DEVNULL) as run,
        httpx.Client(
            base_url=f"http://127.0.0.1:{port}", timeout=PATIENCE, trust_env=False
        ) as client,
    ):
        try:
            wait_until(lambda: client.get("/readyz").is_success)
            assert client.get("/v1/units").status_code == 401
            client.headers["x-api-key"] = "k"
            for each in ENDPOINTS:
                example = next(iter(each.examples.values()), None)
                body = {"json": example} if example else {"content": each.file_example}
                if each.method == "GET" and example:
                    body = {"params": list(flat(example))}
                response = client.request(each.method, each.path, **body)
                assert response.status_code == 200, each.path
            gas = {"fluid": {"name": "natural gas"}, "pressure": "5 bara", "temperature": "20 C"}
            assert client.post("/v1/properties", json=gas).json()["phase"] == "gas"
            listing = {"jsonrpc": "2.0", "id": 1, "method": "tools/list"}
            tools = client.post("/mcp", json=listing, headers={"accept": "application/json"})
            assert "find_cv" in tools.text
            assert all(client.get(page).is_success for page in ("/", "/docs", "/metrics"))
        finally:
            run.terminate()
            run.wait(PATIENCE)
