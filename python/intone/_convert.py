"""Labels and arrays, as they cross to the native module and back."""

import math
import os
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import ArgumentError, _exception

Path = str | os.PathLike[str]
Frames = NDArray[np.float32]
Label = str | tuple[float, float, str]
"""A line of a label file, or a start and an end in seconds and then the label."""

TICKS_PER_SECOND = 10_000_000


def encode_label(label: Label, index: int) -> bytes:
    if isinstance(label, tuple) and len(label) == 3 and isinstance(label[2], str):
        start, end, text = label
        if not (0 <= start < math.inf and 0 <= end < math.inf):
            raise _exception(f"label {index + 1}: its times must be seconds from 0 up", "bad times", index)
        label = f"{round(start * TICKS_PER_SECOND)} {round(end * TICKS_PER_SECOND)} {text}"
    if not isinstance(label, str):
        raise TypeError(f"a label must be a string or (start, end, string), not {label!r}")
    # Voices of older systems have labels in other encodings, whose bytes survive this way.
    return label.encode(errors="surrogateescape")


def encode_labels(labels: Iterable[Label]) -> Iterable[bytes]:
    if isinstance(labels, (str, bytes, os.PathLike)):
        raise TypeError(
            "labels must be a list with a string for each phone; "
            "intone.read_labels(path) gives those of a file, and voice.labels(text) those of a text"
        )
    return (encode_label(label, index) for index, label in enumerate(labels))


def decode_labels(lines: list[bytes]) -> list[str]:
    return [line.decode(errors="surrogateescape") for line in lines]


def to_frames(data: bytearray) -> Frames:
    return np.frombuffer(data, np.float32)


def checked_frames(values: ArrayLike, name: str) -> Frames:
    """F0 in Hz. Other trackers mark unvoiced frames with NaN, which becomes 0."""
    hz = np.array(values, np.float32)
    if hz.ndim != 1:
        raise ArgumentError(f"{name} must have one dimension, not the shape {hz.shape}")
    hz[np.isnan(hz)] = 0
    if not np.all(np.isfinite(hz) & (hz >= 0)):
        raise ArgumentError(f"{name} must be in Hz, with 0 or NaN where unvoiced")
    return hz
