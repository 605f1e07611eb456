"""Results for people to read: figures, lists and the HTML page.

The charts are in `yardplan.reporting.charts`, apart from these, because they load matplotlib.
"""

from yardplan.reporting.extras import MissingExtraError, require_extra
from yardplan.reporting.headline import buffer_text, headline, least_buffer, provenance, sum_text
from yardplan.reporting.listings import (
    Listing,
    changes_listing,
    impossible_listing,
    left_out_listing,
    spotter_of_job,
    tightest_listing,
)
from yardplan.reporting.page.document import html_page
from yardplan.reporting.phrases import weighted
from yardplan.reporting.shortage_message import shortage_text
from yardplan.reporting.tight_links import tightest_jobs

__all__ = [
    "Listing",
    "MissingExtraError",
    "buffer_text",
    "changes_listing",
    "headline",
    "html_page",
    "impossible_listing",
    "least_buffer",
    "left_out_listing",
    "provenance",
    "require_extra",
    "shortage_text",
    "spotter_of_job",
    "sum_text",
    "tightest_jobs",
    "tightest_listing",
    "weighted",
]
