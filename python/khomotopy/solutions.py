"""The answer to one problem, as arrays."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.complex128]


def known(count: Any, least: int = 0) -> int | None:
    return int(count) if count >= least else None


@dataclass(frozen=True)
class Counts:
    """Of the distinct isolated solutions. None is unknown, or has no meaning for the job."""

    solutions: int | None
    real: int | None
    positive: int | None
    singular: int | None
    with_multiplicity: int | None
    stable: int | None
    orbits: int | None


@dataclass(frozen=True)
class Certificate:
    """What is proved about the number of solutions; see docs/proofs.md."""

    status: Literal["proved", "lower-bound", "none"]
    lower: int
    upper: int | None
    multiplicities: bool


class Rows:
    """Solutions, one to a row, and an array for each of their traits."""

    def __init__(self, names: list[str], solutions: Points, infos: NDArray[Any]) -> None:
        self.names = names
        self.solutions = solutions
        self.multiplicity: NDArray[np.int64] = infos["multiplicity"]
        self.is_real: NDArray[np.bool_] = infos["is_real"] > 0
        self.is_positive: NDArray[np.bool_] = infos["is_positive"] > 0
        self.is_certified: NDArray[np.bool_] = infos["is_certified"] > 0
        # Both are false where stability is undecided, or was not asked for.
        self.is_stable: NDArray[np.bool_] = infos["is_stable"] > 0
        self.is_unstable: NDArray[np.bool_] = infos["is_stable"] == 0
        self.orbit: NDArray[np.int64] = infos["orbit"]
        self.branch: NDArray[np.int64] = infos["branch"]
        self.objective: Points = infos["objective"]

    @property
    def real(self) -> NDArray[np.float64]:
        """The real solutions."""
        return self.solutions[self.is_real].real

    def column(self, name: object) -> Points:
        """The values of one unknown, given as its name or its symbol."""
        if str(name) not in self.names:
            raise KeyError(f"`{name}` is none of {', '.join(self.names)}")
        return self.solutions[:, self.names.index(str(name))]


class Answer(Rows):
    """The solutions of one problem, with their counts."""

    def __init__(self, names: list[str], solutions: Points, infos: NDArray[Any], counts: Any,
                 parameters: dict[str, complex]) -> None:
        super().__init__(names, solutions, infos)
        self.parameters = parameters
        self.counts = Counts(*(known(counts[name]) for name in Counts.__annotations__))
        self.proved = bool(counts["is_proved"])
        self.certificate = Certificate("proved" if self.proved else "lower-bound" if counts["lower"] > 0 else "none",
                                       max(int(counts["lower"]), 0), known(counts["upper"]),
                                       bool(counts["has_multiplicities"]))
        self.dimension = known(counts["dimension"], -1)
        self.positive_dimensional = bool(counts["has_curve"])

    def __repr__(self) -> str:
        return f"Answer({self.parameters}, {self.counts}, {self.certificate})"
