"""Whole surfaces."""

import math
from collections.abc import Callable, Sequence
from ctypes import byref, c_int32
from enum import IntEnum
from typing import Any, Literal, Protocol, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _abi
from ._abi import library
from ._convert import Floats, create, floats, size
from ._curves import noise_of
from ._errors import InvalidArgumentError, check
from ._inputs import is_instance
from ._interrupt import interruptible
from ._splines import KNOT_SIDES, LONG_POINTS, CurveLike, Spline, SplineLike, as_spline

_MAX_ORDER = 8
_KnotSide: TypeAlias = Literal["after", "before"]
Domain: TypeAlias = tuple[tuple[float, float], tuple[float, float]]


class NdBSplineLike(Protocol):
    """SciPy's NdBSpline."""

    @property
    def c(self) -> Any: ...
    @property
    def k(self) -> Any: ...
    @property
    def t(self) -> Any: ...


class Border(IntEnum):
    OPEN = 0
    SEAM = 1
    POLE = 2


def in_space(values: ArrayLike, name: str, dimensions: int | None = 1) -> Floats:
    """Points or vectors whose last axis has three coordinates."""
    array = floats(values, name, dimensions)
    if array.shape[-1:] != (3,):
        raise InvalidArgumentError(f"`{name}` has shape {array.shape}; its last axis must have 3 coordinates")
    return array


def _range(u: ArrayLike, v: ArrayLike) -> Floats:
    ends = [floats(u, "u"), floats(v, "v")]
    if any(len(pair) != 2 for pair in ends):
        raise InvalidArgumentError("`u` and `v` must each be a start and an end")
    return np.concatenate(ends)


