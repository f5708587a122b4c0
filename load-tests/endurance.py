#!/usr/bin/env python3
"""Has one server index a whole set, and prints its memory after each hour of audio."""

import argparse
from pathlib import Path

from kaldi_set import read_set
from served import Served
from tiers import PRESETS, hours_of

RECORDINGS_AT_ONCE = 4


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("set", type=Path, help="a Kaldi-style folder")
    parser.add_argument("data", type=Path, help="a new folder for the server's data")
    parser.add_argument("--preset", choices=PRESETS, default="default")
    parser.add_argument("--verify", nargs="+", default=[], metavar="TERM", help="as it goes")
    options = parser.parse_args()
    if options.data.exists():
        parser.error(f"{options.data} exists; name a new folder")
    recordings = read_set(options.set)
    print("| Hours | Peak resident memory so far, MB |\n|---|---|")
    with Served(options.data, ["--preset", options.preset], afresh=False) as server:
        reported = 0
        for first in range(0, len(recordings), RECORDINGS_AT_ONCE):
            end = first + RECORDINGS_AT_ONCE
            server.index(recordings[first:end])
            for term in options.verify:
                server.search(term, verify=True, limit=20, within=recordings[first:end])
            hours = hours_of(recordings[:end])
            if int(hours) > reported or end >= len(recordings):
                print(f"| {hours:.1f} | {server.peak():,.0f} |", flush=True)
                reported = int(hours)


if __name__ == "__main__":
    main()
