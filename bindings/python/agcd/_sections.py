"""Where a surface meets a plane or another surface. A tolerance is as for `intersect`."""

from collections.abc import Iterable
from ctypes import byref
from typing import NamedTuple

from numpy.typing import ArrayLike

from . import _abi
from ._abi import library
from ._convert import Handle, create, floats, items, size
from ._curves import chosen_tolerance, noise_of
from ._hits import HitKind
from ._interrupt import Progress, callback, interruptible
from ._splines import LONG_POINTS, Spline, lent_spline, pointers_to
from ._surface_queries import as_surfaces
from ._surfaces import SurfaceLike, as_surface, in_space


class Vertex(NamedTuple):
    """A point, and its (u, v) on each surface. `on_b` is None for a plane."""

    point: tuple[float, ...]
    on_a: tuple[float, ...]
    on_b: tuple[float, ...] | None


class Branch(NamedTuple):
    """Three splines with one parameter, from the vertex of index `start` to that of index `end`.

    A TRANSVERSAL one runs along A's normal x B's. An OVERLAP bounds a shared area, which is on its left in
    A's parameters. `on_b` is None for a plane.
    """

    kind: HitKind
    start: int
    end: int
    space: Spline
    on_a: Spline
    on_b: Spline | None


class Section(NamedTuple):
    """A graph that covers each contact once. A vertex that no branch names is an isolated contact.

    `overlap` is 0 if no area is shared, 1 if the normals agree on the larger part of it, and -1 if they are
    opposite. `gap` is the largest distance that the last check found to either surface.
    """

    vertices: list[Vertex]
    branches: list[Branch]
    overlap: int
    gap: float


class Slice(NamedTuple):
    """Where one plane meets one surface, by their indices."""

    plane: int
    surface: int
    section: Section


def _read(pointer: object, owner: Handle, has_b: bool) -> Section:
    def branch(own: _abi.Branch) -> Branch:
        space, on_a = lent_spline(own.space, owner), lent_spline(own.on_a, owner)
        on_b = lent_spline(own.on_b, owner) if has_b else None
        return Branch(HitKind(own.kind), own.start, own.end, space, on_a, on_b)

    return Section(
        [
            Vertex(tuple(own.point), tuple(own.on_a), tuple(own.on_b) if has_b else None)
            for own in items(library.agcd_section_vertices, pointer)
        ],
        [branch(own) for own in items(library.agcd_section_branches, pointer)],
        library.agcd_section_overlap(pointer),
        library.agcd_section_gap(pointer),
    )


def section(a: SurfaceLike, b: SurfaceLike, tolerance: float | None = 0, *, fit: float = 0) -> Section:
    """Where two surfaces meet. A `fit` under the tolerance brings the branches that near to a crossing."""
    first, second = as_surface(a, "a"), as_surface(b, "b")
    arguments = (first._handle, second._handle, chosen_tolerance(tolerance, [first, second]), float(fit))
    handle = interruptible(
        lambda: create(library.agcd_surface_intersect_with_fit, library.agcd_section_free, *arguments), True
    )
    return _read(handle, handle, True)


def section_by_plane(
    surface: SurfaceLike, origin: ArrayLike, normal: ArrayLike, tolerance: float | None = 0, *, fit: float = 0
) -> Section:
    """As `section`, with the plane through `origin` that is normal to `normal`."""
    own = as_surface(surface, "surface")
    plane = (in_space(origin, "origin").tobytes(), in_space(normal, "normal").tobytes())
    arguments = (
        own._handle,
        *plane,
        chosen_tolerance(tolerance, [own], noise_of(origin, "origin")),
        float(fit),
    )
    make = library.agcd_surface_intersect_plane_with_fit
    handle = interruptible(
        lambda: create(make, library.agcd_section_free, *arguments), own._size > LONG_POINTS
    )
    return _read(handle, handle, False)


def slices(
    surfaces: SurfaceLike | Iterable[SurfaceLike],
    heights: ArrayLike,
    tolerance: float | None = 0,
    *,
    origin: ArrayLike = (0, 0, 0),
    normal: ArrayLike = (0, 0, 1),
    fit: float = 0,
    threads: int = 1,
    progress: Progress | None = None,
) -> list[Slice]:
    """Cuts each surface with the planes at `heights` over `origin` along `normal`.

    The slices that are not empty are sorted by plane and then by surface. `threads` and `progress` are as for
    `intersect_all`.
    """
    scene, levels = as_surfaces(surfaces), floats(heights, "heights", None).ravel()
    within = chosen_tolerance(tolerance, scene, max(noise_of(origin, "origin"), noise_of(heights, "heights")))
    plane = tuple(in_space(origin, "origin")), tuple(in_space(normal, "normal"))
    slicing = _abi.Slicing(*plane, levels.ctypes.data, len(levels), within, float(fit))
    arguments = (pointers_to(scene), len(scene), byref(slicing), size(threads, "threads"))
    with callback(progress) as listener:
        owner = create(library.agcd_surface_slice, library.agcd_slices_free, *arguments, listener, None)
    found = items(library.agcd_slices_data, owner)
    return [Slice(own.plane, own.surface, _read(own.section, owner, False)) for own in found]
