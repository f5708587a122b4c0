#!/usr/bin/env python3
"""Searches a server by one spoken example of each of many words, and prints MAP and latency."""

import argparse
import bisect
import random
import statistics
import subprocess
import time
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmark import EARSHOT
from kaldi_set import Recording, read_set
from served import Served

LEAST_PHONES = 6


@dataclass(frozen=True)
class Timed:
    recording: str
    start: float
    length: float
    text: str


def read_ctm(file: Path) -> list[Timed]:
    rows = map(str.split, file.read_text(encoding="utf-8").splitlines())
    return [Timed(row[0], float(row[2]), float(row[3]), row[4].lower()) for row in rows]


def long_words(times: Path) -> list[Timed]:
    middles = defaultdict(list)
    for phone in read_ctm(times / "phones.ctm"):
        middles[phone.recording].append(phone.start + phone.length / 2)
    for own in middles.values():
        own.sort()

    def phones(word: Timed) -> int:
        own = middles[word.recording]
        return bisect.bisect(own, word.start + word.length) - bisect.bisect(own, word.start)

    return [word for word in read_ctm(times / "words.ctm") if phones(word) >= LEAST_PHONES]


def speakers_of(folder: Path, recordings: list[Recording]) -> dict[str, str]:
    """Each recording's, by its first utterance."""
    lines = (folder / "utt2spk").read_text(encoding="utf-8-sig").splitlines()
    speakers = {fields[0]: fields[1] for fields in map(str.split, lines) if fields}
    return {recording.name: speakers[recording.utterances[0].name] for recording in recordings}


def draw(words: list[Timed], speakers: dict[str, str], count: int) -> list[Timed]:
    """One example each of words that two speakers or more said."""
    said = defaultdict(list)
    for word in words:
        said[word.text].append(word)
    shared = [own for own in said.values() if len({speakers[w.recording] for w in own}) > 1]
    chance = random.Random(1)
    return [chance.choice(own) for own in chance.sample(shared, min(count, len(shared)))]


def clip_of(word: Timed, audio: Path) -> bytes:
    cut = f"-ss {word.start} -t {word.length} -ac 1 -ar 16000 -f flac -".split()
    return subprocess.check_output(["ffmpeg", "-v", "error", "-i", audio, *cut])


def average_precision(word: str, hits: list[dict[str, Any]], searched: list[Recording]) -> float:
    """A hit is right if its middle is in an utterance with the word, once for each occurrence."""
    utterances = {recording.name: recording.utterances for recording in searched}
    left = Counter({u.name: u.words.count(word) for own in utterances.values() for u in own})
    occurrences, found, total = left.total(), 0, 0.0
    for rank, hit in enumerate((h for h in hits if h["recording"] in utterances), start=1):
        middle = (hit["start"] + hit["end"]) / 2
        for utterance in utterances[hit["recording"]]:
            if utterance.start <= middle < utterance.end and left[utterance.name] > 0:
                left[utterance.name] -= 1
                found += 1
                total += found / rank
                break
    return total / occurrences


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("set", type=Path, help="a Kaldi-style folder with utt2spk")
    parser.add_argument("work", type=Path, help="a new folder for word times and the server's data")
    parser.add_argument("--words", type=int, default=300)
    options = parser.parse_args()
    if options.work.exists():
        parser.error(f"{options.work} exists; name a new folder")
    recordings = read_set(options.set)
    speakers = speakers_of(options.set, recordings)
    times = options.work / "times"
    align = [EARSHOT, "align", str(options.set), "--output-dir", str(times)]
    subprocess.run(align, check=True, stdout=subprocess.DEVNULL)
    audio = {recording.name: recording.path for recording in recordings}
    words = draw(long_words(times), speakers, options.words)
    clips = [clip_of(word, audio[word.recording]) for word in words]
    precisions, seconds = [], []
    with Served(options.work / "data", [], afresh=False) as server:
        server.index(recordings)
        for word, clip in zip(words, clips, strict=True):
            began = time.monotonic()
            hits = server.search_like(clip)
            seconds.append(time.monotonic() - began)
            others = [r for r in recordings if speakers[r.name] != speakers[word.recording]]
            precisions.append(average_precision(word.text, hits, others))
    print("| Words | MAP on other speakers | p50, s | p95, s |\n|---|---|---|---|")
    print(
        f"| {len(words)} | {statistics.mean(precisions):.3f} | {statistics.median(seconds):.2f} "
        f"| {statistics.quantiles(seconds, n=20)[-1]:.2f} |"
    )


if __name__ == "__main__":
    main()
