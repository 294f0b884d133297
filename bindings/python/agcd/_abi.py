"""The C ABI of agcd.h, through ctypes."""

import ctypes
import sys
from ctypes import POINTER, c_char_p, c_double, c_int32, c_size_t, c_uint32, c_void_p
from pathlib import Path
from typing import Any


class Poly(ctypes.Structure):
    _fields_ = [("coefficients", c_void_p), ("len", c_size_t)]


class Root(ctypes.Structure):
    _fields_ = [("re", c_double), ("im", c_double), ("multiplicity", c_size_t)]


class Curve(ctypes.Structure):
    _fields_ = [("points", c_void_p), ("weights", c_void_p), ("count", c_size_t), ("dimension", c_size_t)]


class Hit(ctypes.Structure):
    _fields_ = [
        ("kind", c_int32),
        ("multiplicity", c_uint32),
        ("a", c_size_t),
        ("b", c_size_t),
        *((name, c_double) for name in ("s", "t", "s_end", "t_end")),
        ("point", c_double * 3),
        ("gap", c_double),
    ]


Progress = ctypes.CFUNCTYPE(c_int32, c_double, c_void_p)

# A letter for each type: the result, then the arguments.
_TYPES: dict[str, Any] = {
    "v": None,
    "i": c_int32,
    "n": c_size_t,
    "d": c_double,
    "p": c_void_p,
    "s": c_char_p,
    "D": POINTER(c_double),
    "R": POINTER(Root),
    "H": POINTER(Hit),
}
_SIGNATURES = {
    "s": "version last_error",
    "i": "last_status",
    "p": "options_new hits_new",
    "vp": "options_free result_free roots_free batch_free hits_free",
    "ipi": "options_set_basis options_set_weighting options_set_root_finder options_set_pin_other_roots",
    "ipid": "options_set_tolerance",
    "ipn": "options_set_degree",
    "ipd": "options_set_norm",
    "ipdd": "options_set_interval",
    "ipnpn": "options_set_weights",
    "ipnpdp": "evaluate",
    "ipnpp": "find_roots compute_many",
    "ipnppnp": "real_roots",
    "ipnpnpp": "compute",
    "ipnpnp": "find_roots_batch",
    "ippnpnp": "compute_batch",
    "np": "result_degree",
    "ip": "result_is_maximal",
    "dp": "result_condition",
    "dpn": "result_distance result_root_distance",
    "Dpp": "result_gcd",
    "Dpnp": "result_nearby result_cofactor batch_gcd",
    "Rpp": "roots_data result_roots",
    "Rpnp": "result_clusters result_matched batch_roots",
    "Hpp": "hits_data",
    "ippdp": "intersect",
    "ipdp": "self_intersect",
    "ipndnppp": "intersect_all_with_progress",
    "ippdpnp": "invert_point",
    "ipdpnp": "cusps",
    "ipdppp": "simplify",
}


def _load() -> ctypes.CDLL:
    file = {"win32": "agcd.dll", "darwin": "libagcd.dylib"}.get(sys.platform, "libagcd.so")
    loaded = ctypes.CDLL(str(Path(__file__).with_name(file)))
    for signature, names in _SIGNATURES.items():
        for name in names.split():
            function = getattr(loaded, "agcd_" + name)
            function.restype, *function.argtypes = (_TYPES[letter] for letter in signature)
    return loaded


library = _load()
