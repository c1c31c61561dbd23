"""The command, as `baryo` and as `python -m baryo`."""

import os
import signal
import sys

from . import _native


def main() -> int:
    """Runs the Rust command in a process that is set up as a Rust program's would be."""
    # Python would only note a Ctrl-C, and act on it once the command had finished.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # If a standard stream is closed, the next file would take its number, and get its text.
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        pass
    os.close(descriptor)
    return _native.command(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
