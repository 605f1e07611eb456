"""Immutability for the model's objects and their arrays."""

from __future__ import annotations

from typing import Any, NoReturn, TypeVar

import numpy as np
from numpy.typing import NDArray

_Array = TypeVar("_Array", bound=NDArray[Any])


def read_only(array: _Array) -> _Array:
    """Returns a read-only view of an array that nobody else holds.

    NumPy lets anyone make an array's owner writable again, but not a view of a locked owner.
    """
    array.setflags(write=False)
    return array.view()


class Frozen:
    """Base of objects whose attributes are set once, and stay locked after unpickling."""

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"a {type(self).__name__} cannot be changed")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"a {type(self).__name__} cannot be changed")

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name, value in state.items():
            vars(self)[name] = read_only(value) if isinstance(value, np.ndarray) else value
