"""The doors of a plan that lies in another file than its jobs."""

from dataclasses import replace

import numpy as np

from yardplan.files.jobs.live_records import remembered_live_loads
from yardplan.files.jobs.loaded_day import LoadedDay
from yardplan.files.tables.table import Table
from yardplan.model import InputError
from yardplan.model.door_plans import as_driven, with_live_loads_at
from yardplan.model.faults import option


def with_doors_of_plan(loaded: LoadedDay, table: Table, jobs: list[int]) -> LoadedDay:
    """The day with its trailers at the doors that the plan's rows give. `jobs` has each row's."""
    if not table.has_values("chosen_door"):
        return loaded
    if loaded.site is None:
        raise InputError(
            f"{table.name}: this plan has chosen its doors; read {loaded.name} with "
            f"{option('choose_doors', True)}"
        )
    names, problem = loaded.site.named_in(table, "chosen_door"), loaded.problem
    loads = remembered_live_loads(table, problem.end[np.array(jobs)], loaded.clock, loaded.site)
    table.reading.raise_faults()
    doors = {problem.ids[job]: name for job, name in zip(jobs, names, strict=True) if name}
    planned = [(load.name, load.begin, *load.planned) for load in loads if load.planned]
    try:
        problem = as_driven(with_live_loads_at(problem, planned), doors, None)
    except InputError as error:
        raise InputError(*(f"{table.name}: {fault}" for fault in error.faults)) from None
    return replace(loaded, problem=problem)
