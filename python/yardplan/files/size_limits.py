"""How large a file may be. Below these limits, time and memory grow in step with the file."""

from yardplan.model import MAX_JOBS, InputError

MAX_BYTES = 200_000_000
"""Of a file, and of a workbook once it is unpacked."""
MAX_ROW_BYTES = 20_000_000
"""Of the XML of one row of a sheet."""
MAX_ROWS = 5_000_000
MAX_COLUMNS = 25_000
MAX_CELLS = 25_000_000

# The rows allowed beyond the limit on jobs, for titles, headers and totals.
_SPARE_ROWS = 1_000


def check_limit(name: str, count: int, limit: int, things: str) -> None:
    """Refuse the file `name` if it holds more `things` than the limit allows."""
    if count > limit:
        raise InputError(f"{name}: more than {limit:,} {things}, which is the limit")


def check_rows(name: str, count: int, topic: str) -> None:
    """Refuse a table, while its rows are still being read, as soon as they are too many."""
    if topic == "jobs":
        check_limit(name, count - _SPARE_ROWS, MAX_JOBS, "jobs")
    check_limit(name, count, MAX_ROWS, "rows")
