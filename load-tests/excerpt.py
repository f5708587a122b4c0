#!/usr/bin/env python3
"""Copies some of a Kaldi-style folder's utterances, joined end to end. Needs ffmpeg."""

import argparse
import math
import random
import shutil
import subprocess
import sys
import wave
from dataclasses import replace
from itertools import takewhile
from pathlib import Path

from kaldi_set import (
    RATE,
    Recording,
    SetError,
    Utterance,
    parse_part,
    read_set,
    samples_of,
    write_set,
)

Clip = tuple[Utterance, bytes]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("set", type=Path, help="a folder with wav.scp, text and segments")
    parser.add_argument("copy", type=Path, help="a new folder")
    parser.add_argument(
        "--part", type=parse_part, default="1/1", metavar="I/N", help="every Nth recording"
    )
    parser.add_argument(
        "--seconds", type=float, default=math.inf, help="utterances that start before this"
    )
    parser.add_argument(
        "--shuffle", action="store_true", help="deal the utterances out, so that speakers alternate"
    )
    return parser.parse_args()


def shuffled(groups: list[list[Clip]]) -> list[list[Clip]]:
    clips = [clip for group in groups for clip in group]
    random.Random(0).shuffle(clips)
    return [clips[first :: len(groups)] for first in range(len(groups))]


def join(name: str, clips: list[Clip], folder: Path) -> Recording:
    path = folder / f"{name}.wav"
    utterances = []
    with wave.open(str(path), "wb") as audio:
        audio.setparams((1, 2, RATE, 0, "NONE", ""))
        for utterance, samples in clips:
            start = audio.tell() / RATE
            audio.writeframes(samples)
            utterances.append(replace(utterance, start=start, end=audio.tell() / RATE))
    return Recording(name, path, tuple(utterances))


def excerpt(options: argparse.Namespace) -> None:
    recordings = read_set(options.set)[options.part]
    options.copy.mkdir(parents=True)
    groups = [
        list(takewhile(lambda clip: clip[0].start < options.seconds, samples_of(recording)))
        for recording in recordings
    ]
    dealt = zip(recordings, shuffled(groups) if options.shuffle else groups, strict=True)
    copies = [join(each.name, clips, options.copy) for each, clips in dealt if clips]
    write_set(options.copy, copies)
    if (options.set / "terms.tsv").exists():
        shutil.copy(options.set / "terms.tsv", options.copy)


def main() -> None:
    try:
        excerpt(parse_arguments())
    except (SetError, OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"excerpt: {error}")


if __name__ == "__main__":
    main()
