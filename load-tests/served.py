"""An Earshot server on loopback, and what its work costs. Reads Linux's /proc."""

import json
import os
import shutil
import socket
import subprocess
import time
import urllib.error
import urllib.parse
import urllib.request
from collections.abc import Sequence
from http import HTTPStatus
from pathlib import Path
from typing import Any

from benchmark import EARSHOT
from kaldi_set import Recording, SetError

Hit = tuple[str, str, float, float, float]
OPENER = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def cpu_seconds(process: int) -> float:
    """With its children's, dead or alive."""
    own = Path(f"/proc/{process}")
    ticks = sum(map(int, (own / "stat").read_text().rsplit(")", 1)[1].split()[11:15]))
    total = ticks / os.sysconf("SC_CLK_TCK")
    for children in own.glob("task/*/children"):
        try:
            total += sum(cpu_seconds(int(child)) for child in children.read_text().split())
        except OSError:
            continue  # The thread has just ended.
    return total


class Served:
    def __init__(self, data: Path, flags: list[str], afresh: bool) -> None:
        if afresh:
            shutil.rmtree(data, ignore_errors=True)
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{port}"
        self.log = data.with_suffix(".log")
        with self.log.open("w") as log:
            command = [EARSHOT, "serve", "--data", str(data), "--port", str(port), *flags]
            self.process = subprocess.Popen(command, stdout=log, stderr=log)

    def __enter__(self) -> "Served":
        while self.process.poll() is None:
            try:
                with OPENER.open(self.url + "/readyz"):
                    time.sleep(5)  # For its warm-up, which is no cost of indexing.
                    return self
            except OSError:
                time.sleep(0.2)
        raise SetError(f"the server did not start; see {self.log}")

    def __exit__(self, *_: object) -> None:
        self.process.terminate()
        self.process.wait()

    def call(self, path: str, body: bytes | None = None) -> dict[str, Any]:
        headers = {"Content-Type": "application/octet-stream"}
        with OPENER.open(urllib.request.Request(self.url + path, body, headers)) as reply:
            return dict(json.load(reply))

    def index(self, recordings: list[Recording]) -> float:
        """The CPU seconds until all is indexed and archived."""
        before = cpu_seconds(self.process.pid)
        names = [urllib.parse.quote(recording.name, safe="") for recording in recordings]
        for name, recording in zip(names, recordings, strict=True):
            self.call(f"/v1/recordings?id={name}", recording.path.read_bytes())
        for name in names:
            while (status := self.call(f"/v1/recordings/{name}"))["state"] != "indexed":
                if status["state"] == "failed":
                    raise SetError(f"{name} was not indexed: {status['error']}")
                time.sleep(1)
        # This waits for the archive, which takes the recordings in order.
        last = f"/v1/recordings/{names[-1]}/audio?start={max(0, status['duration'] - 1)}"
        OPENER.open(self.url + last).close()
        return cpu_seconds(self.process.pid) - before

    def search(
        self, term: str, verify: bool, limit: int = 100, within: Sequence[Recording] = ()
    ) -> list[Hit]:
        asked = {"q": term, "limit": limit, "min_score": 0, "verify": str(verify).lower()}
        pairs = [*asked.items(), *(("recording", recording.name) for recording in within)]
        hits = self.call("/v1/search?" + urllib.parse.urlencode(pairs))["hits"]
        return [(term, hit["recording"], hit["start"], hit["end"], hit["score"]) for hit in hits]

    def search_like(self, clip: bytes) -> list[dict[str, Any]]:
        """The best 100 hits, or none for a clip in which the server hears no speech."""
        try:
            return list(self.call("/v1/search/example?limit=100&min_score=0", clip)["hits"])
        except urllib.error.HTTPError as error:
            if error.code != HTTPStatus.UNPROCESSABLE_ENTITY:
                raise
            return []

    def peak(self) -> float:
        """In megabytes."""
        return self.megabytes("VmHWM")

    def megabytes(self, field: str) -> float:
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.split(field + ":")[1].split()[0]) * 1024 / 1e6
