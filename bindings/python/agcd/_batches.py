"""Many polynomial problems in one call: as lists, in which each fails alone, or as arrays."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._abi import library
from ._convert import Floats, Handle, create, dense, floats, numbers, row_addresses, size
from ._errors import Error, InvalidArgumentError, check
from ._gcd import gcd, read_array
from ._inputs import Inputs, PolynomialLike, is_long, is_typed, listed, with_precision
from ._interrupt import interruptible, is_abandoned
from ._options import Options, to_handle
from ._roots import Root, read_roots, roots

T = TypeVar("T")
Views = NDArray[np.uintp]

# An interrupted call stops after the present chunk. That has this many times the cube of a problem's size.
_CHUNK_WORK = 1 << 22
# Threads share the work in tasks of this many problems.
_TASK = 256


class Divisors(NamedTuple):
    """What `gcd_array` returns. A divisor's coefficients beyond its degree are NaN."""

    degree: NDArray[np.intp]
    coefficients: Floats


def _views(table: Floats, shape: tuple[int, ...]) -> Views:
    """An agcd_poly for each row of a dense table, broadcast to `shape`. Valid while `table` lives."""
    rows = table.shape[:-1]
    views = np.empty((*shape, 2), dtype=np.uintp)
    views[..., 0] = row_addresses(table, int(np.prod(rows))).reshape(rows)
    views[..., 1] = table.shape[-1]
    return views.reshape(-1, 2)


def _table(polys: ArrayLike, name: str) -> tuple[Floats, float]:
    if is_typed(polys[0] if isinstance(polys, list | tuple) and polys else polys):
        raise InvalidArgumentError(
            f"`{name}` must be plain coefficients; types with a basis go to the calls on lists"
        )
    array, noise = numbers(polys, name, None)
    if array.ndim == 0:
        raise InvalidArgumentError(f"`{name}` is one number; its last axis must hold coefficients")
    return dense(array), noise


def _broadcast(shapes: dict[str, tuple[int, ...]]) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        sizes = " and ".join(f"`{name}` has {shape}" for name, shape in shapes.items())
        raise InvalidArgumentError(f"the shapes of the problems do not broadcast: {sizes}") from None


