#!/usr/bin/env python3
"""Trains Kaldi's LDA triphone system with Earshot's default lexicon and language model.

Needs ffmpeg, and Kaldi's programs on the PATH (conda-forge's 'kaldi'). The stages and sizes are the
usual ones for ten hours: monophones, triphones on differences, triphones on LDA and MLLT. Kaldi is
told the true utterance boundaries. Run again with the same WORK, it goes on from its last stage.
"""

import argparse
import os
import subprocess
import wave
from collections.abc import Callable
from pathlib import Path

from benchmark import HERE
from kaldi_language import write_lines, write_small_language, write_tables
from kaldi_set import RATE, Recording, parse_part, read_set, samples_of
from word_errors import word_error_rate

SHORTEST_FOR_MONOPHONES = 1000
SCALES = "--transition-scale=1 --acoustic-scale=0.1 --self-loop-scale=0.1"
SYMBOLS = "--isymbols=phones.txt --osymbols=words.txt"
MONOPHONE_ALIGNMENTS = {*range(1, 11), 12, 14, 16, 18, 20, 23, 26, 29, 32, 35, 38}


def run(*commands: str) -> None:
    with Path("log").open("a") as log:
        for command in commands:
            subprocess.run(["bash", "-o", "pipefail", "-c", command], stderr=log, check=True)


def stage(name: str, work: Callable[[], None]) -> float:
    """Its CPU seconds, now or when it was first run."""
    file = Path(f"{name}.seconds")
    if not file.exists():
        before = sum(os.times()[:4])
        work()
        file.write_text(str(sum(os.times()[:4]) - before))
    return float(file.read_text())


def features(name: str, recordings: list[Recording]) -> None:
    """Each recording has its own cepstral mean."""
    Path(name).mkdir(exist_ok=True)
    files, owners = [], []
    for number, recording in enumerate(recordings):
        for place, (_, samples) in enumerate(samples_of(recording)):
            key = f"{number:06}-{place:06}"
            with wave.open(f"{name}/{key}.wav", "wb") as out:
                out.setparams((1, 2, RATE, 0, "NONE", ""))
                out.writeframes(samples)
            files.append(f"{key} {name}/{key}.wav")
            owners.append(f"{key} {number:06}")
        keys = (f"{number:06}-{place:06}" for place in range(len(recording.utterances)))
        with Path(f"{name}.spk2utt").open("a" if number else "w") as out:
            print(f"{number:06}", *keys, file=out)
    write_lines(Path(f"{name}.scp"), files)
    write_lines(Path(f"{name}.utt2spk"), owners)
    run(
        f"compute-mfcc-feats --use-energy=false scp:{name}.scp ark:{name}.raw && rm -r {name}",
        f"compute-cmvn-stats --spk2utt=ark:{name}.spk2utt ark:{name}.raw ark:{name}.means",
        f"apply-cmvn --utt2spk=ark:{name}.utt2spk ark:{name}.means ark:{name}.raw ark:{name}.mfcc",
    )


def numbered_text(recordings: list[Recording]) -> None:
    numbers = dict(line.split() for line in Path("words.txt").read_text("utf-8").splitlines())
    lines = [
        " ".join([f"{number:06}-{place:06}", *(numbers[word] for word in said.words)])
        for number, recording in enumerate(recordings)
        for place, said in enumerate(recording.utterances)
        if all(word in numbers for word in said.words)
    ]
    write_lines(Path("train.text"), lines)
    write_lines(Path("short.text"), sorted(sorted(lines, key=len)[:SHORTEST_FOR_MONOPHONES]))


def compile_graphs(model: str, text: str) -> None:
    run(f"compile-train-graphs {model}.tree {model}.mdl L.fst ark:{text} ark:graphs")


def align(model: str, frames: str) -> None:
    beams = "--beam=10 --retry-beam=40"
    run(f"gmm-align-compiled {SCALES} {beams} {model}.mdl ark:graphs ark:{frames} ark:ali")


