"""Intonation for text-to-speech: labels in, an F0 contour out.

>>> labels = ["pau", "hh start=word pos=content stress=1 accent=1 end_tone=L-L%", "ay", "pau"]
>>> hz = Generator(Voice.built_in()).generate(labels).hz
"""

from ._contour import Contour, GeneratedContour
from ._corpus import Alignment, Corpus, align, train
from ._files import Audio, read_audio, read_f0, read_labels, track_pitch
from ._generator import Generator
from ._native import VERSION
from ._scores import Evaluation, Scores, evaluate, score
from ._voice import Speaker, Voice
from .errors import ArgumentError, Error, FileError, IntoneWarning, LabelError, MissingFileError, VoiceError

__version__: str = VERSION

__all__ = [
    "Alignment",
    "ArgumentError",
    "Audio",
    "Contour",
    "Corpus",
    "Error",
    "Evaluation",
    "FileError",
    "GeneratedContour",
    "Generator",
    "IntoneWarning",
    "LabelError",
    "MissingFileError",
    "Scores",
    "Speaker",
    "Voice",
    "VoiceError",
    "align",
    "evaluate",
    "read_audio",
    "read_f0",
    "read_labels",
    "score",
    "track_pitch",
    "train",
]