class _Batch:
    """The problems of one call, which are solved a chunk at a time."""

    def __init__(
        self, solve: Callable[..., int], views: Sequence[Views], options: Options, threads: int
    ) -> None:
        self._solve, self._views = solve, views
        self._settings, self._threads = to_handle(options), size(threads, "threads")
        self._count = len(views[0])
        self._size = sum(int(own[:, 1].max(initial=1)) for own in views)

    def _chunks(self) -> Iterator[tuple[int, int, Handle]]:
        workers = self._threads or os.cpu_count() or 1
        step = (
            max(_CHUNK_WORK // self._size**3, 1)
            if workers == 1
            else max(_CHUNK_WORK // self._size**3, _TASK) * workers
        )
        for first in range(0, self._count, step):
            if is_abandoned():
                return
            count = min(step, self._count - first)
            arguments = (
                *(own[first:].ctypes.data for own in self._views),
                count,
                self._settings,
                self._threads,
            )
            yield first, count, create(self._solve, library.agcd_batch_free, *arguments)

    def outcomes(self, read: Callable[[Handle, int], T], keep: object) -> list[T | Error]:
        """What `read` gives for each problem, or its error. `keep` owns the coefficients."""

        def outcome(batch: Handle, first: int, index: int) -> T | Error:
            try:
                return read(batch, index)
            except Error as error:
                return _renumbered(error, first, index)

        def work(_owner: object = keep) -> list[T | Error]:
            return [outcome(batch, first, k) for first, count, batch in self._chunks() for k in range(count)]

        return interruptible(work, is_long(self._size, self._count))

    def fill(self, write: Callable[..., int], table: NDArray[Any], keep: object) -> None:
        """Has `write` fill a row of `table` for each problem, or raises the first one's error."""

        def work(_owner: object = keep) -> None:
            for first, count, batch in self._chunks():
                try:
                    check(write(batch, table[first:].ctypes.data, table.shape[1]))
                except Error as error:
                    failed = (k for k in range(count) if str(error).startswith(f"problem {k}:"))
                    raise _renumbered(error, first, next(failed, 0)) from None

        interruptible(work, is_long(self._size, self._count))


def _renumbered(error: Error, first: int, index: int) -> Error:
    """The library counts from the start of a chunk."""
    message = str(error).replace(f"[{index}]`", f"[{first + index}]`")
    return type(error)(message.replace(f"problem {index}:", f"problem {first + index}:"))


def _each(solve: Callable[..., T], *arguments: Any, **options: Any) -> T | Error:
    try:
        return solve(*arguments, **options)
    except Error as error:
        return error


def _list_views(inputs: Inputs) -> Views:
    return np.frombuffer(inputs.views(), dtype=np.uintp).reshape(-1, 2)


def roots_batch(
    polys: Iterable[PolynomialLike], *, threads: int = 1, **options: Unpack[Options]
) -> list[list[Root] | Error]:
    """For each polynomial its `roots`, or its error. `threads=0` uses every core. `roots_array` is faster."""
    polys = list(polys)
    if any(map(is_typed, polys)):
        return [_each(roots, poly, **options) for poly in polys]
    inputs = Inputs(polys, listed("polys", len(polys)), options)
    batch = _Batch(library.agcd_find_roots_batch, [_list_views(inputs)], inputs.options, threads)
    return batch.outcomes(lambda handle, index: read_roots(library.agcd_batch_roots, handle, index), inputs)


def gcd_batch(
    p: Iterable[PolynomialLike], q: Iterable[PolynomialLike], *, threads: int = 1, **options: Unpack[Options]
) -> list[Floats | Error]:
    """For each pair the coefficients of its `gcd`, or its error. `gcd_array` is faster."""
    p, q = list(p), list(q)
    if len(p) != len(q):
        raise InvalidArgumentError(f"`p` has {len(p)} polynomials but `q` has {len(q)}")
    if any(map(is_typed, p + q)):
        return [
            _each(lambda *pair: gcd(*pair, **options).coefficients, *pair) for pair in zip(p, q, strict=True)
        ]
    inputs = Inputs(p + q, listed("p", len(p)) + listed("q", len(q)), options)
    batch = _Batch(library.agcd_compute_batch, np.split(_list_views(inputs), 2), inputs.options, threads)
    return batch.outcomes(lambda handle, index: read_array(library.agcd_batch_gcd, handle, index), inputs)


def roots_array(polys: ArrayLike, *, threads: int = 1, **options: Unpack[Options]) -> NDArray[np.complex128]:
    """The roots of polynomials of shape (..., n + 1), as complex numbers of shape (..., n).

    They are sorted as `roots` sorts them, and a multiple root is repeated. A polynomial of a lower true
    degree has NaN for the rest. A bad polynomial raises an error that gives its flat index.
    """
    table, noise = _table(polys, "polys")
    views = _views(table, table.shape[:-1])
    found = np.empty((len(views), max(table.shape[-1] - 1, 0)), dtype=np.complex128)
    _Batch(library.agcd_find_roots_batch, [views], with_precision(options, noise), threads).fill(
        library.agcd_batch_roots_table, found, table
    )
    return found.reshape(*table.shape[:-1], found.shape[1])


def gcd_array(p: ArrayLike, q: ArrayLike, *, threads: int = 1, **options: Unpack[Options]) -> Divisors:
    """The GCD of each pair of polynomials. Coefficients are along the last axis, and the others broadcast."""
    (first, p_noise), (second, q_noise) = _table(p, "p"), _table(q, "q")
    shape = _broadcast({"p": first.shape[:-1], "q": second.shape[:-1]})
    views = [_views(first, shape), _views(second, shape)]
    # The divisor of a polynomial and zero is that polynomial.
    found = np.empty((len(views[0]), max(first.shape[-1], second.shape[-1])))
    batch = _Batch(library.agcd_compute_batch, views, with_precision(options, max(p_noise, q_noise)), threads)
    batch.fill(library.agcd_batch_gcd_table, found, (first, second))
    degree = np.count_nonzero(found == found, axis=1) - 1
    return Divisors(degree.reshape(shape), found.reshape(*shape, found.shape[1]))


def evaluate_array(polys: PolynomialLike, x: ArrayLike, **options: Unpack[Options]) -> Floats:
    """The values of polynomials of shape (..., n + 1) at `x`, which broadcasts against their other axes.

    One poly1d, Polynomial or BPoly will do too.
    """
    at = floats(x, "x", None)
    if is_typed(polys):
        inputs = Inputs([polys], ["polys"], options)
        table, options, at = inputs.arrays[0], inputs.options, np.asarray(inputs.variable.to_u(at))
    else:
        table, _ = _table(polys, "polys")  # type: ignore[arg-type]
    shape = _broadcast({"polys": table.shape[:-1], "x": at.shape})
    views, at, settings = _views(table, shape), dense(np.broadcast_to(at, shape)), to_handle(options)
    values = np.empty(shape)

    def work(_owner: object = table) -> None:
        check(
            library.agcd_evaluate_batch(
                views.ctypes.data, len(views), settings, at.ctypes.data, values.ctypes.data
            )
        )

    interruptible(work, len(views) * table.shape[-1] ** 2 > _CHUNK_WORK)
    return values
