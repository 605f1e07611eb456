"""Empty drives between named places, whichever kind of file they came from."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from yardplan.files.cells import folded
from yardplan.files.tables.numbers import Floats
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import Clock
from yardplan.terminal import Yard

Places: TypeAlias = NDArray[np.intp]
UNKNOWN = -1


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

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {self.key(place): number for number, place in enumerate(self.places)}

    def find(self, place: str) -> int:
        """The number of a place, or UNKNOWN."""
        return self._numbers.get(self.key(place), UNKNOWN)

    def locate(self, table: Table, meaning: str) -> Places:
        """The number of the place in each row. One that is unknown is rejected."""
        texts = table.texts(meaning)
        number_of = {text: self.find(text) if text else UNKNOWN for text in set(texts)}
        numbers = np.array([number_of[text] for text in texts], dtype=np.intp)
        examples = ", ".join(map(repr, dict.fromkeys([*self.places[:1], *self.places[-1:]])))
        reason = f"is not in {self.name}" + (
            f", whose names are like {examples}" if examples else ""
        )
        table.reject(np.flatnonzero(numbers == UNKNOWN).tolist(), meaning, reason)
        return numbers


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
