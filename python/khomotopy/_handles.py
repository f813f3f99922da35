"""Jobs and results of the C library, each freed with its Python object."""

import ctypes
import itertools
import os
import threading
import weakref
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._library import Array, Format, Writer, checked, decoded, encoded, library

PathName = str | os.PathLike[str]

# A signal may go to another thread, and then wakes nobody.
_POLL_SECONDS = 0.05
_SECONDS_TO_STOP = 0.8


class Handle:
    def __init__(self, make: Any, free: Any, argument: Any) -> None:
        self._as_parameter_ = ctypes.c_void_p()
        # At exit, an abandoned thread may still use it.
        weakref.finalize(self, free, self._as_parameter_).atexit = False
        checked(make, self._as_parameter_, argument)


class JobHandle(Handle):
    def __init__(self, read: Any, source: str | bytes) -> None:
        super().__init__(read, library.kh_job_free, encoded(source))


class ResultHandle(Handle):
    def __init__(self, command: Any, argument: JobHandle | bytes) -> None:
        super().__init__(command, library.kh_result_free, argument)

    def has(self, array: Array) -> bool:
        return bool(library.kh_result_array(self, array, None) >= 0)

    def array(self, array: Array, kind: DTypeLike) -> NDArray[Any]:
        """Empty if the result lacks it."""
        values = np.empty(max(library.kh_result_array(self, array, None), 0) // np.dtype(kind).itemsize, kind)
        if values.size and library.kh_result_array(self, array, values.ctypes.data) != values.nbytes:
            raise OSError("the temporary file of the sweep cannot be read")
        return values

    def names(self, name_of: Any) -> list[str]:
        return [decoded(name) for name in itertools.takewhile(bool, (name_of(self, j) for j in itertools.count()))]

    def text(self, form: Format) -> str:
        pieces: list[bytes] = []

        def keep(_: int, start: int, count: int) -> bool:
            pieces.append(ctypes.string_at(start, count))
            return True

        checked(library.kh_result_print, self, form, Writer(keep), None)
        return decoded(b"".join(pieces))

    def write(self, form: Format, path: PathName) -> None:
        checked(library.kh_result_write, self, form, encoded(os.fsencode(path)))


def interruptibly(work: Callable[[], ResultHandle], cancel: Callable[[], None]) -> ResultHandle:
    """Python handles signals only between its own instructions, so the work gets a thread."""
    outcomes: list[ResultHandle | Exception] = []
    is_over = threading.Event()

    def attend() -> None:
        try:
            outcomes.append(work())
        except Exception as error:
            outcomes.append(error)
        library.kh_thread_end()
        is_over.set()

    try:
        threading.Thread(target=attend, name="khomotopy", daemon=True).start()
        while not is_over.wait(_POLL_SECONDS):
            pass
    except BaseException:
        cancel()
        is_over.wait(_SECONDS_TO_STOP)
        raise
    if isinstance(outcomes[0], Exception):
        raise outcomes[0]
    return outcomes[0]
