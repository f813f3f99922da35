"""From Python's values to a job."""

import json
import os
import re
import sys
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ._handles import JobHandle
from ._library import checked, encoded, library
from ._numbers import complex_text, decimal_text
from .errors import JobError

# The other keys of a job are settings too, and can override a file.
_PROBLEM_KEYS = {"equations", "let", "critical", "variety", "variables", "parameters", "points", "samples",
                 "symmetries", "stability", "algebraic", "expect", "name"}
_FILE_NAME = re.compile(r"[^\n]*\.(yaml|yml|json|phc|ms)")
_JOB_TEXT = re.compile(r"\b(equations|critical)\"?\s*:")


def _is_symbolic(value: object) -> bool:
    return "sympy" in sys.modules and isinstance(value, sys.modules["sympy"].Basic)


def _plain(value: Any) -> Any:
    """As dicts, lists and what they hold."""
    if isinstance(value, Mapping):
        return {key: _plain(entry) for key, entry in value.items()}
    if isinstance(value, np.generic):
        return value.item()
    if hasattr(value, "tolist"):
        return _plain(value.tolist())
    if isinstance(value, (set, frozenset)):
        return sorted(value, key=str)
    if isinstance(value, Iterable) and not isinstance(value, (str, bytes)) and not hasattr(value, "as_expr"):
        return [_plain(entry) for entry in value]
    return value


def _leaves(value: Any) -> Iterator[Any]:
    if isinstance(value, (dict, list)):
        for entry in [*value, *value.values()] if isinstance(value, dict) else value:
            yield from _leaves(entry)
    else:
        yield value


def _flat(value: Any) -> list[Any]:
    return [entry for row in value for entry in _flat(row)] if isinstance(value, list) else [value]


def _notation(value: Any, printer: Any) -> Any:
    if isinstance(value, dict):
        return {_notation(key, printer): _notation(entry, printer) for key, entry in value.items()}
    if isinstance(value, list):
        return [_notation(entry, printer) for entry in value]
    if _is_symbolic(value):
        return printer.doprint(value)
    if isinstance(value, (float, Decimal)):
        return decimal_text(value)
    if isinstance(value, complex):
        return complex_text(value)
    if isinstance(value, (Fraction, os.PathLike)):
        return str(value)
    if isinstance(value, (str, int)):
        return value
    raise JobError(f"a job cannot hold a {type(value).__name__}")


def _symbolic_printer(job: dict[str, Any]) -> Any:
    """SymPy reorders terms, so the unknowns go by name and not as they first appear."""
    from ._symbolic import Printer, symbols_in

    symbols = symbols_in(filter(_is_symbolic, _leaves(job)))
    table = job.get("points")
    known = [*(job.get("parameters") or ()), *(table[0] if isinstance(table, list) and table else ())]
    fixed = {str(name) for name in known}
    equations = job.get("equations")
    if (isinstance(equations, list) and all(map(_is_symbolic, equations)) and not isinstance(table, (str, os.PathLike))
            and not job.keys() & {"variables", "variety", "let", "critical"}):
        job["variables"] = [symbol for symbol in symbols if str(symbol) not in fixed]
    return Printer(symbols, fixed | {str(name) for name in _flat(job.get("variables", []))})


def _text_of(job: dict[str, Any]) -> tuple[str, dict[str, str]]:
    job = {key: _plain(value) for key, value in job.items() if value is not None}
    if "equations" in job and not isinstance(job["equations"], (str, dict)):
        job["equations"] = _flat(job["equations"])
    printer = _symbolic_printer(job) if any(map(_is_symbolic, _leaves(job))) else None
    return json.dumps(_notation(job, printer), indent=1, ensure_ascii=False), printer.originals if printer else {}


def _setting_text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return ",".join(map(str, value)) if isinstance(value, (list, tuple)) else str(value)


def read(source: Any, keys: Mapping[str, Any]) -> tuple[JobHandle, dict[str, str]]:
    """The job, and the names that its aliases stand for."""
    given = {key: value for key, value in keys.items() if value is not None}
    problem = {key: given.pop(key) for key in sorted(given.keys() & _PROBLEM_KEYS)}
    is_file = isinstance(source, os.PathLike) or (isinstance(source, str) and _FILE_NAME.fullmatch(source))
    originals: dict[str, str] = {}
    if is_file or (isinstance(source, str) and _JOB_TEXT.search(source)):
        if problem:
            raise JobError(f"`{min(problem)}` cannot override a job that is a file or a text; pass the job as a dict")
        job = JobHandle(library.kh_job_read_file, os.fsencode(source)) if is_file else JobHandle(
            library.kh_job_read_text, source)
    else:
        text, originals = _text_of({**(source if isinstance(source, Mapping) else {"equations": source}), **problem})
        job = JobHandle(library.kh_job_read_text, text)
    for key, value in given.items():
        checked(library.kh_job_set, job, encoded(key.replace("_", "-")), encoded(_setting_text(_plain(value))))
    return job, originals
