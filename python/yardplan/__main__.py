"""The process behind `yardplan` and `python -m yardplan`."""

import gc
import os
import signal
import sys


def _fill_closed_streams() -> None:
    """Send a closed output or error to nowhere. A closed input stays None, to be reported.

    Each gets a descriptor, or the next file to be opened would take its number and its text.
    """
    for number, name in enumerate(("stdin", "stdout", "stderr")):
        if getattr(sys, name) is None:
            descriptor = os.open(os.devnull, os.O_RDWR)
            if number:
                setattr(sys, name, os.fdopen(descriptor, "w", encoding="utf-8", errors="replace"))


def run() -> None:
    """Load the command, and run it."""
    _fill_closed_streams()
    # While modules load there is nothing to tidy up, so Ctrl-C may end the process outright.
    # An extension module would turn a KeyboardInterrupt into an ImportError with a traceback.
    on_interrupt = signal.getsignal(signal.SIGINT)
    if on_interrupt is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # Nothing here uses BLAS, whose idle threads would compete with the imports for a core.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Modules are never garbage, and searching them for it takes a tenth of a small run.
    gc.disable()
    from yardplan.cli import load_command, main

    if len(sys.argv) > 1:
        load_command(sys.argv[1])
    gc.freeze()
    gc.enable()
    signal.signal(signal.SIGINT, on_interrupt)
    main(prog_name="yardplan")


if __name__ == "__main__":
    run()
