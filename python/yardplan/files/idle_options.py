"""Options that found nothing to apply to, so that none is passed over in silence.

A site's settings serve many files, so these get a note. Only a command refuses a flag as typed.
"""

from collections.abc import Collection

from yardplan.files.findings import Reading
from yardplan.files.options import given_settings
from yardplan.files.vocabulary import MEANINGS
from yardplan.model import InputError
from yardplan.model.faults import column_option, option

_OF_TIMES = {
    "timezone": "the times have no dates",
    "date_order": "the times have no dates",
    "year": "no date lacks its year",
    "time_unit": "the times are not plain numbers",
    "time_format": "the times are stored as times, not as text",
}
_OF_TRAVEL = {
    "both_ways": "the travel is not given pair by pair",
    "missing_no_route": "the travel is not given pair by pair",
    "repeated_pairs": "the travel is not a list",
    "by_zone": "the travel is one time for all",
}
_OF_DOORS = {"door_gap": "no trailer is known to stay at a door"}
_NEEDING_TRAVEL = (*_OF_TRAVEL, "speed", "travel_unit")
# Any file of the day may yet use these, so only a command can tell that they are idle.
_OF_ANY_FILE = {
    "decimal": "no number that was read as text has a mark",
    "encoding": "no table was read from a text file",
    "duration_unit": "no file gives a duration without its unit",
}
_SETTLED_BY_A_PLAN = ("rows", "stay", "move_time")
# The first release took the others anywhere, and scripts may rely on that.
_REFUSED = ("year", "time_format", "repeated_pairs", "by_zone")


def report_idle_options(
    reading: Reading, *, is_plan: bool, has_travel: bool = True, typed: Collection[str] = ()
) -> None:
    """Name each option that no file has had a use for. `typed` are the flags of a command.

    A plan is read with the options of its first file, so it refuses none, and notes the typed.
    """
    options = reading.options
    for key, header in options.columns.items():
        is_idle = header and key in MEANINGS["jobs"] and key not in reading.obeyed
        if is_idle and (not is_plan or "columns" in typed):
            reading.note(f"{column_option(key, header)} names no column of the jobs.")
    reasons = (
        _OF_TIMES | _OF_DOORS | {name: _OF_ANY_FILE[name] for name in _OF_ANY_FILE if name in typed}
    )
    if has_travel:
        reasons |= _OF_TRAVEL
    else:
        reasons |= {name: "no travel is given" for name in _NEEDING_TRAVEL if name in typed}
    if is_plan:
        reasons |= dict.fromkeys(_SETTLED_BY_A_PLAN, "a plan has the times of its moves")
        reasons |= {"priorities": "no column holds priorities", "statuses": "no column holds them"}
    idle = given_settings(options).keys() - reading.obeyed
    faults = []
    for name in (name for name in reasons if name in idle and (name in typed or not is_plan)):
        text = f"{option(name)} changes nothing, as {reasons[name]}"
        if name in typed and name in _REFUSED and has_travel and not is_plan:
            faults.append(f"{text}; leave it out")
        else:
            reading.note(f"{text}.")
    if faults:
        raise InputError(*faults)
