"""The jobs that are under way as planned, though the jobs file cannot show it yet.

No export says that a driver has set off for a job, and some say nothing until a move is over.
Planning such a job again would turn its driver round. Times are milliseconds.
"""

import numpy as np

from yardplan.files.jobs.loaded_day import LoadedDay
from yardplan.model import Integers, in_millis
from yardplan.solving.replanning.carried_plan import CarriedPlan
from yardplan.solving.replanning.crew import Crew


def appointment_moves(loaded: LoadedDay) -> Integers:
    """The move in and the move out of each row that is an appointment."""
    rows = loaded.table.numbers
    pairs = [(truck.inbound, truck.outbound) for truck in loaded.trucks or ()]
    return np.array([(i, o) for i, o in pairs if rows[i] == rows[o]], np.int64).reshape(-1, 2)


def jobs_under_way(
    loaded: LoadedDay,
    old: CarriedPlan,
    crew: Crew,
    begun: dict[int, str],
    real_ends: Integers,
    now: int,
) -> dict[int, str]:
    """Each driver's next job, if it was free in time to set off for it and nothing is amiss.

    Args:
        loaded: The updated jobs.
        old: The plan that the drivers are following.
        crew: Who works from now on.
        begun: The spotter of each job that the file says has begun.
        real_ends: When those jobs end, by job.
        now: The time.
    """
    shown_by, drives = _shown_by(loaded, old), old.drives()
    free = {begun[job]: real_ends.item(job) for job in sorted(begun, key=real_ends.item)}
    found = {}
    for name, route in zip(crew.names, old.routes, strict=False):
        job = next((job for job in route if job not in begun), None)
        if job is None or name in crew.out_of_service or old.is_edited[job]:
            continue
        sets_off = old.starts[job] - drives[job]
        if free.get(name, sets_off) <= sets_off < now <= shown_by[job]:
            found[job] = name

    # A job that is still to do cannot start before now, so it may hold up those that wait for it.
    ends = old.ends + np.maximum(now - old.starts, 0)
    ends[list(found)] = old.ends[list(found)]
    ends[list(begun)] = real_ends[list(begun)]
    before, after, lag = in_millis(old.day).all_waits().T
    held_up = set(after[ends[before] + lag > old.starts[after]].tolist())
    return {job: name for job, name in found.items() if job not in held_up}


def _shown_by(loaded: LoadedDay, old: CarriedPlan) -> Integers:
    """When the file would first show each job, if it went as planned."""
    if "actual_start" not in loaded.table and "status" not in loaded.table:
        return old.ends
    times, inbound = old.starts.copy(), appointment_moves(loaded)[:, 0]
    times[inbound] = old.ends[inbound]  # An appointment begins once its trailer is at the door.
    return times
