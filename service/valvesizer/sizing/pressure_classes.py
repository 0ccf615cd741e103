"""Pressure classes: ASME B16.34, standard class. The figures are from transcriptions."""

from bisect import bisect_left

from valvesizer.sizing.constants import ATMOSPHERE

CLASSES = (150, 300, 600, 900, 1500, 2500)
DEFAULT_MATERIAL = "WCB"

_CELSIUS = (-29, 38, 50, 100, 150, 200, 250, 300, 325, 350, 375, 400, 425)
# Barg, from 38 °C on. The first figure also holds down to -29 °C.
_RATINGS = {
    "WCB": (
        (19.6, 19.2, 17.7, 15.8, 13.8, 12.1, 10.2, 9.3, 8.4, 7.4, 6.5, 5.5),
        (51.1, 50.1, 46.6, 45.1, 43.8, 41.9, 39.8, 38.7, 37.6, 36.4, 34.7, 28.8),
        (102.1, 100.2, 93.2, 90.2, 87.6, 83.9, 79.6, 77.4, 75.1, 72.7, 69.4, 57.5),
        (153.2, 150.4, 139.8, 135.2, 131.4, 125.8, 119.5, 116.1, 112.7, 109.1, 104.2, 86.3),
        (255.3, 250.6, 233.0, 225.4, 219.0, 209.7, 199.1, 193.6, 187.8, 181.8, 173.6, 143.8),
        (425.5, 417.7, 388.3, 375.6, 365.0, 349.5, 331.8, 322.6, 313.0, 303.1, 289.3, 239.7),
    ),
    "CF8M": (
        (19.0, 18.4, 16.2, 14.8, 13.7, 12.1, 10.2, 9.3, 8.4, 7.4, 6.5, 5.5),
        (49.6, 48.1, 42.2, 38.5, 35.7, 33.4, 31.6, 30.9, 30.3, 29.9, 29.4, 29.1),
        (99.3, 96.2, 84.4, 77.0, 71.3, 66.8, 63.2, 61.8, 60.7, 59.8, 58.9, 58.3),
        (148.9, 144.3, 126.6, 115.5, 107.0, 100.1, 94.9, 92.7, 91.0, 89.6, 88.3, 87.4),
        (248.2, 240.6, 211.0, 192.5, 178.3, 166.9, 158.1, 154.4, 151.6, 149.4, 147.2, 145.7),
        (413.7, 400.9, 351.6, 320.8, 297.2, 278.1, 263.5, 257.4, 252.7, 249.0, 245.3, 242.9),
    ),
}
TEMPERATURE_RANGE = (_CELSIUS[0] + 273.15, _CELSIUS[-1] + 273.15)


def rated_pressure(material: str, pressure_class: int, temperature: float) -> float | None:
    """The most that the class holds, as an absolute pressure. None outside the table."""
    celsius = round(temperature - 273.15, 6)
    if not _CELSIUS[0] <= celsius <= _CELSIUS[-1]:
        return None
    row = _RATINGS[material][CLASSES.index(pressure_class)]
    ratings, index = (row[0], *row), max(bisect_left(_CELSIUS, celsius), 1)
    share = (celsius - _CELSIUS[index - 1]) / (_CELSIUS[index] - _CELSIUS[index - 1])
    return 1e5 * (ratings[index - 1] + share * (ratings[index] - ratings[index - 1])) + ATMOSPHERE


def lowest_class(material: str, pressure: float, temperature: float) -> int | None:
    for each in CLASSES:
        if pressure <= (rated_pressure(material, each, temperature) or 0.0) * (1 + 1e-9):
            return each
    return None
