"""The speed of an empty spotter, which turns distances into drives."""

import re

from yardplan.files.findings import Reading, quoted
from yardplan.files.options import ReadOptions
from yardplan.model import InputError
from yardplan.model.faults import option

_METRES_A_SECOND = {
    "m/s": 1.0,
    "km/h": 1 / 3.6,
    "kmh": 1 / 3.6,
    "kph": 1 / 3.6,
    "mph": 0.44704,
    "ft/s": 0.3048,
}
_SPEED = re.compile(r"(\d{1,6}(?:[.,]\d{1,9})?) *([a-z/]+)", re.ASCII)


def stated_speed(name: str, options: ReadOptions) -> float:
    """Metres a second, for the file `name`, which holds distances or coordinates."""
    speed = options.speed
    if speed is None:
        raise InputError(
            f"{name}: distances become drives at the speed of an empty spotter; "
            f"give it, like {option('speed', '18km/h')}"
        )
    found = _SPEED.fullmatch(str(speed).strip().lower())
    number = float(found[1].replace(",", ".")) if found else 0
    if not found or not number or found[2] not in _METRES_A_SECOND:
        raise InputError(
            f"{option('speed')}: {quoted(str(speed))} is not "
            "a positive number with km/h, mph, m/s or ft/s"
        )
    return number * _METRES_A_SECOND[found[2]]


def note_needless_speed(name: str, reading: Reading) -> None:
    """A speed turns distances into times. Say so where there is none to turn."""
    if reading.options.speed is not None:
        stated_speed(name, reading.options)
        reading.note(
            f"{name}: the drives are times already, so {option('speed')} changes nothing. "
            f"If they are distances, give {option('travel_unit')}."
        )
