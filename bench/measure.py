"""Whole processes, timed by the clock on two threads."""

import json
import os
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
COMMAND = str(ROOT / "build/khomotopy")

# A command is repeated for this long, at most this often, and the median counts.
PATIENCE, MAX_RUNS = 2.0, 15


@dataclass
class Timing:
    seconds: float
    mebibytes: float
    output: str


def once(words: list[str], text: str, files: dict[str, str], environment: dict[str, str]) -> Timing:
    """In a fresh folder, since PHCpack will not overwrite a file. The output includes the file OUT."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file, content in (files | {"input": text}).items():
            (folder / file).write_text(content)
        with open(folder / "input") as given, open(folder / "output", "w") as output:
            began = time.perf_counter()
            # A child of this process would inherit its peak of memory.
            status = subprocess.call(["time", "-f", "%M", "-o", "peak", *words], stdin=given, stdout=output, cwd=folder,
                                     env=os.environ | {"OMP_NUM_THREADS": "2"} | environment)
            seconds = time.perf_counter() - began
        if status:
            raise SystemExit(f"{words} ended with status {status}")
        written = [path.read_text() for path in (folder / "output", folder / "OUT") if path.exists()]
        return Timing(seconds, int((folder / "peak").read_text()) / 1024, "".join(written))


def measure(words: list[str], text: str = "", files: dict[str, str] | None = None, simd: str = "") -> Timing:
    runs: list[Timing] = []
    while not runs or (len(runs) < MAX_RUNS and sum(run.seconds for run in runs) < PATIENCE):
        runs.append(once(words, text, files or {}, {"KHOMOTOPY_SIMD": simd}))
    return Timing(statistics.median(run.seconds for run in runs), max(run.mebibytes for run in runs), runs[0].output)


def require(timing: Timing, evidence: str) -> Timing:
    """A time counts only for the right answer."""
    if evidence not in timing.output:
        raise SystemExit(f"`{evidence}` is missing from:\n{timing.output[-2000:]}")
    return timing


def ours(job: str, count: int, *flags: str) -> Timing:
    return require(measure([COMMAND, "run", "-", *flags], job), f"{count} ")


def result(job: str, *flags: str, simd: str = "") -> Any:
    return json.loads(once([COMMAND, "run", "-", "--json", *flags], job, {}, {"KHOMOTOPY_SIMD": simd}).output)
