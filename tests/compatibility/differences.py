"""What a program written against a release would miss in today's answers and spec."""

from collections import Counter
from math import isclose

NOTES = ("warnings", "assumptions", "reasons")
_MILDEST_FIRST = (None, "info", "caution", "critical")
# In these lists a program finds an entry by its name, so more may be added anywhere.
_KEYED = {
    "candidates": "model",
    "catalog": "model",
    "units": "name",
    "fluids": "name",
    "styles": "name",
    "cross_checks": "name",
}


def in_answer(old, new, path=""):
    """Each place where `new` lacks or changes what `old` has, as (dotted path, what happened).

    `old` is as recorded: notes are their codes, steps are their values, and wording is left out.
    From 1.1 on, warnings are their codes with their severities.
    """
    key = path.rpartition(".")[2]
    if key in NOTES:
        yield from _in_notes(old, severities(new), path)
    elif key in ("aliases", "header_row"):
        yield from ((f"{path}.{name}", "lost") for name in old if name not in new)
    elif key == "steps" and isinstance(new, list):
        yield from in_answer(old, {step["symbol"]: step["value"] for step in new}, path)
    elif isinstance(old, list) and key in _KEYED:
        yield from in_answer(_by_name(old, _KEYED[key]), _by_name(new, _KEYED[key]), path)
    elif isinstance(old, list):
        if len(old) != len(new):
            yield path, f"{len(old)} entries became {len(new)}"
        else:
            yield from in_answer(dict(enumerate(old)), dict(enumerate(new)), path)
    elif isinstance(old, dict):
        for name, value in old.items():
            inner = f"{path}.{name}".lstrip(".")
            yield from in_answer(value, new[name], inner) if name in new else [(inner, "lost")]
    elif not (isclose(old, new, rel_tol=1e-6) if isinstance(old, float) else old == new):
        yield path, f"{old!r} became {new!r}"


def severities(notes):
    """Returns each code with the worst severity that it has."""
    ordered = sorted(notes, key=lambda note: _MILDEST_FIRST.index(note.get("severity")))
    return {note["code"]: note.get("severity") for note in ordered}


def _in_notes(old, today, path):
    for code in old:
        if code not in today:
            yield f"{path}.{code}", "lost"
        elif isinstance(old, dict) and old[code] != today[code]:
            yield f"{path}.{code}.severity", f"{old[code]} became {today[code]}"


def _by_name(entries, field):
    """A model may come in several variants, so its second entry is "name (2)"."""
    found, seen = {}, Counter()
    for entry in entries:
        name = entry[field]
        seen[name] += 1
        found[name if seen[name] == 1 else f"{name} ({seen[name]})"] = entry
    return found


def in_spec(old, new):
    """Each route, parameter, media type, field or value that `new` lacks or narrows."""
    for path, item in old["paths"].items():
        for method, operation in item.items():
            today = new["paths"].get(path, {}).get(method)
            if today is None or today["operationId"] != operation["operationId"]:
                yield f"{method} {path}"
                continue
            yield from (f"{path}: {each}" for each in _offered(operation) - _offered(today))
            parameters = {each["name"]: each for each in today.get("parameters", ())}
            for each in operation.get("parameters", ()):
                found = parameters.pop(each["name"], None)
                if found is None or not _covers(found["schema"], each["schema"]):
                    yield f"{path}?{each['name']}"
            yield from (f"{path}?{name}" for name, p in parameters.items() if p.get("required"))

    for name, schema in old["components"]["schemas"].items():
        today = new["components"]["schemas"].get(name, {"properties": {}})
        was, now = (set(each.get("required", ())) for each in (schema, today))
        is_request = schema.get("additionalProperties") is False
        yield from (f"{name}.{f} (required)" for f in (now - was if is_request else was - now))
        for field, definition in schema["properties"].items():
            found = today["properties"].get(field)
            if found is None or not _covers(found, definition):
                yield f"{name}.{field}"


def _offered(operation):
    bodies = {f"body {each}" for each in operation.get("requestBody", {}).get("content", ())}
    return bodies | {
        f"{status} {media_type}"
        for status, response in operation["responses"].items()
        for media_type in response.get("content", [""])
    }


def _covers(new, old):
    """Whether every value that `old` allows is still allowed."""
    if "anyOf" in old or "anyOf" in new:
        options = new.get("anyOf", [new])
        return all(any(_covers(n, o) for n in options) for o in old.get("anyOf", [old]))
    if "allOf" in new:  # a reference with a description of its own
        return _covers(new["allOf"][0], old)
    return (
        all(new.get(key) == old.get(key) for key in ("type", "$ref"))
        and ("enum" not in new or set(old.get("enum", [None])) <= set(new["enum"]))
        and all(
            new[key] >= old.get(key, float("inf"))
            for key in ("maximum", "maxLength", "maxItems")
            if key in new
        )
        and all(
            new[key] <= old.get(key, float("-inf"))
            for key in ("minimum", "exclusiveMinimum", "minLength", "minItems")
            if key in new
        )
        and ("items" not in old or _covers(new["items"], old["items"]))
    )
