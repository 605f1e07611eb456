"""Numbers as text for people."""

import math
import re

from yardplan.files import format_duration

_SECONDS_MATTER_BELOW = 600


def number(value: float) -> str:
    """Four significant digits, but never fewer than the whole part has."""
    return f"{value:,.0f}" if abs(value) >= 999.95 else f"{value:.4g}"


def weighted(seconds: float) -> str:
    """A buffer divided by a weight, such as F_min, which is infinite where there is no link."""
    if math.isinf(seconds):
        return "no link" if seconds > 0 else "no route"
    return f"{number(seconds)} s"


def late_text(seconds: float) -> str:
    """A job's lateness, or the worst of several, rounded up to a whole second."""
    return format_duration(math.ceil(round(seconds, 3))) if math.isfinite(seconds) else "no route"


def rough(seconds: float) -> str:
    """A length of time: under ten minutes to the second above, else to the nearest minute."""
    is_long = _SECONDS_MATTER_BELOW <= seconds < math.inf
    return late_text(60 * round(seconds / 60) if is_long else seconds)


def natural_order(name: str) -> list[tuple[int, str]]:
    """A key that sorts "D2" before "D10"."""
    return [(len(part) if part.isdigit() else 0, part) for part in re.split(r"(\d+)", name)]
