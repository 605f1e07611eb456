"""Checks on the arguments of this part, reported together."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from yardplan.model import InputError


class Faults:
    """Gathers faults within a ``with`` block, and raises them as one InputError at its end."""

    def __init__(self) -> None:
        self._found: list[str] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error_type: object, *_: object) -> None:
        if self._found and error_type is None:
            raise InputError(*self._found)

    def add(self, fault: str) -> None:
        self._found.append(fault)

    @contextmanager
    def collect(self) -> Iterator[None]:
        """Keep the faults of an InputError raised within, and carry on."""
        try:
            yield
        except InputError as error:
            self._found.extend(error.faults)


def location_numbers(name: str, values: ArrayLike, locations: int) -> NDArray[np.intp]:
    """Return ``values`` as indices into a table of so many locations."""
    numbers = np.asarray(values)
    if numbers.size and (
        numbers.dtype.kind not in "iu" or numbers.min() < 0 or numbers.max() >= locations
    ):
        raise InputError(f"{name} must hold whole location numbers from 0 to {locations - 1}")
    return numbers.astype(np.intp)


def one_each(name: str, values: ArrayLike, count: int) -> NDArray[np.float64]:
    """Return ``count`` numbers; a single number stands for all."""
    try:
        return np.broadcast_to(np.asarray(values, dtype=np.float64), (count,)).copy()
    except (TypeError, ValueError):
        raise InputError(f"{name} must be one number, or {count} of them") from None
