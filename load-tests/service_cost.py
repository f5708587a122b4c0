#!/usr/bin/env python3
"""Measures what the service costs apart from its recogniser. Reads Linux's /proc.

Options after -- go to the server.
"""

import argparse
import dataclasses
import os
import resource
import statistics
import subprocess
import sys
import time
from collections import defaultdict
from pathlib import Path

from benchmark import EARSHOT
from kaldi_set import SetError, read_set
from served import Served, cpu_seconds
from tiers import WARM_UP, hours_of, warm_up_recordings

RECOGNISER = "Decode stage (the recogniser)"
# By how a thread's name begins. Linux keeps 15 characters of it.
PARTS = {
    RECOGNISER: ("earshot-decode",),
    "Features stage": ("earshot-feature",),
    "Index stage": ("earshot-index", "rocksdb"),
    "Archive": ("earshot-archive",),
    "HTTP and uploads": ("qtp", "Jetty"),
    "Kafka's clients": ("kafka-producer", "kafka-coordinat", "kafka-admin"),
    "Earshot's other threads": ("earshot-",),
    "Java's compilers": ("C1 Compiler", "C2 Compiler", "Sweeper"),
    "Java's collector and timers": ("VM ",),
    "Kafka's broker, and the rest": ("",),
}
READER = "Reading files, in another process"
ENDED = "Threads that have ended"
SETTLING_SECONDS = 60
IDLE_SECONDS = 60
RELEASE_SECONDS = 30
SEARCHES = 3


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path, help="a folder for the server's data")
    measures = parser.add_subparsers(required=True)
    hour = measures.add_parser("hour", help="the CPU seconds that an hour of audio takes")
    hour.add_argument("warm_up", type=Path, help="a Kaldi-style folder that is not counted")
    hour.add_argument("sets", type=Path, nargs="+", help="Kaldi-style folders")
    hour.set_defaults(run=measure_hour)
    measures.add_parser("idle", help="an idle server's load").set_defaults(run=measure_idle)
    search = measures.add_parser("search", help="a search with no server running")
    search.set_defaults(run=measure_search)
    switch = measures.add_parser("switch", help="the memory after each switch of model")
    switch.add_argument("models", nargs="+", help="names or folders")
    switch.set_defaults(run=measure_switches)
    split = sys.argv.index("--") if "--" in sys.argv else len(sys.argv)
    options = parser.parse_args(sys.argv[1:split])
    options.flags = sys.argv[split + 1 :]
    options.data = options.work / "service-data"
    return options


def seconds_by_part(process: int) -> dict[str, float]:
    seconds: dict[str, float] = defaultdict(float)
    for thread in Path(f"/proc/{process}/task").iterdir():
        try:
            name = (thread / "comm").read_text()
            spent = int((thread / "schedstat").read_text().split()[0]) / 1e9
        except OSError:
            continue  # The thread has just ended.
        seconds[next(part for part, starts in PARTS.items() if name.startswith(starts))] += spent
    ticks = Path(f"/proc/{process}/stat").read_text().rsplit(")", 1)[1].split()[11:13]
    own = sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK")
    seconds[ENDED] = own - sum(seconds.values())
    seconds[READER] = cpu_seconds(process) - own
    return seconds


def spent_since(before: dict[str, float], process: int, scale: float) -> dict[str, float]:
    return {part: (now - before[part]) * scale for part, now in seconds_by_part(process).items()}


def print_table(unit: str, figures: dict[str, float]) -> None:
    print(f"| Part | {unit} |\n|---|---|")
    for part, figure in sorted(figures.items(), key=lambda row: -row[1]):
        print(f"| {part} | {max(0, figure):.2f} |")


def measure_hour(options: argparse.Namespace) -> None:
    recordings = [recording for folder in options.sets for recording in read_set(folder)]
    with Served(options.data, options.flags, afresh=True) as server:
        server.index(warm_up_recordings(options.warm_up))
        before = seconds_by_part(server.process.pid)
        server.index(recordings)
        spent = spent_since(before, server.process.pid, 1 / hours_of(recordings))
    rest = sum(spent.values()) - spent[RECOGNISER]
    print_table("CPU seconds for an hour", spent | {"All but the recogniser": rest})


def measure_idle(options: argparse.Namespace) -> None:
    with Served(options.data, options.flags, afresh=True) as server:
        server.index([WARM_UP])
        time.sleep(SETTLING_SECONDS)
        before = seconds_by_part(server.process.pid)
        time.sleep(IDLE_SECONDS)
        spent = spent_since(before, server.process.pid, 100 / IDLE_SECONDS)
    print_table("Per cent of a core", spent | {"All": sum(spent.values())})


def children_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure_search(options: argparse.Namespace) -> None:
    """The first search indexes the file, and is not counted."""
    search = [EARSHOT, "search", "--data", options.data, *options.flags, "pocket watch"]
    subprocess.run([*search, WARM_UP.path], check=True, stdout=subprocess.DEVNULL)
    cpu, wall = [], []
    for _ in range(SEARCHES):
        began, before = time.monotonic(), children_cpu_seconds()
        subprocess.run(search, check=True, stdout=subprocess.DEVNULL)
        wall.append(time.monotonic() - began)
        cpu.append(children_cpu_seconds() - before)
    print(f"{statistics.median(wall):.1f} s, and {statistics.median(cpu):.1f} CPU seconds")


def measure_switches(options: argparse.Namespace) -> None:
    """Each model indexes a file."""
    print("| Model | Resident memory, MB |\n|---|---|")
    with Served(options.data, options.flags, afresh=True) as server:
        for number, model in enumerate([None, *options.models]):
            if model is not None:
                use = [EARSHOT, "model", "use", model, "--server", server.url]
                subprocess.run(use, check=True, stdout=subprocess.DEVNULL)
            server.index([dataclasses.replace(WARM_UP, name=str(number))])
            time.sleep(RELEASE_SECONDS)
            print(f"| {model or 'The first'} | {server.megabytes('VmRSS'):.0f} |", flush=True)


def main() -> None:
    options = parse_arguments()
    options.work.mkdir(parents=True, exist_ok=True)
    try:
        options.run(options)
    except (SetError, OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"service_cost: {error}")


if __name__ == "__main__":
    main()
