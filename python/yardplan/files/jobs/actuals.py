"""What has really happened to the jobs: their real times, and their status."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from yardplan.files.tables.numbers import Floats


class Actuals(NamedTuple):
    """The progress of each job.

    Attributes:
        start: When it really started, in seconds on the day's clock; NaN if that is not given.
        end: When it really ended, likewise.
        begun: Whether it has a real time, or a status that says that it is under way or done.
        done: Whether it has a real end, or a status that says that it is done.
    """

    start: Floats
    end: Floats
    begun: NDArray[np.bool_]
    done: NDArray[np.bool_]
