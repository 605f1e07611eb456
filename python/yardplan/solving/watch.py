"""Time limits, cancel flags and progress."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from typing import Protocol

from yardplan.model import InputError, StoppedError, real_number, shown

_SECONDS_BETWEEN_REPORTS = 0.04


class Flag(Protocol):
    """A cancel flag, such as a `threading.Event`."""

    def is_set(self) -> bool: ...


class Watch:
    """Called as a solve goes on, with the share of its current stage that is done."""

    def __init__(
        self,
        time_limit: float | None = None,
        cancel: Flag | None = None,
        progress: Callable[[float], object] | None = None,
    ) -> None:
        if cancel is not None and not callable(getattr(cancel, "is_set", None)):
            raise InputError(f"cancel must be like a threading.Event, not {shown(cancel)}")
        if progress is not None and not callable(progress):
            raise InputError(f"progress must be a function, not {shown(progress)}")
        self._limit = math.inf if time_limit is None else real_number("time_limit", time_limit, 0)
        self._cancel = cancel
        self._progress = progress
        self._began = time.monotonic()
        self._reported = -math.inf
        self._done = self._stage_begin = self._stage_end = 0.0

    @property
    def may_stop(self) -> bool:
        return self._limit < math.inf or self._cancel is not None or self._progress is not None

    @property
    def time_left(self) -> float | None:
        left = self._began + self._limit - time.monotonic()
        return max(left, 0.0) if left < math.inf else None

    def begin_stage(self, share: float) -> None:
        """Starts a stage that is to take this share of the work that is left."""
        self._stage_begin = self._stage_end
        self._stage_end += share * (1 - self._stage_end)
        self(0.0)

    def part(self, share: float) -> Watch:
        """Starts a stage, and returns a watch for a solve that has its own stages within it."""
        self.begin_stage(share)
        return _Part(self)

    def finish(self) -> None:
        if self._progress is not None:
            self._progress(1.0)

    def __call__(self, done: float) -> None:
        now = time.monotonic()
        if self._progress is not None and now - self._reported >= _SECONDS_BETWEEN_REPORTS:
            overall = self._stage_begin + done * (self._stage_end - self._stage_begin)
            self._done, self._reported = max(self._done, overall), now
            self._progress(self._done)
        if self._cancel is not None and self._cancel.is_set():
            raise StoppedError("the solve was cancelled")
        if now - self._began >= self._limit:
            raise StoppedError(f"the solve reached its time limit of {self._limit:g} s")


class _Part(Watch):
    def __init__(self, whole: Watch) -> None:
        super().__init__()
        self._whole = whole

    @property
    def may_stop(self) -> bool:
        return self._whole.may_stop

    def __call__(self, done: float) -> None:
        self._whole(self._stage_begin + done * (self._stage_end - self._stage_begin))
