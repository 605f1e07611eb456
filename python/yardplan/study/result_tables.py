"""Rows of results, and the tables that summarise them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from yardplan.terminal import RunningMean

Row = dict[str, Any]

MEASURES = ("awl", "trl", "drl")


class ResultTable(NamedTuple):
    """Rows that are written to ``name.csv``. One with a title is also printed."""

    name: str
    rows: list[Row]
    title: str | None = None


def select(rows: Iterable[Row], **wanted: object) -> list[Row]:
    """The rows that have these values."""
    return [row for row in rows if all(row[key] == value for key, value in wanted.items())]


def column(rows: Iterable[Row], key: str) -> list[Any]:
    return [row[key] for row in rows]


def groups(rows: Iterable[Row], *keys: str) -> list[tuple[Row, list[Row]]]:
    """Each combination of values that the keys take, with its rows, in order of appearance."""
    found: defaultdict[tuple[object, ...], list[Row]] = defaultdict(list)
    for row in rows:
        found[tuple(row[key] for key in keys)].append(row)
    return [(dict(zip(keys, values, strict=True)), group) for values, group in found.items()]


def mean(rows: Sequence[Row], key: str) -> float:
    return sum(float(row[key]) for row in rows) / len(rows)


def mean_lateness(rows: Iterable[Row], *keys: str) -> list[Row]:
    """The three measures for each combination of the keys, with 95% margins over the days."""
    summary = []
    for shared, group in groups(rows, *keys):
        # Rows of one day share its trucks, so only whole days are independent.
        days = [same_day for _, same_day in groups(group, "spotters", "instance")]
        means = RunningMean(len(MEASURES))
        means.add(np.array([[mean(day, name) for name in MEASURES] for day in days]))
        row = {**shared, "days": len(days)}
        for name, (value, margin) in zip(MEASURES, means.estimates(), strict=True):
            row |= {name: value, f"{name}_margin": margin}
        summary.append(row)
    return summary
