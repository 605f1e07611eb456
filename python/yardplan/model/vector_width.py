"""Which of the core's kernels run. They differ in speed alone."""

import os

from yardplan import _core
from yardplan.model.errors import InputError

SUPPORTED = {width.name: width for width in _core.VectorWidth if _core.is_supported(width)}
_WIDEST = list(SUPPORTED.values())[-1]


def vector_width() -> _core.VectorWidth:
    """The widest that this processor has, unless YARDPLAN_KERNEL names another."""
    name = os.environ.get("YARDPLAN_KERNEL")
    if not name:
        return _WIDEST
    if name not in SUPPORTED:
        raise InputError(f"YARDPLAN_KERNEL is {name!r}; this machine runs {', '.join(SUPPORTED)}")
    return SUPPORTED[name]
