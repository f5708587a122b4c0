"""Runs each system of the comparison on a Kaldi-style folder, and scores what it finds."""

import json
import os
import random
import statistics
import subprocess
import sys
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from benchmark import EARSHOT, HERE, measure
from kaldi_set import Recording, read_set
from served import Hit, Served

PEERS = ["pocketsphinx", "whisper-tiny", "whisper-base"]
PRESETS = ["fast", "default", "careful"]
TIMED_SEARCHES = 60
# Each has 20 candidates in an hour or two of English.
COMMON_WORDS = ["little", "before", "about", "never", "again", "other", "people"]


@dataclass(frozen=True)
class Result:
    name: str
    cpu_per_hour: float
    map: float
    oov_map: float
    atwv: float
    calibration_error: float
    peak_megabytes: float


@dataclass(frozen=True)
class SearchCost:
    mean_cpu: float
    median_seconds: float
    full_median_seconds: float


def hours_of(recordings: list[Recording]) -> float:
    return sum(recording.utterances[-1].end for recording in recordings) / 3600


def terms_of(folder: Path) -> list[str]:
    """Those of the whole set that this part of it lacks add nothing to MAP or ATWV."""
    lines = (folder / "terms.tsv").read_text(encoding="utf-8").splitlines()
    text = "".join(f" {' '.join(u.words)} \n" for r in read_set(folder) for u in r.utterances)
    rows = [line.split("\t") for line in lines if line]
    return [row[0] for row in rows if row[-1] == "absent" or f" {row[0]} " in text]


def text_search(ctm: str, terms: list[str]) -> list[Hit]:
    """A phrase scores the geometric mean of its words' confidences."""
    by_first_word = defaultdict(list)
    for term in terms:
        by_first_word[term.split()[0]].append(term.split())
    rows = [line.split() for line in ctm.splitlines()]
    hits = []
    for at, row in enumerate(rows):
        for words in by_first_word.get(row[4], []):
            run = rows[at : at + len(words)]
            if [(each[0], each[4]) for each in run] == [(row[0], word) for word in words]:
                sureness = [max(1e-4, float(each[5])) if each[5:] else 1 for each in run]
                end = max(float(row[2]), float(run[-1][2]) + float(run[-1][3]))
                score = min(1, statistics.geometric_mean(sureness))
                hits.append((" ".join(words), row[0], float(row[2]), end, score))
    return hits


def scores(name: str, folder: Path, hits: list[Hit]) -> tuple[float, float, float, float]:
    file = folder / f"{name}.tsv"
    file.write_text("".join("\t".join(map(str, hit)) + "\n" for hit in hits), encoding="utf-8")
    report = subprocess.check_output([EARSHOT, "eval", folder, "--hits", file, "--json"])
    search = json.loads(report)["search"]
    oov = search["kinds"].get("oov", {}).get("map", 0)
    return search["all"]["map"], oov, search["all"]["atwv"], search["calibration_error"]


def run_peer(name: str, folder: Path, models: Path) -> list[Result]:
    command = [str(HERE / "pocketsphinx_peer.py")]
    if name != "pocketsphinx":
        os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
        command = [sys.executable, str(HERE / "whisper_peer.py"), name.split("-")[1], str(models)]
        # Converting the weights happens once, so it is left out of the timing.
        measure(command)
    run = measure([*command, str(folder)])
    (folder / f"{name}.ctm").write_text(run.ctm, encoding="utf-8")
    found = scores(name, folder, text_search(run.ctm, terms_of(folder)))
    cost = run.cpu_seconds / hours_of(read_set(folder))
    return [Result(name, cost, *found, run.peak_megabytes)]


def run_earshot(preset: str, folder: Path) -> list[Result]:
    """The cost is that of the whole service, with its broker and archive."""
    recordings, terms = read_set(folder), terms_of(folder)
    results = []
    with Served(folder / f"data-{preset}", ["--preset", preset], afresh=True) as server:
        cost = server.index(recordings) / hours_of(recordings)
        for verify in [False] if preset == "careful" else [False, True]:
            name = f"{preset}+verify" if verify else preset
            hits = [hit for term in terms for hit in server.search(term, verify)]
            results.append(Result(name, cost, *scores(name, folder, hits), server.peak()))
    return results


def time_searches(preset: str, folder: Path) -> list[SearchCost]:
    """Verified searches with nothing cached, on the index that run_earshot has left."""
    terms = terms_of(folder)
    some = random.Random(1).sample(terms, min(TIMED_SEARCHES, len(terms)))
    flags = ["--preset", preset, "--verify-cache", "0"]
    with Served(folder / f"data-{preset}", flags, afresh=False) as server:
        server.time_verified(COMMON_WORDS[:2])
        cpu, seconds = server.time_verified(some)
        _, full_seconds = server.time_verified(COMMON_WORDS)
    return [SearchCost(cpu, statistics.median(seconds), statistics.median(full_seconds))]
