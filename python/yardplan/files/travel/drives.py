"""Empty drives between named places, whichever kind of file they came from."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from yardplan.files.cells import folded
from yardplan.files.findings import counted, quoted
from yardplan.files.size_limits import check_limit
from yardplan.files.tables.numbers import Floats
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import Clock
from yardplan.model import MAX_LOCATIONS
from yardplan.model.faults import option
from yardplan.terminal import Yard

Places: TypeAlias = NDArray[np.intp]
UNKNOWN = -1

_PART_OF_NAME = re.compile(r"\d+|[^\W\d_]+")
_LONGEST_NAME = 100


@dataclass(frozen=True, eq=False)
class Drives:
    """The places of a travel file, and the seconds between any of them.

    `between(places, clock)` is a square table with NaN for each pair that the file lacks. It is
    made on demand, as a file may name far more places than the jobs use.
    """

    name: str
    places: Sequence[str]
    between: Callable[[Places, Clock], Floats]
    key: Callable[[str], str] = folded
    yard: Yard | None = None
    by_position: bool = False
    """A matrix without labels: its rows are the jobs, in the order of their file."""
    by_zone: bool = False
    """A place that the file lacks stands for the longest beginning of its name that it has."""

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {self.key(place): number for number, place in enumerate(self.places)}

    def find(self, place: str) -> int:
        """The number of a place, or UNKNOWN."""
        number = self._numbers.get(self.key(place), UNKNOWN)
        return self._zone(place) if number == UNKNOWN and self.by_zone else number

    def _zone(self, place: str) -> int:
        """B12-07-3 lies in B12-07, B12 or B, but never in B1: no number or word is cut."""
        ends = [part.end() for part in _PART_OF_NAME.finditer(place[:_LONGEST_NAME])]
        zones = (self._numbers.get(self.key(place[:end]), UNKNOWN) for end in reversed(ends))
        return next((zone for zone in zones if zone != UNKNOWN), UNKNOWN)

    def locate(self, table: Table, meaning: str) -> Places:
        """The number of the place in each row. One that is unknown is rejected."""
        texts = table.texts(meaning)
        number_of = {text: self.find(text) if text else UNKNOWN for text in dict.fromkeys(texts)}
        numbers = np.array([number_of[text] for text in texts], dtype=np.intp)
        if unknown := [text for text, number in number_of.items() if number == UNKNOWN]:
            examples = ", ".join(map(repr, dict.fromkeys([*self.places[:1], *self.places[-1:]])))
            reason = f"is not in {self.name}" + (examples and f", whose names are like {examples}")
            rows = np.flatnonzero(numbers == UNKNOWN).tolist()
            table.reject(rows, meaning, reason, remedy=self._remedy(table, meaning, unknown))
        known = (text for text, number in number_of.items() if number != UNKNOWN)
        if self.by_zone and (zoned := [t for t in known if self.key(t) not in self._numbers]):
            table.note(
                f"in the column {quoted(table.header(meaning))}, travel is by zone for "
                f"{counted(len(zoned), 'place')}: {quoted(zoned[0])} lies in "
                f"{quoted(self.places[number_of[zoned[0]]])}."
            )
        return numbers

    def _remedy(self, table: Table, meaning: str, unknown: list[str]) -> str:
        for place in unknown:
            if (zone := self._zone(place)) != UNKNOWN:
                lies = f"{quoted(place)} lies in {quoted(self.places[zone])}"
                return f"if {lies}, give {option('by_zone', True)}"
        if table.topic != "jobs":
            return "mend the name, or add the place there"
        skip = option("where_not", {table.header(meaning): unknown[0][:_LONGEST_NAME]})
        return f"mend the name, or add the place there, or leave such rows out, as with {skip}"

    def seconds(self, origin: Places, destination: Places, clock: Clock) -> Floats:
        """The empty drive for each pair of places; NaN for one that is UNKNOWN or missing."""
        known = (origin != UNKNOWN) & (destination != UNKNOWN)
        kept = np.union1d(origin[known], destination[known])
        check_limit(self.name, len(kept), MAX_LOCATIONS, "places in use")
        rows, columns = (np.searchsorted(kept, places[known]) for places in (origin, destination))
        seconds = np.full(len(origin), np.nan)
        seconds[known] = self.between(kept, clock)[rows, columns]
        return seconds


def number_places(*columns: list[str]) -> tuple[list[str], list[Places]]:
    """The distinct places of these columns as first spelled, and each cell's number among them."""
    names: list[str] = []
    by_key: dict[str, int] = {}
    by_text: dict[str, int] = {}
    for column in columns:
        for text in dict.fromkeys(column):
            by_text[text] = by_key.setdefault(folded(text), len(names))
            if by_text[text] == len(names):
                names.append(text)
    return names, [np.fromiter(map(by_text.__getitem__, c), np.intp, len(c)) for c in columns]
