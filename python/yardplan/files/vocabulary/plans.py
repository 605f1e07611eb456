"""The headers under which a plan gives its results."""

from collections.abc import Sequence

from yardplan.files.vocabulary.jobs import PLAN_MARK

ORDER = "order"
WORDS_FOR_ORDER = (ORDER, "sequence", "seq")
"""The headers that say in which order each spotter works, in a table of the user's own."""
LEAVE_BY, EMPTY_DRIVE = "leave_by", "empty_drive_seconds"
BUFFERS = (LEAVE_BY, EMPTY_DRIVE, "buffer_seconds", "buffer", PLAN_MARK)

# "planned_start" would be taken for the job's own start, as it is in many exports.
WILL_START, WILL_END, LATE_SECONDS = "will_start", "will_end", "late_seconds"
PLANNED_TIMES = (WILL_START, WILL_END, LATE_SECONDS, "late_by")
BREAK_BEFORE, BREAK_AFTER = "break_before", "break_after"
BEGUN_BY = "begun_by"
PINNED_TO = "pinned_to"
"""Added among the jobs' own columns, where those lack the plan's pins."""
RESULTS = frozenset({ORDER, *BUFFERS, *PLANNED_TIMES, BREAK_BEFORE, BREAK_AFTER, BEGUN_BY})

ROSTER_SHEET, DOORS_SHEET, SETTINGS_SHEET = MEMORY_SHEETS = ("Spotters", "Door table", "Settings")
"""The sheets that follow the plan's own in a workbook."""
ROSTER_KEY, DOORS_KEY, SETTINGS_KEY = "roster", "door_table", "settings"
"""The same in a JSON file."""


def result_headers(headers: Sequence[str]) -> list[str]:
    """Those of the headers under which a plan that yardplan wrote gives its results."""
    if PLAN_MARK not in headers:
        return []
    own = RESULTS if WILL_START in headers else RESULTS.difference(PLANNED_TIMES)
    return [header for header in headers if header in own]
