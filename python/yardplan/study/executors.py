"""Where a study runs: in local processes, or on a Dask cluster."""

from __future__ import annotations

import logging
import multiprocessing
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from importlib import import_module
from typing import Any, ParamSpec, TypeVar

import yardplan
from yardplan.model import InputError, whole_number
from yardplan.reporting import require_extra

_CONNECT_SECONDS = 15.0  # a new scheduler loads NumPy and pandas before it greets its first client
_SECURE_SCHEMES = ("tls://", "wss://")

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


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
    with _without_dask_log(), _connect(scheduler, timeout) as client:
        try:
            versions = client.get_versions(packages=["yardplan"])
        except OSError as error:
            raise BrokenExecutor(str(error)) from error
        machines = [versions["scheduler"], *versions["workers"].values()]
        found = {machine["packages"].get("yardplan") or "none" for machine in machines}
        if others := found - {yardplan.__version__}:
            raise _other_versions(*sorted(others))
        if not versions["workers"]:
            on_note("The scheduler has no workers yet. Waiting for some; see `dask worker`.")
        try:
            yield _ClusterExecutor(client)
        except distributed.KilledWorker as error:
            raise BrokenExecutor(str(error)) from error
        except ImportError as error:
            if error.name != "yardplan":
                raise
            raise _other_versions(error.msg) from None


def _connect(scheduler: str, timeout: float) -> Any:
    # A client that fails for any reason but the network's prints a traceback as Python exits.
    if not _is_address(scheduler):
        raise InputError(
            f"scheduler must be an address such as tcp://127.0.0.1:8786, not {scheduler!r}"
        )
    distributed = import_module("distributed")
    if scheduler.startswith(_SECURE_SCHEMES) and not _has_certificates():
        raise InputError(
            f"{scheduler!r} needs certificates, and none can be read: set ca-file, client.cert "
            "and client.key under distributed.comm.tls in Dask's configuration"
        )
    try:
        return distributed.Client(scheduler, timeout=timeout, set_as_default=False)
    except OSError:
        raise InputError(
            f"no Dask scheduler answers at {scheduler!r}: check the address, start one with "
            "`dask scheduler`, or leave out --scheduler to run on this machine"
        ) from None


def _is_address(text: str) -> bool:
    try:
        _, port = import_module("distributed.comm").get_address_host_port(text)
    except ValueError:
        return False
    return port in range(2**16)


def _has_certificates() -> bool:
    security = import_module("distributed").Security()
    try:
        return security.get_connection_args("client")["ssl_context"] is not None
    except OSError:
        return False


@contextmanager
def _without_dask_log() -> Iterator[None]:
    """Dask logs tracebacks when it loses the scheduler. The caller reports that in one line."""
    levels = {
        log: log.level for log in map(logging.getLogger, ("distributed", "distributed.client"))
    }
    for log in levels:
        log.setLevel(logging.CRITICAL)
    try:
        yield
    finally:
        for log, level in levels.items():
            log.setLevel(level)


def _other_versions(*versions: str) -> InputError:
    return InputError(
        f"install yardplan {yardplan.__version__} for the scheduler and for every worker; "
        f"some have {' or '.join(versions)}"
    )


class _ClusterExecutor(Executor):
    """Checks the worker's version before each call, since a worker may join at any time."""

    def __init__(self, client: Any) -> None:
        self._client = client
        # Timings are among the results, so Dask must not reuse another client's.
        self._executor: Executor = client.get_executor(pure=False)

    def submit(
        self,
        fn: Callable[_Arguments, _Result],
        /,
        *args: _Arguments.args,
        **kwargs: _Arguments.kwargs,
    ) -> Future[_Result]:
        # Dask sends a nested function whole, so it runs even on a worker without yardplan.
        # The call stays pickled until the check has passed.
        def checked_call(version: str, call: bytes) -> Any:
            try:
                found = import_module("yardplan").__version__
            except ImportError:
                found = "none"
            if found != version:
                raise ImportError(found, name="yardplan")
            return pickle.loads(call)()

        call = pickle.dumps(partial(fn, *args, **kwargs))
        try:
            return self._executor.submit(checked_call, yardplan.__version__, call)
        except Exception as error:
            if self._client.status == "running":
                raise
            raise BrokenExecutor(str(error)) from error
