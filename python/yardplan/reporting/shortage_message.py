"""Why the spotters are too few, in the user's ids and clock."""

import textwrap

from yardplan.files import LoadedDay, counted, format_duration
from yardplan.model import InfeasibleError
from yardplan.reporting.labels import Times

_IDS_SHOWN = 500


def shortage_text(error: InfeasibleError, loaded: LoadedDay, floor: float | None) -> str:
    """How many spotters are needed, and which jobs and which stretch of time cause it."""
    if error.spotters_needed is None or error.window is None:
        return str(error)
    when = Times(loaded.clock, loaded.problem).span(*error.window)
    goal = f"A floor of {format_duration(floor)} needs" if floor else "The jobs need"
    ids = ", ".join(loaded.problem.ids[job] for job in error.jobs[:_IDS_SHOWN])
    if len(error.jobs) > _IDS_SHOWN:
        ids += f" and {len(error.jobs) - _IDS_SHOWN:,} more"
    jobs = textwrap.wrap(ids, 96, break_long_words=False, break_on_hyphens=False)
    return "\n".join(
        [
            f"too few spotters. {goal} at least {error.spotters_needed:,}.",
            f"The shortage arises from {when}, among {counted(len(error.jobs), 'job')}:",
            *(f"  {line}" for line in jobs),
        ]
    )
