"""The command line. `app.py` lists the commands; each has a file of its own."""

import gc
import io
import signal
import sys
from typing import NoReturn

from drayage._cli.exit_status import ExitStatus


def main() -> NoReturn:
    """Sets the process up as a command, and runs it."""
    if hasattr(signal, "SIGPIPE"):
        # The command ends quietly when a reader such as `head` leaves. No file is lost, as files are written first.
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        # The import is inside the try, so that Ctrl-C during it leaves no traceback either.
        from drayage._cli.app import run

        sys.exit(run(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(ExitStatus.INTERRUPTED)
    finally:
        # Freezing stops the garbage collector from visiting every object at exit, which takes a tenth of a second.
        gc.freeze()
