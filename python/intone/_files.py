"""Files of labels, F0 and audio, and the pitch tracker."""

import os
import warnings
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._contour import Contour
from ._convert import Frames, Path, decode_labels, to_frames
from .errors import ArgumentError, IntoneWarning


class Audio(NamedTuple):
    """A recording in one channel, with full scale at 1."""

    samples: Frames
    sample_rate: int


def read_labels(path: Path, alphabet: str | None = None) -> list[str]:
    """The labels of any file that the command reads, such as a .lab or a TextGrid, each after its times.

    `alphabet` is that of bare phones. For a voice trained on such files, give `voice.notes["alphabet"]`.
    """
    labels = _native.read_labels(path, alphabet)
    for warning in labels["warnings"]:
        warnings.warn(warning, IntoneWarning, stacklevel=2)
    return decode_labels(labels["lines"])


def read_f0(path: Path, frame_period: float = 0.005) -> Contour:
    """Reads an F0 file. One with times is resampled; one without is taken to have this frame period."""
    return Contour(to_frames(_native.read_f0(path, frame_period)), frame_period)


def read_audio(path: Path) -> Audio:
    """Reads a WAV, FLAC, Ogg Vorbis or MP3 file, and mixes its channels."""
    samples, sample_rate = _native.read_audio(path)
    return Audio(to_frames(samples), sample_rate)


def track_pitch(
    audio: Path | Audio | ArrayLike,
    sample_rate: int | None = None,
    *,
    floor: float | None = None,
    ceiling: float | None = None,
    frame_period: float = 0.005,
) -> Contour:
    """Tracks the F0 of a file, of what `read_audio` gave, or of one channel's samples at `sample_rate`.

    The lowest and highest F0 to look for are by default found from the recording.
    """
    if isinstance(audio, (str, os.PathLike)):
        audio = read_audio(audio)
    if isinstance(audio, Audio):
        if sample_rate not in (None, audio.sample_rate):
            raise ArgumentError(f"the recording's sample rate is {audio.sample_rate}, not {sample_rate}")
        sample_rate = audio.sample_rate
        audio = audio.samples
    if sample_rate is None or not 0 < sample_rate < 2**32:
        raise ArgumentError("samples need their sample rate")
    samples = _full_scale(audio).tobytes()
    return Contour(to_frames(_native.track_pitch(samples, sample_rate, floor, ceiling, frame_period)), frame_period)


def _full_scale(audio: ArrayLike) -> Frames:
    given = np.asarray(audio)
    if given.ndim != 1:
        raise ArgumentError(f"the samples must be of one channel, not of the shape {given.shape}")
    samples = given.astype(np.float32)
    # Integers, as scipy.io.wavfile gives them, use only as much of their range as the file's depth needs.
    if given.dtype.kind in "iu" and given.size:
        samples -= samples.mean()
        samples /= max(float(np.abs(samples).max()), 1.0)
    if not np.all(np.isfinite(samples)):
        raise ArgumentError("the samples must be finite")
    return samples
