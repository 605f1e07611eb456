"""The columns of pandas and Polars frames, read by their methods so that neither is imported."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from yardplan.files.cells import as_cell
from yardplan.files.size_limits import MAX_CELLS, check_limit, check_rows
from yardplan.model import InputError

Columns: TypeAlias = list[tuple[object, Sequence[object]]]

_SPLIT_KEYS = frozenset({"columns", "data", "index", "index_names", "column_names"})
_UNNAMED_LEVEL = re.compile(r"Unnamed: \d+_level_\d+")


def frame_columns(frame: Any, name: str, topic: str) -> Columns:
    """The header and the values of each column, with those of a pandas index first."""
    if not hasattr(frame, "iloc") and not hasattr(frame, "get_columns"):
        raise InputError(f"{name}: a {type(frame).__name__} is not a pandas or Polars DataFrame")
    rows, width = frame.shape
    check_rows(name, rows, topic)
    check_limit(name, rows * width, MAX_CELLS, "cells")
    if hasattr(frame, "get_columns") and not hasattr(frame, "iloc"):
        return [(series.name, _values(series)) for series in frame.get_columns()]
    columns: Columns = [(key, _values(series)) for key, series in frame.items()]
    return _with_index(columns, frame.index.names, list(frame.index))


def is_series(value: object) -> bool:
    """Whether this is one column of a frame."""
    return hasattr(value, "to_list") and hasattr(value, "dtype")


def series_columns(data: Mapping[Any, Any], name: str) -> Columns:
    """The columns of a dictionary whose values are lists or series, as `dict(frame)` gives."""
    columns: Columns = [(k, _values(v) if is_series(v) else v) for k, v in data.items()]
    indexes = [value.index for value in data.values() if hasattr(value, "iloc")]
    if not indexes:
        return columns
    if not all(index.equals(indexes[0]) for index in indexes):
        raise InputError(f"{name}: the columns differ in their index; make a DataFrame of them")
    return _with_index(columns, indexes[0].names, list(indexes[0]))


def is_split(data: Mapping[Any, Any]) -> bool:
    """Whether this is what pandas gives with the orient "split" or "tight"."""
    are_lists = all(isinstance(value, list) for value in data.values())
    return {"columns", "data"} <= data.keys() <= _SPLIT_KEYS and are_lists


def split_columns(data: Mapping[Any, Any], name: str, topic: str) -> Columns:
    """The columns of a dictionary for which `is_split` holds."""
    keys, rows = data["columns"], data["data"]
    check_rows(name, len(rows), topic)
    check_limit(name, len(rows) * len(keys), MAX_CELLS, "cells")
    if not all(isinstance(row, list) and len(row) == len(keys) for row in rows):
        raise InputError(f"{name}: each row of 'data' needs a value for each of 'columns'")
    columns: Columns = [(key, [row[n] for row in rows]) for n, key in enumerate(keys)]
    return _with_index(columns, data.get("index_names") or [None], data.get("index", []))


def _values(series: Any) -> Sequence[object]:
    """Narrow floats stay narrow, so that 0.1 is still written 0.1."""
    if hasattr(series, "iloc"):
        return list(series.array)
    return list(series.to_numpy() if series.dtype.is_float() else series.to_list())


def _with_index(columns: Columns, names: Sequence[object], labels: Sequence[Any]) -> Columns:
    """An index gives a column for each level that has a name, or that names a matrix's rows."""
    headers = _headers([key for key, _ in columns])
    has_levels = len(names) > 1 and all(_has_levels(label, len(names)) for label in labels)
    known, index = set(headers), []
    for level, name in enumerate(names if has_levels else names[:1]):
        values = [label[level] for label in labels] if has_levels else labels
        is_named = name is not None and as_cell(name) not in known
        if is_named or not known.isdisjoint(map(str, values)):
            index.append((name, values))
    return [*index, *zip(headers, (values for _, values in columns), strict=True)]


def _has_levels(label: object, count: int) -> bool:
    return isinstance(label, tuple | list) and len(label) == count


def _headers(keys: Sequence[object]) -> list[str]:
    """Of headers in several levels, the lowest is enough if it tells the columns apart."""
    levels = [
        [
            text
            for text in map(as_cell, key if isinstance(key, tuple | list) else [key])
            if text and not _UNNAMED_LEVEL.fullmatch(text)
        ]
        for key in keys
    ]
    lowest = ["".join(texts[-1:]) for texts in levels]
    return lowest if len(set(lowest)) == len(lowest) else [" ".join(texts) for texts in levels]
