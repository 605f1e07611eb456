"""Where a study runs: in local processes, or on a Dask cluster."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import yardplan
from yardplan.model import InputError, whole_number
from yardplan.reporting import require_extra

_CONNECT_SECONDS = 5.0


def local_processes(workers: int | None = None) -> Executor:
    """A pool of so many processes; by default, one for each core that this process may use."""
    if workers is not None:
        workers = whole_number("workers", workers, least=1)
    elif sys.platform == "linux":
        workers = len(os.sched_getaffinity(0))
    # Not fork: a child would inherit the locks of the progress bar's thread.
    return ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _follow_parent)


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and end with it even if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def exit_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=exit_with_parent, daemon=True).start()


@contextmanager
def dask_cluster(
    scheduler: str, on_note: Callable[[str], None], timeout: float = _CONNECT_SECONDS
) -> Iterator[Executor]:
    """Connect to the scheduler at this address. Its cluster needs this version of yardplan."""
    require_extra("dask")
    distributed = import_module("distributed")
    if not scheduler.strip():
        raise InputError("scheduler is empty; give an address such as tcp://127.0.0.1:8786")
    try:
        client = distributed.Client(scheduler, timeout=timeout, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f"no Dask scheduler answers at {scheduler!r}: check the address, start one with "
            "`dask scheduler`, or leave out --scheduler to run on this machine"
        ) from None
    with client:
        versions = client.get_versions(packages=["yardplan"])
        _check_versions([versions["scheduler"], *versions["workers"].values()])
        if not versions["workers"]:
            on_note("The scheduler has no workers yet. Waiting for some; see `dask worker`.")
        try:
            # Timings are among the results, so Dask must not reuse another client's.
            yield client.get_executor(pure=False)
        except distributed.KilledWorker as error:
            raise BrokenExecutor(str(error)) from error


def _check_versions(machines: list[dict[str, Any]]) -> None:
    found = {machine["packages"].get("yardplan") or "none" for machine in machines}
    if others := sorted(found - {yardplan.__version__}):
        raise InputError(
            f"install yardplan {yardplan.__version__} for the scheduler and for every worker; "
            f"some have {' or '.join(others)}"
        )
