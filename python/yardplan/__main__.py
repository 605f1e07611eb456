"""The process behind `yardplan` and `python -m yardplan`."""

import gc
import os
import signal
import sys


def run() -> None:
    """Load the command, and run it."""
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
