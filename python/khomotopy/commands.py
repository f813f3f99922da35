"""The commands."""

import os
import tempfile
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, overload

from . import _job
from ._handles import JobHandle, PathName, ResultHandle, interruptibly
from ._library import Format, checked, decoded, encoded, library
from .errors import DoubtWarning, JobWarning
from .results import Experiment, Output, Result, Run, Sweep, result_of


@dataclass(frozen=True)
class Prepared:
    """A family that is solved at general values. Its text is that of `khomotopy prepare`'s file."""

    text: str = field(repr=False)

    def write(self, path: PathName) -> None:
        """Writes the whole file or none. `start` takes its path too."""
        with tempfile.TemporaryDirectory(dir=Path(path).parent) as folder:
            draft = Path(folder, "prepared")
            draft.write_text(self.text, encoding="utf-8")
            os.replace(draft, path)


def _carry_out(command: Any, job: JobHandle) -> ResultHandle:
    for line in decoded(library.kh_job_warnings(job)).splitlines():
        warnings.warn(line, JobWarning, stacklevel=3)
    handle = interruptibly(partial(ResultHandle, command, job), partial(library.kh_job_cancel, job))
    if doubts := decoded(library.kh_result_doubts(handle)):
        warnings.warn(doubts.rstrip(), DoubtWarning, stacklevel=3)
    return handle


@overload
def solve(job: list[Any] | tuple[Any, ...], variables: Sequence[Any] | None = None, *, parameters: None = None,
          points: None = None, instances: None = None, **keys: Any) -> Result:
    ...


@overload
def solve(job: Any, variables: Sequence[Any] | None = None, *, parameters: Mapping[Any, Any] | None = None,
          points: Any = None, instances: int | None = None, **keys: Any) -> Result | Sweep | Experiment:
    ...


def solve(job: Any, variables: Sequence[Any] | None = None, **keys: Any) -> Result | Sweep | Experiment:
    """Finds all solutions, and proves their number where it can.

    The job is a list of equations, as strings or SymPy expressions; a dict with the keys of a job file; or the path
    or the text of such a file. The keywords are further keys of the job, or the command's flags with `_` for `-`.
    `start` takes a Prepared or its path. An answer in doubt comes with a DoubtWarning.
    """
    prepared = keys.pop("start") if isinstance(keys.get("start"), Prepared) else None
    handle, originals = _job.read(job, {"keep_certificate": True, "variables": variables} | keys)
    if prepared:
        checked(library.kh_job_start_from, handle, encoded(prepared.text))
    return result_of(_carry_out(library.kh_run, handle), originals)


def prepare(job: Any, variables: Sequence[Any] | None = None, **keys: Any) -> Prepared:
    """Solves at general values of the parameters and random entries, for `solve(..., start=...)`."""
    handle, _ = _job.read(job, {"variables": variables} | keys)
    return Prepared(_carry_out(library.kh_prepare, handle).text(Format.JSON))


def inspect(job: Any, variables: Sequence[Any] | None = None, **keys: Any) -> Output:
    """The root counts and the structure of a job, which is not solved."""
    handle, _ = _job.read(job, {"variables": variables} | keys)
    return Output(_carry_out(library.kh_inspect, handle))


def verify(certificate: Run | PathName) -> Output:
    """Checks the proof of a result, or a certificate's file, afresh. It holds if the output is `trusted`."""
    if isinstance(certificate, Run):
        with tempfile.TemporaryDirectory() as folder:
            certificate.write_certificate(Path(folder, "certificate.json"))
            return verify(Path(folder, "certificate.json"))
    path = encoded(os.fsencode(certificate))
    return Output(interruptibly(lambda: ResultHandle(library.kh_verify, path), lambda: None))
