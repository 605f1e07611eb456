"""Charts with a point for each of several plans."""

from collections.abc import Iterable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from yardplan.model import InputError, Plan, listed
from yardplan.reporting.charts.axes import GRID_COLOUR, check_type, prepared
from yardplan.reporting.lateness import planned_awl
from yardplan.terminal import Simulation

_LEAST_BUFFER = "Least weighted buffer, F_min (s)"


def frontier(
    plans: Iterable[Plan],
    ax: Axes | None = None,
    *,
    simulations: Iterable[Simulation] | None = None,
) -> Axes:
    """Draw F_sum against F_min.

    Args:
        plans: The plans that `pareto` returns.
        ax: Where to draw; by default, a new figure.
        simulations: One for each plan. The chart then shows their AWL and its 95% interval in
            place of F_sum.

    Returns:
        The Axes that were drawn on.
    """
    given, results = _checked(plans, simulations)
    ax = prepared(ax)
    floors = [plan.buffer_min for plan in given]
    if results is None:
        # Steps, because a floor between two plans gets the sum of the one to its right.
        _draw_curve(ax, floors, [plan.buffer_sum for plan in given], "steps-pre")
        ax.set_ylabel("Weighted sum of buffers, F_sum (s)")
        ax.yaxis.set_major_formatter("{x:,.12g}")
    else:
        _draw_lateness(ax, floors, results)
    ax.set_xlabel(_LEAST_BUFFER)
    return ax


def fleet_curve(
    plans: Iterable[Plan],
    ax: Axes | None = None,
    *,
    simulations: Iterable[Simulation] | None = None,
) -> Axes:
    """Draw lateness or F_min against the number of spotters, for plans of one day.

    Args:
        plans: Plans with different fleets. If any is late, the chart shows their planned AWL;
            otherwise it shows F_min.
        ax: Where to draw; by default, a new figure.
        simulations: One for each plan. The chart then shows their AWL and its 95% interval.

    Returns:
        The Axes that were drawn on.
    """
    given, results = _checked(plans, simulations)
    ax = prepared(ax)
    sizes = [len(plan.routes) for plan in given]
    if results is None and any(planned := list(map(planned_awl, given))):
        _draw_curve(ax, sizes, planned)
        ax.set_ylabel("Planned lateness, AWL without delays (min)")
        _include_zero(ax)
    elif results is None:
        _draw_curve(ax, sizes, [plan.buffer_min for plan in given])
        ax.set_ylabel(_LEAST_BUFFER)
        _include_zero(ax)
    else:
        _draw_lateness(ax, sizes, results)
    ax.set_xlabel("Spotters")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    return ax


def _checked(plans: object, simulations: object) -> tuple[list[Plan], list[Simulation] | None]:
    given = listed("plans", plans)
    for plan in given:
        check_type("each of plans", plan, Plan)
    if simulations is None:
        return given, None
    results = listed("simulations", simulations)
    if len(results) != len(given):
        raise InputError(f"there are {len(results)} simulations for {len(given)} plans")
    for result in results:
        check_type("each of simulations", result, Simulation)
    return given, results


def _draw_curve(ax: Axes, x: Sequence[float], y: Sequence[float], style: str = "default") -> None:
    points = np.array(sorted(zip(x, y, strict=True)), dtype=float).reshape(-1, 2)
    points = points[np.isfinite(points).all(axis=1)]  # F_min is infinite for a plan without links
    ax.plot(*points.T, drawstyle=style, marker="o", markersize=4 if len(points) <= 60 else 2)
    ax.grid(color=GRID_COLOUR)


def _draw_lateness(ax: Axes, x: Sequence[float], results: Sequence[Simulation]) -> None:
    means = [result.awl for result in results]
    _draw_curve(ax, x, means)
    margins = [result.awl_margin or 0 for result in results]
    ax.errorbar(x, means, margins, fmt="none", color=ax.lines[-1].get_color(), alpha=0.5)
    ax.set_ylabel("Average weighted lateness, AWL (min)")
    _include_zero(ax)


def _include_zero(ax: Axes) -> None:
    # Add zero to the data's range. Fixed limits would crop a second curve that the caller adds.
    ax.update_datalim([(0, 0)], updatex=False)
    ax.autoscale_view()
