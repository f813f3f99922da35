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
from ._numbers import complex_text, decimal_text, fraction_text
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
    if hasattr(value, "ring") and hasattr(value, "as_expr"):
        return sys.modules["sympy"].Poly(value.as_expr(), *value.ring.symbols, domain=value.ring.domain)
    if isinstance(value, Mapping):
        return {key: _plain(entry) for key, entry in value.items()}
    if isinstance(value, (np.floating, np.complexfloating)):
        return (Decimal if isinstance(value, np.floating) else complex)(str(value))
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, np.ndarray):
        return [_plain(entry) for entry in np.asarray(value)] if value.ndim else _plain(value[()])
    if hasattr(value, "tolist"):
        return _plain(value.tolist())
    if isinstance(value, (set, frozenset)):
        return sorted(value, key=str)
    if isinstance(value, Iterable) and not isinstance(value, (str, bytes)):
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
        return printer.text(value)
    if isinstance(value, str):
        return printer.aliases.get(value, value) if printer else value
    if isinstance(value, bool):
        return value
    if isinstance(value, (int, Fraction)):
        return fraction_text(value.numerator, value.denominator)
    if isinstance(value, (float, Decimal)):
        return decimal_text(value)
    if isinstance(value, complex):
        return complex_text(value)
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    raise JobError(f"a job cannot hold a {type(value).__name__}")


def _symbolic_printer(job: dict[str, Any]) -> Any:
    """SymPy reorders terms, so the unknowns go by name and not as they first appear."""
    from ._symbolic import Printer, symbols_in

    symbols = symbols_in(filter(_is_symbolic, _leaves(job)))
    table, equations = job.get("points"), job.get("equations")
    header = _flat(table[0]) if isinstance(table, list) and table else []
    fixed = {str(name) for name in (*job.get("parameters", ()), *header, *job.get("let", ()))}
    if (isinstance(equations, list) and not any(isinstance(entry, (str, dict)) for entry in equations)
            and not isinstance(table, (str, os.PathLike))
            and not job.keys() & {"variables", "variety", "let", "critical"}):
        job["variables"] = [symbol for symbol in symbols if str(symbol) not in fixed]
    declared = fixed | {str(name) for name in _flat(job.get("variables", []))}
    texts = {leaf for leaf in _leaves(job) if isinstance(leaf, str)} - declared
    return Printer(symbols, declared, {word for text in texts for word in re.findall(r"[^\W\d]\w*", text)})


def _text_of(job: dict[str, Any]) -> tuple[str, dict[str, str]]:
    job = {key: _plain(value) for key, value in job.items() if value is not None}
    if "equations" in job and not isinstance(job["equations"], (str, dict)):
        job["equations"] = _flat(job["equations"])
    for key in job.keys() - {"stability", "certify", "components", "expect"}:
        if any(isinstance(leaf, bool) for leaf in _leaves(job[key])):
            raise JobError(f"`{key}` holds True or False: in SymPy, `a == b` is Eq(a, b) and `a != b` is Ne(a, b)")
    printer = _symbolic_printer(job) if any(map(_is_symbolic, _leaves(job))) else None
    text = json.dumps({key: _notation(value, printer) for key, value in job.items()}, indent=1, ensure_ascii=False)
    return text, {alias: name for name, alias in printer.aliases.items()} if printer else {}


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
