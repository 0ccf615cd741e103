"""Calls an endpoint's handler, bytes to bytes, with no server: for tests of many requests."""

import json
import math

from valvesizer import clock
from valvesizer.codes import WARNINGS, WORST_FIRST
from valvesizer.selection.generic import BUILT_IN
from valvesizer.settings import Settings
from valvesizer.web.calls import Call
from valvesizer.web.v1.endpoints import ENDPOINTS
from valvesizer.web.v1.handlers import Context

_BY_PATH = {each.path: each for each in ENDPOINTS if not each.id.endswith("ByQuery")}


def reply_to(path, body, query="", seconds=math.inf, **settings):
    data = body if isinstance(body, bytes) else json.dumps(body).encode()
    call = Call(data, query.encode(), deadline=clock.now() + seconds)
    return _BY_PATH[f"/v1/{path}"].answer_call(call, Context(Settings(**settings), BUILT_IN))


def post(path, body, **options):
    """The answer or the problem. msgspec writes NaN as null, and no answer may hold one."""

    def no_nulls(pairs):
        assert all(value is not None for _, value in pairs), (body, pairs)
        found = dict(pairs)
        severities = [note["severity"] for note in found.get("warnings", ())]
        assert severities == sorted(severities, key=WORST_FIRST.get)
        for note in found.get("warnings", ()):
            assert note["severity"] in WARNINGS[note["code"]].severities, note
        return found

    return json.loads(reply_to(path, body, **options).body, object_pairs_hook=no_nulls)


def ask(path, body, **options):
    answer = post(path, body, **options)
    assert "status" not in answer, answer
    return answer


def refused(path, body, code, pointer=None, **options):
    problem = post(path, body, **options)
    assert problem.get("code") == code, problem
    if pointer is not None:
        assert problem["errors"][0]["pointer"] == pointer, problem
    return problem["detail"]


def codes(notes):
    return {note["code"] for note in notes}


def without(request, *names):
    return {key: value for key, value in request.items() if key not in names}
