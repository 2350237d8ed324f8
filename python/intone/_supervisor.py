"""How long work reports to its caller."""

import warnings
from collections.abc import Callable

from .errors import ArgumentError, IntoneWarning

Progress = Callable[[str, int, int], object]
"""Gets the stage, the steps of it that are done, and their total."""

MOST_THREADS = 1024


class Supervisor:
    """The native module calls `step` and `warn` on the caller's thread."""

    def __init__(self, progress: Progress | None = None, threads: int | None = None) -> None:
        if threads is not None and not 1 <= threads <= MOST_THREADS:
            raise ArgumentError(f"the number of threads must be from 1 to {MOST_THREADS}")
        self.threads = threads or 0
        self._progress = progress

    def step(self, stage: str, done: int, total: int) -> None:
        if self._progress is not None:
            self._progress(stage, done, total)

    def warn(self, message: str) -> None:
        warnings.warn(message, IntoneWarning, stacklevel=3)
