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
from yardplan.model.fleet import Fleet, Spotter, fleet_for, native_day
from yardplan.model.frozen import Frozen, read_only
from yardplan.model.job_checks import JobFault, job_faults
from yardplan.model.limits import (
    MAX_DRIVE_SECONDS,
    MAX_JOBS,
    MAX_LOCATIONS,
    MAX_SECONDS,
    MAX_SPOTTERS,
    MAX_TABULATED_JOBS,
)
from yardplan.model.plan import FIRST, Plan, Route, Work, busy_routes
from yardplan.model.problem import Problem, checked_problem
from yardplan.model.vector_width import vector_width

__all__ = [
    "FIRST",
    "MAX_DRIVE_SECONDS",
    "MAX_JOBS",
    "MAX_LOCATIONS",
    "MAX_SECONDS",
    "MAX_SPOTTERS",
    "MAX_TABULATED_JOBS",
    "Fleet",
    "Floats",
    "Frozen",
    "InfeasibleError",
    "InputError",
    "Integers",
    "JobFault",
    "Plan",
    "Problem",
    "ProofError",
    "Route",
    "Spotter",
    "StoppedError",
    "Work",
    "as_floats",
    "busy_routes",
    "checked_delays",
    "checked_problem",
    "evaluate",
    "fleet_for",
    "is_whole",
    "job_faults",
    "listed",
    "moment",
    "native_day",
    "numeric_array",
    "read_only",
    "real_number",
    "shown",
    "vector_width",
    "whole_number",
]
