"""Intersections. A tolerance is a distance in model units; 0 or None picks one from the coordinates.

Bézier curves alone give a `Hit` for each contact. If any curve is a spline, each is a `SplineHit`.
"""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _abi
from ._abi import library
from ._convert import dense, numbers, row_addresses, size
from ._curves import as_curve, chosen_tolerance, noise_of
from ._errors import InvalidArgumentError, check
from ._hits import Hit, HitList, SplineHit, with_spare_list
from ._interrupt import Progress, callback, interruptible
from ._splines import (
    LONG_POINTS,
    CurveLike,
    Spline,
    SplineLike,
    as_spline,
    checked_points,
    is_spline,
    pointers_to,
)

# Before its first report, a set of more control points than this may take a tenth of a second.
_LONG_SET = 50 * LONG_POINTS


def _spline_hits(splines: list[Spline], find: Callable[..., int], *arguments: object) -> list[SplineHit]:
    handles = [spline._handle for spline in splines]
    if sum(spline._size for spline in splines) <= LONG_POINTS // 10:
        return with_spare_list(HitList.spline_hits, splines[0].dimension, find, *handles, *arguments)
    found = HitList()
    interruptible(lambda: check(find(*handles, *arguments, found.pointer)), True)
    return found.spline_hits(splines[0].dimension)


@overload
def intersect(a: SplineLike, b: SplineLike | CurveLike, tolerance: float | None = 0) -> list[SplineHit]: ...
@overload
def intersect(a: CurveLike, b: SplineLike, tolerance: float | None = 0) -> list[SplineHit]: ...
@overload
def intersect(a: CurveLike, b: CurveLike, tolerance: float | None = 0) -> list[Hit]: ...
def intersect(a: Any, b: Any, tolerance: float | None = 0) -> list[Any]:
    """One hit for each contact, sorted by `s`."""
    if is_spline(a) or is_spline(b):
        splines = [as_spline(a, "a"), as_spline(b, "b")]
        return _spline_hits(splines, library.agcd_spline_intersect, chosen_tolerance(tolerance, splines))
    a, b = as_curve(a, "a"), as_curve(b, "b")
    within = chosen_tolerance(tolerance, (a, b))
    return with_spare_list(HitList.hits, a._shape[1], library.agcd_intersect, a._view, b._view, within)


@overload
def self_intersect(curve: SplineLike, tolerance: float | None = 0) -> list[SplineHit]: ...
@overload
def self_intersect(curve: CurveLike, tolerance: float | None = 0) -> list[Hit]: ...
def self_intersect(curve: Any, tolerance: float | None = 0) -> list[Any]:
    """Where a curve meets itself, with `s < t`."""
    if is_spline(curve):
        splines = [as_spline(curve, "curve")]
        return _spline_hits(splines, library.agcd_spline_self_intersect, chosen_tolerance(tolerance, splines))
    curve = as_curve(curve, "curve")
    return with_spare_list(
        HitList.hits,
        curve._shape[1],
        library.agcd_self_intersect,
        curve._view,
        chosen_tolerance(tolerance, [curve]),
    )


def intersect_plane(
    curve: SplineLike | CurveLike, origin: ArrayLike, normal: ArrayLike, tolerance: float | None = 0
) -> list[SplineHit]:
    """The contacts with the plane through `origin` that is normal to `normal`; every `t` is 0.

    In two dimensions that is a line. For a spline function, `intersect_plane(f, y, 1)` solves f(s) = y.
    """
    spline = as_spline(curve, "curve")
    vectors = (
        checked_points(spline, origin, "origin").tobytes(),
        checked_points(spline, normal, "normal").tobytes(),
    )
    within = chosen_tolerance(tolerance, [spline], noise_of(origin, "origin"))
    return _spline_hits([spline], library.agcd_spline_intersect_plane, *vectors, within)


class _Set(NamedTuple):
    """Curves as the library takes them."""

    views: Any
    length: int
    dimension: int
    noise: float
    points: int
    is_splines: bool
    owner: object


