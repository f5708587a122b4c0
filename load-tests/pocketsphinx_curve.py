#!/usr/bin/env python3
"""Prints PocketSphinx's speed and word error rate as its beams are tightened, a setting a line.

The lines suit 'earshot eval frontier --peer'. PocketSphinx is told where each utterance starts and
ends, and only its decoding is timed. Needs the ffmpeg program and PyPI's pocketsphinx 5.
"""

import sys
import time
from pathlib import Path

from kaldi_set import Recording, SetError, read_set, samples_of
from word_errors import word_error_rate

try:
    from pocketsphinx import Decoder
except ImportError:
    sys.exit("PocketSphinx is missing; pip install pocketsphinx")

Settings = dict[str, float | int | bool]


def tightened(power: int, most_states: int, gaussians: int, stride: int) -> Settings:
    """Its documentation's ways to gain speed, with the second pass left out."""
    beam, word_beam = 10.0**-power, 10.0 ** -(0.6 * power)
    return {
        "beam": beam,
        "pbeam": beam,
        "wbeam": word_beam,
        "lpbeam": 10.0 ** -(0.85 * power),
        "lponlybeam": word_beam,
        "maxhmmpf": most_states,
        "topn": gaussians,
        "ds": stride,
        "fwdflat": False,
    }


SETTINGS: list[Settings] = [
    {},
    tightened(48, 3000, 4, 1),
    tightened(40, 1500, 4, 1),
    tightened(32, 800, 3, 2),
    tightened(26, 400, 2, 2),
    tightened(20, 200, 2, 3),
]


def measure(settings: Settings, recordings: list[Recording]) -> tuple[float, float]:
    decoder = Decoder(loglevel="FATAL", **settings)
    lines = []
    audio_seconds = cpu_seconds = 0.0
    for recording in recordings:
        for utterance, audio in samples_of(recording):
            began = time.process_time()
            decoder.start_utt()
            decoder.process_raw(audio, full_utt=True)
            decoder.end_utt()
            heard = decoder.hyp()
            cpu_seconds += time.process_time() - began
            audio_seconds += len(audio) / 32_000
            # Scoring asks only which utterance a word is in, and the order.
            lines += [
                f"{recording.name} 1 {utterance.start + 0.01 * number:.3f} 0.01 {word}"
                for number, word in enumerate(heard.hypstr.split() if heard else [], 1)
            ]
    return audio_seconds / cpu_seconds, 100 * word_error_rate(recordings, "\n".join(lines))


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit("usage: pocketsphinx_curve.py DATA")
    try:
        recordings = read_set(Path(sys.argv[1]))
    except (SetError, OSError) as error:
        sys.exit(f"pocketsphinx_curve: {error}")
    for settings in SETTINGS:
        speed, errors = measure(settings, recordings)
        print(f"{speed:.2f} {errors:.2f}", flush=True)


if __name__ == "__main__":
    main()
