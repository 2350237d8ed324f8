"""Scoring contours and voices against recorded speech."""

import math
from dataclasses import dataclass

from numpy.typing import ArrayLike

from . import _native
from ._contour import Contour
from ._convert import Path, checked_frames
from ._corpus import Corpus, as_corpus
from ._generator import Generator
from ._supervisor import Progress, Supervisor
from ._voice import Voice
from .errors import ArgumentError


@dataclass(frozen=True)
class Scores:
    """Scores pooled over frames. One that is undefined, for want of voiced frames, is NaN."""

    rmse: float
    """The root mean square error of ln F0, over frames voiced in both contours."""
    rmse_hz: float
    """The same in Hz."""
    correlation: float
    """Pearson's correlation of ln F0 over those frames."""
    voicing_error: float
    """The fraction of all frames that are voiced in only one contour."""
    spread: float
    """The standard deviation of generated ln F0 over the reference's."""
    frames: int
    voiced_frames: int


@dataclass(frozen=True)
class Evaluation:
    """A voice's scores on a corpus."""

    total: Scores
    utterances: dict[str, Scores]


def score(generated: Contour | ArrayLike, reference: Contour | ArrayLike) -> Scores:
    """Scores one contour in Hz against another, frame by frame. Past its end the shorter counts as unvoiced."""
    periods = [contour.frame_period for contour in (generated, reference) if isinstance(contour, Contour)]
    if len(periods) == 2 and not math.isclose(*periods):
        raise ArgumentError(f"the contours' frame periods differ: {periods[0]:g} and {periods[1]:g} seconds")
    ours, theirs = checked_frames(generated, "the generated F0"), checked_frames(reference, "the reference")
    return Scores(**_native.score(ours.tobytes(), theirs.tobytes()))


def evaluate(
    voice: Voice | Generator,
    corpus: Corpus | Path,
    *,
    time_aligned: bool = False,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Evaluation:
    """Scores a voice, or a generator with its settings, as `intone eval` does. Expression is 0 unless it is set."""
    generator = voice if isinstance(voice, Generator) else Generator(voice)
    first_voice = next(iter(generator._weights()))._native
    # Scoring changes a generator's frame period, so it gets one of its own.
    parts = _native.evaluate(
        generator._compile(), first_voice, as_corpus(corpus), time_aligned, Supervisor(progress, threads)
    )
    return Evaluation(Scores(**parts["total"]), {name: Scores(**scores) for name, scores in parts["utterances"]})
