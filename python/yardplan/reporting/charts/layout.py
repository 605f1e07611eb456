"""The yard from above."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch

from yardplan.model import Floats
from yardplan.reporting.charts.axes import check_type, legend_above, prepared
from yardplan.reporting.gantt_bars import STYLES
from yardplan.terminal import Yard

_DOOR, _SLOT, _ROAD = STYLES["move"].colour, STYLES["buffer"].colour, "#d5dbe1"


def yard_layout(yard: Yard, ax: Axes | None = None) -> Axes:
    """Draw the doors, the parking slots and the roads in front of them, to scale in metres."""
    check_type("yard", yard, Yard)
    ax = prepared(ax, size=(7, 6))
    doors, slots = np.split(yard.positions, [yard.doors])
    _draw_trailers(ax, doors, yard.door_spacing, -yard.trailer_length, _DOOR)
    _draw_trailers(ax, slots, yard.slot_spacing, yard.trailer_length, _SLOT)

    lines = slots[:: yard.doors, 1]
    for edge in (yard.door_apron - yard.road_width, *(lines - yard.parking_apron)):
        ax.axhspan(edge, edge + yard.road_width, color=_ROAD, linewidth=0, zorder=0)
    _name_row(ax, f"D1 to D{yard.doors}", -yard.trailer_length / 2)
    for line in range(0, yard.lines, 1 + yard.lines // 20):
        names = f"P{line + 1}-1 to P{line + 1}-{yard.doors}"
        _name_row(ax, names, lines[line] + yard.trailer_length / 2)

    ax.set(aspect="equal", xlabel="Along the dock (m)", ylabel="From the dock (m)")
    ax.autoscale_view()
    kinds = {"Door": _DOOR, "Slot": _SLOT, "Road": _ROAD}
    legend_above(ax, [Patch(color=colour, label=kind) for kind, colour in kinds.items()])
    return ax


def _draw_trailers(ax: Axes, noses: Floats, spacing: float, length: float, colour: str) -> None:
    half = 0.4 * spacing
    outline = np.array([(-half, 0), (half, 0), (half, length), (-half, length)])
    ax.add_collection(PolyCollection(list(noses[:, None] + outline), color=colour, linewidth=0))


def _name_row(ax: Axes, names: str, away: float) -> None:
    ax.text(1.02, away, names, transform=ax.get_yaxis_transform(), va="center", fontsize="small")
