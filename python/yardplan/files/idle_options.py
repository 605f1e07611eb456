"""Options that found nothing to apply to. The user is told, so that none is ignored in silence.

They are not refused, since a site's settings serve many files.
"""

from yardplan.files.findings import Reading
from yardplan.files.options import given_settings
from yardplan.files.vocabulary import MEANINGS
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


def note_idle_options(reading: Reading, *, has_travel: bool = True) -> None:
    """Name each option that neither the jobs nor the travel have had a use for."""
    for key, header in reading.options.columns.items():
        if header and key in MEANINGS["jobs"] and key not in reading.obeyed:
            reading.note(f"{column_option(key, header)} names no column of the jobs.")
    idle = given_settings(reading.options).keys() - reading.obeyed
    for name, reason in (_OF_TIMES | (_OF_TRAVEL if has_travel else {})).items():
        if name in idle:
            reading.note(f"{option(name)} changes nothing, as {reason}.")
