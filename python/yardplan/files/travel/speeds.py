"""The speed of an empty spotter, which turns distances into drives."""

import re

from yardplan.files.findings import quoted
from yardplan.files.tables.table import Table
from yardplan.model import InputError

_METRES_A_SECOND = {
    "m/s": 1.0,
    "km/h": 1 / 3.6,
    "kmh": 1 / 3.6,
    "kph": 1 / 3.6,
    "mph": 0.44704,
    "ft/s": 0.3048,
}
_SPEED = re.compile(r"(\d{1,6}(?:[.,]\d{1,9})?) *([a-z/]+)", re.ASCII)


def stated_speed(table: Table) -> float:
    """Metres a second, for a table that holds distances or coordinates."""
    speed = table.reading.options.speed
    if speed is None:
        raise InputError(
            f"{table.name}: distances become drives at the speed of an empty spotter; "
            "give it, like --speed 18km/h"
        )
    found = _SPEED.fullmatch(str(speed).strip().lower())
    number = float(found[1].replace(",", ".")) if found else 0
    if not found or not number or found[2] not in _METRES_A_SECOND:
        raise InputError(
            f"--speed: {quoted(str(speed))} is not a positive number with km/h, mph, m/s or ft/s"
        )
    return number * _METRES_A_SECOND[found[2]]
