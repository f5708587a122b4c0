"""The word error rate of a CTM transcript."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence

from kaldi_set import Recording


def word_error_rate(recordings: list[Recording], ctm: str) -> float:
    """A word counts for the last utterance that starts before its middle, so none is left out."""
    heard: dict[str, list[tuple[float, str]]] = defaultdict(list)
    for line in ctm.splitlines():
        if line.strip() and not line.startswith(";;"):
            name, _, start, duration, word = line.split()[:5]
            heard[name].append((float(start) + float(duration) / 2, word.lower()))
    errors = 0
    for recording in recordings:
        later_starts = [utterance.start for utterance in recording.utterances[1:]]
        guesses: list[list[str]] = [[] for _ in recording.utterances]
        for middle, word in sorted(heard[recording.name], key=lambda pair: pair[0]):
            guesses[bisect_right(later_starts, middle)].append(word)
        for utterance, guess in zip(recording.utterances, guesses, strict=True):
            errors += edits(utterance.words, guess)
    return errors / max(1, sum(len(u.words) for r in recordings for u in r.utterances))


def edits(said: Sequence[str], heard: Sequence[str]) -> int:
    """The fewest substitutions, insertions and deletions that turn one into the other."""
    above = list(range(len(heard) + 1))
    for i, truth in enumerate(said, start=1):
        row = [i]
        for j, guess in enumerate(heard):
            row.append(min(above[j] + (truth != guess), above[j + 1] + 1, row[j] + 1))
        above = row
    return above[-1]
