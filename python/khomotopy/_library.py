"""The C API of khomotopy.h. ctypes releases the GIL in every call."""

import ctypes
import importlib.util
import os
from ctypes import POINTER, Structure, c_bool, c_char, c_char_p, c_int, c_long, c_size_t, c_void_p
from enum import IntEnum
from typing import Any

import numpy as np

from .errors import Interrupted, JobError, LimitError


class Format(IntEnum):
    SUMMARY, JSON, CSV, PHCPACK, HTML, CERTIFICATE = range(6)


class Array(IntEnum):
    COUNTS, PARAMETER_VALUES, SOLUTIONS, SOLUTION_INFOS, FOLDS, WITNESSES, OUTCOMES = range(7)


def _longs(names: str) -> list[tuple[str, Any]]:
    return [(name, c_long) for name in names.split()]


COUNTS = np.dtype(_longs("solutions real positive singular with_multiplicity stable orbits dimension "
                         "lower upper is_proved has_multiplicities has_curve listed"))
SOLUTION_INFO = np.dtype(_longs("multiplicity is_real is_positive is_certified is_stable orbit branch")
                         + [("objective", np.complex128)])
OUTCOME = np.dtype(_longs("solutions real proved frequency instance"))


class Failure(Structure):
    _fields_ = _longs("line column") + [(name, c_char * 512) for name in ("file", "message", "excerpt")]


class ComponentInfo(Structure):
    _fields_ = _longs("dimension degree") + [("is_reduced", c_bool)]


Writer = ctypes.CFUNCTYPE(c_bool, c_void_p, c_void_p, c_size_t)

_MADE = POINTER(c_void_p)
_EXCEPTIONS = {1: JobError, 2: LimitError, 3: JobError, 4: LimitError, 5: Interrupted}

# These return a status, and take a kh_error after the listed arguments.
_FALLIBLE: dict[str, list[Any]] = {
    "job_read_file": [_MADE, c_char_p],
    "job_read_text": [_MADE, c_char_p],
    "job_set": [c_void_p, c_char_p, c_char_p],
    "job_start_from": [c_void_p, c_char_p],
    "run": [_MADE, c_void_p],
    "inspect": [_MADE, c_void_p],
    "prepare": [_MADE, c_void_p],
    "verify": [_MADE, c_char_p],
    "result_component": [c_void_p, c_long, POINTER(ComponentInfo)],
    "result_component_sample": [c_void_p, c_long, c_long, c_void_p],
    "result_component_contains": [c_void_p, c_long, c_void_p, POINTER(c_bool)],
    "result_print": [c_void_p, c_int, Writer, c_void_p],
    "result_write": [c_void_p, c_int, c_char_p],
}

# The type of the value, and then those of the arguments.
_PLAIN: dict[str, list[Any]] = {
    "version": [c_char_p],
    "thread_end": [None],
    "job_free": [None, c_void_p],
    "job_cancel": [None, c_void_p],
    "job_warnings": [c_char_p, c_void_p],
    "result_free": [None, c_void_p],
    "result_doubts": [c_char_p, c_void_p],
    "result_width": [c_long, c_void_p],
    "result_component_count": [c_long, c_void_p],
    "result_entry_name": [c_char_p, c_void_p, c_long],
    "result_parameter_name": [c_char_p, c_void_p, c_long],
    "result_array": [c_long, c_void_p, c_int, c_void_p],
}


def _load() -> ctypes.CDLL:
    own = importlib.util.find_spec("khomotopy._native")
    path = os.environ.get("KHOMOTOPY_LIBRARY") or (own and own.origin)
    if not path:
        raise ImportError("khomotopy is not built: install it with pip, or set KHOMOTOPY_LIBRARY to libkhomotopy")
    loaded = ctypes.CDLL(path)
    signatures = _PLAIN | {name: [c_int, *arguments, POINTER(Failure)] for name, arguments in _FALLIBLE.items()}
    for name, (value, *arguments) in signatures.items():
        function = getattr(loaded, f"kh_{name}")
        function.restype, function.argtypes = value, arguments
    return loaded


library = _load()


def decoded(text: bytes) -> str:
    return text.decode(errors="replace")


def encoded(text: str | bytes) -> bytes:
    data = text.encode(errors="surrogateescape") if isinstance(text, str) else text
    if b"\0" in data:
        raise JobError("the text has a zero byte, at which C would cut it short")
    return data


def checked(function: Any, *arguments: Any) -> None:
    failure = Failure()
    if status := function(*arguments, failure):
        raise _EXCEPTIONS[status](decoded(failure.message), decoded(failure.file), failure.line, failure.column,
                                  decoded(failure.excerpt))
