"""Writes the symbol tables, lexicon transducers and phone models that Kaldi's programs need."""

import math
from collections import Counter
from pathlib import Path

PLACES = ["B", "I", "E", "S"]
KEPT_BIGRAMS = 600_000
HALF = f"{math.log(2):.4f}"
Entry = tuple[str, tuple[str, ...]]


def write_lines(file: Path, lines: list[str]) -> None:
    file.write_text("".join(line + "\n" for line in lines), encoding="utf-8")


def placed(phones: list[str]) -> tuple[str, ...]:
    places = ["S"] if len(phones) == 1 else ["B", *["I"] * (len(phones) - 2), "E"]
    return tuple(f"{phone}_{place}" for phone, place in zip(phones, places, strict=True))


def told_apart(entries: list[Entry]) -> list[Entry]:
    """Homophones get a mark each. With places on the phones, no word begins another."""
    counts, seen = Counter(phones for _, phones in entries), Counter[tuple[str, ...]]()
    marked = []
    for word, phones in entries:
        seen[phones] += 1
        marked.append((word, (*phones, f"#{seen[phones]}") if counts[phones] > 1 else phones))
    return marked


def transducer(entries: list[Entry]) -> list[str]:
    """A pause is as likely as none after each word. State 1 is between words, 2 before a pause."""
    lines = [f"0 1 <eps> <eps> {HALF}", f"0 2 <eps> <eps> {HALF}", "2 1 SIL <eps>"]
    fresh = 3
    for word, phones in entries:
        state, output = 1, word
        for phone in phones[:-1]:
            lines.append(f"{state} {fresh} {phone} {output}")
            state, output, fresh = fresh, "<eps>", fresh + 1
        lines += [f"{state} {target} {phones[-1]} {output} {HALF}" for target in (1, 2)]
    return [*lines, "1"]


def topology(phones: str, arcs: list[list[int]]) -> str:
    states = [
        f"<State> {state} <PdfClass> {state} "
        + " ".join(f"<Transition> {target} {1 / len(targets)}" for target in targets)
        + " </State>"
        for state, targets in enumerate(arcs)
    ]
    body = "\n".join([*states, f"<State> {len(arcs)} </State>"])
    return f"<TopologyEntry> <ForPhones> {phones} </ForPhones>\n{body}\n</TopologyEntry>"


def write_tables(folder: Path) -> None:
    """Reads the folder's lexicon.txt. Silence is phone 1."""
    rows = [line.split() for line in (folder / "lexicon.txt").read_text("utf-8").splitlines()]
    entries = [(row[0], placed(row[1:])) for row in rows]
    marked = told_apart(entries)
    bases = sorted({phone for row in rows for phone in row[1:]})
    phones = ["<eps>", "SIL", *(f"{base}_{place}" for base in bases for place in PLACES)]
    marks = ["#0", *sorted({way[-1] for _, way in marked if way[-1].startswith("#")})]
    words = ["<eps>", *sorted({word for word, _ in entries}), "#0", "<s>", "</s>"]
    numbers = [str(number) for number in range(2, len(phones))]
    sets = ["1", *(" ".join(numbers[at : at + 4]) for at in range(0, len(numbers), 4))]
    speech = topology(" ".join(numbers), [[0, 1], [1, 2], [2, 3]])
    silence = topology("1", [[0, 1, 2, 3], *[[1, 2, 3, 4]] * 3, [4, 5]])
    files = {
        "phones.txt": [f"{name} {number}" for number, name in enumerate(phones + marks)],
        "words.txt": [f"{name} {number}" for number, name in enumerate(words)],
        "marks.int": [str(len(phones) + number) for number in range(len(marks))],
        "sets.int": sets,
        "roots.int": [f"shared split {each}" for each in sets],
        "places.int": ["1", *(" ".join(numbers[place::4]) for place in range(4))],
        "topo": ["<Topology>", speech, silence, "</Topology>"],
        "L.txt": transducer(entries),
        "L_marked.txt": [*transducer(marked), "1 1 #0 #0"],
    }
    for name, lines in files.items():
        write_lines(folder / name, lines)


def write_small_language(folder: Path) -> None:
    """The unigrams and the most frequent bigrams, for a graph that fits in memory."""
    sections = (folder / "language.arpa").read_text("utf-8").split("\n\n")
    unigrams = [line.split("\t") for line in sections[1].splitlines()[1:]]
    bigrams = [line.split("\t")[:2] for line in sections[2].splitlines()[1:]]
    alone = {row[1]: float(row[0]) for row in unigrams} | {"<s>": 0.0}
    bigrams.sort(key=lambda row: -float(row[0]) - alone[row[1].split()[0]])
    kept = bigrams[:KEPT_BIGRAMS]
    left, left_below = dict.fromkeys(alone, 1.0), dict.fromkeys(alone, 1.0)
    for probability, pair in kept:
        first, second = pair.split()
        left[first] -= 10 ** float(probability)
        left_below[first] -= 10 ** alone[second]
    lines = ["\\data\\", f"ngram 1={len(unigrams)}", f"ngram 2={len(kept)}", "", "\\1-grams:"]
    for probability, word, _ in unigrams:
        back_off = math.log10(max(1e-4, left[word]) / max(1e-4, left_below[word]))
        lines.append(f"{probability}\t{word}\t{back_off}")
    lines += ["", "\\2-grams:", *("\t".join(row) for row in kept), "", "\\end\\"]
    write_lines(folder / "small.arpa", lines)
