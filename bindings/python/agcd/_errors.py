"""The library's statuses as exceptions."""

from ._abi import library


class Error(Exception):
    """A failed call, with the library's message."""


class InvalidArgumentError(Error, ValueError):
    """An argument is empty, not finite, out of range or inconsistent with another."""


class LimitError(Error, ValueError):
    """An argument is larger than a documented limit."""


class NoConvergenceError(Error, ArithmeticError):
    """No answer could be verified within the bound on work."""


class OutOfMemoryError(Error, MemoryError):
    """Memory could not be allocated."""


class CancelledError(Error):
    """The progress callback asked to stop."""


_BY_STATUS: dict[int, type[Error]] = {
    1: InvalidArgumentError,
    2: LimitError,
    3: NoConvergenceError,
    4: OutOfMemoryError,
    6: CancelledError,
}


def last_error() -> Error:
    message = library.agcd_last_error().decode(errors="replace")
    return _BY_STATUS.get(library.agcd_last_status(), Error)(message)


def check(status: int) -> None:
    if status != 0:
        raise last_error()
