"""The C ABI of agcd.h, through ctypes."""

import ctypes
import sys
from ctypes import POINTER, c_char_p, c_double, c_int32, c_size_t, c_void_p
from pathlib import Path
from typing import Any


class Root(ctypes.Structure):
    _fields_ = [("re", c_double), ("im", c_double), ("multiplicity", c_size_t)]


class Curve(ctypes.Structure):
    """Its numbers are bytes objects, which it keeps alive."""

    _fields_ = [("points", c_char_p), ("weights", c_char_p), ("count", c_size_t), ("dimension", c_size_t)]


class Net(ctypes.Structure):
    _fields_ = [("points", c_void_p), ("weights", c_void_p), ("count_u", c_size_t), ("count_v", c_size_t)]


# The library also passes `user`, which C lets a function ignore.
Progress = ctypes.CFUNCTYPE(c_int32, c_double)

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
    "C": POINTER(Curve),
}
_SIGNATURES = {
    "s": "version last_error",
    "i": "last_status",
    "p": "options_new hits_new",
    "vp": "options_free result_free roots_free batch_free hits_free spline_free region_free surface_free",
    "ipi": "options_set_basis options_set_weighting options_set_root_finder options_set_pin_other_roots",
    "ipid": "options_set_tolerance",
    "ipn": "options_set_degree result_input_degree",
    "ipd": "options_set_norm",
    "ipdd": "options_set_interval",
    "ipnpn": "options_set_weights",
    "ipnpdp": "evaluate",
    "ipnppp": "evaluate_batch",
    "ipnpp": "find_roots compute_many",
    "ipnppnp": "real_roots",
    "ipnpnp": "find_roots_batch",
    "ippn": "batch_roots_table batch_gcd_table",
    "np": "result_degree spline_dimension spline_span_count",
    "ip": "result_is_maximal result_is_cut_short spline_is_closed",
    "dp": "result_condition",
    "dpn": "result_distance result_root_distance",
    "Dpp": "result_gcd",
    "Dpnp": "result_nearby result_cofactor batch_gcd",
    "Rpp": "roots_data result_roots",
    "Rpnp": "result_clusters result_matched batch_roots",
    "ppp": "hits_data hits_passages hits_stretches hits_on_surface",
    "iCCdp": "intersect",
    "iCdp": "self_intersect",
    "ipndnppp": "intersect_all_with_progress spline_intersect_all_with_progress",
    "iCpdpnp": "invert_point",
    "iCdpnp": "cusps",
    "iCdppp": "simplify",
    "iCnpnp": "spline_new",
    "ipppnddp": "spline_new_arc",
    "ipnp": "spline_new_chain",
    "ipddp": "spline_trim",
    "ippp": "spline_domain spline_bounding_box surface_trim surface_bounding_box surface_new_plane",
    "ippninp": "spline_evaluate",
    "ipnppnpp": "spline_span",
    "ippdp": "spline_intersect region_clip region_classify spline_intersect_surface",
    "ipdp": "spline_self_intersect",
    "ipppdp": "spline_intersect_plane surface_intersect_ray",
    "ippnnpp": "spline_nearest_many surface_nearest_many",
    "ipppp": "spline_nearest",
    "ippppp": "spline_distance spline_project surface_nearest",
    "ippdpp": "spline_winding",
    "ippndp": "spline_join",
    "ipp": "spline_reverse spline_area surface_domain surface_borders",
    "ippnpnp": "compute_batch spline_split",
    "ipnipp": "region_new_with_axes",
    "ippndnp": "region_classify_many",
    "ipnnpnpnp": "surface_new",
    "ipppddp": "surface_new_revolved",
    "ippddp": "surface_new_extruded",
    "ipdpp": "surface_new_cylinder surface_new_sphere",
    "ipddpp": "surface_new_cone surface_new_torus",
    "ippniinp": "surface_evaluate",
    "ippniip": "surface_normal",
    "ipidp": "surface_isocurve",
    "ipnpndnppp": "surface_intersect_rays_with_progress",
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
