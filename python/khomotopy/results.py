"""What a run gives: the result of one problem, of a sweep or of an experiment."""

import ctypes
import html
import json
import operator
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._handles import PathName, ResultHandle
from ._library import COUNTS, OUTCOME, SOLUTION_INFO, Array, ComponentInfo, Format, checked, decoded, library
from .errors import Error, JobError
from .solutions import Answer, Points, Rows

_FORMATS = {".csv": Format.CSV, ".html": Format.HTML, ".txt": Format.SUMMARY, ".phc": Format.PHCPACK,
            ".sol": Format.PHCPACK, ".sols": Format.PHCPACK}

# A notebook would choke on the page of more.
_MAX_SHOWN_SOLUTIONS = 100_000


class _Backed:
    """Its arrays can go to another process, but the library's result stays behind."""

    _backing: ResultHandle | None

    @property
    def _handle(self) -> ResultHandle:
        if self._backing is None:
            raise Error("a pickled or copied result keeps only its arrays and its summary; use the original")
        return self._backing

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_backing": None}


class Output(_Backed):
    """Its `repr` is the command's summary."""

    def __init__(self, handle: ResultHandle) -> None:
        self._backing = handle
        self.summary = handle.text(Format.SUMMARY)
        self.doubts = decoded(library.kh_result_doubts(handle)).splitlines()
        self.trusted = not self.doubts

    def __repr__(self) -> str:
        return self.summary.rstrip()

    def __bool__(self) -> bool:
        """So that `if verify(...)` means what it says."""
        return self.trusted

    def json(self) -> Any:
        """All the fields of docs/results.md, such as `exact` and `precise`. It goes through text."""
        return json.loads(self._handle.text(Format.JSON))

    def write(self, path: PathName) -> None:
        """Writes the whole file or none, in the format that its extension has for the command's `-o`."""
        self._handle.write(_FORMATS.get(Path(path).suffix, Format.JSON), path)


class Run(Output):
    def write_certificate(self, path: PathName) -> None:
        """Writes the proof, for `verify`. A sweep keeps it only with `certificate=True`."""
        self._handle.write(Format.CERTIFICATE, path)

    def report(self) -> str:
        """A page of HTML that needs no network."""
        return self._handle.text(Format.HTML)

    def _repr_html_(self) -> str | None:
        if isinstance(self, Rows) and len(self.solutions) > _MAX_SHOWN_SOLUTIONS:
            return None
        try:
            page = html.escape(self.report())
        except Error:
            return None
        return f'<iframe sandbox="allow-scripts" style="width: 100%; height: 48em; border: 0" srcdoc="{page}"></iframe>'


class Component(_Backed):
    """An irreducible curve, surface or more of solutions."""

    def __init__(self, handle: ResultHandle, index: int, witnesses: Points) -> None:
        info = ComponentInfo()
        checked(library.kh_result_component, handle, index, info)
        self._backing, self._index = handle, index
        self.dimension: int = info.dimension
        self.degree: int = info.degree
        self.is_reduced: bool = info.is_reduced
        self.witnesses = witnesses[:self.degree]

    def __repr__(self) -> str:
        return f"Component(dimension={self.dimension}, degree={self.degree}, is_reduced={self.is_reduced})"

    def sample(self, seed: int = 0) -> Points:
        """A general complex point."""
        point = np.empty(self.witnesses.shape[1], np.complex128)
        checked(library.kh_result_component_sample, self._handle, self._index, seed, point.ctypes.data)
        return point

    def __contains__(self, point: ArrayLike) -> bool:
        """A numerical test, to about 7 digits of the largest entry."""
        entries, contains = np.ascontiguousarray(point, np.complex128), ctypes.c_bool()
        if entries.size != self.witnesses.shape[1]:
            raise JobError(f"a point has {self.witnesses.shape[1]} entries, and this has {entries.size}")
        checked(library.kh_result_component_contains, self._handle, self._index, entries.ctypes.data, contains)
        return contains.value


class _Arrays:
    def __init__(self, handle: ResultHandle, originals: Mapping[str, str]) -> None:
        self.names, self.parameter_names = (
            [originals.get(name, name) for name in handle.names(name_of)]
            for name_of in (library.kh_result_entry_name, library.kh_result_parameter_name))
        self.counts = handle.array(Array.COUNTS, COUNTS)
        self.infos = handle.array(Array.SOLUTION_INFOS, SOLUTION_INFO)
        self.solutions = handle.array(Array.SOLUTIONS, np.complex128).reshape(len(self.infos), len(self.names))
        self.values = handle.array(Array.PARAMETER_VALUES, np.complex128).reshape(len(self.counts),
                                                                                  len(self.parameter_names))

    def parameters_at(self, index: int) -> dict[str, complex]:
        return dict(zip(self.parameter_names, self.values[index].tolist()))


class Result(Run, Answer):
    """Of one problem. `components` is None where they are not known."""

    def __init__(self, handle: ResultHandle, originals: Mapping[str, str]) -> None:
        arrays = _Arrays(handle, originals)
        Run.__init__(self, handle)
        Answer.__init__(self, arrays.names, arrays.solutions, arrays.infos, arrays.counts[0], arrays.parameters_at(0))
        count = library.kh_result_component_count(handle)
        witnesses = handle.array(Array.WITNESSES, np.complex128).reshape(-1, max(len(self.names), 1))
        components: list[Component] = []
        for index in range(count):
            components.append(Component(handle, index, witnesses))
            witnesses = witnesses[components[-1].degree:]
        self.components = components if count >= 0 else None


class Sweep(Run, Rows):
    """A sequence of answers, one for each point. Its own rows are those of all, and `point` says whose each is."""

    def __init__(self, handle: ResultHandle, originals: Mapping[str, str]) -> None:
        self._arrays = arrays = _Arrays(handle, originals)
        Run.__init__(self, handle)
        Rows.__init__(self, arrays.names, arrays.solutions, arrays.infos)
        self.parameters: dict[str, Points] = dict(zip(arrays.parameter_names, arrays.values.T))
        # With the fields of kh_counts, where -1 is unknown.
        self.counts: NDArray[Any] = arrays.counts
        self.proved: NDArray[np.bool_] = arrays.counts["is_proved"] > 0
        self.point: NDArray[np.int64] = np.repeat(np.arange(len(arrays.counts)), arrays.counts["listed"])
        # Each row is the parameter and then the values. None where they are not known.
        self.folds: NDArray[np.float64] | None = None
        if handle.has(Array.FOLDS):
            self.folds = handle.array(Array.FOLDS, np.complex128).real.reshape(-1, 1 + len(self.names))

    def __len__(self) -> int:
        return len(self.counts)

    def __getitem__(self, index: int) -> Answer:
        index = range(len(self))[operator.index(index)]
        rows = slice(*np.searchsorted(self.point, [index, index + 1]))
        return Answer(self.names, self.solutions[rows], self._arrays.infos[rows], self.counts[index],
                      self._arrays.parameters_at(index))

    def __iter__(self) -> Iterator[Answer]:
        return (self[index] for index in range(len(self)))


class Experiment(Run):
    """`table` has the fields `solutions`, `real`, `proved`, `frequency`, and an `instance` that gives the row."""

    def __init__(self, handle: ResultHandle) -> None:
        super().__init__(handle)
        self.table = handle.array(Array.OUTCOMES, OUTCOME)


def result_of(handle: ResultHandle, originals: Mapping[str, str]) -> Result | Sweep | Experiment:
    if handle.has(Array.OUTCOMES):
        return Experiment(handle)
    return Result(handle, originals) if handle.has(Array.WITNESSES) else Sweep(handle, originals)
