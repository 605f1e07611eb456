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
from yardplan.model.door_plans import chooses_doors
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
    has_planned_starts,
    numbered_routes,
    past_violations,
    plan_of_routes,
    plan_of_sources,
    progress_of,
    replayer,
    solved,
    sources_of,
    stays_of,
    timing_of,
    value_of,
    with_progress,
)
from yardplan.model.problem import (
    Problem,
    checked_problem,
    in_millis,
    retimed,
    subset,
    without_needs,
    without_time_rules,
)
from yardplan.model.progress import Progress
from yardplan.model.rules.appointments import Appointment
from yardplan.model.rules.doors import Door
from yardplan.model.rules.shifts import NEVER
from yardplan.model.rules.spotter import Break, Spotter
from yardplan.model.rules.timing import BreakStarts, Routes, RuledDay, Timing
from yardplan.model.stays import Stay
from yardplan.model.travel import ANYWHERE
from yardplan.model.vector_width import vector_width
from yardplan.model.violations import Obstacle, Violation, obstacle_text, violation_text

__all__ = [
    "ANYWHERE",
    "FIRST",
    "MAX_DRIVE_SECONDS",
    "MAX_JOBS",
    "MAX_LOCATIONS",
    "MAX_SECONDS",
    "MAX_SPOTTERS",
    "MAX_TABULATED_JOBS",
    "NEVER",
    "Appointment",
    "Break",
    "BreakStarts",
    "Door",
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
    "Routes",
    "RuledDay",
    "Spotter",
    "Stay",
    "StoppedError",
    "Timing",
    "Violation",
    "Work",
    "as_floats",
    "busy_routes",
    "certificate_of",
    "checked_delays",
    "checked_problem",
    "chooses_doors",
    "evaluate",
    "fleet_for",
    "fleet_of",
    "has_planned_starts",
    "in_millis",
    "is_whole",
    "job_faults",
    "listed",
    "moment",
    "native_day",
    "numbered_routes",
    "numeric_array",
    "obstacle_text",
    "past_violations",
    "plan_of_routes",
    "plan_of_sources",
    "progress_of",
    "read_only",
    "real_number",
    "replayer",
    "retimed",
    "shown",
    "solved",
    "sources_of",
    "stays_of",
    "subset",
    "timing_of",
    "value_of",
    "vector_width",
    "violation_text",
    "whole_number",
    "with_pins",
    "with_progress",
    "without_needs",
    "without_time_rules",
]
