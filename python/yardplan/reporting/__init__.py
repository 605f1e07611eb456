"""Results for people to read: figures, lists, comparisons and the HTML page.

The charts are in `yardplan.reporting.charts`, apart from these, because they load matplotlib.
"""

from yardplan.reporting.comparison import (
    Optima,
    fleet_plans,
    objective_plans,
    optima_beside,
    simulate_all,
    with_spare_spotters,
)
from yardplan.reporting.extras import MissingExtraError, require_extra
from yardplan.reporting.headline import buffer_text, headline, least_buffer, provenance, sum_text
from yardplan.reporting.links import tightest_jobs
from yardplan.reporting.listings import (
    Listing,
    changes_listing,
    impossible_listing,
    left_out_listing,
    spotter_of_job,
    tightest_listing,
)
from yardplan.reporting.page import html_page
from yardplan.reporting.phrases import weighted
from yardplan.reporting.scenarios import Scenarios
from yardplan.reporting.shortage import shortage_text

__all__ = [
    "Listing",
    "MissingExtraError",
    "Optima",
    "Scenarios",
    "buffer_text",
    "changes_listing",
    "fleet_plans",
    "headline",
    "html_page",
    "impossible_listing",
    "least_buffer",
    "left_out_listing",
    "objective_plans",
    "optima_beside",
    "provenance",
    "require_extra",
    "shortage_text",
    "simulate_all",
    "spotter_of_job",
    "sum_text",
    "tightest_jobs",
    "tightest_listing",
    "weighted",
    "with_spare_spotters",
]
