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
from dataclasses import asdict
from pathlib import Path

from benchmark import HERE
from kaldi_set import SetError
from tiers import PEERS, PRESETS, Result, run_earshot, run_peer

CONDITIONS = ["clean", "noisy", "telephone"]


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


def results_of(system: str, folder: Path) -> list[Result]:
    kept = folder / f"{system}.json"
    if not kept.exists():
        print(f"Running {system} on {folder.name} audio", file=sys.stderr)
        is_peer = system in PEERS
        made = run_peer(system, folder, folder.parent) if is_peer else run_earshot(system, folder)
        kept.write_text(json.dumps([asdict(result) for result in made]), encoding="utf-8")
    return [Result(**fields) for fields in json.loads(kept.read_text(encoding="utf-8"))]


def table(condition: str, results: list[Result]) -> str:
    heads = ["CPU s/hour", "MAP", "oov MAP", "ATWV", "calibration", "peak MB"]
    lines = [f"{condition:16}" + "".join(f"{head:>12}" for head in heads)]
    lines += [
        f"{r.name:16}{r.cpu_per_hour:12.0f}{r.map:12.3f}{r.oov_map:12.3f}{r.atwv:12.3f}"
        f"{r.calibration_error:12.3f}{r.peak_megabytes:12.0f}"
        for r in results
    ]
    for verified in (result for result in results if result.search_cpu):
        lines.append(
            f"{verified.name}: a search with nothing cached takes {verified.search_p50:.2f} s"
            f" at the median, and {verified.search_cpu:.2f} CPU s"
        )
        lines += [
            f"  {other.name} is cheaper past"
            f" {max(0, other.cpu_per_hour - verified.cpu_per_hour) / verified.search_cpu:.0f}"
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
            axes.set(xscale="log", ylim=(0, 1), ylabel="" if column else measure.upper())
            axes.xaxis.set_major_locator(ticker.LogLocator(subs=(1, 3)))
            axes.xaxis.set_major_formatter(ticker.ScalarFormatter())
            axes.grid(alpha=0.3)
            for each in systems:
                mark = "s" if each.name in PEERS else "^" if each.search_cpu else "o"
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
    except (SetError, OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"compare: {error}")
    plot(results, options.work / "comparison.svg")


if __name__ == "__main__":
    main()
