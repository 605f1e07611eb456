"""The tables of problems that earlier releases pickled."""

from __future__ import annotations

from typing import Any

import numpy as np

from yardplan.model.arguments import Integers
from yardplan.model.job_table import NO_WAITS, JobTable
from yardplan.model.rules.appointments import ABSENT, NO_BOOKINGS


def table_of_state(state: dict[str, Any]) -> JobTable:
    """The table of a pickled problem, whichever release wrote it."""
    if "_start_ms" in state:
        return _table_of_first_release(state)
    return _table_of_second_release(state) if "together" in state else JobTable(**state)


def _table_of_first_release(state: dict[str, Any]) -> JobTable:
    return JobTable(
        start=state["_start_ms"],
        end=state["_end_ms"],
        earliest=state["_start_ms"],
        weight=state["weight"],
        horizon=state["_horizon_ms"],
        travel=state["_travel"],
        locations=state["locations"],
        ids=state["_given_ids"],
        id_rank=state["_id_rank"],
        stated_waits=NO_WAITS,
        inferred_waits=NO_WAITS,
        needs=None,
        bookings=NO_BOOKINGS,
        guessed=frozenset(),
    )


def _table_of_second_release(state: dict[str, Any]) -> JobTable:
    """It knew a trailer only as a pair of jobs with a wait, and a door only as more waits.

    Each pair becomes an appointment without a door. The waits at the doors stay waits.
    """
    fields = dict(state)
    waits = [tuple(row) for row in fields.pop("waits").tolist()]
    inferred = set(map(tuple, fields.pop("inferred").tolist()))
    lags = {(before, after): lag for before, after, lag in waits}
    rows, stays = [], set()
    for move_in, move_out in fields.pop("together").tolist():
        if (stay := lags.get((move_in, move_out), -1)) >= 0:
            is_inferred = (move_in, move_out) in inferred
            rows.append((move_in, move_out, ABSENT, stay, 0, state["end"][move_in], is_inferred))
            stays.add((move_in, move_out, stay))
    others = [wait for wait in waits if wait not in stays]
    return JobTable(
        **fields,
        stated_waits=_table([wait for wait in others if wait[:2] not in inferred], 3),
        inferred_waits=_table([wait for wait in others if wait[:2] in inferred], 3),
        bookings=NO_BOOKINGS.with_rows(_table(rows, 7)),
    )


def _table(rows: list[Any], width: int) -> Integers:
    return np.array(rows, np.int64).reshape(-1, width)
