"""Gives a recording Intone's intonation, through the WORLD vocoder.

    pip install pyworld
    python world.py recording.wav recording.lab out.wav

The labels must have the recording's times; `intone align` finds them.
"""

import argparse
import wave

import numpy as np
import pyworld
from numpy.typing import NDArray

import intone


def replace_f0(audio: intone.Audio, contour: intone.GeneratedContour) -> NDArray[np.float64]:
    """The recording's own spectrum and voicing, with the contour's F0."""
    samples, rate = audio.samples.astype(np.float64), audio.sample_rate
    spoken = intone.track_pitch(audio, frame_period=contour.frame_period)
    f0, times = spoken.hz.astype(np.float64), spoken.times
    envelope = pyworld.cheaptrick(samples, f0, times, rate)
    aperiodicity = pyworld.d4c(samples, f0, times, rate)

    # The unbroken form has a value wherever the speaker is voiced, even if the voice would not be.
    new_f0 = np.interp(times, contour.times, contour.unbroken_hz) * spoken.voiced
    result = pyworld.synthesize(new_f0, envelope, aperiodicity, rate, contour.frame_period * 1000)
    # WORLD puts its first frame at time 0, and Intone half a period later.
    delay = np.zeros(round(contour.frame_period / 2 * rate))
    return np.concatenate([delay, result])[: len(samples)]


def write_wav(path: str, samples: NDArray[np.float64], rate: int) -> None:
    peak = max(float(np.abs(samples).max()), 1.0)
    with wave.open(path, "wb") as file:
        file.setnchannels(1)
        file.setsampwidth(2)
        file.setframerate(rate)
        file.writeframes(np.round(samples / peak * 32767).astype("<i2").tobytes())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("recording")
    parser.add_argument("labels")
    parser.add_argument("output")
    parser.add_argument("--voice", help="an .intone or .htsvoice file; by default the built-in English voice")
    parser.add_argument("--semitones", type=float, default=0, help="a shift of the whole contour")
    arguments = parser.parse_args()

    try:
        voice = intone.Voice.open(arguments.voice) if arguments.voice else intone.Voice.built_in()
        generator = intone.Generator(voice, liveliness=1, semitones=arguments.semitones)
        contour = generator.generate(intone.read_labels(arguments.labels))
        audio = intone.read_audio(arguments.recording)
    except intone.Error as error:
        parser.exit(1, f"{error}\n")
    write_wav(arguments.output, replace_f0(audio, contour), audio.sample_rate)


if __name__ == "__main__":
    main()
