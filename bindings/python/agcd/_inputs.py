"""Polynomials as callers hold them: plain coefficients, or a type of NumPy or SciPy that knows its basis."""

import math
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._convert import Floats, dense, numbers
from ._errors import InvalidArgumentError
from ._options import TOLERANCES, Options


class _Piecewise(Protocol):
    """SciPy's BPoly."""

    @property
    def c(self) -> Any: ...
    @property
    def x(self) -> Any: ...


if TYPE_CHECKING:
    PolynomialLike: TypeAlias = ArrayLike | np.poly1d | np.polynomial.Polynomial | _Piecewise
else:
    PolynomialLike = Any

_PLAIN_TYPES = (list, tuple, np.ndarray)
WHOLE_LINE = (-math.inf, math.inf)


class Variable(NamedTuple):
    """The variable u = offset + scale * x that the coefficients are in. NumPy calls its range the window."""

    offset: float = 0.0
    scale: float = 1.0

    def to_x(self, u: Any) -> Any:
        return u if self == _X else (u - self.offset) / self.scale

    def to_u(self, x: Any) -> Any:
        return x if self == _X else self.offset + self.scale * x


_X = Variable()


class _Meaning(NamedTuple):
    """What a type says of its coefficients."""

    basis: Literal["bernstein", "power"]
    domain: tuple[float, float]
    variable: Variable = _X


def is_instance(value: object, module: str, name: str) -> bool:
    """Without importing the module: there is no instance before somebody has."""
    kind = getattr(sys.modules.get(module), name, None)
    return kind is not None and isinstance(value, kind)


def _of_bpoly(poly: Any, name: str) -> tuple[ArrayLike, _Meaning]:
    if poly.c.shape[1:] != (1,):
        raise InvalidArgumentError(
            f"`{name}` has coefficients of shape {poly.c.shape}; it must be one piece with scalar values"
        )
    start, end = map(float, poly.x)
    return poly.c[:: 1 if start < end else -1, 0], _Meaning("bernstein", (min(start, end), max(start, end)))


def _unwrap(poly: Any, name: str) -> tuple[ArrayLike, _Meaning | None]:
    if isinstance(poly, _PLAIN_TYPES):
        return poly, None
    if isinstance(poly, np.poly1d):
        return poly.coeffs[::-1], _Meaning("power", WHOLE_LINE)
    if is_instance(poly, "numpy.polynomial", "Polynomial"):
        # The default domain is no limit that the caller has chosen.
        start, end = sorted(map(float, poly.domain))
        domain = WHOLE_LINE if (start, end) == (-1, 1) else (start, end)
        return poly.coef, _Meaning("power", domain, Variable(*map(float, poly.mapparms())))
    if is_instance(poly, "scipy.interpolate", "BPoly"):
        return _of_bpoly(poly, name)
    if hasattr(poly, "mapparms"):
        raise InvalidArgumentError(f"`{name}` is a {type(poly).__name__} series; convert it to a Polynomial")
    return poly, None


def is_typed(poly: object) -> bool:
    return _unwrap(poly, "polys")[1] is not None


def _agree(meanings: dict[str, _Meaning], options: Options) -> _Meaning:
    (first_name, first), *others = meanings.items()
    if options.get("basis") not in (None, first.basis):
        raise InvalidArgumentError(
            f"`basis` is {options['basis']!r}, but `{first_name}` is in the {first.basis} basis"
        )
    for name, other in others:
        if other.basis != first.basis or (first.basis == "bernstein" and other.domain != first.domain):
            raise InvalidArgumentError(f"`{name}` and `{first_name}` have different bases or intervals")
    return first


def with_precision(options: Options, noise: float) -> Options:
    """The options, with a tolerance for input of this relative noise if they have none."""
    if not noise or any(options.get(name) is not None for name in TOLERANCES):
        return options
    # A chosen tolerance gives up the default's freedom from the unit of x; this weighting restores it.
    if options.get("basis") == "power" and options.get("weights") is None:
        options = {**options, "weights": "unit_free"}
    return {**options, "rtol": noise}


class Inputs:
    """The coefficients of some polynomials, and the options under which the library must read them."""

    def __init__(self, polys: Sequence[Any], names: Sequence[str], options: Options) -> None:
        self.variable = _X
        self.domain: tuple[float, float] | None = None
        self.arrays: list[Floats] = []
        for poly in polys:
            if not isinstance(poly, _PLAIN_TYPES):
                polys, options = self._take_meanings(polys, names, options)
                break

        coarsest = 0.0
        for index, poly in enumerate(polys):
            array, noise = numbers(poly, names[index])
            self.arrays.append(dense(array))
            coarsest = noise if noise > coarsest else coarsest
        self.options = with_precision(options, coarsest)

    def _take_meanings(
        self, polys: Sequence[Any], names: Sequence[str], options: Options
    ) -> tuple[list[ArrayLike], Options]:
        """Plain coefficients, and the options that say what their types did."""
        unwrapped = [_unwrap(poly, name) for poly, name in zip(polys, names, strict=True)]
        meanings = {name: meaning for name, (_, meaning) in zip(names, unwrapped, strict=True) if meaning}
        if not meanings:
            return list(polys), options
        meaning = _agree(meanings, options)

        # Series in different windows can only be compared in x itself.
        if any((own.variable if own else _X) != meaning.variable for _, own in unwrapped):
            in_x = (poly.convert() if hasattr(poly, "mapparms") else poly for poly in polys)
            unwrapped = [_unwrap(poly, name) for poly, name in zip(in_x, names, strict=True)]
            meaning = _Meaning("power", WHOLE_LINE)
        self.variable, self.domain = meaning.variable, meaning.domain
        return [values for values, _ in unwrapped], self._translated(options, meaning)

    def _translated(self, options: Options, meaning: _Meaning) -> Options:
        options = {**options, "basis": meaning.basis}
        if meaning.basis == "bernstein":
            if (interval := options.get("interval")) is not None and tuple(interval) != meaning.domain:
                raise InvalidArgumentError(f"`interval` is {interval}, but the BPoly is on {meaning.domain}")
            options["interval"] = meaning.domain
        if (sigma := options.get("sigma")) is not None:
            options["sigma"] = sigma * abs(self.variable.scale)
        return options

    def views(self) -> bytes:
        """An array of agcd_poly, which is valid while `self` lives."""
        return np.array([(array.ctypes.data, len(array)) for array in self.arrays], dtype=np.uintp).tobytes()

    def is_long(self) -> bool:
        return is_long(sum(map(len, self.arrays)))


def is_long(coefficients: int, problems: int = 1) -> bool:
    """Whether problems of this size may take over a tenth of a second."""
    return problems * coefficients**3 > 64**3


def listed(name: str, count: int) -> list[str]:
    return [f"{name}[{index}]" for index in range(count)]
