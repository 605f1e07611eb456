"""The matplotlib charts behind `yardplan.plot`. Importing this loads matplotlib."""

from yardplan.reporting.extras import require_extra

require_extra("plot")

from yardplan.reporting.charts.curves import fleet_curve, frontier  # noqa: E402
from yardplan.reporting.charts.layout import yard_layout  # noqa: E402
from yardplan.reporting.charts.schedule import gantt  # noqa: E402

__all__ = ["fleet_curve", "frontier", "gantt", "yard_layout"]
