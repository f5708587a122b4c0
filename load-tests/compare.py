#!/usr/bin/env python3
"""Compares what Earshot's tiers and text search on other recognisers find, and at what cost.

Needs ffmpeg, the peers (see their scripts), matplotlib, and 'earshot model pull'. Run again with
the same WORK, it goes on from where it was stopped.
"""

import argparse
import json
import shutil
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

from benchmark import HERE
from kaldi_set import SetError
from tiers import PEERS, PRESETS, Result, SearchCost, run_earshot, run_peer, time_searches

CONDITIONS = ["clean", "noisy", "telephone"]
T = TypeVar("T")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("set", type=Path, help="a Kaldi-style folder with terms.tsv")
    parser.add_argument("noise", type=Path, help="is mixed into the noisy copy, at 10 dB")
    parser.add_argument("work", type=Path, help="a folder for the copies, results and plot")
    parser.add_argument("--part", default="1/1", metavar="I/N", help="every Nth recording")
    parser.add_argument("--condition", action="append", choices=CONDITIONS, help="default: all")
    parser.add_argument("--system", action="append", choices=PEERS + PRESETS, help="default: all")
    return parser.parse_args()


def copy_for(condition: str, options: argparse.Namespace) -> Path:
    folder: Path = options.work / condition
    if not (folder / "terms.tsv").exists():
        shutil.rmtree(folder, ignore_errors=True)
        if condition == "clean":
            command = [HERE / "excerpt.py", options.set, folder, "--part", options.part]
        else:
            way = ["--noise", options.noise] if condition == "noisy" else ["--telephone"]
            command = [HERE / "degrade.py", copy_for("clean", options), folder, *way]
        subprocess.run([sys.executable, *command], check=True)
    return folder


def kept(file: Path, kind: Callable[..., T], make: Callable[[], list[T]]) -> list[T]:
    if not file.exists():
        print(f"Running {file.stem} on {file.parent.name} audio", file=sys.stderr)
        file.write_text(json.dumps([vars(each) for each in make()]), encoding="utf-8")
    return [kind(**fields) for fields in json.loads(file.read_text(encoding="utf-8"))]


def results_of(system: str, folder: Path) -> list[Result]:
    run = partial(run_peer, models=folder.parent) if system in PEERS else run_earshot
    return kept(folder / f"{system}.json", Result, lambda: run(system, folder))


def table(condition: str, results: list[Result]) -> str:
    heads = ["CPU s/hour", "MAP", "oov MAP", "ATWV", "calibration", "peak MB"]
    lines = [f"{condition:16}" + "".join(f"{head:>12}" for head in heads)]
    lines += [
        f"{r.name:16}{r.cpu_per_hour:12.0f}{r.map:12.3f}{r.oov_map:12.3f}{r.atwv:12.3f}"
        f"{r.calibration_error:12.3f}{r.peak_megabytes:12.0f}"
        for r in results
    ]
    return "\n".join(lines)


def break_even(verified: Result, results: list[Result], folder: Path) -> str:
    """When decoding everything would have been cheaper than verifying."""
    preset = verified.name.split("+")[0]
    file = folder / f"{preset}-searches.json"
    [cost] = kept(file, SearchCost, lambda: time_searches(preset, folder))
    lines = [
        f"{verified.name}, nothing cached: a search takes {cost.mean_cpu:.2f} CPU s, and"
        f" {cost.median_seconds:.2f} s at the median; with 20 candidates,"
        f" {cost.full_median_seconds:.2f} s"
    ]
    lines += [
        f"  {other.name} is cheaper past"
        f" {max(0, other.cpu_per_hour - verified.cpu_per_hour) / cost.mean_cpu:.0f}"
        " searches for each hour of audio"
        for other in results
        if other.name in ("careful", "whisper-tiny", "whisper-base")
    ]
    return "\n".join(lines)


def plot(results: dict[str, list[Result]], file: Path) -> None:
    from matplotlib import pyplot, rcParams, ticker

    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "earshot", "font.size": 9})
    size = (1 + 3 * len(results), 6)
    figure, grid = pyplot.subplots(
        2, len(results), figsize=size, sharex=True, sharey=True, squeeze=False, layout="constrained"
    )
    for column, (condition, systems) in enumerate(results.items()):
        grid[0][column].set_title(condition if condition == "clean" else f"{condition} (simulated)")
        grid[1][column].set_xlabel("CPU seconds to index an hour")
        for row, measure in enumerate(["map", "atwv"]):
            axes = grid[row][column]
            axes.set(xscale="log", ylim=(0, 1.03), ylabel="" if column else measure.upper())
            axes.xaxis.set_major_locator(ticker.LogLocator(subs=(1, 3)))
            axes.xaxis.set_major_formatter(ticker.ScalarFormatter())
            axes.grid(alpha=0.3)
            for each in systems:
                mark = "s" if each.name in PEERS else "^" if "+" in each.name else "o"
                name = f"{each.name}, text search" if each.name in PEERS else f"Earshot {each.name}"
                label = None if row or column else name
                axes.plot(each.cpu_per_hour, getattr(each, measure), mark, label=label)
    figure.legend(loc="outside lower center", ncols=4, frameon=False)
    figure.savefig(file, metadata={"Date": None, "Creator": None})


def main() -> None:
    options = parse_arguments()
    results = {}
    try:
        for condition in options.condition or CONDITIONS:
            folder = copy_for(condition, options)
            systems = options.system or PEERS + PRESETS
            results[condition] = [each for name in systems for each in results_of(name, folder)]
            print(table(condition, results[condition]), end="\n\n", flush=True)
        clean = results.get("clean", [])
        for verified in (each for each in clean if "+" in each.name):
            print(break_even(verified, clean, options.work / "clean"))
    except (SetError, OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"compare: {error}")
    plot(results, options.work / "comparison.svg")


if __name__ == "__main__":
    main()
