"""An entry as its rows give it, before the whole file has been read."""

from dataclasses import dataclass, field

from valvesizer.importing.catalog.fields.headers import COEFFICIENTS
from valvesizer.importing.catalog.fields.values import Fields, position
from valvesizer.importing.catalog.report import Place

POSITIONS = ("travel", "angle", "lift")


@dataclass
class Draft:
    place: Place
    fields: Fields
    attributes: dict[str, str]
    points: list[Fields] = field(default_factory=list)
    point_places: list[Place] = field(default_factory=list)
    is_faulty: bool = False
    quantities: set[str] = field(default_factory=set)

    @property
    def key(self) -> tuple[object, object]:
        return self.fields.get("model"), self.fields.get("size")

    @property
    def is_rated(self) -> bool:
        return bool(self.points or self.fields.keys() & {*COEFFICIENTS})

    def add_series(self, name: str, figures: dict[float, float], axis: str, place: Place) -> None:
        self.quantities.add(name)
        known = {tuple(point.get(each) for each in POSITIONS): point for point in self.points}
        for opening, value in figures.items():
            where = position(opening, axis)
            point = known.get(tuple(where.get(each) for each in POSITIONS))
            if point is None:
                self.points.append(point := where)
                self.point_places.append(place)
            point[name] = value
