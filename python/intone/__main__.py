"""The `intone` command."""

import signal
import sys

from . import _native


def main() -> int:
    # Python's own handler would run only once the command had finished.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return 0 if _native.run_command(["intone", *sys.argv[1:]]) else 1


if __name__ == "__main__":
    sys.exit(main())