class Surface:
    """A B-spline or NURBS surface with its own parameters. Its class methods make the other kinds.

    `points` has the shape (count_u, count_v, 3), and `weights` the first two of those. `degrees` and `knots`
    have an entry for each parameter, as for a `Spline`. A surface never changes, and can be pickled. Wherever
    one is wanted, SciPy's NdBSpline will do.

    The elementary surfaces have the parameters of STEP, over the ranges `u` and `v`. With Z along `axis`, X
    along the part of `reference` across that, and Y = Z x X, R(u) is X cos u + Y sin u.
    """

    def __init__(
        self,
        points: ArrayLike,
        degrees: Sequence[int],
        knots: Sequence[ArrayLike],
        weights: ArrayLike | None = None,
    ) -> None:
        net = in_space(points, "points", 3).copy()
        own_weights = None if weights is None else floats(weights, "weights", 2).copy()
        if own_weights is not None and own_weights.shape != net.shape[:2]:
            raise InvalidArgumentError(
                f"`weights` has shape {own_weights.shape}, but `points` has {net.shape}"
            )
        if np.shape(degrees) != (2,) or len(knots) != 2:
            raise InvalidArgumentError("`degrees` and `knots` must each have an entry for u and one for v")
        sizes = [size(degree, "degrees") for degree in degrees]
        lists = [floats(own, f"knots[{index}]").copy() for index, own in enumerate(knots)]
        self._make("nurbs", (net, own_weights, *sizes, *lists), noise_of(points, "points"))

    @classmethod
    def _new(cls, kind: str, recipe: tuple[Any, ...], noise: float) -> Self:
        made = cls.__new__(cls)
        made._make(kind, recipe, noise)
        return made

    def _make(self, kind: str, recipe: tuple[Any, ...], noise: float) -> None:
        self._kind, self._recipe, self._noise = kind, recipe, noise
        make, arguments, points = _constructor(kind, *recipe)
        # The number of control points, which tells how long a call may take.
        self._size: int = points
        self._handle = interruptible(
            lambda: create(make, library.agcd_surface_free, *arguments), points > 10 * LONG_POINTS
        )

    def __getstate__(self) -> dict[str, Any]:
        return {"kind": self._kind, "recipe": self._recipe, "noise": self._noise}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._make(state["kind"], state["recipe"], state["noise"])

    def __repr__(self) -> str:
        return f"<agcd.Surface on {self.domain}>"

    @classmethod
    def revolved(
        cls,
        profile: SplineLike | CurveLike,
        origin: ArrayLike = (0, 0, 0),
        axis: ArrayLike = (0, 0, 1),
        start: float = 0,
        end: float | None = None,
    ) -> Self:
        """profile(v), turned anticlockwise about `axis` by the angle u, by default for one turn."""
        spline = as_spline(profile, "profile")
        line = (in_space(origin, "origin").copy(), in_space(axis, "axis").copy())
        angles = (float(start), float(start + math.tau if end is None else end))
        return cls._new("revolved", (spline, *line, *angles), max(spline._noise, noise_of(origin, "origin")))

    @classmethod
    def extruded(
        cls, profile: SplineLike | CurveLike, direction: ArrayLike, start: float = 0, end: float = 1
    ) -> Self:
        """profile(u) + v direction"""
        spline = as_spline(profile, "profile")
        recipe = (spline, in_space(direction, "direction").copy(), float(start), float(end))
        return cls._new("extruded", recipe, spline._noise)

    @classmethod
    def _placed(cls, kind: str, placement: Sequence[ArrayLike], sizes: Sequence[float], ends: Floats) -> Self:
        rows = np.array([*map(in_space, placement, ("origin", "axis", "reference"))])
        return cls._new(kind, (rows, *map(float, sizes), ends), noise_of(placement[0], "origin"))

    @classmethod
    def plane(
        cls,
        *,
        u: ArrayLike,
        v: ArrayLike,
        origin: ArrayLike = (0, 0, 0),
        axis: ArrayLike = (0, 0, 1),
        reference: ArrayLike = (1, 0, 0),
    ) -> Self:
        """origin + u X + v Y"""
        return cls._placed("plane", (origin, axis, reference), [], _range(u, v))

    @classmethod
    def cylinder(
        cls,
        radius: float,
        *,
        u: ArrayLike = (0, math.tau),
        v: ArrayLike,
        origin: ArrayLike = (0, 0, 0),
        axis: ArrayLike = (0, 0, 1),
        reference: ArrayLike = (1, 0, 0),
    ) -> Self:
        """origin + radius R(u) + v Z"""
        return cls._placed("cylinder", (origin, axis, reference), [radius], _range(u, v))

    @classmethod
    def cone(
        cls,
        radius: float,
        half_angle: float,
        *,
        u: ArrayLike = (0, math.tau),
        v: ArrayLike,
        origin: ArrayLike = (0, 0, 0),
        axis: ArrayLike = (0, 0, 1),
        reference: ArrayLike = (1, 0, 0),
    ) -> Self:
        """origin + (radius + v tan(half_angle)) R(u) + v Z"""
        return cls._placed("cone", (origin, axis, reference), [radius, half_angle], _range(u, v))

    @classmethod
    def sphere(
        cls,
        radius: float,
        *,
        u: ArrayLike = (0, math.tau),
        v: ArrayLike = (-math.pi / 2, math.pi / 2),
        origin: ArrayLike = (0, 0, 0),
        axis: ArrayLike = (0, 0, 1),
        reference: ArrayLike = (1, 0, 0),
    ) -> Self:
        """origin + radius (R(u) cos v + Z sin v)"""
        return cls._placed("sphere", (origin, axis, reference), [radius], _range(u, v))

    @classmethod
    def torus(
        cls,
        major_radius: float,
        minor_radius: float,
        *,
        u: ArrayLike = (0, math.tau),
        v: ArrayLike = (0, math.tau),
        origin: ArrayLike = (0, 0, 0),
        axis: ArrayLike = (0, 0, 1),
        reference: ArrayLike = (1, 0, 0),
    ) -> Self:
        """origin + (major_radius + minor_radius cos v) R(u) + minor_radius Z sin v"""
        return cls._placed("torus", (origin, axis, reference), [major_radius, minor_radius], _range(u, v))

    def trim(self, u: ArrayLike, v: ArrayLike) -> Self:
        """The part over these two ranges, with the same parameters. One that repeats may pass its seam."""
        return self._new("trim", (self, _range(u, v)), self._noise)

    @property
    def domain(self) -> Domain:
        """The range of u, and that of v."""
        ends = np.empty(4)
        check(library.agcd_surface_domain(self._handle, ends.ctypes.data))
        u_from, u_to, v_from, v_to = ends.tolist()
        return (u_from, u_to), (v_from, v_to)

    @property
    def borders(self) -> tuple[tuple[Border, Border], tuple[Border, Border]]:
        """What it is like at each end of the `domain`."""
        codes = (c_int32 * 4)()
        check(library.agcd_surface_borders(self._handle, codes))
        return (Border(codes[0]), Border(codes[1])), (Border(codes[2]), Border(codes[3]))

    def bounding_box(self) -> tuple[Floats, Floats]:
        """The least and the greatest value of each coordinate of the surface."""
        low, high = np.empty(3), np.empty(3)
        interruptible(
            lambda: check(library.agcd_surface_bounding_box(self._handle, low.ctypes.data, high.ctypes.data)),
            self._size > 10 * LONG_POINTS,
        )
        return low, high

    def isocurve(self, *, u: float | None = None, v: float | None = None) -> Spline:
        """The curve on which the parameter that is given has that value."""
        given = [(index, float(value)) for index, value in enumerate((u, v)) if value is not None]
        if len(given) != 1:
            raise InvalidArgumentError("give either `u` or `v`")
        return Spline._new("isocurve", (self, *given[0]), self._noise)

    def _at_pairs(
        self, call: Callable[..., int], u: ArrayLike, v: ArrayLike, sides: Sequence[str], *order: int
    ) -> Floats:
        if len(sides) != 2 or any(side not in KNOT_SIDES for side in sides):
            raise InvalidArgumentError(f"`sides` is {sides!r}; it must be two of {KNOT_SIDES}")
        given = floats(u, "u", None), floats(v, "v", None)
        try:
            pairs = np.stack(np.broadcast_arrays(*given), axis=-1).copy(order="C")
        except ValueError:
            raise InvalidArgumentError(f"`u` has shape {given[0].shape} and `v` {given[1].shape}") from None
        square = [min(each, _MAX_ORDER) + 1 for each in order * 2]
        values = np.empty((*pairs.shape[:-1], *square, 3))

        def work() -> None:
            where = (pairs.ctypes.data, pairs.size // 2, *map(KNOT_SIDES.index, sides))
            check(call(self._handle, *where, *order, values.ctypes.data))

        interruptible(work, values.size > 100 * LONG_POINTS)
        return values

    def __call__(
        self,
        u: ArrayLike,
        v: ArrayLike,
        derivative: tuple[int, int] = (0, 0),
        sides: tuple[_KnotSide, _KnotSide] = ("after", "after"),
    ) -> Floats:
        """The points at `u` and `v`, which are broadcast; or the derivative of these orders in each."""
        by_u, by_v = (size(order, "derivative") for order in derivative)
        return self._at_pairs(library.agcd_surface_evaluate, u, v, sides, max(by_u, by_v))[..., by_u, by_v, :]

    def normal(
        self, u: ArrayLike, v: ArrayLike, sides: tuple[_KnotSide, _KnotSide] = ("after", "after")
    ) -> Floats:
        """The unit normals, along S_u x S_v. At a pole one is the limit from inside the surface."""
        return self._at_pairs(library.agcd_surface_normal, u, v, sides)


def _constructor(kind: str, *recipe: Any) -> tuple[Callable[..., int], tuple[object, ...], int]:
    """The library's function for a recipe, its arguments, and the number of control points."""
    if kind == "nurbs":
        points, weights, degree_u, degree_v, knots_u, knots_v = recipe
        net = _abi.Net(
            points.ctypes.data, None if weights is None else weights.ctypes.data, *points.shape[:2]
        )
        knots = (knots_u.tobytes(), len(knots_u), knots_v.tobytes(), len(knots_v))
        return library.agcd_surface_new, (byref(net), degree_u, degree_v, *knots), points.size // 3
    arguments = tuple(
        each.tobytes() if isinstance(each, np.ndarray) else getattr(each, "_handle", each) for each in recipe
    )
    if kind == "trim":
        return library.agcd_surface_trim, arguments, recipe[0]._size
    return getattr(library, "agcd_surface_new_" + kind), arguments, 9 * getattr(recipe[0], "_size", 9)


SurfaceLike: TypeAlias = Surface | NdBSplineLike


def is_surface(value: object) -> bool:
    return isinstance(value, Surface) or is_instance(value, "scipy.interpolate", "NdBSpline")


def as_surface(value: Any, name: str) -> Surface:
    if isinstance(value, Surface):
        return value
    if not is_surface(value):
        raise InvalidArgumentError(f"`{name}` must be a Surface, or SciPy's NdBSpline")
    try:
        return Surface(value.c, value.k, value.t)
    except InvalidArgumentError as error:
        raise InvalidArgumentError(f"`{name}`: {error}") from None