def estimate(model: str, frames: str, gaussians: int) -> None:
    run(
        f"gmm-acc-stats-ali {model}.mdl ark:{frames} ark,s,cs:ali acc",
        f"gmm-est --mix-up={gaussians} --power=0.25 {model}.mdl acc {model}.mdl",
    )


def monophones() -> None:
    run(
        "add-deltas ark:train.mfcc ark:deltas",
        "cut -d' ' -f1 short.text | subset-feats --include=- ark:deltas ark:short",
        "gmm-init-mono --shared-phones=sets.int --train-feats=ark:short topo 39 mono.mdl mono.tree",
    )
    compile_graphs("mono", "short.text")
    run("align-equal-compiled ark:graphs ark:short ark:ali")
    for iteration in range(40):
        if iteration in MONOPHONE_ALIGNMENTS:
            align("mono", "short")
        estimate("mono", "short", 122 + 878 * min(iteration, 30) // 30)


def grow_tree(earlier: str, model: str, frames: str, leaves: int) -> None:
    run(
        f"acc-tree-stats --ci-phones=1 {earlier}.mdl ark:{frames} ark,s,cs:ali stats",
        "cluster-phones stats sets.int questions.int && cat places.int >> questions.int",
        "compile-questions topo questions.int questions",
        f"build-tree --max-leaves={leaves} stats roots.int questions topo {model}.tree",
        f"gmm-init-model {model}.tree stats topo {model}.mdl",
        f"convert-ali {earlier}.mdl {model}.mdl {model}.tree ark:ali ark:next && mv next ali",
    )
    compile_graphs(model, "train.text")


def speech_posteriors(model: str) -> str:
    return f"ali-to-post ark:ali ark:- | weight-silence-post 0 1 {model}.mdl ark:- ark:- |"


def project(frames: str) -> None:
    splice = "splice-feats --left-context=3 --right-context=3"
    run(f"{splice} ark:{frames}.mfcc ark:- | transform-feats lda.mat ark:- ark:{frames}.lda")


def triphones() -> None:
    compile_graphs("mono", "train.text")
    align("mono", "deltas")
    grow_tree("mono", "tri", "deltas", 2000)
    for iteration in range(1, 35):
        if iteration % 10 == 0:
            align("tri", "deltas")
        estimate("tri", "deltas", 2000 + 8000 * min(iteration, 25) // 25)


def lda_triphones() -> None:
    compile_graphs("tri", "train.text")
    align("tri", "deltas")
    spliced = "'ark:splice-feats --left-context=3 --right-context=3 ark:train.mfcc ark:- |'"
    run(
        f"{speech_posteriors('tri')} acc-lda --rand-prune=4 tri.mdl {spliced} ark,s,cs:- acc",
        "est-lda --dim=40 lda.mat acc",
    )
    project("train")
    grow_tree("tri", "lda", "train.lda", 2500)
    for iteration in range(1, 35):
        if iteration % 10 == 0:
            align("lda", "train.lda")
        if iteration in (2, 4, 6, 12):
            gather = "gmm-acc-mllt --rand-prune=4 lda.mdl ark:train.lda ark,s,cs:- acc"
            run(
                f"{speech_posteriors('lda')} {gather} && est-mllt turn.mat acc",
                "gmm-transform-means turn.mat lda.mdl lda.mdl",
                "compose-transforms turn.mat lda.mat lda.mat",
            )
            project("train")
        estimate("lda", "train.lda", 2500 + 12500 * min(iteration, 25) // 25)


def graph() -> None:
    write_small_language(Path())
    to_fst = "arpa2fst --disambig-symbol='#0' --read-symbol-table=words.txt"
    run(
        f"{to_fst} small.arpa G.fst",
        f"fstcompile {SYMBOLS} L_marked.txt | fstarcsort --sort_type=olabel > L_marked.fst",
        "fsttablecompose L_marked.fst G.fst | fstdeterminizestar --use-log=true"
        " | fstminimizeencoded | fstpushspecial"
        " | fstcomposecontext --read-disambig-syms=marks.int labels | fstarcsort > CLG.fst",
        "make-h-transducer --disambig-syms-out=h-marks.int labels lda.tree lda.mdl > H.fst",
        "fsttablecompose H.fst CLG.fst | fstdeterminizestar --use-log=true"
        " | fstrmsymbols h-marks.int | fstrmepslocal | fstminimizeencoded"
        " | add-self-loops --self-loop-scale=0.1 --reorder=true lda.mdl"
        " | fstconvert --fst_type=const > HCLG.fst",
    )
    numbers = dict(line.split() for line in Path("words.txt").read_text("utf-8").splitlines())
    lines = Path("language.arpa").read_text("utf-8").splitlines()
    with Path("numbered.arpa").open("w") as out:
        for fields in (line.split("\t") for line in lines):
            fields[1:2] = [" ".join(numbers[w] for w in text.split()) for text in fields[1:2]]
            print(*fields, sep="\t", file=out)
    marks = f"--bos-symbol={numbers['<s>']} --eos-symbol={numbers['</s>']}"
    run(f"arpa-to-const-arpa {marks} numbered.arpa G.carpa")


def decode(name: str, recordings: list[Recording]) -> None:
    """Makes lattices with the small language model, and gives them the whole one's scores."""
    features(name, recordings)
    project(name)
    limits = "--max-active=7000 --beam=13 --lattice-beam=6 --acoustic-scale=0.0833"
    run(
        f"gmm-latgen-faster {limits} --allow-partial lda.mdl HCLG.fst ark:{name}.lda ark:-"
        " | lattice-lmrescore --lm-scale=-1 ark:- 'fstproject --project_type=output G.fst |' ark:-"
        f" | lattice-lmrescore-const-arpa ark:- G.carpa ark:{name}.lattices"
    )


def transcript(name: str, recordings: list[Recording], language_weight: int) -> str:
    """As CTM, in which an utterance's words share its time evenly."""
    run(f"lattice-best-path --lm-scale={language_weight} ark:{name}.lattices ark,t:best")
    words = [line.split()[0] for line in Path("words.txt").read_text("utf-8").splitlines()]
    lines = []
    for key, *heard in (line.split() for line in Path("best").read_text().splitlines()):
        recording = recordings[int(key[:6])]
        said = recording.utterances[int(key[7:])]
        for place, word in enumerate(heard):
            length = (said.end - said.start) / len(heard)
            start = said.start + place * length
            lines.append(f"{recording.name} 1 {start:.3f} {length:.3f} {words[int(word)]}\n")
    return "".join(lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("train", type=Path)
    parser.add_argument("test", type=Path)
    parser.add_argument("work", type=Path)
    parser.add_argument("--part", type=parse_part, default="1/1", metavar="I/N", help="of TEST")
    options = parser.parse_args()
    folder = options.train.resolve()
    train, test = read_set(folder), read_set(options.test.resolve())[options.part]
    options.work.mkdir(parents=True, exist_ok=True)
    os.chdir(options.work)
    os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
    if not Path("L.fst").exists():
        subprocess.run([HERE / "run-java", "ExportLanguage", folder, "."], check=True)
        write_tables(Path())
        numbered_text(train)
        run(f"fstcompile {SYMBOLS} L.txt | fstarcsort --sort_type=olabel > next && mv next L.fst")
    seconds = stage("features", lambda: features("train", train))
    seconds += sum(stage(work.__name__, work) for work in (monophones, triphones, lda_triphones))
    print(f"Training took {seconds:.0f} CPU seconds", flush=True)
    stage("graph", graph)
    name = f"test-{options.part.start}-{options.part.step}"
    print(f"Decoding took {stage(name, lambda: decode(name, test)):.0f} CPU seconds")
    for weight in range(10, 21, 2):
        errors = word_error_rate(test, transcript(name, test, weight))
        print(f"With a language weight of {weight}: {100 * errors:.1f}% word errors")


if __name__ == "__main__":
    main()
