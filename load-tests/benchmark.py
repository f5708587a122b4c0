#!/usr/bin/env python3
"""Runs Earshot's recogniser and PocketSphinx on the same audio, in turn, and compares them.

Earshot gets whole recordings; the peer is also told where each utterance starts and ends. CPU time
and memory are those of the whole process. Needs the ffmpeg and ffprobe programs.
"""

import argparse
import os
import shlex
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, replace
from pathlib import Path

from kaldi_set import Recording, SetError, parse_part, read_set, write_set
from word_errors import word_error_rate

HERE = Path(__file__).resolve().parent
EARSHOT = str(HERE.parent / "earshot")
PRESETS = ["fast", "default", "accurate"]


@dataclass(frozen=True)
class Run:
    ctm: str
    cpu_seconds: float
    wall_seconds: float
    peak_megabytes: float


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("set", type=Path, help="a folder with wav.scp, text and segments")
    parser.add_argument(
        "--part", type=parse_part, default="1/1", metavar="I/N", help="every Nth recording"
    )
    parser.add_argument(
        "--telephone", action="store_true", help="use a simulated 8 kHz mu-law copy"
    )
    parser.add_argument("--model", default="cmu-en-us", help="for Earshot; default cmu-en-us")
    parser.add_argument("--preset", action="append", choices=PRESETS, help="may be repeated")
    parser.add_argument("--threads", default="1", metavar="N", help="for Earshot; default 1")
    parser.add_argument(
        "--peer",
        type=shlex.split,
        default=[str(HERE / "pocketsphinx_peer.py")],
        metavar="COMMAND",
        help="another peer: it gets a Kaldi-style folder as its last argument and prints CTM",
    )
    parser.add_argument("--no-peer", action="store_true", help="run Earshot alone")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="save the transcripts there")
    return parser.parse_args()


def stage(recording: Recording, folder: Path, telephone: bool) -> tuple[Recording, float]:
    """Puts the audio in the folder under the recording's name, and measures its length."""
    source = recording.path.resolve()
    if telephone:
        path = folder / f"{recording.name}.wav"
        mu_law = ["-ac", "1", "-ar", "8000", "-c:a", "pcm_mulaw"]
        subprocess.run(
            ["ffmpeg", "-nostdin", "-v", "error", "-i", source, *mu_law, path], check=True
        )
    else:
        path = folder / f"{recording.name}{source.suffix or '.audio'}"
        path.symlink_to(source)
    show = ["-show_entries", "format=duration", "-of", "csv=p=0"]
    seconds = float(subprocess.check_output(["ffprobe", "-v", "error", *show, path]))
    utterances = tuple(replace(u, end=min(u.end, seconds)) for u in recording.utterances)
    return Recording(recording.name, path, utterances), seconds


def measure(command: list[str]) -> Run:
    with tempfile.TemporaryFile("w+", encoding="utf-8") as output:
        began = time.monotonic()
        process = subprocess.Popen(command, stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        wall_seconds = time.monotonic() - began
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            raise subprocess.CalledProcessError(process.returncode, command[0])
        output.seek(0)
        peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        return Run(output.read(), usage.ru_utime + usage.ru_stime, wall_seconds, peak_bytes / 1e6)


def run_all(options: argparse.Namespace, folder: Path, files: list[str]) -> dict[str, Run]:
    runs = {}
    transcribe = [EARSHOT, "transcribe", "--format", "ctm", "--channels", "mix", "--language", "en"]
    for preset in options.preset or ["default"]:
        chosen = ["--model", options.model, "--preset", preset, "--threads", options.threads]
        command = [*transcribe, *chosen]
        # Building and compiling the graph happen once, so they are left out of the timing.
        measure([*command, str(HERE.parent / "samples" / "lighthouse.mp3")])
        print(f"Running Earshot, preset {preset}", file=sys.stderr)
        runs[f"earshot-{preset}"] = measure([*command, *files])
    if not options.no_peer:
        print("Running the peer", file=sys.stderr)
        runs["peer"] = measure([*options.peer, str(folder)])
    return runs


def report(runs: dict[str, Run], recordings: list[Recording], seconds: float) -> str:
    errors = {name: 100 * word_error_rate(recordings, run.ctm) for name, run in runs.items()}
    lines = [f"{'':18}{'word errors':>12}{'audio s / CPU s':>17}{'wall time':>11}{'peak':>9}"]
    lines += [
        f"{name:18}{errors[name]:11.2f}%{seconds / run.cpu_seconds:17.1f}"
        f"{run.wall_seconds:9.1f} s{run.peak_megabytes:6.0f} MB"
        for name, run in runs.items()
    ]
    if peer := runs.get("peer"):
        lines += [
            f"{name} against the peer: {errors[name] - errors['peer']:+.2f} points of word errors,"
            f" {peer.cpu_seconds / run.cpu_seconds:.1f} times the speed,"
            f" {run.peak_megabytes / peer.peak_megabytes:.1f} times the memory"
            for name, run in runs.items()
            if run is not peer
        ]
    return "\n".join(lines)


def benchmark(options: argparse.Namespace, folder: Path) -> None:
    chosen = read_set(options.set)[options.part]
    if not chosen:
        raise SetError(f"{options.set}: that part has no recordings; choose another --part")
    if options.keep:
        options.keep.mkdir(parents=True, exist_ok=True)
    staged = [stage(recording, folder, options.telephone) for recording in chosen]
    recordings = [recording for recording, _ in staged]
    seconds = sum(length for _, length in staged)
    write_set(folder, recordings)
    runs = run_all(options, folder, [str(recording.path) for recording in recordings])
    if options.keep:
        for name, run in runs.items():
            (options.keep / f"{name}.ctm").write_text(run.ctm, encoding="utf-8")
    words = sum(len(u.words) for recording in recordings for u in recording.utterances)
    band = ", simulated 8 kHz mu-law" if options.telephone else ""
    print(f"{len(recordings)} recordings, {seconds:.0f} s, {words} words{band}")
    print(report(runs, recordings, seconds))


def main() -> None:
    options = parse_arguments()
    try:
        with tempfile.TemporaryDirectory(prefix="earshot-benchmark-") as folder:
            benchmark(options, Path(folder))
    except (SetError, OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"benchmark: {error}")


if __name__ == "__main__":
    main()
