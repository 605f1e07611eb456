"""The trailer yard of the paper's appendix: where things are, and how long drives take."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass, fields

import numpy as np
from numpy.typing import ArrayLike, NDArray

from yardplan.model import MAX_LOCATIONS, real_number, whole_number
from yardplan.terminal.array_checks import Faults, location_numbers

_POSITIVE = frozenset({"door_spacing", "slot_spacing", "empty_speed", "loaded_speed"})


@dataclass(frozen=True)
class Yard:
    """A wall of dock doors, faced by parking lines with as many slots each.

    Lengths are metres, speeds metres per second and times seconds. The defaults are those of
    Table 5 and Section 4.1 of the paper.

    The doors and each parking line have an apron in front, with a two-way road along its outer
    edge. A drive pulls out to the middle of that road, goes on at right angles, and pulls in at
    its destination. Times are rounded up to whole seconds.

    Locations are numbered doors first, then line by line.

    Attributes:
        doors: The number of dock doors.
        lines: The number of parking lines.
        door_spacing: From one door to the next.
        slot_spacing: From one parking slot to the next.
        trailer_length: The depth of a parking slot.
        door_apron: The depth of the open ground in front of the doors, its road included.
        parking_apron: The same in front of each parking line.
        road_width: Of each two-way road.
        parking_distance: From the doors to the first parking line.
        empty_speed: Of a spotter without a trailer.
        loaded_speed: Of a spotter with a trailer.
        coupling: The time to couple a trailer.
        uncoupling: The time to uncouple it.

    Examples:
        >>> yard = Yard(doors=2, lines=1)
        >>> yard.location_names
        ('D1', 'D2', 'P1-1', 'P1-2')
        >>> float(yard.travel()[0, 2])  # 100 m at 5 m/s
        20.0
    """

    doors: int
    lines: int
    _: KW_ONLY
    door_spacing: float = 3.6576
    slot_spacing: float = 3.6576
    trailer_length: float = 16.1544
    door_apron: float = 48.4632
    parking_apron: float = 26.8224
    road_width: float = 7.9248
    parking_distance: float = 100.0
    empty_speed: float = 5.0
    loaded_speed: float = 3.0
    coupling: float = 30.0
    uncoupling: float = 20.0

    def __post_init__(self) -> None:
        with Faults() as faults:
            for field in fields(self):
                with faults.collect():
                    value = _checked_dimension(field.name, getattr(self, field.name))
                    object.__setattr__(self, field.name, value)
        with Faults() as faults:
            if self._locations > MAX_LOCATIONS:
                faults.add(
                    f"doors={self.doors} and lines={self.lines} make {self._locations:,} "
                    f"locations; the limit is {MAX_LOCATIONS:,}"
                )
            for name in ("door_apron", "parking_apron"):
                if getattr(self, name) < self.road_width:
                    faults.add(
                        f"{name} is {getattr(self, name):g} m, too narrow for the road in it "
                        f"(road_width is {self.road_width:g} m)"
                    )

    @property
    def _locations(self) -> int:
        return self.doors * (1 + self.lines)

    @property
    def location_names(self) -> tuple[str, ...]:
        """``D1``, ``D2``, ... for the doors, then ``P1-1``, ... for line and place."""
        places = range(1, self.doors + 1)
        slots = (f"P{line}-{place}" for line in range(1, self.lines + 1) for place in places)
        return (*(f"D{place}" for place in places), *slots)

    @property
    def positions(self) -> NDArray[np.float64]:
        """For each location, its metres along the dock wall and away from it."""
        row, place = np.divmod(np.arange(self._locations), self.doors)
        along = place * np.where(row == 0, self.door_spacing, self.slot_spacing)
        line_pitch = self.trailer_length + self.parking_apron
        away = np.where(row == 0, 0.0, self.parking_distance + (row - 1) * line_pitch)
        return np.column_stack([along, away])

    def travel(self) -> NDArray[np.float64]:
        """Seconds of empty drive from each location (rows) to each location (columns)."""
        locations = np.arange(self._locations)
        table = np.empty((len(locations), len(locations)))
        # A few rows at a time, so that the temporaries stay small beside the table.
        for rows in np.array_split(locations, len(locations) // 128 + 1):
            table[rows] = _round_up(self._metres(rows[:, None], locations) / self.empty_speed)
        return table

    def move_seconds(self, origin: ArrayLike, destination: ArrayLike) -> NDArray[np.float64]:
        """Seconds to couple a trailer, pull it between two numbered locations and uncouple it."""
        metres = self._metres(
            self._numbered("origin", origin), self._numbered("destination", destination)
        )
        return _round_up(self.coupling + metres / self.loaded_speed + self.uncoupling)

    def _numbered(self, name: str, locations: ArrayLike) -> NDArray[np.intp]:
        return location_numbers(name, locations, self._locations)

    def _metres(
        self, origin: NDArray[np.intp], destination: NDArray[np.intp]
    ) -> NDArray[np.float64]:
        along, away = self.positions.T
        is_door = np.arange(len(along)) < self.doors
        pull_out = np.where(is_door, self.door_apron, self.parking_apron) - self.road_width / 2
        road = away + np.where(is_door, pull_out, -pull_out)
        metres = np.abs(along[origin] - along[destination])
        metres += np.abs(road[origin] - road[destination])
        metres += pull_out[origin] + pull_out[destination]
        return np.where(origin == destination, 0.0, metres)


def _checked_dimension(name: str, value: object) -> float:
    if name in ("doors", "lines"):
        return whole_number(name, value, least=1)
    return real_number(name, value, least=0.01 if name in _POSITIVE else 0, most=100_000)


def _round_up(seconds: NDArray[np.float64]) -> NDArray[np.float64]:
    # The slack keeps 20.000000000000004 from becoming 21.
    rounded: NDArray[np.float64] = np.ceil(np.maximum(seconds - 1e-9, 0.0))
    return rounded
