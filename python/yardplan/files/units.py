"""The names that people give to units of time, length and mass."""

DAY = 86_400.0
HOUR = 3_600.0
LONGEST_TIME = 1e10
"""Seconds past which a time or a duration is refused. Unix times stay below it until 2286."""


def _by_name(sizes: dict[str, float]) -> dict[str, float]:
    return {name: size for names, size in sizes.items() for name in names.split()}


SECONDS_IN = _by_name(
    {
        "ms millis millisecond milliseconds": 0.001,
        "s sec secs second seconds": 1.0,
        "m min mins minute minutes": 60.0,
        "h hr hrs hour hours": HOUR,
        "d day days": DAY,
    }
)
METRES_IN = _by_name(
    {
        "m meter meters metre metres": 1.0,
        "km kilometer kilometers kilometre kilometres": 1000.0,
        "ft foot feet": 0.3048,
        "yd yards": 0.9144,
        "mi mile miles": 1609.344,
    }
)
MASSES = frozenset({"kg", "kgs", "lb", "lbs", "t", "ton", "tons", "tonne", "tonnes"})
