"""Problems, plans and errors. Internal: the public names are those of `yardplan` itself."""

from yardplan.model.arguments import (
    Floats,
    Integers,
    as_floats,
    checked_delays,
    is_whole,
    listed,
    moment,
    numeric_array,
    real_number,
    shown,
    whole_number,
)
from yardplan.model.errors import InfeasibleError, InputError, ProofError, StoppedError
from yardplan.model.evaluation import evaluate
from yardplan.model.fleet import Fleet, fleet_for, native_day, with_pins
from yardplan.model.frozen import Frozen, read_only
from yardplan.model.job_checks import JobFault, job_faults
from yardplan.model.job_table import JobTable
from yardplan.model.limits import (
    MAX_DRIVE_SECONDS,
    MAX_JOBS,
    MAX_LOCATIONS,
    MAX_SECONDS,
    MAX_SPOTTERS,
    MAX_TABULATED_JOBS,
)
from yardplan.model.plan import (
    FIRST,
    Plan,
    Route,
    Work,
    busy_routes,
    certificate_of,
    fleet_of,
    progress_of,
    with_progress,
)
from yardplan.model.problem import (
    Problem,
    checked_problem,
    in_millis,
    retimed,
    subset,
    with_together,
)
from yardplan.model.progress import Progress
from yardplan.model.rules.shifts import NEVER
from yardplan.model.rules.spotter import Break, Spotter
from yardplan.model.vector_width import vector_width
from yardplan.model.violations import Obstacle, Violation, obstacle_text, violation_text

__all__ = [
    "FIRST",
    "MAX_DRIVE_SECONDS",
    "MAX_JOBS",
    "MAX_LOCATIONS",
    "MAX_SECONDS",
    "MAX_SPOTTERS",
    "MAX_TABULATED_JOBS",
    "NEVER",
    "Break",
    "Fleet",
    "Floats",
    "Frozen",
    "InfeasibleError",
    "InputError",
    "Integers",
    "JobFault",
    "JobTable",
    "Obstacle",
    "Plan",
    "Problem",
    "Progress",
    "ProofError",
    "Route",
    "Spotter",
    "StoppedError",
    "Violation",
    "Work",
    "as_floats",
    "busy_routes",
    "certificate_of",
    "checked_delays",
    "checked_problem",
    "evaluate",
    "fleet_for",
    "fleet_of",
    "in_millis",
    "is_whole",
    "job_faults",
    "listed",
    "moment",
    "native_day",
    "numeric_array",
    "obstacle_text",
    "progress_of",
    "read_only",
    "real_number",
    "retimed",
    "shown",
    "subset",
    "vector_width",
    "violation_text",
    "whole_number",
    "with_pins",
    "with_progress",
    "with_together",
]
