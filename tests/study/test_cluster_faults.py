"""A study on a Dask cluster that is faulty, or changes under it. Each test starts its own."""

import os
import socket
import subprocess
import sys
from contextlib import ExitStack

import pytest

import yardplan
from yardplan.study import dask_cluster

# Even without a dashboard, both kinds of process serve HTTP; keep that on a free loopback port.
LOOPBACK = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
SCHEDULER = f"""
import asyncio, sys, distributed

async def serve():
    async with distributed.Scheduler(port=0, **{LOOPBACK}) as scheduler:
        print(scheduler.address, flush=True)
        await asyncio.to_thread(sys.stdin.read)

asyncio.run(serve())
"""
WORKER = f"""
import asyncio, sys, distributed

async def work():
    async with distributed.Worker(sys.argv[1], nthreads=1, **{LOOPBACK}) as worker:
        await worker.finished()

asyncio.run(work())
"""


@pytest.fixture
def python(tmp_path):
    """Starts Python with the given arguments, and ends it with the test."""
    with ExitStack() as processes:

        def start(*arguments, stderr=subprocess.DEVNULL, **variables):
            process = subprocess.Popen(
                [sys.executable, *arguments],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=stderr,
                text=True,
                cwd=tmp_path,
                env=os.environ | {"DASK_TEMPORARY_DIRECTORY": str(tmp_path)} | variables,
            )
            processes.enter_context(process)
            processes.callback(process.kill)
            return process

        yield start


@pytest.fixture
def unanswered():
    """A port that is bound but not listening, so that nothing can answer."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{held.getsockname()[1]}"


def start_study(python, address, **variables):
    words = f"study --quick --no-figures --only table3 --scheduler {address}".split()
    return python("-m", "yardplan", *words, stderr=subprocess.PIPE, **variables)


def last_words(study):
    """The exit status, and the one line that the study has still to say."""
    status = study.wait(timeout=60)
    lines = study.stderr.read().splitlines()
    assert len(lines) == 1, "\n".join(lines)
    return status, lines[0]


@pytest.fixture
def waiting(python):
    """A scheduler, its address, and a study that has connected and waits for workers."""
    scheduler = python("-c", SCHEDULER)
    address = scheduler.stdout.readline().strip()
    assert address.startswith("tcp://127.0.0.1:")
    study = start_study(python, address)
    assert "no workers yet" in study.stderr.readline()
    return scheduler, address, study


@pytest.mark.parametrize("is_killed", [True, False], ids=["killed", "closed"])
def test_a_lost_scheduler_gets_one_line(waiting, is_killed):
    scheduler, _, study = waiting
    if is_killed:
        scheduler.kill()
    scheduler.stdin.close()
    status, line = last_words(study)
    assert status == 1
    assert "was lost. Run the same command again" in line


@pytest.mark.parametrize(
    ("setup", "found"),
    [
        ("import yardplan; yardplan.__version__ = '0.0.1'", "0.0.1"),
        ("import sys; sys.modules['yardplan'] = None", "none"),
    ],
    ids=["another version", "none"],
)
def test_a_worker_that_joins_late_needs_the_same_version(python, waiting, tmp_path, setup, found):
    _, address, study = waiting
    python("-c", setup + WORKER, address)
    status, line = last_words(study)
    assert status == 2
    assert f"install yardplan {yardplan.__version__}" in line
    assert line.endswith(f"some have {found}")
    assert list(tmp_path.glob("study/**/*.json")) == []


@pytest.mark.parametrize("form", ["nonsense://{}", "tcp://{}x", "tcp://{}00000"])
def test_a_malformed_address_is_named(unanswered, form):
    address = form.format(unanswered)
    with pytest.raises(yardplan.InputError, match=f"not '{address}'"), dask_cluster(address, print):
        pass


@pytest.mark.parametrize("certificate", [None, "missing.pem", "empty.pem"])
def test_tls_without_certificates_gets_one_line(python, unanswered, tmp_path, certificate):
    (tmp_path / "empty.pem").touch()
    names = ("CA_FILE", "CLIENT__CERT") if certificate else ()
    variables = {f"DASK_DISTRIBUTED__COMM__TLS__{name}": certificate for name in names}
    status, line = last_words(start_study(python, f"tls://{unanswered}", **variables))
    assert status == 2
    assert "distributed.comm.tls" in line
