"""Results for people to read: figures, lists and the HTML page.

The charts are in `yardplan.reporting.charts`, apart from these, because they load matplotlib.
"""

from yardplan.reporting.extras import MissingExtraError, require_extra
from yardplan.reporting.headline import buffer_text, headline, least_buffer, sum_text
from yardplan.reporting.labels import Labels, labels_of
from yardplan.reporting.listings import (
    Listing,
    late_listing,
    spotter_of_job,
    tightest_listing,
)
from yardplan.reporting.page.document import html_page, write_report
from yardplan.reporting.phrases import weighted
from yardplan.reporting.provenance import provenance
from yardplan.reporting.shortage_message import shortage_text
from yardplan.reporting.tight_links import tightest_jobs

__all__ = [
    "Labels",
    "Listing",
    "MissingExtraError",
    "buffer_text",
    "headline",
    "html_page",
    "labels_of",
    "late_listing",
    "least_buffer",
    "provenance",
    "require_extra",
    "shortage_text",
    "spotter_of_job",
    "sum_text",
    "tightest_jobs",
    "tightest_listing",
    "weighted",
    "write_report",
]
