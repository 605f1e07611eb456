"""Numbers as text for people."""

import math


def number(value: float) -> str:
    """Four significant digits, but never fewer than the whole part has."""
    return f"{value:,.0f}" if abs(value) >= 999.95 else f"{value:.4g}"


def weighted(seconds: float) -> str:
    """A buffer divided by a weight, such as F_min, which is infinite where there is no link."""
    if math.isinf(seconds):
        return "no link" if seconds > 0 else "no route"
    return f"{number(seconds)} s"
