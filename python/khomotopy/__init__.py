"""All solutions of polynomial equations, found in two ways, compared and proved.

>>> import khomotopy
>>> khomotopy.solve(["x^2 + y^2 = 5", "x*y = 2"]).counts.real
4
"""

from ._library import decoded as _decoded, library as _c
from .commands import Prepared, inspect, prepare, solve, verify
from .errors import DoubtWarning, Error, Interrupted, JobError, JobWarning, LimitError
from .results import Component, Experiment, Output, Result, Run, Sweep
from .solutions import Answer, Certificate, Counts

__version__ = _decoded(_c.kh_version())
__all__ = ["Answer", "Certificate", "Component", "Counts", "DoubtWarning", "Error", "Experiment", "Interrupted",
           "JobError", "JobWarning", "LimitError", "Output", "Prepared", "Result", "Run", "Sweep", "inspect", "prepare",
           "solve", "verify"]
