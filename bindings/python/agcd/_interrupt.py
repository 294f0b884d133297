"""Ctrl-C during a long call.

Python handles a signal only between its own instructions. So a long call runs on a helper thread while the
main thread waits, or calls back often enough for Python to run.
"""

import atexit
import threading
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from . import _abi

T = TypeVar("T")
Progress = Callable[[float], bool | None]

# On Windows, a wait without a time limit cannot be interrupted.
_WAIT_SECONDS = 0.05
_state = threading.local()
# Helpers that may yet call back into Python, with the event that stops each.
_calling_back: dict[threading.Thread, threading.Event] = {}


def is_abandoned() -> bool:
    """Whether nobody waits for this thread's work any more."""
    stop: threading.Event | None = getattr(_state, "stop", None)
    return stop is not None and stop.is_set()


def interruptible(work: Callable[[], T], is_long: bool) -> T:
    """`work()`. If it is long, Ctrl-C ends the wait at once; `work` then stops when it next looks."""
    if not is_long or threading.current_thread() is not threading.main_thread():
        return work()
    results: list[T] = []
    errors: list[BaseException] = []
    done, stop = threading.Event(), threading.Event()

    def run() -> None:
        _state.stop = stop
        try:
            results.append(work())
        except BaseException as error:
            errors.append(error)
        done.set()

    helper = threading.Thread(target=run, name="agcd", daemon=True)
    try:
        try:
            helper.start()
        except RuntimeError:
            return work()
        while not done.wait(_WAIT_SECONDS):
            pass
    finally:
        stop.set()
    helper.join()
    if errors:
        raise errors.pop()
    return results[0]


def _listen(progress: Progress | None, raised: list[BaseException]) -> Generator[bool, float, None]:
    """Answers each report with whether to cancel. It resumes inside its `try`, so unlike a function it
    also catches the KeyboardInterrupt that is raised as Python starts to run again."""
    try:
        done = yield False
        while True:
            answer = progress(done) if progress else None
            done = yield (answer is not None and not answer) or is_abandoned()
    except GeneratorExit:
        raise
    except BaseException as error:
        raised.append(error)
    while True:
        yield True


@contextmanager
def callback(progress: Progress | None) -> Iterator[Any]:
    """An agcd_progress for one call. What is raised in it cancels the call, and is raised again after it."""
    raised: list[BaseException] = []
    listener = _listen(progress, raised)
    next(listener)
    if stop := getattr(_state, "stop", None):
        _calling_back[threading.current_thread()] = stop
    try:
        yield _abi.Progress(listener.send)
    finally:
        _calling_back.pop(threading.current_thread(), None)
        if raised:
            raise raised.pop() from None


@atexit.register
def _let_helpers_end() -> None:
    """A thread that calls back after Python has ended would be unwound through the library."""
    for helper, stop in list(_calling_back.items()):
        stop.set()
        helper.join()
