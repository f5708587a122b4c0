"""Reads and writes a Kaldi-style folder: wav.scp, text and, if there is one, segments."""

import argparse
import codecs
import math
import re
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

RATE = 16_000


class SetError(Exception):
    """The folder cannot be used. The message names the file, the line and the fix."""


@dataclass(frozen=True)
class Utterance:
    name: str
    start: float
    end: float
    words: tuple[str, ...]


@dataclass(frozen=True)
class Recording:
    name: str
    path: Path
    utterances: tuple[Utterance, ...]


def read_set(folder: Path) -> list[Recording]:
    """Without a segments file, each recording is one utterance with no known end."""
    words = {
        fields[0]: tuple(word.lower() for word in fields[1:])
        for _, fields in _rows(folder / "text")
    }
    paths = dict(_audio_paths(folder))
    spans = (
        list(_spans(folder / "segments"))
        if (folder / "segments").exists()
        else [(name, name, 0.0, math.inf) for name in paths]
    )
    utterances: dict[str, list[Utterance]] = {name: [] for name in paths}
    for name, recording, start, end in sorted(spans, key=lambda span: span[2]):
        if name not in words or recording not in paths:
            raise SetError(f"{folder}: {name} has no line in text, or {recording} none in wav.scp")
        utterances[recording].append(Utterance(name, start, end, words[name]))
    return [Recording(name, paths[name], tuple(said)) for name, said in utterances.items() if said]


def language_of(folder: Path) -> str:
    """The tag in its file `language`, or else English."""
    file = folder / "language"
    return file.read_text(encoding="utf-8").strip() if file.exists() else "en"


def parse_part(text: str) -> slice:
    """Every Nth recording, from the Ith."""
    match = re.fullmatch(r"(\d+)/(\d+)", text)
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise argparse.ArgumentTypeError("write I/N with I from 1 to N, such as 1/10")
    return slice(int(match[1]) - 1, None, int(match[2]))


def samples_of(recording: Recording) -> Iterator[tuple[Utterance, bytes]]:
    """Each utterance as 16-bit samples at 16 kHz. Needs the ffmpeg program."""
    to_pcm = f"-ac 1 -ar {RATE} -f s16le -".split()
    audio = subprocess.check_output(["ffmpeg", "-v", "error", "-i", recording.path, *to_pcm])
    for utterance in recording.utterances:
        times = (utterance.start, min(utterance.end, len(audio) / RATE))
        first, last = (2 * int(time * RATE) for time in times)
        yield utterance, audio[first:last]


def write_set(folder: Path, recordings: list[Recording]) -> None:
    """The recordings' audio must lie inside the folder."""
    said = [(r.name, u) for r in recordings for u in r.utterances]
    files = {
        "wav.scp": [f"{r.name} {r.path.relative_to(folder)}" for r in recordings],
        "segments": [f"{u.name} {name} {u.start} {u.end}" for name, u in said],
        "text": [" ".join([u.name, *u.words]) for _, u in said],
    }
    for name, lines in files.items():
        (folder / name).write_text("".join(line + "\n" for line in lines), encoding="utf-8")


def _audio_paths(folder: Path) -> Iterator[tuple[str, Path]]:
    for place, fields in _rows(folder / "wav.scp", max_split=1):
        path = folder / fields[-1]
        if len(fields) != 2 or not path.is_file() or "/" in fields[0]:
            raise SetError(f"{place}: expected a name and an existing file; commands are not run")
        yield fields[0], path


def _spans(file: Path) -> Iterator[tuple[str, str, float, float]]:
    for place, fields in _rows(file):
        try:
            name, recording, start, end = fields
            yield name, recording, float(start), float(end)
        except ValueError:
            raise SetError(f"{place}: expected utterance, recording, start and end") from None


def _rows(file: Path, max_split: int = -1) -> Iterator[tuple[str, list[str]]]:
    try:
        content = file.read_bytes()
        is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        text = content.decode("utf-16" if is_wide else "utf-8-sig")
    except OSError as error:
        raise SetError(f"{file}: {error.strerror}; name a Kaldi-style folder") from None
    except UnicodeError:
        raise SetError(f"{file}: not UTF-8 or UTF-16 text; save it as UTF-8") from None
    for number, line in enumerate(text.splitlines(), start=1):
        if line.strip():
            yield f"{file}:{number}", line.strip().split(maxsplit=max_split)
