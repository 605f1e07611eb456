"""Tables in, plans out.

Reading goes in four steps. `sources` and its formats give a grid of text; `tables` finds the
header and the meaning of each column; `moves`, `appointments` and `travel` read the values; and
`loading` joins them into a Problem. Faults are gathered along the way and raised together.
"""

from yardplan.files.assignments import read_plan
from yardplan.files.atomic import check_writable, replace_files
from yardplan.files.clock import Clock, DateClock
from yardplan.files.delays import read_delays
from yardplan.files.durations import format_duration, parse_duration
from yardplan.files.generated import day_files
from yardplan.files.links import read_links
from yardplan.files.loaded import LoadedDay
from yardplan.files.loading import load_day, load_update, read_problem
from yardplan.files.options import CHOICES, ReadOptions
from yardplan.files.plans import leave_by, plan_file, plan_object
from yardplan.files.reading import counted
from yardplan.files.records import FORMAT_VERSION
from yardplan.files.spotters import find_spotters, read_spotters
from yardplan.files.writing import TABLE_SUFFIXES, json_value, table_file

__all__ = [
    "CHOICES",
    "FORMAT_VERSION",
    "TABLE_SUFFIXES",
    "Clock",
    "DateClock",
    "LoadedDay",
    "ReadOptions",
    "check_writable",
    "counted",
    "day_files",
    "find_spotters",
    "format_duration",
    "json_value",
    "leave_by",
    "load_day",
    "load_update",
    "parse_duration",
    "plan_file",
    "plan_object",
    "read_delays",
    "read_links",
    "read_plan",
    "read_problem",
    "read_spotters",
    "replace_files",
    "table_file",
]
