"""Keyword arguments of the polynomial functions."""

from collections.abc import Sequence
from typing import Literal, TypedDict

from numpy.typing import ArrayLike

from ._abi import library
from ._convert import Handle, floats, size
from ._errors import InvalidArgumentError, check


class Options(TypedDict, total=False):
    """At most one of `rtol`, `atol`, `sigma` and `degree`. None is the same as leaving a keyword out.

    rtol, atol: how far each input's coefficients may move, relative to their norm or absolutely. The
        default is `rtol=1e-10`, or 8 roundings of a narrower type such as float32.
    sigma: the paper's root tolerance, in units of x.
    degree: the nearest inputs that share a divisor of this degree.
    basis: "bernstein", or "power", which has the constant term first.
    interval: that of the Bernstein basis, and where `real_roots` looks. The default is (0, 1).
    norm: the r of the norm in which changes are measured, from 1 to infinity. The default is 2.
    weights: a rule, or for each input its weights or None. An infinite weight pins a coefficient.
    root_finder: "auto", or "pencil" for the paper's companion pencil.
    pin_other_roots: under `sigma`, whether the roots that are not common must stay where they are.
    """

    rtol: float | None
    atol: float | None
    sigma: float | None
    degree: int | None
    basis: Literal["bernstein", "power"] | None
    interval: tuple[float, float] | None
    norm: float | None
    weights: Literal["uniform", "proportional", "unit_free"] | Sequence[ArrayLike | None] | None
    root_finder: Literal["auto", "pencil"] | None
    pin_other_roots: bool | None


# The first three are in the order of their constants in agcd.h.
TOLERANCES = ("rtol", "atol", "sigma", "degree")


def _constant(name: str, value: str, choices: tuple[str, ...]) -> int:
    if value not in choices:
        raise InvalidArgumentError(f"`{name}` is {value!r}; it must be one of {choices}")
    return choices.index(value)


def _set_tolerance(handle: Handle, options: Options) -> None:
    if len(given := [name for name in TOLERANCES if options.get(name) is not None]) > 1:
        raise InvalidArgumentError(f"`{given[0]}` and `{given[1]}` cannot both be given")
    for kind, value in enumerate((options.get("rtol"), options.get("atol"), options.get("sigma"))):
        if value is not None:
            check(library.agcd_options_set_tolerance(handle, kind, float(value)))
    if (degree := options.get("degree")) is not None:
        check(library.agcd_options_set_degree(handle, size(degree, "degree")))


def _set_weights(handle: Handle, options: Options) -> None:
    weights = options.get("weights")
    if isinstance(weights, str):
        rule = _constant("weights", weights, ("uniform", "proportional", "unit_free"))
        check(library.agcd_options_set_weighting(handle, rule))
    elif weights is not None:
        for which, own in enumerate(weights):
            alpha = floats([] if own is None else own, f"weights[{which}]")
            check(library.agcd_options_set_weights(handle, which, alpha.ctypes.data, len(alpha)))


def to_handle(options: Options) -> Handle | None:
    if not options:
        return None
    if unknown := options.keys() - Options.__annotations__.keys():
        raise TypeError(f"unknown keyword arguments: {', '.join(sorted(unknown))}")
    handle = Handle(library.agcd_options_new(), library.agcd_options_free)
    _set_tolerance(handle, options)
    if (basis := options.get("basis")) is not None:
        check(library.agcd_options_set_basis(handle, _constant("basis", basis, ("bernstein", "power"))))
    if (finder := options.get("root_finder")) is not None:
        check(
            library.agcd_options_set_root_finder(handle, _constant("root_finder", finder, ("auto", "pencil")))
        )
    if (interval := options.get("interval")) is not None:
        start, end = interval
        check(library.agcd_options_set_interval(handle, float(start), float(end)))
    if (norm := options.get("norm")) is not None:
        check(library.agcd_options_set_norm(handle, float(norm)))
    if options.get("pin_other_roots"):
        check(library.agcd_options_set_pin_other_roots(handle, True))
    _set_weights(handle, options)
    return handle
