"""Runs each system of the comparison on Kaldi-style folders, and scores what it finds."""

import json
import os
import statistics
import subprocess
import sys
import urllib.parse
import wave
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

from benchmark import EARSHOT, HERE, measure
from kaldi_set import RATE, Recording, read_set
from served import OPENER, Hit, Served

PEERS = ["whisper-tiny", "whisper-base", "whisper-small"]
PRESETS = ["fast", "default", "accurate", "careful"]
VERIFIED = ["fast+verify", "default+verify"]
WARM_UP = Recording("warm-up", HERE.parent / "samples" / "lighthouse.mp3", ())


@dataclass(frozen=True)
class Result:
    """One system on one set."""

    found: float
    recall: float
    precision: float
    map: float
    oov_map: float | None
    word_errors: float
    calibration_error: float
    hours: float
    cpu_seconds: float
    peak_megabytes: float


def hours_of(recordings: list[Recording]) -> float:
    return sum(recording.utterances[-1].end for recording in recordings) / 3600


def terms_of(folder: Path) -> list[str]:
    lines = (folder / "terms.tsv").read_text(encoding="utf-8").splitlines()
    return [line.split("\t")[0] for line in lines if line]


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


def scored(folder: Path, out: Path, ctm: str, hits: list[Hit], cpu: float, peak: float) -> Result:
    """Keeps the transcript and the hits beside `out`."""
    transcript, hit_list = out.with_suffix(".ctm"), out.with_suffix(".tsv")
    transcript.write_text(ctm, encoding="utf-8")
    hit_list.write_text("".join("\t".join(map(str, hit)) + "\n" for hit in hits), encoding="utf-8")
    given = ["--ctm", str(transcript), "--hits", str(hit_list)]
    report = json.loads(subprocess.check_output([EARSHOT, "eval", folder, *given, "--json"]))
    search, figures = report["search"], report["search"]["all"]
    return Result(
        search["found"],
        figures["recall"],
        figures["precision"] or 0,
        figures["map"],
        search["kinds"].get("oov", {}).get("map"),
        report["word_errors"]["rate"],
        search["calibration_error"] or 0,
        hours_of(read_set(folder)),
        cpu,
        peak,
    )


def silent_set(folder: Path) -> Path:
    folder.mkdir(exist_ok=True)
    with wave.open(str(folder / "silence.wav"), "wb") as audio:
        audio.setparams((1, 2, RATE, 0, "NONE", ""))
        audio.writeframes(bytes(2 * RATE))
    (folder / "wav.scp").write_text("silence silence.wav\n")
    (folder / "text").write_text("silence\n")
    return folder


def warm_up_recordings(folder: Path | None) -> list[Recording]:
    own = [] if folder is None else read_set(folder)
    return [WARM_UP, *(replace(each, name="warm-up-" + each.name) for each in own)]


def run_peer(name: str, folders: list[Path], work: Path, command: list[str]) -> list[Result]:
    os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
    size = name.split("-")[1]
    # Loading the model, and converting it the first time, are left out of the cost.
    silence = str(silent_set(work / "silence"))
    start = [measure([*command, size, silence]) for _ in range(2)][-1].cpu_seconds
    results = []
    for folder in folders:
        run = measure([*command, size, str(folder)])
        hits = text_search(run.ctm, terms_of(folder))
        out = work / f"{name}-{folder.name}"
        cpu = run.cpu_seconds - start
        results.append(scored(folder, out, run.ctm, hits, cpu, run.peak_megabytes))
    return results


def run_earshot(name: str, folders: list[Path], work: Path, warm_up: Path | None) -> list[Result]:
    """The cost is that of the whole service, with its broker and archive. No language is told."""
    preset, _, verify = name.partition("+")
    results = []
    with Served(work / f"data-{preset}", ["--preset", preset], afresh=True) as server:
        server.index(warm_up_recordings(warm_up))
        costs = [server.index(read_set(folder)) for folder in folders]
        for folder, cpu in zip(folders, costs, strict=True):
            print(f"Searching {folder.name}", file=sys.stderr)
            own = read_set(folder)
            hits = [h for t in terms_of(folder) for h in server.search(t, bool(verify), within=own)]
            ctm = "".join(transcript_of(server, recording) for recording in own)
            out = work / f"{name}-{folder.name}"
            results.append(scored(folder, out, ctm, hits, cpu, server.peak()))
    return results


def transcript_of(server: Served, recording: Recording) -> str:
    name = urllib.parse.quote(recording.name, safe="")
    with OPENER.open(f"{server.url}/v1/recordings/{name}/transcript?format=ctm") as reply:
        return str(reply.read().decode("utf-8"))
