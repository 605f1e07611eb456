"""max-sum as an assignment problem on a dense matrix."""

import lap
import numpy as np
from scipy.optimize import linear_sum_assignment


def scipy(day):
    # Rectangular: a start never costs more than a link, so no rows are needed for the ends.
    matrix = np.ascontiguousarray(_losses(day, np.inf).T)
    return lambda: -matrix[linear_sum_assignment(matrix)].sum()


def lapjv(day):
    """The solver of the package lap, which lapx includes."""
    matrix = _square_losses(day)
    return lambda: -lap.lapjv(matrix)[0]


def lapjvr(day):
    """The fastest of the solvers that lapx adds."""
    matrix = _square_losses(day)
    return lambda: -lap.lapjvr(matrix)[0]


def _losses(day, forbidden):
    """Minus the weighted buffers: a row for each start, then one for each job as a predecessor."""
    buffers = day.buffers()
    starts = np.broadcast_to(-day.weight * day.start, (day.spotters, day.jobs))
    return np.vstack((starts, np.where(buffers >= 0, -day.weight * buffers, forbidden)))


def _square_losses(day):
    """With a column for the end of each route."""
    losses = _losses(day, 1e12)
    return np.hstack((losses, np.zeros((len(losses), day.spotters))))
