"""The picture that --plot asks for. matplotlib is loaded only then."""

from pathlib import Path

from yardplan.files import LoadedDay
from yardplan.model import Plan
from yardplan.reporting import labels_of


def plan_pictures(plan: Plan, loaded: LoadedDay, plot: Path | None) -> dict[Path, bytes]:
    """The file of the plan's chart, if one is wanted."""
    if plot is None:
        return {}
    from yardplan.reporting.charts.images import file_of
    from yardplan.reporting.charts.plan_picture import plan_picture

    return {plot: file_of(plan_picture(plan, labels_of(loaded)), plot)}
