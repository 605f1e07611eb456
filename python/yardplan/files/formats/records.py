"""Tables that come as objects: JSON documents, data frames, lists and dictionaries."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from yardplan.files.cells import Grid, as_cell, is_blank
from yardplan.files.findings import first_few, quoted
from yardplan.files.size_limits import MAX_CELLS, check_limit, check_rows
from yardplan.model import InputError

FORMAT_VERSION = 1
"""Of every JSON object that yardplan writes."""

Columns = list[tuple[object, Sequence[object]]]


def parse_json(text: str, name: str) -> Any:
    """Parse one JSON document, or one record on each line."""
    check_limit(name, text.count(","), MAX_CELLS, "cells")
    decoder = json.JSONDecoder(object_pairs_hook=_without_repeats)
    try:
        try:
            document = decoder.decode(text)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
            document = [decoder.decode(line) for line in text.split("\n") if line.strip()]
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name}: not valid JSON ({error})") from None
    if isinstance(document, dict):
        version = document.get("format_version", FORMAT_VERSION)
        if version != FORMAT_VERSION:
            raise InputError(
                f"{name}: format_version is {quoted(str(version))}, "
                f"and this yardplan reads version {FORMAT_VERSION}"
            )
    return document


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        seen: set[str] = set()
        for key, _ in pairs:
            if key in seen:
                raise ValueError(f"an object has the key {quoted(key)} twice")
            seen.add(key)
    return record


def grid_of(data: Any, name: str, part: str | None, topic: str) -> Grid:
    """Lay out a frame, a list of records, a list of rows or a dictionary of columns.

    An object that holds tables gives up the one under `part`, under `topic`, or its only one.
    """
    if isinstance(data, Mapping):
        data = _inner_table(data, name, part, topic)
    if hasattr(data, "columns"):
        return _from_columns(_frame_columns(data, name, topic), name)
    if isinstance(data, Mapping) and all(map(_is_list, data.values())):
        check_rows(name, max(map(len, data.values()), default=0), topic)
        return _from_columns(list(data.items()), name)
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
    key = part or topic
    if part is not None and key not in data:
        raise InputError(f"{name}: has no key {part!r}; it has {first_few(map(repr, data))}")
    tables = [
        key
        for key, value in data.items()
        if isinstance(value, list) and value and isinstance(value[0], Mapping)
    ]
    if part is not None or key in tables or data.get(key) == []:
        return data[key]
    if len(tables) > 1:
        raise InputError(
            f"{name}: holds the tables {first_few(map(repr, tables))}; "
            f"name one, as in '{name}#{tables[0]}'"
        )
    return data[tables[0]] if tables else data


def _frame_columns(frame: Any, name: str, topic: str) -> Columns:
    """Read pandas and Polars frames by their methods alone, so that neither is imported."""
    if hasattr(frame, "iloc"):
        check_rows(name, len(frame), topic)
        check_limit(name, frame.size, MAX_CELLS, "cells")
        columns: Columns = [(key, list(series.array)) for key, series in frame.items()]
        labels = list(frame.index)
        labelled = frame.index.name is not None and frame.index.name not in frame.columns
        if labelled or set(labels) & set(frame.columns):
            columns.insert(0, (frame.index.name, labels))
        return columns
    if hasattr(frame, "get_columns"):
        check_rows(name, frame.height, topic)
        check_limit(name, frame.height * frame.width, MAX_CELLS, "cells")
        return [(series.name, series.to_list()) for series in frame.get_columns()]
    raise InputError(f"{name}: a {type(frame).__name__} is not a pandas or Polars DataFrame")


def _from_columns(columns: Columns, name: str) -> Grid:
    if len({len(values) for _, values in columns}) > 1:
        lengths = first_few(f"{quoted(str(key))} has {len(values)}" for key, values in columns)
        raise InputError(f"{name}: the columns differ in length: {lengths}")
    rows = zip(*(values for _, values in columns), strict=True)
    return _numbered([[key for key, _ in columns], *rows], name, first=0)


def _from_records(records: Sequence[Mapping[object, object]], name: str) -> Grid:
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
