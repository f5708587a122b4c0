#!/usr/bin/python3
"""Prints PocketSphinx's transcript of a Kaldi-style folder as CTM.

It is told where each utterance starts and ends, and runs at its default settings but for keeping
silence, without which its word times are wrong. Needs the ffmpeg program and Debian's
python3-pocketsphinx and pocketsphinx-en-us, hence Debian's interpreter.
"""

import os
import sys
from pathlib import Path

from kaldi_set import Recording, read_set, samples_of

try:
    import pocketsphinx
except ImportError:
    sys.exit("PocketSphinx is missing; apt-get install python3-pocketsphinx pocketsphinx-en-us")

FRAME_SECONDS = 0.01


def new_decoder() -> pocketsphinx.Decoder:
    model = Path(pocketsphinx.get_model_path())
    settings = pocketsphinx.Decoder.default_config()
    settings.set_string("-hmm", str(model / "en-us"))
    settings.set_string("-dict", str(model / "cmudict-en-us.dict"))
    settings.set_string("-lm", str(model / "en-us.lm.bin"))
    settings.set_string("-logfn", os.devnull)
    settings.set_boolean("-remove_silence", False)
    return pocketsphinx.Decoder(settings)


def print_words(decoder: pocketsphinx.Decoder, recording: Recording) -> None:
    for utterance, audio in samples_of(recording):
        # Word times count from the start of the stream.
        decoder.start_stream()
        decoder.start_utt()
        decoder.process_raw(audio, False, True)
        decoder.end_utt()
        for part in decoder.seg():
            if not part.word.startswith(("<", "[")):
                start = utterance.start + part.start_frame * FRAME_SECONDS
                duration = (part.end_frame + 1 - part.start_frame) * FRAME_SECONDS
                print(f"{recording.name} 1 {start:.2f} {duration:.2f} {part.word.split('(')[0]}")


def main() -> None:
    decoder = new_decoder()
    for recording in read_set(Path(sys.argv[1])):
        print_words(decoder, recording)


if __name__ == "__main__":
    main()
