"""Keyword arguments of the polynomial functions."""

from collections.abc import Sequence
from typing import Literal, TypedDict

from numpy.typing import ArrayLike

from ._abi import library
from ._convert import Handle, floats, size
from ._errors import InvalidArgumentError, check


class Options(TypedDict, total=False):
    """At most one of `rtol`, `atol`, `sigma` and `degree`; the default is `rtol=1e-10`.

    rtol, atol: how far each input's coefficients may move, relative to their norm or absolutely.
    sigma: the paper's root tolerance, in units of x.
    degree: the nearest inputs that share a divisor of this degree.
    basis: "power" has the constant term first.
    weights: a rule, or for each input its weights or None. An infinite weight pins a coefficient.
    """

    rtol: float
    atol: float
    sigma: float
    degree: int
    basis: Literal["bernstein", "power"]
    interval: tuple[float, float]
    norm: float
    weights: Literal["uniform", "proportional", "unit_free"] | Sequence[ArrayLike | None]
    root_finder: Literal["auto", "pencil"]
    pin_other_roots: bool


# In the order of their constants in agcd.h.
_TOLERANCES = ("rtol", "atol", "sigma")


def _constant(name: str, value: str, choices: tuple[str, ...]) -> int:
    if value not in choices:
        raise InvalidArgumentError(f"`{name}` is {value!r}; it must be one of {choices}")
    return choices.index(value)


def to_handle(options: Options) -> Handle | None:
    if not options:
        return None
    if unknown := options.keys() - Options.__annotations__.keys():
        raise TypeError(f"unknown keyword arguments: {', '.join(sorted(unknown))}")
    if len(given := [name for name in (*_TOLERANCES, "degree") if name in options]) > 1:
        raise InvalidArgumentError(f"`{given[0]}` and `{given[1]}` cannot both be given")
    handle = Handle(library.agcd_options_new(), library.agcd_options_free)
    for kind, value in enumerate((options.get("rtol"), options.get("atol"), options.get("sigma"))):
        if value is not None:
            check(library.agcd_options_set_tolerance(handle, kind, float(value)))
    if "degree" in options:
        check(library.agcd_options_set_degree(handle, size(options["degree"], "degree")))
    basis = _constant("basis", options.get("basis", "bernstein"), ("bernstein", "power"))
    finder = _constant("root_finder", options.get("root_finder", "auto"), ("auto", "pencil"))
    start, end = options.get("interval", (0, 1))
    check(library.agcd_options_set_basis(handle, basis))
    check(library.agcd_options_set_root_finder(handle, finder))
    check(library.agcd_options_set_interval(handle, float(start), float(end)))
    check(library.agcd_options_set_norm(handle, float(options.get("norm", 2))))
    check(library.agcd_options_set_pin_other_roots(handle, bool(options.get("pin_other_roots"))))
    weights = options.get("weights", ())
    if isinstance(weights, str):
        rule = _constant("weights", weights, ("uniform", "proportional", "unit_free"))
        check(library.agcd_options_set_weighting(handle, rule))
    else:
        for which, own in enumerate(weights):
            alpha = floats([] if own is None else own, f"weights[{which}]")
            check(library.agcd_options_set_weights(handle, which, alpha.ctypes.data, len(alpha)))
    return handle
