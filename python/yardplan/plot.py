"""Charts of plans and yards. Needs the `plot` extra (matplotlib).

Each function draws onto the Axes that it is given, or onto a new figure's, and returns those Axes.
"""

from yardplan.reporting.charts import fleet_curve, frontier, gantt, yard_layout

__all__ = ["fleet_curve", "frontier", "gantt", "yard_layout"]
