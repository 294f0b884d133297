"""Python values as C arguments, and C handles as Python objects."""

import operator
import sys
import weakref
from collections.abc import Callable
from ctypes import byref, c_size_t, c_void_p
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InvalidArgumentError, check, last_error

Floats = NDArray[np.float64]
SEQUENCES = (list, tuple)
_DOUBLE = np.dtype(np.float64)
# Numbers that were computed in a narrow type are off by a few of its roundings.
_ROUNDINGS = 8


def _is_masked(values: object) -> bool:
    """NumPy would drop the masks of the rows of a list."""
    masked = sys.modules.get("numpy.ma")
    if masked is None:
        return False
    for row in values if isinstance(values, SEQUENCES) else (values,):
        if isinstance(row, masked.MaskedArray) and masked.is_masked(row):
            return True
    return False


def _why_ragged(values: object) -> str | None:
    """Names the first row whose shape is not that of row 0."""
    if not isinstance(values, list | tuple):
        return None
    for index, row in enumerate(values):
        if inner := _why_ragged(row):
            return f"in row {index}, {inner}"
        if np.shape(row) != np.shape(values[0]):
            return f"row {index} has shape {np.shape(row)} but row 0 has {np.shape(values[0])}"
    return None


def numbers(values: ArrayLike, name: str, dimensions: int | None = 1) -> tuple[Floats, float]:
    """An array of native doubles, and the relative noise of the type that they came in: 0 for doubles.

    Nothing is dropped silently.
    """
    noise = 0.0
    try:
        if type(values) is not np.ndarray and _is_masked(values):
            raise TypeError("it has masked values")
        array = np.asarray(values)
        if array.dtype != _DOUBLE:
            if array.dtype.kind not in "fiubO":
                raise TypeError(f"it is of type {array.dtype}")
            if array.dtype.kind == "f" and array.itemsize < _DOUBLE.itemsize:
                noise = _ROUNDINGS * float(np.finfo(array.dtype).eps)
            array = array.astype(_DOUBLE)
    except (TypeError, ValueError, OverflowError) as error:
        cause = (isinstance(error, ValueError) and _why_ragged(values)) or error
        raise InvalidArgumentError(f"`{name}` must be an array of real numbers: {cause}") from None
    if dimensions is not None and array.ndim != dimensions:
        raise InvalidArgumentError(f"`{name}` has shape {array.shape}; it must have {dimensions} axes")
    return array, noise


def dense(array: Floats) -> Floats:
    """The same numbers, contiguous and aligned."""
    return array if array.flags.c_contiguous and array.flags.aligned else array.copy(order="C")


def floats(values: ArrayLike, name: str, dimensions: int | None = 1) -> Floats:
    """A contiguous, aligned array of native doubles."""
    return dense(numbers(values, name, dimensions)[0])


def row_addresses(array: Floats, count: int) -> NDArray[np.uintp]:
    """Where each of the `count` equal parts of a dense array starts."""
    step = np.uintp(array.nbytes // max(count, 1))
    return np.arange(count, dtype=np.uintp) * step + np.uintp(array.ctypes.data)


def size(value: int, name: str) -> int:
    """ctypes would wrap a negative or huge integer."""
    if not 0 <= operator.index(value) <= sys.maxsize:
        raise InvalidArgumentError(f"`{name}` is {value}; it must be between 0 and {sys.maxsize}")
    return operator.index(value)


class Handle:
    """Owns a pointer, and stands for it in calls."""

    _owner: "Handle | None" = None

    def __init__(self, pointer: int | None, free: Callable[[int], None]) -> None:
        if not pointer:
            raise last_error()
        self._as_parameter_ = c_void_p(pointer)
        # At exit, a daemon thread may still be inside a call.
        weakref.finalize(self, free, pointer).atexit = False

    def lend(self, pointer: int) -> "Handle":
        """A handle for something that this one's pointer owns. It keeps this one alive."""
        lent = Handle.__new__(Handle)
        lent._as_parameter_, lent._owner = c_void_p(pointer), self
        return lent

    def __reduce__(self) -> NoReturn:
        raise TypeError("a handle of the agcd library cannot be copied or pickled")


def create(make: Callable[..., int], free: Callable[[int], None], *arguments: object) -> Handle:
    out = c_void_p()
    check(make(*arguments, byref(out)))
    return Handle(out.value, free)


def items(accessor: Callable[..., Any], *arguments: object) -> list[Any]:
    """What an accessor lends. Structures still point into the handle's memory."""
    count = c_size_t()
    data = accessor(*arguments, byref(count))
    if not data:
        raise last_error()
    return list(data[: count.value])
