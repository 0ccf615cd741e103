"""Load from wrk, on loopback, for a fixed time. Every request has numbers of its own."""

import json
import re
import subprocess
import tempfile
from pathlib import Path

# wrk's scripts are Lua. Each @ in the body becomes the digits of a counter.
_SCRIPT = """
local bodies, count = {%s}, %d
wrk.method = "POST"
wrk.headers["Content-Type"] = "application/json"
function request()
  local body = bodies[count %% #bodies + 1]
  return wrk.format(nil, nil, nil, (body:gsub("@", function()
    count = count + 1
    return string.format("%%09d", count)
  end)))
end
"""


def load(port, path, bodies, seconds, connections=32, prefix=(), start=0):
    """Requests done, their rate, how many were not 2xx, socket errors, and the p99 in ms."""
    texts = (body if isinstance(body, str) else json.dumps(body) for body in bodies)
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "load.lua")
        script.write_text(_SCRIPT % (",".join(f"[==[{text}]==]" for text in texts), start))
        options = ["-t1", f"-c{connections}", f"-d{seconds}s", "--latency", "--timeout", "30s"]
        command = [*prefix, "wrk", *options, "-s", script, f"http://127.0.0.1:{port}{path}"]
        report = subprocess.run(command, capture_output=True, text=True, check=True).stdout

    def number(pattern):
        found = re.search(pattern, report)
        return sum(map(float, found.groups())) if found else 0

    unit = re.search(r"99%\s+[\d.]+(\w+)", report)[1]
    return {
        "requests": int(number(r"(\d+) requests in")),
        "rate": number(r"Requests/sec:\s+([\d.]+)"),
        "refused": int(number(r"Non-2xx or 3xx responses: (\d+)")),
        "errors": int(number(r"connect (\d+), read (\d+), write (\d+), timeout (\d+)")),
        "p99": number(r"99%\s+([\d.]+)") * {"us": 1e-3, "ms": 1, "s": 1e3}[unit],
    }
