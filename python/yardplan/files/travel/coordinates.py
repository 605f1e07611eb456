"""Drives from the coordinates of places and a speed."""

from collections.abc import Callable
from functools import partial

import numpy as np

from yardplan.files.tables.numbers import Floats, column_numbers, within
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import Clock
from yardplan.files.travel.drives import Drives, Places, number_places
from yardplan.files.travel.speeds import stated_speed
from yardplan.files.units import METRES_IN
from yardplan.model import InputError
from yardplan.model.faults import option

_EARTH_RADIUS = 6_371_009.0
_LARGEST = {"x": 1e9, "y": 1e9, "latitude": 90, "longitude": 180}
_FAR_DEGREES = 5
_ROWS_AT_ONCE = 128


def read_coordinates(table: Table) -> Drives:
    """Read rows of a place with its x and y, or with its latitude and longitude."""
    planar = "x" in table
    axes = ("x", "y") if planar else ("latitude", "longitude")
    table.require("place", *axes)
    speed = stated_speed(table.name, table.reading.options)
    if (unit := table.reading.options.travel_unit) not in (None, *METRES_IN):
        raise InputError(
            f"{table.name}: holds coordinates, so {option('travel_unit', unit)} cannot apply"
        )
    places, (numbers,) = number_places(table.names("place"))
    first_rows = np.unique(numbers, return_index=True)[1]
    points = np.column_stack([_axis(table, axis) for axis in axes])
    moved = np.abs(points - points[first_rows][numbers]).max(axis=1, initial=0) > 0
    reason = "has other coordinates in an earlier row"
    table.reject(np.flatnonzero(moved).tolist(), "place", reason, remedy="keep one of the rows")
    if planar:
        _refuse_degrees(table, points)
        points *= [_metres_each(table, axis) for axis in axes]
    else:
        _note_unplaced(table, points)
    table.note(
        "a drive runs along x and then along y."
        if planar
        else "a drive is the straight line between two places, which roads make longer."
    )
    metres = _along_axes if planar else _great_circle
    return Drives(table.name, places, partial(_drives, points[first_rows], metres, speed))


def _refuse_degrees(table: Table, points: Floats) -> None:
    """Refuse an x and a y that look like longitude and latitude, as maps export them."""
    has_unit = table.reading.options.travel_unit or table.unit("x") in METRES_IN
    if has_unit or not len(points) or not 1 < np.abs(points).max() <= _LARGEST["longitude"]:
        return
    if 0 < np.ptp(points, axis=0).max() < 1:
        x, y = table.header("x"), table.header("y")
        raise InputError(
            f"{table.name}: all places lie within 1 of each other; if these are degrees, give "
            f"{table.column_option('longitude', x)} and {table.column_option('latitude', y)}, "
            f"and otherwise {option('travel_unit')}"
        )


def _note_unplaced(table: Table, points: Floats) -> None:
    """Note places at 0, 0, which exports write where the position is unknown."""
    is_zero = ~points.any(axis=1)
    rows, others = np.flatnonzero(is_zero).tolist(), np.abs(points[~is_zero]).max(axis=1)
    if rows and len(others) and others.min() > _FAR_DEGREES:
        table.note(f"the place in {table.row_list(rows)} lies at 0, 0, far from all others.")


def _axis(table: Table, axis: str) -> Floats:
    values = within(table, axis, column_numbers(table, axis), _LARGEST[axis], unit="")
    return np.nan_to_num(values)  # so that a rejected cell causes no missing drives too


def _metres_each(table: Table, axis: str) -> float:
    unit = table.reading.options.travel_unit or table.unit(axis)
    if unit not in METRES_IN:
        table.note(
            f"coordinates are read as metres. If they are not, give {option('travel_unit')}."
        )
    return METRES_IN.get(unit or "", 1.0)


def _drives(
    points: Floats, metres: Callable[[Floats, Floats], Floats], speed: float, kept: Places, _: Clock
) -> Floats:
    """Whole seconds, rounded up; a few rows at a time, so that temporaries stay small."""
    points, drives = points[kept], np.empty((len(kept), len(kept)))
    for first in range(0, len(points), _ROWS_AT_ONCE):
        rows = slice(first, first + _ROWS_AT_ONCE)
        drives[rows] = np.ceil(np.round(metres(points[rows, None], points) / speed, 6))
    return drives


def _along_axes(here: Floats, there: Floats) -> Floats:
    metres: Floats = np.abs(here - there).sum(axis=-1)
    return metres


def _great_circle(here: Floats, there: Floats) -> Floats:
    here, there = np.radians(here), np.radians(there)
    sines = np.sin((here - there) / 2) ** 2
    haversine = sines[..., 0] + np.cos(here[..., 0]) * np.cos(there[..., 0]) * sines[..., 1]
    metres: Floats = 2 * _EARTH_RADIUS * np.arcsin(np.sqrt(np.minimum(haversine, 1)))
    return metres
