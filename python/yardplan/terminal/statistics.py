"""Means and their confidence intervals, in constant memory."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

# The 97.5% point of Student's t by degrees of freedom. Between these it is as good as linear
# in their reciprocal.
_STUDENT = {
    math.inf: 1.960,
    30: 2.042,
    15: 2.131,
    10: 2.228,
    7: 2.365,
    5: 2.571,
    4: 2.776,
    3: 3.182,
    2: 4.303,
    1: 12.706,
}


class RunningMean:
    """The mean of each column, over rows that come in blocks (Chan, Golub and LeVeque's update)."""

    def __init__(self, columns: int) -> None:
        self.count = 0
        self._mean = np.zeros(columns)
        self._squares = np.zeros(columns)

    def add(self, rows: NDArray[np.float64]) -> None:
        mean = rows.mean(axis=0)
        step = mean - self._mean
        share = len(rows) / (self.count + len(rows))
        self._squares += ((rows - mean) ** 2).sum(axis=0) + step**2 * self.count * share
        self._mean += step * share
        self.count += len(rows)

    def estimates(self) -> list[tuple[float, float | None]]:
        """Each column's mean, with half the width of its 95% confidence interval."""
        if self.count < 2:
            return [(mean, None) for mean in self._mean.tolist()]
        freedom = self.count - 1
        student = np.interp(1 / freedom, [1 / key for key in _STUDENT], list(_STUDENT.values()))
        margins = student * np.sqrt(self._squares / freedom / self.count)
        return list(zip(self._mean.tolist(), margins.tolist(), strict=True))
