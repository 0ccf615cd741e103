"""Requests for the series routes: rows of plant data, of which some requests have bad ones."""

from hypothesis import strategies as st

_FLUIDS = [
    ({"phase": "liquid", "specific_gravity": 0.9, "vapor_pressure": "0.5 bara"}, "m3/h"),
    ({"phase": "liquid", "density": "900 kg/m3", "viscosity": "400 cP"}, "t/h"),
    ({"phase": "gas", "molar_mass": 18}, "Nm3/h"),
    ({"name": "water"}, "gpm"),
    ({"name": "nitrogen"}, "kg/h"),
]
_VALVES = [
    {"size": "DN50", "rated_kv": 40, "characteristic": "linear"},
    {"size": "DN50", "rated_kv": 40, "characteristic": "equal_percentage"},
    {"table": [{"travel": 10, "kv": 2, "fl": 0.95}, {"travel": 100, "kv": 40, "fl": 0.8}]},
]
_PIPES = [None, {"inlet_diameter": "DN80"}, {"inlet_diameter": "DN50", "outlet_diameter": "DN100"}]
_WILD = st.none() | st.sampled_from([0, -1]) | st.floats(-1e100, 1e100)


@st.composite
def series(draw, name):
    count, is_clean = draw(st.integers(1, 6)), draw(st.integers(0, 3)) < 3

    def values(low, high):
        value = st.floats(low, high) if is_clean else st.floats(low, high) | _WILD
        size = draw(st.sampled_from([1, count]))
        return draw(st.lists(value, min_size=size, max_size=size))

    fluid, flow_unit = draw(st.sampled_from(_FLUIDS))
    request = {
        "fluid": fluid,
        "valve": draw(st.sampled_from(_VALVES)),
        "piping": draw(st.sampled_from(_PIPES)),
        "temperature": {"values": values(10, 80), "unit": "degC"},
        "inlet_pressure": {"values": values(5, 12), "unit": "barg"},
    }
    if name != "pressure-drop":
        request["outlet_pressure"] = {"values": values(100, 450), "unit": "kPa(a)"}
    if name != "flow":
        request["flow"] = {"values": values(0, 5), "unit": flow_unit}
    if name != "cv":
        request[draw(st.sampled_from(["travel", "cv", "kv"]))] = values(50, 100)
    return request
