#!/usr/bin/env python3
"""Copies a Kaldi-style folder with simulated noise or a simulated telephone line. Needs ffmpeg."""

import argparse
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

from kaldi_set import SetError, read_set, write_set

FFMPEG = ["ffmpeg", "-nostdin", "-hide_banner", "-y"]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("set", type=Path, help="a folder with wav.scp, text and segments")
    parser.add_argument("copy", type=Path, help="a new folder")
    way = parser.add_mutually_exclusive_group(required=True)
    way.add_argument("--telephone", action="store_true", help="300 to 3400 Hz, 8 kHz mu-law")
    way.add_argument("--noise", type=Path, metavar="FILE", help="is looped and mixed in")
    parser.add_argument("--snr", type=float, default=10, metavar="DB", help="default 10")
    return parser.parse_args()


def mean_decibels(audio: Path) -> float:
    command = [*FFMPEG, "-i", str(audio), "-af", "volumedetect", "-f", "null", "-"]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    level = re.search(r"mean_volume: (-?[\d.]+) dB", log)
    if not level:
        raise SetError(f"{audio}: it has no sound; name another file")
    return float(level[1])


def effect(source: Path, options: argparse.Namespace) -> list[str]:
    if options.telephone:
        return ["-af", "highpass=300,lowpass=3400", "-ar", "8000", "-c:a", "pcm_mulaw"]
    gain = mean_decibels(source) - mean_decibels(options.noise) - options.snr
    mix = f"[1]volume={gain}dB[noise];[0][noise]amix=duration=first:normalize=0"
    return ["-stream_loop", "-1", "-i", str(options.noise), "-filter_complex", mix, "-ar", "16000"]


def degrade(options: argparse.Namespace) -> None:
    recordings = read_set(options.set)
    options.copy.mkdir(parents=True)
    copies = [replace(each, path=options.copy / f"{each.name}.wav") for each in recordings]
    for recording, copy in zip(recordings, copies, strict=True):
        source = recording.path.resolve()
        command = [*FFMPEG, "-v", "error", "-i", str(source), *effect(source, options)]
        subprocess.run([*command, "-ac", "1", str(copy.path.resolve())], check=True)
    write_set(options.copy, copies)
    if not (options.set / "segments").exists():
        (options.copy / "segments").unlink()
    if (options.set / "terms.tsv").exists():
        shutil.copy(options.set / "terms.tsv", options.copy)


def main() -> None:
    try:
        degrade(parse_arguments())
    except (SetError, OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"degrade: {error}")


if __name__ == "__main__":
    main()
