"""Tables in, plans out.

Data flows down this list, and each part imports only those above it: `formats` turns a source into
a grid of text, `tables` names its columns, `times` and `travel` read their values, `jobs` makes a
day of them, `companions` reads further tables against that day, and `output` writes plans.
Faults are gathered along the way and raised together.
"""

from yardplan.files.companions.delay_history import read_delays
from yardplan.files.companions.link_list import read_links
from yardplan.files.companions.plan_reader import read_plan
from yardplan.files.companions.roster import find_spotters, for_spotters, pins_for, read_spotters
from yardplan.files.findings import counted
from yardplan.files.formats.event_log import feed_events, read_events
from yardplan.files.formats.records import FORMAT_VERSION
from yardplan.files.jobs.day_reader import load_day, load_update, read_day, read_problem
from yardplan.files.jobs.loaded_day import LoadedDay
from yardplan.files.options import CHOICES, ReadOptions
from yardplan.files.output.atomic import check_writable, replace_files
from yardplan.files.output.event_writer import write_events
from yardplan.files.output.generated_day import day_files
from yardplan.files.output.plan_record import plan_object
from yardplan.files.output.plan_writer import plan_file, write_plan
from yardplan.files.output.table_writer import TABLE_SUFFIXES, json_value, table_file
from yardplan.files.tables.durations import format_duration, parse_duration
from yardplan.files.times.clock import Clock, DateClock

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
    "feed_events",
    "find_spotters",
    "for_spotters",
    "format_duration",
    "json_value",
    "load_day",
    "load_update",
    "parse_duration",
    "pins_for",
    "plan_file",
    "plan_object",
    "read_day",
    "read_delays",
    "read_events",
    "read_links",
    "read_plan",
    "read_problem",
    "read_spotters",
    "replace_files",
    "table_file",
    "write_events",
    "write_plan",
]
