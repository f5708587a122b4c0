#!/usr/bin/env python3
"""Compares the CPU time of a folder of one-minute calls with that of the same audio in long files.

The calls are stereo at 8 kHz, cut from a set's audio, with the sides taking turns. Both folders
go through `earshot ingest --metadata`, and the server and the command both count. Needs ffmpeg,
and Linux's /proc. Options after -- go to the server.
"""

import argparse
import array
import csv
import resource
import shutil
import subprocess
import sys
import urllib.error
import urllib.parse
import wave
from collections.abc import Iterator
from http import HTTPStatus
from pathlib import Path

from benchmark import EARSHOT
from kaldi_set import SetError, read_set
from served import OPENER, Served, cpu_seconds

RATE = 8000
CALL = 60 * RATE
TURN = 6 * RATE
CALLS_PER_LONG_FILE = 60
MAX_ARCHIVE_TRIES = 1000


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path, help="a folder; 4 MB for each call")
    parser.add_argument("set", type=Path, help="a Kaldi-style folder with a few minutes of speech")
    parser.add_argument("calls", type=int, help="how many")
    parser.add_argument("--warm-up", type=int, default=20, metavar="CALLS", help="default 20")
    split = sys.argv.index("--") if "--" in sys.argv else len(sys.argv)
    options = parser.parse_args(sys.argv[1:split])
    options.flags = sys.argv[split + 1 :]
    if min(options.calls, options.warm_up) < 1:
        parser.error("the numbers of calls must be 1 or more")
    return options


def speech_of(folder: Path) -> "array.array[int]":
    samples = array.array("h")
    for recording in read_set(folder):
        command = ["ffmpeg", "-nostdin", "-v", "error", "-i", str(recording.path.resolve())]
        command += ["-ac", "1", "-ar", str(RATE), "-f", "s16le", "-"]
        samples.frombytes(subprocess.run(command, capture_output=True, check=True).stdout)
    if len(samples) <= CALL:
        raise SetError(f"{folder}: it has under a minute of audio; name a larger set")
    return samples


def calls_of(speech: "array.array[int]", numbers: range) -> Iterator[bytes]:
    """Each starts at another sample, so that no two files are the same."""
    for number in numbers:
        start = number * (CALL + 1) % (len(speech) - CALL)
        frames = array.array("h", bytes(4 * CALL))
        for turn, at in enumerate(range(0, CALL, TURN)):
            frames[2 * at + turn % 2 : 2 * (at + TURN) : 2] = speech[start + at : start + at + TURN]
        yield frames.tobytes()


def write_folder(folder: Path, speech: "array.array[int]", numbers: range, per_file: int) -> Path:
    """With a spreadsheet beside it."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    with folder.with_suffix(".csv").open("w", newline="") as sheet:
        rows = csv.writer(sheet)
        rows.writerow(["file", "date", "agent", "left", "right"])
        for first in range(0, len(numbers), per_file):
            name = f"{numbers[first]:06}.wav"
            rows.writerow([name, "2025-03-01 09:30", f"agent {first % 20}", "agent", "customer"])
            with wave.open(str(folder / name), "wb") as file:
                file.setparams((2, 2, RATE, 0, "NONE", ""))
                for call in calls_of(speech, numbers[first : first + per_file]):
                    file.writeframes(call)
    return folder


def await_archive(server: Served, path: str) -> None:
    """For the last recording, since the archive takes them in order. Each try waits 10 s."""
    clip = f"{server.url}{path}/audio?channel=2&start={server.call(path)['duration'] - 1}"
    for _ in range(MAX_ARCHIVE_TRIES):
        try:
            OPENER.open(clip).close()
            return
        except urllib.error.HTTPError as error:
            if error.code != HTTPStatus.NOT_FOUND:
                raise
    raise SetError(f"the archive has not caught up; see {server.log}")


def ingest(server: Served, folder: Path) -> tuple[float, float]:
    """The server's and the command's CPU seconds, until all is indexed and archived."""
    before = cpu_seconds(server.process.pid), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    command = [EARSHOT, "ingest", str(folder), "--metadata", str(folder.with_suffix(".csv"))]
    command += ["--channels", "split", "--server", server.url]
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    last = "/v1/recordings/" + urllib.parse.quote(str(max(folder.iterdir()).resolve()), safe="")
    await_archive(server, last)
    return (
        cpu_seconds(server.process.pid) - before[0],
        sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before[1],
    )


def compare(options: argparse.Namespace) -> None:
    speech = speech_of(options.set)
    numbers = range(options.calls)
    extra = range(options.calls, options.calls + options.warm_up)
    warm_up = write_folder(options.work / "warm-up", speech, extra, 1)
    # The calls go first, so whatever is left of Java's compiling counts against them.
    folders = {
        "One-minute calls": write_folder(options.work / "short", speech, numbers, 1),
        "Long files": write_folder(options.work / "long", speech, numbers, CALLS_PER_LONG_FILE),
    }
    with Served(options.work / "calls-data", options.flags, afresh=True) as server:
        ingest(server, warm_up)
        costs = {name: ingest(server, folder) for name, folder in folders.items()}
    print(f"| {options.calls} minutes as | Server | Command | CPU seconds |\n|---|---|---|---|")
    for name, (served, command) in costs.items():
        print(f"| {name} | {served:.1f} | {command:.1f} | {served + command:.1f} |")
    short, long = map(sum, costs.values())
    each = 1000 * (short - long) / options.calls
    print(f"\nThe calls cost {short / long - 1:+.1%}, or {each:+.0f} ms for each.")


def main() -> None:
    try:
        compare(parse_arguments())
    except (SetError, OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"short_calls: {error}")


if __name__ == "__main__":
    main()
