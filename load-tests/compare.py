#!/usr/bin/env python3
"""Compares what Earshot's presets and text search on Whisper find, and at what cost.

Needs the peer (see whisper_peer.py) and matplotlib. Run again with the same WORK, it goes on from
where it was stopped.
"""

import argparse
import json
import shlex
import statistics
import subprocess
import sys
from pathlib import Path

from benchmark import HERE
from kaldi_set import SetError, language_of
from tiers import PEERS, PRESETS, VERIFIED, Result, run_earshot, run_peer

Results = dict[str, list[Result]]
MEASURES = {
    "found": "Found",
    "recall": "Recall",
    "precision": "Precision",
    "map": "MAP",
    "oov_map": "MAP, unknown words",
    "word_errors": "Word errors",
    "calibration_error": "Calibration error",
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path, help="a folder for the results and the plot")
    parser.add_argument("sets", type=Path, nargs="+", help="Kaldi-style folders with terms.tsv")
    parser.add_argument(
        "--warm-up", type=Path, metavar="SET", help="a folder that the server hears first, for free"
    )
    parser.add_argument(
        "--system",
        action="append",
        choices=PEERS + PRESETS + VERIFIED,
        help="default: all that do not verify",
    )
    parser.add_argument(
        "--peer",
        type=shlex.split,
        default=[sys.executable, str(HERE / "whisper_peer.py")],
        metavar="COMMAND",
        help="another way to run Whisper: it gets a size and a folder, and prints CTM",
    )
    return parser.parse_args()


def results_of(system: str, options: argparse.Namespace) -> list[Result]:
    file = options.work / f"{system}.json"
    kept = json.loads(file.read_text(encoding="utf-8")) if file.exists() else {}
    if missing := [folder for folder in options.sets if folder.name not in kept]:
        print(f"Running {system}", file=sys.stderr)
        if system in PEERS:
            fresh = run_peer(system, missing, options.work, options.peer)
        else:
            fresh = run_earshot(system, missing, options.work, options.warm_up)
        kept |= {folder.name: vars(each) for folder, each in zip(missing, fresh, strict=True)}
        file.write_text(json.dumps(kept), encoding="utf-8")
    return [Result(**kept[folder.name]) for folder in options.sets]


def mean(results: list[Result], measure: str) -> float:
    values = [value for each in results if (value := getattr(each, measure)) is not None]
    return statistics.mean(values) if values else float("nan")


def cost(results: list[Result]) -> float:
    return sum(each.cpu_seconds for each in results) / sum(each.hours for each in results)


def table(title: str, results: Results) -> str:
    heads = [title, *MEASURES.values(), "CPU seconds for an hour", "Peak MB"]
    rows = [heads, ["---"] * len(heads)]
    for name, own in results.items():
        figures = [f"{mean(own, measure):.3f}" for measure in MEASURES]
        peak = max(each.peak_megabytes for each in own)
        rows.append([name, *figures, f"{cost(own):.0f}", f"{peak:.0f}"])
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def plot(results: Results, file: Path) -> None:
    from matplotlib import pyplot, rcParams, ticker

    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "earshot", "font.size": 9})
    figure, grid = pyplot.subplots(1, 2, figsize=(9, 3.8), sharey=True, layout="constrained")
    titles = {"found": "Found at 90% precision", "map": "Mean average precision"}
    for axes, (measure, title) in zip(grid, titles.items(), strict=True):
        axes.set(xscale="log", ylim=(0, 1), title=title, xlabel="CPU seconds to index an hour")
        axes.xaxis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
        axes.xaxis.set_major_formatter(ticker.ScalarFormatter())
        axes.xaxis.set_minor_formatter(ticker.NullFormatter())
        axes.margins(x=0.15)
        axes.grid(alpha=0.3)
        for names, style, label, rise in [
            (PRESETS, "o-", "Earshot, the whole service", 7),
            (PEERS, "s--", "Text search on faster-whisper", -14),
        ]:
            points = {
                n: (cost(results[n]), mean(results[n], measure)) for n in names if n in results
            }
            axes.plot(*zip(*points.values(), strict=True), style, label=label)
            for name, point in points.items():
                text = name.removeprefix("whisper-")
                axes.annotate(text, point, (0, rise), textcoords="offset points", ha="center")
    grid[0].legend(loc="lower right", frameon=False)
    figure.savefig(file, metadata={"Date": None, "Creator": None})


def main() -> None:
    options = parse_arguments()
    options.work.mkdir(parents=True, exist_ok=True)
    try:
        results = {name: results_of(name, options) for name in options.system or PEERS + PRESETS}
    except (SetError, OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"compare: {error}")
    for place, folder in enumerate(options.sets):
        print(table(folder.name, {name: [own[place]] for name, own in results.items()}))
    places = [place for place, folder in enumerate(options.sets) if language_of(folder) == "en"]
    if places:
        english = {name: [own[place] for place in places] for name, own in results.items()}
        print(table("Mean of the English sets", english))
        plot(english, options.work / "comparison.svg")


if __name__ == "__main__":
    main()
