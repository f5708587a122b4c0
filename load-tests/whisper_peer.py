#!/usr/bin/env python3
"""Prints Whisper's transcript of a Kaldi-style folder as CTM: 8-bit, greedy, on one thread.

Needs PyPI's faster-whisper and num2words and, to convert OpenAI's weights the first time,
transformers and torch.
"""

import argparse
import re
from pathlib import Path

from faster_whisper import WhisperModel
from num2words import num2words

from kaldi_set import language_of, read_set

MODELS = Path.home() / ".cache" / "earshot" / "faster-whisper"

# The references spell these and all numbers out, and a text search would miss them otherwise.
SPELT_OUT = {"mr": "mister", "mrs": "missus", "dr": "doctor", "st": "saint"}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("size", choices=["tiny", "base", "small"])
    parser.add_argument("set", type=Path)
    return parser.parse_args()


def converted(size: str) -> Path:
    folder = MODELS / f"whisper-{size}"
    if not (folder / "tokenizer.json").exists():
        from ctranslate2.converters import TransformersConverter

        files = ["preprocessor_config.json", "tokenizer.json"]
        converter = TransformersConverter(f"openai/whisper-{size}", copy_files=files)
        converter.convert(str(folder), quantization="int8", force=True)
    return folder


def print_words(model: WhisperModel, name: str, audio: Path, language: str) -> None:
    segments, _ = model.transcribe(
        str(audio),
        language=language,
        beam_size=1,
        temperature=0,
        condition_on_previous_text=False,
        vad_filter=True,
        word_timestamps=True,
    )
    for word in (word for segment in segments for word in segment.words):
        text = re.sub(r"\d{1,9}", lambda n: f" {num2words(n[0], lang=language)} ", word.word)
        parts = re.findall(r"\w+(?:'\w+)*", text.lower())
        length = (word.end - word.start) / max(1, len(parts))
        for place, part in enumerate(parts):
            times = f"{word.start + place * length:.2f} {length:.2f}"
            print(name, 1, times, SPELT_OUT.get(part, part), f"{word.probability:.4f}")


def main() -> None:
    options = parse_arguments()
    folder = str(converted(options.size))
    model = WhisperModel(folder, device="cpu", compute_type="int8", cpu_threads=1)
    for recording in read_set(options.set):
        print_words(model, recording.name, recording.path, language_of(options.set))


if __name__ == "__main__":
    main()
