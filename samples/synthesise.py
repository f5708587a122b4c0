#!/usr/bin/env python3
"""Makes the sample recordings from the texts beside this script.

Needs the ffmpeg program and `pip install piper-tts==1.8.0 huggingface_hub`. The voices are
downloaded on the first run. Piper adds random variation, so no two runs give the same bytes.
"""

import subprocess
from functools import cache
from pathlib import Path

from huggingface_hub import hf_hub_download
from piper import PiperVoice, SynthesisConfig

FOLDER = Path(__file__).parent
RATE = 22_050
PAUSE = bytes(2 * RATE * 7 // 10)
STEADY = SynthesisConfig(length_scale=1.05, noise_scale=0.4, noise_w_scale=0.5, volume=0.7)


@cache
def load_voice(name: str) -> PiperVoice:
    model = f"en/en_US/{name}/medium/en_US-{name}-medium.onnx"
    return PiperVoice.load(
        hf_hub_download("rhasspy/piper-voices", model),
        hf_hub_download("rhasspy/piper-voices", model + ".json"),
    )


def speak(voice: str, text: str) -> bytes:
    sentences = load_voice(voice).synthesize(text, STEADY)
    return b"".join(sentence.audio_int16_bytes + PAUSE for sentence in sentences)


def lines_for(recording: str) -> list[str]:
    return (FOLDER / recording).with_suffix(".txt").read_text(encoding="utf-8").splitlines()


def encode(recording: str, pcm: bytes, channels: int, options: str) -> None:
    source = f"-f s16le -ar {RATE} -ac {channels} -i -"
    command = f"ffmpeg -v error -y {source} {options} -bitexact".split()
    subprocess.run([*command, FOLDER / recording], input=pcm, check=True)


def make_reading(recording: str, voice: str, options: str) -> None:
    pcm = PAUSE + b"".join(speak(voice, line) for line in lines_for(recording))
    encode(recording, pcm, 1, options)


def make_call(recording: str, voices: dict[str, str], options: str) -> None:
    """Each line of the text starts with its channel, as in `2: Hello`."""
    stereo = bytearray(2 * PAUSE)
    for line in lines_for(recording):
        channel, text = line.split(": ", 1)
        turn = speak(voices[channel], text)
        both = bytearray(2 * len(turn))
        first_byte = 2 * (int(channel) - 1)
        both[first_byte::4] = turn[0::2]
        both[first_byte + 1 :: 4] = turn[1::2]
        stereo += both
    encode(recording, bytes(stereo), 2, options)


def main() -> None:
    make_reading("lighthouse.mp3", "john", "-b:a 48k")
    make_reading("morning-news.opus", "ljspeech", "-b:a 32k")
    make_reading("kitchen-lesson.m4a", "ljspeech", "-ac 2 -b:a 64k")
    make_call("support-call.flac", {"1": "ljspeech", "2": "john"}, "-ar 16000")


if __name__ == "__main__":
    main()
