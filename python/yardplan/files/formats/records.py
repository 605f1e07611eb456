"""Tables that come as objects: JSON documents, data frames, lists and dictionaries."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from yardplan.files.cells import Grid, Recognise, as_cell, is_blank, keyword
from yardplan.files.findings import first_few, quoted
from yardplan.files.formats.frames import (
    Columns,
    frame_columns,
    is_series,
    is_split,
    series_columns,
    split_columns,
)
from yardplan.files.size_limits import MAX_CELLS, check_limit, check_rows
from yardplan.model import InputError

FORMAT_VERSION = 1
"""Of every JSON object that yardplan writes, but for the plans of the later versions."""
TIMED_PLAN_VERSION = 2
"""Of a plan with planned starts or breaks, which a reader of version 1 would misjudge."""
DOOR_PLAN_VERSION = 3
"""Of a plan whose doors were chosen, which an older reader would put back at the booked ones."""

_DEEPEST = 4
_WRAPPERS = frozenset({"data", "result", "results", "response", "payload"})


def parse_json(text: str, name: str) -> Any:
    """Parse one JSON document, or one record on each line."""
    check_limit(name, text.count(","), MAX_CELLS, "cells")
    decoder = json.JSONDecoder(object_pairs_hook=without_repeats)
    try:
        document, end = decoder.raw_decode(text, len(text) - len(text.lstrip()))
        if text[end:].strip():
            document = [decoder.decode(line) for line in text.split("\n") if line.strip()]
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name}: not valid JSON ({error})") from None
    if isinstance(document, dict):
        version = document.get("format_version", FORMAT_VERSION)
        if as_cell(version) not in map(str, range(FORMAT_VERSION, DOOR_PLAN_VERSION + 1)):
            raise InputError(
                f"{name}: format_version is {quoted(str(version))}, "
                f"and this yardplan reads versions {FORMAT_VERSION} to {DOOR_PLAN_VERSION}"
            )
    return document


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A JSON object. Raises ValueError if it has a key twice."""
    record = dict(pairs)
    if len(record) < len(pairs):
        seen: set[str] = set()
        for key, _ in pairs:
            if key in seen:
                raise ValueError(f"an object has the key {quoted(key)} twice")
            seen.add(key)
    return record


def grid_of(data: Any, name: str, part: str | None, topic: str, recognise: Recognise) -> Grid:
    """Lay out a frame, a list of records or of rows, or any dictionary that a frame gives.

    An object that holds tables gives up the one under `part`, under `topic`, or its only one.
    """
    if isinstance(data, Mapping):
        data = _inner_table(data, name, part, topic)
    if hasattr(data, "columns"):
        return _from_columns(frame_columns(data, name, topic), name)
    if isinstance(data, Mapping):
        if is_split(data):
            return _from_columns(split_columns(data, name, topic), name)
        if all(_is_list(value) or is_series(value) for value in data.values()):
            check_rows(name, max(map(len, data.values()), default=0), topic)
            return _from_columns(series_columns(data, name), name)
        if all(isinstance(value, Mapping) for value in data.values()):
            return _from_nested(data, name, recognise)
    if _is_list(data):
        check_rows(name, len(data), topic)
        if all(isinstance(record, Mapping) for record in data):
            return _from_records(data, name)
        if all(map(_is_list, data)):
            check_limit(name, sum(map(len, data)), MAX_CELLS, "cells")
            return _numbered(data, name, first=1)
    raise InputError(
        f"{name}: expected a file, a data frame, a list of records or a dictionary of columns, "
        f"not this {type(data).__name__}"
    )


def _is_list(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, Sequence) and not isinstance(value, str | bytes)


