"""From dock appointments to jobs: each trailer is moved to its door, and back to its slot."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from yardplan.model import InputError, Problem
from yardplan.terminal.array_checks import Faults, location_numbers, one_each
from yardplan.terminal.day import Day
from yardplan.terminal.trucks import Truck
from yardplan.terminal.yard import Yard

Scalar = TypeVar("Scalar", bound=np.generic)


def day_from_appointments(
    trailer: Sequence[str],
    door: ArrayLike,
    slot: ArrayLike,
    begin: ArrayLike,
    end: ArrayLike,
    travel: Yard | ArrayLike,
    *,
    locations: Sequence[str] | None = None,
    arrival: ArrayLike | None = None,
    weight: ArrayLike | None = None,
    move_seconds: ArrayLike | None = None,
    horizon_start: float | None = None,
) -> Day:
    """Derive the two jobs of each appointment, as in Section 4.1 of the paper.

    Appointment ``k`` gives job ``2k``, which ends at ``door`` at ``begin``, and job ``2k + 1``,
    which starts there at ``end``. They are named ``TRAILER-in`` and ``TRAILER-out``, with
    ``-2``, ``-3``, ... added for a trailer's later appointments.

    Args:
        door, slot: Location numbers, in the yard or in ``locations``.
        travel: A yard; or the seconds of empty drive, as a table of locations or one number.
        locations: The names of the locations; needed unless ``travel`` is a yard.
        arrival: When the trailer could be at the door; absent or NaN means ``begin``.
        weight: One for each appointment, or a row of two for its move in and its move out.
        move_seconds: The length of a move, likewise. By default it is the paper's coupling and
            uncoupling, and the drive at the paper's loaded speed.
        horizon_start: By default 0, or the first start if that is earlier.
    """
    yard = travel if isinstance(travel, Yard) else None
    names = yard.location_names if yard else locations
    if names is None:
        raise InputError("locations must name the doors and slots, unless travel is a Yard")
    count = len(trailer)
    doors = location_numbers("door", door, len(names))
    slots = location_numbers("slot", slot, len(names))
    if doors.shape != (count,) or slots.shape != (count,):
        raise InputError(f"door and slot must have one entry for each of the {count} trailers")
    begins, ends = one_each("begin", begin, count), one_each("end", end, count)
    arrivals = one_each("arrival", np.nan if arrival is None else arrival, count)
    arrivals = np.where(np.isnan(arrivals), begins, arrivals)

    origin, destination = _interleaved(slots, doors), _interleaved(doors, slots)
    table = travel.travel() if isinstance(travel, Yard) else np.asarray(travel, dtype=np.float64)
    if move_seconds is not None:
        seconds = _for_each_move("move_seconds", move_seconds, count)
    elif yard:
        seconds = yard.move_seconds(origin, destination)
    else:
        seconds = _move_seconds(table, origin, destination, names)
    start = _interleaved(begins - seconds[::2], ends)

    problem = Problem(
        start,
        _interleaved(begins, ends + seconds[1::2]),
        table,
        weight=None if weight is None else _for_each_move("weight", weight, count),
        origin=origin if table.ndim else None,
        destination=destination if table.ndim else None,
        locations=names if table.ndim else None,
        ids=_job_ids(trailer),
        horizon_start=float(start.min(initial=0)) if horizon_start is None else horizon_start,
    )
    trucks = tuple(
        Truck(trailer[k], names[place], time, 2 * k, 2 * k + 1)
        for k, (place, time) in enumerate(zip(doors.tolist(), arrivals.tolist(), strict=True))
    )
    return Day(problem, yard=yard, trucks=trucks)


def _interleaved(inbound: NDArray[Scalar], outbound: NDArray[Scalar]) -> NDArray[Scalar]:
    return np.column_stack([inbound, outbound]).ravel()


def _move_seconds(
    table: NDArray[np.float64],
    origin: NDArray[np.intp],
    destination: NDArray[np.intp],
    names: Sequence[str],
) -> NDArray[np.float64]:
    if table.ndim and table.shape != (len(names), len(names)):
        raise InputError(f"travel must be one number, or a table of the {len(names)} locations")
    empty = table[origin, destination] if table.ndim else np.full(len(origin), table)
    with Faults() as faults:
        closed = np.isinf(empty)
        for a, b in sorted(set(zip(origin[closed], destination[closed], strict=True))):
            faults.add(f"travel has no route for a trailer from {names[a]!r} to {names[b]!r}")
    return loaded_seconds(empty)


def loaded_seconds(empty: NDArray[np.float64]) -> NDArray[np.float64]:
    """The paper's length of a move, given the empty drive between its two places."""
    loaded: NDArray[np.float64] = np.ceil(empty * Yard.empty_speed / Yard.loaded_speed)
    return Yard.coupling + loaded + Yard.uncoupling


def _for_each_move(name: str, values: ArrayLike, count: int) -> NDArray[np.float64]:
    if np.shape(values) == (count, 2):
        return np.ravel(values)
    return one_each(name, values, count).repeat(2)


def _job_ids(trailers: Sequence[str]) -> list[str]:
    visits: Counter[str] = Counter()
    ids: list[str] = []
    for trailer in trailers:
        visits[trailer] += 1
        suffix = f"-{visits[trailer]}" if visits[trailer] > 1 else ""
        ids += f"{trailer}-in{suffix}", f"{trailer}-out{suffix}"
    return ids
