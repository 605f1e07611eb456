"""The answer of a router's matrix service, in JSON. Its places are the indices 0, 1, 2 and on."""

import math
from collections.abc import Mapping
from typing import Any, TypeGuard

import numpy as np

from yardplan.files.cells import keyword
from yardplan.files.findings import Reading, quoted
from yardplan.files.size_limits import check_limit
from yardplan.files.tables.numbers import Floats, scaled
from yardplan.files.travel.drives import Drives
from yardplan.files.travel.pairs import Pairs
from yardplan.files.travel.speeds import stated_speed
from yardplan.files.units import METRES_IN, SECONDS_IN
from yardplan.model import MAX_LOCATIONS, InputError
from yardplan.model.faults import Message, option

_VALHALLA = "sources_to_targets"
_KEYS = {"time": ("durations", "times"), "distance": ("distances",)}
_SAME_PLACES = "ask the router for the same places as sources and as destinations"


def is_router_matrix(document: object) -> TypeGuard[Mapping[str, Any]]:
    """Whether this is what OSRM, Valhalla, GraphHopper or openrouteservice answers."""
    if not isinstance(document, Mapping):
        return False
    matrices = (document.get(key) for keys in _KEYS.values() for key in keys)
    is_failure = {"code", "message"} <= document.keys() or "error_code" in document
    return _VALHALLA in document or is_failure or any(map(_is_nested, matrices))


def _is_nested(value: object) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], list)


def read_router_matrix(document: Mapping[str, Any], name: str, reading: Reading) -> Drives:
    """Read the times or, if the user gave a speed, the distances. A null is no route."""
    if keyword(str(document.get("code", "ok"))) != "ok" or "error_code" in document:
        said = quoted(str(document.get("message") or document.get("error") or document.get("code")))
        raise InputError(f"{name}: the router gave no matrix, but the error {said}; ask it again")
    options = reading.options
    by_length = options.speed is not None or options.travel_unit in METRES_IN
    measure = "distance" if by_length or _matrix(document, "time") is None else "time"
    rows = _matrix(document, measure)
    if rows is None:
        raise InputError(
            f"{name}: has no {measure}s; ask the router for them, "
            f"or leave out {option('speed')} and {option('travel_unit')}"
        )
    _check_square(document, rows, name)
    seconds = scaled(_numbers(rows, name, reading), _seconds_each(document, measure, name, reading))
    size = len(rows)
    reading.note(f"{name}: a router's matrix, whose places are numbered from 0 to {size - 1}.")
    sources, targets = np.divmod(np.arange(size * size), size)
    pairs = Pairs(name, reading, size, sources, targets, seconds, None)
    return Drives(name, [str(place) for place in range(size)], pairs.between)


def _matrix(document: Mapping[str, Any], measure: str) -> list[Any] | None:
    """Valhalla gives a record for each pair unless it is asked to be brief."""
    inner = document.get(_VALHALLA, document)
    if isinstance(inner, Mapping):
        return next((inner[key] for key in _KEYS[measure] if _is_nested(inner.get(key))), None)
    if not _is_nested(inner) or not all(isinstance(row, list) for row in inner):
        return None
    if not all(isinstance(pair, Mapping) and measure in pair for row in inner for pair in row):
        return None
    return [
        [pair[measure] for pair in sorted(row, key=lambda pair: _index(pair, "to_index"))]
        for row in sorted(inner, key=lambda row: _index(row[0] if row else {}, "from_index"))
    ]


def _index(pair: Mapping[str, Any], key: str) -> int:
    return index if isinstance(index := pair.get(key), int) else 0


def _check_square(document: Mapping[str, Any], rows: list[Any], name: str) -> None:
    check_limit(name, len(rows), MAX_LOCATIONS, "places")
    if not all(isinstance(row, list) and len(row) == len(rows) for row in rows):
        raise InputError(f"{name}: the matrix is not square; {_SAME_PLACES}")
    sources = _locations(document.get("sources"))
    targets = _locations(document.get("destinations", document.get("targets")))
    if sources and targets and sources != targets:
        raise InputError(f"{name}: its rows and its columns are different places; {_SAME_PLACES}")


def _locations(points: object) -> list[object]:
    listed = points if isinstance(points, list) else []
    return [
        [p.get(key) for key in ("location", "lat", "lon")] for p in listed if isinstance(p, Mapping)
    ]


def _numbers(rows: list[Any], name: str, reading: Reading) -> Floats:
    values = []
    for source, row in enumerate(rows):
        for target, value in enumerate(row):
            is_drive = type(value) in (int, float) and 0 <= value < 1e300
            values.append(value if is_drive else math.inf)
            if not is_drive and value not in (None, math.inf):
                text = f"{name}, from {source} to {target}: {quoted(str(value))} is not a drive"
                remedy = "write a number from 0 up, or null for no route"
                reading.fault(Message(text, kind=(name, "no drive"), remedy=remedy))
    return np.array(values, np.float64)


def _seconds_each(document: Mapping[str, Any], measure: str, name: str, reading: Reading) -> float:
    """Routers count seconds, and metres unless they say otherwise."""
    stated = reading.options.travel_unit
    if measure == "time":
        return SECONDS_IN[stated or "seconds"]
    unit = str(stated or document.get("units", "metres"))
    if unit not in METRES_IN:
        raise InputError(
            f"{name}: its distances cannot be in {quoted(unit)}; "
            f"give {option('travel_unit')} metres, feet, km or miles"
        )
    return METRES_IN[unit] / stated_speed(name, reading.options)