def _set_of_objects(curves: Iterable[Any]) -> _Set:
    given = list(curves)
    if any(map(is_spline, given)):
        splines = [as_spline(curve, f"curves[{index}]") for index, curve in enumerate(given)]
        handles = pointers_to(splines)
        points = sum(spline._size for spline in splines)
        return _Set(
            handles, len(given), splines[0].dimension, chosen_tolerance(0, splines), points, True, splines
        )
    beziers = [as_curve(curve, f"curves[{index}]") for index, curve in enumerate(given)]
    views = (_abi.Curve * len(beziers))(*(curve._view for curve in beziers))
    dimension, points = beziers[0]._shape[1] if beziers else 0, sum(curve._shape[0] for curve in beziers)
    return _Set(views, len(given), dimension, chosen_tolerance(0, beziers), points, False, beziers)


def _set_of_array(curves: ArrayLike, weights: ArrayLike | None) -> _Set:
    points = dense(numbers(curves, "curves", 3)[0])
    views = np.zeros((len(points), 4), dtype=np.uintp)
    views[:, 0], views[:, 2:] = row_addresses(points, len(points)), points.shape[1:]
    own_weights = None if weights is None else dense(numbers(weights, "weights", 2)[0])
    if own_weights is not None:
        if own_weights.shape != points.shape[:2]:
            raise InvalidArgumentError(
                f"`weights` has shape {own_weights.shape}, but `curves` has {points.shape}"
            )
        views[:, 1] = row_addresses(own_weights, len(points))
    noise = chosen_tolerance(0, [], noise_of(curves, "curves"))
    return _Set(
        views.ctypes.data,
        len(points),
        points.shape[2],
        noise,
        len(points) * points.shape[1],
        False,
        (views, points, own_weights),
    )


def _set_of(curves: Any, weights: ArrayLike | None = None) -> _Set:
    is_array = weights is not None or (isinstance(curves, np.ndarray) and curves.ndim == 3)
    return _set_of_array(curves, weights) if is_array else _set_of_objects(curves)


def _all_pairs(curves: _Set, tolerance: float | None, threads: int, progress: Progress | None) -> HitList:
    find = (
        library.agcd_spline_intersect_all_with_progress
        if curves.is_splines
        else library.agcd_intersect_all_with_progress
    )
    found, settings = HitList(), (float(tolerance or curves.noise), size(threads, "threads"))

    def work() -> HitList:
        with callback(progress) as listener:
            check(find(curves.views, curves.length, *settings, listener, None, found.pointer))
        return found

    # `progress` must run on the caller's thread. Its reports give Python its turn too.
    return interruptible(
        work, progress is None and curves.points > (LONG_POINTS if curves.is_splines else _LONG_SET)
    )


@overload
def intersect_all(  # type: ignore[overload-overlap]
    curves: Iterable[CurveLike],
    tolerance: float | None = 0,
    *,
    threads: int = 1,
    progress: Progress | None = None,
) -> list[Hit]: ...
@overload
def intersect_all(
    curves: Iterable[SplineLike | CurveLike],
    tolerance: float | None = 0,
    *,
    threads: int = 1,
    progress: Progress | None = None,
) -> list[SplineHit]: ...
def intersect_all(
    curves: Iterable[Any], tolerance: float | None = 0, *, threads: int = 1, progress: Progress | None = None
) -> list[Any]:
    """The hits of every pair. `threads=0` uses every core.

    `progress` hears the share done. It cancels the call by returning False, or by raising.
    """
    given = _set_of(curves)
    found = _all_pairs(given, tolerance, threads, progress)
    return found.spline_hits(given.dimension) if given.is_splines else found.hits(given.dimension)


def intersect_all_array(
    curves: ArrayLike | Iterable[SplineLike | CurveLike],
    tolerance: float | None = 0,
    *,
    weights: ArrayLike | None = None,
    threads: int = 1,
    progress: Progress | None = None,
) -> NDArray[np.void]:
    """As `intersect_all`, but as a structured array with the fields of `Hit`, and for splines of `Passage`.

    It is fastest for an array of shape (curves, points, dimension), with `weights` of shape (curves, points).
    """
    given = _set_of(curves, weights)
    return _all_pairs(given, tolerance, threads, progress).array(given.dimension, given.is_splines)
