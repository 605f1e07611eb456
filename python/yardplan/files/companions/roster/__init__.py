"""The spotters file.

Cells become wall times, each row a shift with its breaks, and each shift falls on one or more days.
`roster_reader` then joins a driver's shifts into one Spotter, and `roster_writer` is its inverse.
"""

from yardplan.files.companions.roster.roster_reader import (
    find_spotters,
    read_spotters,
    spotters_of,
)
from yardplan.files.companions.roster.roster_rules import are_pins_meant, for_spotters, pins_for
from yardplan.files.companions.roster.roster_writer import roster_table

__all__ = [
    "are_pins_meant",
    "find_spotters",
    "for_spotters",
    "pins_for",
    "read_spotters",
    "roster_table",
    "spotters_of",
]
