"""Checks of single arguments, whose errors name the argument and its value."""

from __future__ import annotations

import math
import numbers
import reprlib
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from yardplan.model.errors import InputError
from yardplan.model.faults import option
from yardplan.model.limits import MAX_SECONDS

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]

_DOUBLE = np.dtype(np.float64)


def shown(value: object) -> str:
    """A value as an error message quotes it."""
    return reprlib.repr(value.item() if isinstance(value, np.generic) else value)


def job_label(ids: Sequence[str] | None, job: int) -> str:
    """A job as an error message names it: by its id, or else by its position."""
    return f"job {job}" if ids is None else f"job {ids[job]!r}"


def job_suffix(ids: Sequence[str] | None, row: int) -> str:
    """What follows a fault that names a job's row: the job's id, where ids were given."""
    return f" (job {ids[row]!r})" if ids is not None and row < len(ids) else ""


def is_whole(value: object) -> bool:
    if type(value) is int:
        return True
    return isinstance(value, (int, np.integer)) and not isinstance(value, (bool, np.timedelta64))


def whole_number(name: str, value: Any, least: int = 0) -> int:
    if not is_whole(value) or value < least:
        raise InputError(
            f"{option(name)} must be a whole number of at least {least}, not {shown(value)}"
        )
    return int(value)


def real_number(
    name: str, value: Any, least: float | None = None, most: float | None = None
) -> float:
    is_real = type(value) in (float, int) or (
        isinstance(value, numbers.Real) and not isinstance(value, (bool, np.timedelta64))
    )
    try:
        number = float(value) if is_real else math.nan
    except OverflowError:
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"{option(name)} must be a finite number, not {shown(value)}")
    if least is not None and number < least:
        raise InputError(f"{option(name)} must be at least {least:g}, not {shown(value)}")
    if most is not None and number > most:
        raise InputError(f"{option(name)} must be at most {most:g}, not {shown(value)}")
    return number


def moment(name: str, value: Any) -> float:
    """A point in time, in seconds."""
    return real_number(name, value, -MAX_SECONDS, MAX_SECONDS)


def listed(name: str, values: Any) -> list[Any]:
    """The items of a collection. A lone string is refused, as it would split into letters."""
    if not isinstance(values, (str, bytes)):
        try:
            return list(values)
        except TypeError:
            pass
    raise InputError(f"{option(name)} must be a sequence, not {shown(values)}")


def numeric_array(name: str, values: Any, ids: Sequence[str] | None = None) -> NDArray[Any]:
    """An array of real numbers of any dtype: the caller's own where possible, so as not to copy."""
    if type(values) is not np.ndarray and _has_masked_values(values):
        raise InputError(f"{name} has masked values; fill or remove them")
    try:
        array = np.asarray(values)
    except (ValueError, TypeError):
        raise InputError(f"{name} must be a rectangular array of numbers") from None
    if array.dtype.kind in "fiu":
        return array
    if array.dtype.kind in "mM":
        raise InputError(f"{name} must be in seconds, as plain numbers, not {array.dtype}")
    return _numbers_of_objects(name, np.asarray(values, dtype=object), ids)


def as_floats(array: NDArray[Any]) -> Floats:
    """The array as aligned doubles in C order."""
    if array.dtype is _DOUBLE and array.flags.carray:
        return array
    if array.dtype.itemsize > 8:
        with np.errstate(over="ignore"):  # a huge long double becomes inf, which callers check for
            array = array.astype(np.float64)
    floats = np.asarray(array, dtype=np.float64, order="C")
    return floats if floats.flags.aligned else floats.copy()


def checked_delays(delays: Any, jobs: int) -> Floats:
    """Each job's own delay in seconds, one row for each scenario."""
    array = numeric_array("delays", delays)
    if array.ndim != 2 or array.shape[1] != jobs or not len(array):
        raise InputError(
            f"delays must have the shape (runs, {jobs}) with at least one run, not {array.shape}"
        )
    seconds = as_floats(array)
    if seconds.size and not (seconds.min() >= 0 and seconds.max() <= MAX_SECONDS):
        run, job = np.argwhere(~((seconds >= 0) & (seconds <= MAX_SECONDS)))[0]
        raise InputError(
            f"delays, row {run}, column {job}: {shown(seconds[run, job])} "
            f"must be from 0 to {MAX_SECONDS:g} seconds"
        )
    return seconds


def _has_masked_values(values: Any) -> bool:
    return hasattr(values, "filled") and bool(np.any(getattr(values, "mask", False)))


def _numbers_of_objects(name: str, array: NDArray[np.object_], ids: Sequence[str] | None) -> Floats:
    converted = np.empty(array.shape)
    faults = []
    for index, value in np.ndenumerate(array):
        try:
            if not isinstance(value, numbers.Number) or isinstance(value, bool):
                raise TypeError
            converted[index] = float(value)  # type: ignore[arg-type]
        except (TypeError, ValueError, OverflowError):
            axes = zip(("row", "column"), index, strict=False)
            place = "".join(f", {axis} {at}" for axis, at in axes)
            job = job_suffix(ids, index[0]) if index else ""
            faults.append(f"{name}{place}: {shown(value)} is not a number{job}")
    if faults:
        raise InputError(*faults)
    return converted


def millis(seconds: ArrayLike) -> Integers:
    """For seconds that are whole milliseconds already, as those of a problem or a plan are."""
    return np.rint(np.multiply(seconds, 1000)).astype(np.int64)
