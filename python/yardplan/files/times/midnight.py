"""Where a day of clock times begins, when they have no dates and may cross midnight."""

import numpy as np

from yardplan.files.tables.numbers import Floats
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import DayClock
from yardplan.files.times.stamp_columns import StampColumn
from yardplan.files.times.stamps import TimeStyle, format_time
from yardplan.files.units import DAY, HOUR
from yardplan.model import InputError
from yardplan.model.faults import option

# A pause this long may lie between two working days; a shorter one lies within one.
_NIGHT = 4 * HOUR


def find_day_start(table: Table, times: Floats, horizon: float | None) -> float:
    """The time of day before which `times`, in the order of the rows, fall on the next day."""
    times = times[~np.isnan(times)]
    if not len(times) or times.max() >= DAY or times.min() < 0:
        return 0.0
    if horizon is not None:
        return _stated(times, horizon)
    return _inferred(table, times) if len(times) > 1 else 0.0


def updated_day_start(earlier: DayClock, times: Floats) -> float:
    """An update keeps the day of its plan, but a delay may carry late jobs past midnight."""
    first, last = earlier.span
    between_days = (first + last - DAY) / 2
    slipped = earlier.day_start == 0 and ((times >= 0) & (times < between_days)).any()
    return between_days if slipped else earlier.day_start


def note_next_day(table: Table, times: Floats, day_start: float) -> None:
    """Say which of these times of day are taken for the next day's."""
    if len(early := times[(times >= 0) & (times < day_start)]):
        table.note(
            f"the work crosses midnight: times up to {_shown(early.max())} are on the next day. "
            f"To change that, give {option('horizon_start')}."
        )


def note_step_back(column: StampColumn) -> None:
    """Note sorted rows whose times step back once: a date or a PM may be missing."""
    table, times = column.table, column.time
    same_date = column.date[1:] == column.date[:-1]
    back, on = (np.flatnonzero(same_date & (sign * np.diff(times) > 0)) for sign in (-1, 1))
    # One step back in time is midnight if the last row is earlier than the first. Rows sorted by
    # spotter step back too, but then cover the same hours again.
    if len(back) == 1 and times[-1] < times[0]:
        before, row = int(back[0]), int(back[0]) + 1
    elif len(on) == 1 and len(back) and times[0] < times[-1]:  # the newest row is first
        before, row = int(on[0]) + 1, int(on[0])
    else:
        return
    if not column.present.all():
        return
    step = f"the times step back from {_shown(times[before])} to {_shown(times[row])}"
    step += f" in {table.row_list([row])}"
    if column.dated.all() and times[before] - times[row] > DAY / 2:
        table.note(f"{step}, on the same date. If that is the morning after, change its date.")
    fits_dial = times.min() >= HOUR and times.max() < 13 * HOUR and not column.style().half
    if fits_dial and times[before] - times[row] > DAY / 4:
        table.note(f"{step}. If that is the afternoon, add PM or use the 24-hour clock.")


def _stated(times: Floats, horizon: float) -> float:
    """The day's start under a stated horizon. A job just before that stays a fault."""
    earlier = times[times < horizon]
    if not len(earlier) or not horizon < DAY:
        return 0.0
    later = times[times >= horizon]
    over_midnight = times.min() + DAY - (later.max() if len(later) else horizon)
    if over_midnight > max(_NIGHT, horizon - earlier.max()):
        return 0.0
    return float(earlier.max() + horizon) / 2


def _inferred(table: Table, times: Floats) -> float:
    ordered = np.sort(times)
    pauses = np.diff(ordered)
    longest = int(pauses.argmax())
    pause, over_midnight = pauses[longest], ordered[0] + DAY - ordered[-1]
    morning, evening = ordered[longest : longest + 2]
    if over_midnight >= max(pause, _NIGHT):
        return 0.0
    if pause >= 2 * max(over_midnight, _NIGHT):
        return float(morning + evening) / 2
    if (by_order := _start_by_row_order(times)) is not None:
        return by_order
    if pause >= _NIGHT and over_midnight < _NIGHT / 2:
        raise InputError(
            f"{table.name}: the times have no dates, and those up to {_shown(morning)} may come "
            f"before or after those from {_shown(evening)}; give "
            f"{option('horizon_start', '00:00')} if they come before, or "
            f"{option('horizon_start', _shown((morning + evening) / 2))} if after"
        )
    table.note(
        "the times have no dates and are read as one day from midnight. "
        f"If the work begins later and crosses midnight, give {option('horizon_start')}."
    )
    return 0.0


def _start_by_row_order(times: Floats) -> float | None:
    """Rows that rise until midnight, and then rise again from it, show where the day begins."""
    steps = np.diff(times)
    midnight = int(steps.argmin()) + 1
    before, after = times[:midnight], times[midnight:]
    rising = before[0] < before[-1] or after[0] < after[-1]
    if rising and steps.min() < -DAY / 2 and after.max() < before.min():
        return float(after.max() + before.min()) / 2
    return None


def _shown(seconds: float) -> str:
    return format_time(seconds // 60 * 60, TimeStyle())
