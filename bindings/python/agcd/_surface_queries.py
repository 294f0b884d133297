"""Points, curves and rays against surfaces. A tolerance is as for `intersect`."""

from collections.abc import Iterable
from ctypes import byref, c_double
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._abi import library
from ._convert import Floats, size
from ._curves import chosen_tolerance, noise_of
from ._errors import InvalidArgumentError, check
from ._hits import HitList, SurfaceHit, with_spare_list
from ._interrupt import Progress, callback, interruptible, is_abandoned
from ._splines import LONG_POINTS, CurveLike, SplineLike, as_spline, pointers_to
from ._surfaces import Surface, SurfaceLike, as_surface, in_space, is_surface

# An interrupted call stops after this many more points.
_CHUNK = 1 << 13


class SurfaceNearest(NamedTuple):
    u: float
    v: float
    distance: float


class SurfaceNearestArray(NamedTuple):
    u: Floats
    v: Floats
    distance: Floats


def nearest_on_surface(surface: SurfaceLike, point: ArrayLike) -> SurfaceNearest:
    """The parameters at which a surface is nearest to a point, and the distance: the global minimum."""
    own, found = as_surface(surface, "surface"), [c_double() for _ in SurfaceNearest._fields]
    check(library.agcd_surface_nearest(own._handle, in_space(point, "point").tobytes(), *map(byref, found)))
    return SurfaceNearest(*(number.value for number in found))


def nearest_on_surface_array(
    surface: SurfaceLike, points: ArrayLike, *, threads: int = 1
) -> SurfaceNearestArray:
    """As `nearest_on_surface`, for points of shape (..., 3). `threads=0` uses every core."""
    own, workers = as_surface(surface, "surface"), size(threads, "threads")
    targets = in_space(points, "points", None)
    rows = targets.reshape(-1, 3)
    if not (is_finite := np.isfinite(rows).all(axis=1)).all():
        raise InvalidArgumentError(f"`points` has a value that is not finite in row {is_finite.argmin()}")
    pairs, lengths = np.empty((len(rows), 2)), np.empty(len(rows))

    def work() -> None:
        for first in range(0, len(rows), _CHUNK):
            if is_abandoned():
                return
            chunk = (rows[first:].ctypes.data, min(_CHUNK, len(rows) - first))
            outputs = (pairs[first:].ctypes.data, lengths[first:].ctypes.data)
            check(library.agcd_surface_nearest_many(own._handle, *chunk, workers, *outputs))

    interruptible(work, len(rows) > LONG_POINTS)
    return SurfaceNearestArray(*(column.reshape(targets.shape[:-1]) for column in (*pairs.T, lengths)))


def intersect_surface(
    curve: SplineLike | CurveLike, surface: SurfaceLike, tolerance: float | None = 0
) -> list[SurfaceHit]:
    """One hit for each contact of a curve in space with a surface, sorted by `s`."""
    spline, own, found = as_spline(curve, "curve"), as_surface(surface, "surface"), HitList()
    arguments = (spline._handle, own._handle, chosen_tolerance(tolerance, [spline, own]))
    interruptible(
        lambda: check(library.agcd_spline_intersect_surface(*arguments, found.pointer)),
        spline._size + own._size > LONG_POINTS // 2,
    )
    return found.surface_hits()


def intersect_ray(
    surface: SurfaceLike, origin: ArrayLike, direction: ArrayLike, tolerance: float | None = 0
) -> list[SurfaceHit]:
    """As `intersect_surface`, for origin + s direction with s from 0 on."""
    own = as_surface(surface, "surface")
    ray = (in_space(origin, "origin").tobytes(), in_space(direction, "direction").tobytes())
    within = chosen_tolerance(tolerance, [own], noise_of(origin, "origin"))
    return with_spare_list(
        HitList.surface_hits, 3, library.agcd_surface_intersect_ray, own._handle, *ray, within
    )


def as_surfaces(surfaces: SurfaceLike | Iterable[SurfaceLike]) -> list[Surface]:
    if is_surface(surfaces) or not isinstance(surfaces, Iterable):
        return [as_surface(surfaces, "surfaces")]
    return [as_surface(each, f"surfaces[{index}]") for index, each in enumerate(surfaces)]


def intersect_rays_array(
    surfaces: SurfaceLike | Iterable[SurfaceLike],
    origins: ArrayLike,
    directions: ArrayLike,
    tolerance: float | None = 0,
    *,
    threads: int = 1,
    progress: Progress | None = None,
) -> NDArray[np.void]:
    """The hits of many rays, as a structured array with the fields of `SurfaceHit` and of `Passage`.

    `origins` and `directions` are broadcast. `a` counts the rays in C's order, and `b` the surfaces.
    The hits are sorted by ray and then by `s`. `threads` and `progress` are as for `intersect_all`.
    """
    scene, found = as_surfaces(surfaces), HitList()
    given = in_space(origins, "origins", None), in_space(directions, "directions", None)
    try:
        rays = np.stack(np.broadcast_arrays(*given), axis=-2).reshape(-1, 6).copy(order="C")
    except ValueError:
        raise InvalidArgumentError(
            f"`origins` has shape {given[0].shape} and `directions` {given[1].shape}"
        ) from None
    settings = (chosen_tolerance(tolerance, scene, noise_of(origins, "origins")), size(threads, "threads"))

    def work() -> None:
        with callback(progress) as listener:
            sets = (pointers_to(scene), len(scene), rays.ctypes.data, len(rays))
            check(
                library.agcd_surface_intersect_rays_with_progress(
                    *sets, *settings, listener, None, found.pointer
                )
            )

    interruptible(work, progress is None and len(scene) > 50 * LONG_POINTS)
    return found.array(3, True, True)