def _inner_table(data: Mapping[Any, Any], name: str, part: str | None, topic: str) -> Any:
    """A table further down is named by its keys, as in "data.moves"."""
    tables = _tables_in(data)
    if part is not None:
        if part not in data and part not in (every := _tables_in(_flat(data))):
            raise InputError(f"{name}: has no key {part!r}; it has {first_few(map(repr, data))}")
        return data[part] if part in data else every[part]
    if topic in tables or (isinstance(data.get(topic), list) and not data[topic]):
        return data[topic]
    # A dictionary of rows or of columns has a dictionary under each of its several keys.
    if not tables and (
        len(data) == 1
        or not all(isinstance(v, Mapping) for v in data.values())
        or not _WRAPPERS.isdisjoint(data)
    ):
        tables = _tables_in(_flat(data))
        tables = {key: t for key, t in tables.items() if key.endswith(f".{topic}")} or tables
    if len(tables) > 1:
        raise InputError(
            f"{name}: holds the tables {first_few(map(repr, tables))}; "
            f"name one, as in '{name}#{next(iter(tables))}'"
        )
    return next(iter(tables.values()), data)


def _tables_in(data: Mapping[Any, Any]) -> dict[Any, list[Any]]:
    return {
        key: value
        for key, value in data.items()
        if isinstance(value, list) and value and isinstance(value[0], Mapping)
    }


def _flat(record: Mapping[Any, Any], depth: int = _DEEPEST) -> Mapping[Any, Any]:
    """Turn {"from": {"name": "A"}} into {"from.name": "A"}."""
    if not depth or dict not in map(type, record.values()):
        return record
    flat = {}
    for key, value in record.items():
        if type(value) is dict:
            flat.update({f"{key}.{inner}": v for inner, v in _flat(value, depth - 1).items()})
        else:
            flat[key] = value
    return flat


def _from_nested(data: Mapping[Any, Mapping[Any, Any]], name: str, recognise: Recognise) -> Grid:
    """A dictionary of dictionaries: of columns, as pandas gives it, or else of rows."""
    outer = list(data)
    inner = list(dict.fromkeys(key for values in data.values() for key in values))
    check_limit(name, len(outer) * len(inner), MAX_CELLS, "cells")
    known_outer, known_inner = (recognise(list(map(str, keys))) for keys in (outer, inner))
    if known_inner > known_outer:
        labels = outer
        columns: Columns = [(key, [row.get(key) for row in data.values()]) for key in inner]
    else:
        labels = inner
        columns = [(key, [column.get(row) for row in inner]) for key, column in data.items()]
    if not set(outer).isdisjoint(inner) and max(known_outer, known_inner) < len(outer):
        _require_symmetry(data, name)
        return _from_columns([("", labels), *columns], name)
    are_positions = all(str(label).isdigit() for label in labels)
    if not are_positions and all(keyword(str(key)) != "id" for key, _ in columns):
        columns.append(("id", labels))
    return _from_columns(columns, name)


def _require_symmetry(matrix: Mapping[Any, Mapping[Any, Any]], name: str) -> None:
    """pandas puts the columns of a matrix outside, and people its rows."""
    for one, values in matrix.items():
        for other, value in values.items():
            if as_cell(value) != as_cell(matrix.get(other, {}).get(one)):
                raise InputError(
                    f"{name}: the outer keys may be where drives begin or where they end, and "
                    f"{quoted(str(one))} to {quoted(str(other))} differs from the way back; give "
                    "the frame itself, its orient='split', or records of from, to and seconds"
                )


def _from_columns(columns: Columns, name: str) -> Grid:
    if len({len(values) for _, values in columns}) > 1:
        lengths = first_few(f"{quoted(str(key))} has {len(values)}" for key, values in columns)
        raise InputError(f"{name}: the columns differ in length: {lengths}")
    rows = zip(*(values for _, values in columns), strict=True)
    return _numbered([[key for key, _ in columns], *rows], name, first=0)


def _from_records(records: Sequence[Mapping[object, object]], name: str) -> Grid:
    records = list(map(_flat, records))
    keys = list(dict.fromkeys(key for record in records for key in record))
    check_limit(name, len(keys) * len(records), MAX_CELLS, "cells")
    rows = ([record.get(key) for key in keys] for record in records)
    return _numbered([keys, *rows], name, first=0)


def _numbered(values: Iterable[Iterable[object]], name: str, first: int) -> Grid:
    rows, numbers = [], []
    for number, stored in enumerate(values, first):
        row = [as_cell(value) for value in stored]
        if not is_blank(row):
            rows.append(row)
            numbers.append(number)
    return Grid(name, rows, numbers)
