"""The C ABI of agcd.h, through ctypes."""

import ctypes
import re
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


class Vertex(ctypes.Structure):
    _fields_ = [("point", c_double * 3), ("on_a", c_double * 2), ("on_b", c_double * 2)]


class Branch(ctypes.Structure):
    _fields_ = [
        ("kind", c_int32),
        ("start", c_size_t),
        ("end", c_size_t),
        ("space", c_void_p),
        ("on_a", c_void_p),
        ("on_b", c_void_p),
    ]


class Slicing(ctypes.Structure):
    _fields_ = [
        ("origin", c_double * 3),
        ("normal", c_double * 3),
        ("heights", c_void_p),
        ("count", c_size_t),
        ("tolerance", c_double),
        ("fit", c_double),
    ]


class Slice(ctypes.Structure):
    _fields_ = [("plane", c_size_t), ("surface", c_size_t), ("section", c_void_p)]


# The library also passes `user`, which C lets a function ignore.
Progress = ctypes.CFUNCTYPE(c_int32, c_double)

_TYPES: dict[str, Any] = {
    "void": None,
    "int": c_int32,
    "size": c_size_t,
    "double": c_double,
    "pointer": c_void_p,
    "text": c_char_p,
    "doubles": POINTER(c_double),
    "roots": POINTER(Root),
    "curve": POINTER(Curve),
    "vertices": POINTER(Vertex),
    "branches": POINTER(Branch),
    "slices": POINTER(Slice),
}
_DECLARATIONS = """
text version()
text last_error()
int last_status()
pointer options_new()
void options_free(pointer)
int options_set_tolerance(pointer, int, double)
int options_set_degree(pointer, size)
int options_set_basis(pointer, int)
int options_set_interval(pointer, double, double)
int options_set_norm(pointer, double)
int options_set_weighting(pointer, int)
int options_set_weights(pointer, size, pointer, size)
int options_set_root_finder(pointer, int)
int options_set_pin_other_roots(pointer, int)
int evaluate(pointer, size, pointer, double, pointer)
int find_roots(pointer, size, pointer, pointer)
roots roots_data(pointer, pointer)
void roots_free(pointer)
int real_roots(pointer, size, pointer, pointer, size, pointer)
int compute_many(pointer, size, pointer, pointer)
void result_free(pointer)
size result_degree(pointer)
doubles result_gcd(pointer, pointer)
roots result_roots(pointer, pointer)
doubles result_nearby(pointer, size, pointer)
doubles result_cofactor(pointer, size, pointer)
double result_distance(pointer, size)
double result_root_distance(pointer, size)
double result_condition(pointer)
int result_is_maximal(pointer)
int result_input_degree(pointer, size)
int result_is_cut_short(pointer)
roots result_clusters(pointer, size, pointer)
roots result_matched(pointer, size, pointer)
int find_roots_batch(pointer, size, pointer, size, pointer)
int compute_batch(pointer, pointer, size, pointer, size, pointer)
void batch_free(pointer)
roots batch_roots(pointer, size, pointer)
doubles batch_gcd(pointer, size, pointer)
int batch_roots_table(pointer, pointer, size)
int batch_gcd_table(pointer, pointer, size)
int evaluate_batch(pointer, size, pointer, pointer, pointer)
pointer hits_new()
void hits_free(pointer)
pointer hits_data(pointer, pointer)
int intersect(curve, curve, double, pointer)
int self_intersect(curve, double, pointer)
int intersect_all_with_progress(pointer, size, double, size, pointer, pointer, pointer)
int invert_point(curve, pointer, double, pointer, size, pointer)
int cusps(curve, double, pointer, size, pointer)
int simplify(curve, double, pointer, pointer, pointer)
int spline_new(curve, size, pointer, size, pointer)
int spline_new_arc(pointer, pointer, pointer, size, double, double, pointer)
int spline_new_chain(pointer, size, pointer)
int spline_trim(pointer, double, double, pointer)
void spline_free(pointer)
int spline_domain(pointer, pointer, pointer)
int spline_is_closed(pointer)
size spline_dimension(pointer)
int spline_evaluate(pointer, pointer, size, int, size, pointer)
size spline_span_count(pointer)
int spline_span(pointer, size, pointer, pointer, size, pointer, pointer)
int spline_intersect(pointer, pointer, double, pointer)
int spline_self_intersect(pointer, double, pointer)
int spline_intersect_all_with_progress(pointer, size, double, size, pointer, pointer, pointer)
pointer hits_passages(pointer, pointer)
int spline_intersect_plane(pointer, pointer, pointer, double, pointer)
int spline_nearest(pointer, pointer, pointer, pointer)
int spline_nearest_many(pointer, pointer, size, size, pointer, pointer)
int spline_distance(pointer, pointer, pointer, pointer, pointer)
int spline_winding(pointer, pointer, double, pointer, pointer)
int spline_join(pointer, pointer, size, double, pointer)
int spline_reverse(pointer, pointer)
int spline_project(pointer, pointer, pointer, pointer, pointer)
int spline_split(pointer, pointer, size, pointer, size, pointer)
int spline_bounding_box(pointer, pointer, pointer)
int spline_area(pointer, pointer)
int region_new_with_axes(pointer, size, int, pointer, pointer)
void region_free(pointer)
int region_classify(pointer, pointer, double, pointer)
int region_classify_many(pointer, pointer, size, double, size, pointer)
int region_clip(pointer, pointer, double, pointer)
pointer hits_stretches(pointer, pointer)
int surface_new(pointer, size, size, pointer, size, pointer, size, pointer)
int surface_new_revolved(pointer, pointer, pointer, double, double, pointer)
int surface_new_extruded(pointer, pointer, double, double, pointer)
int surface_new_plane(pointer, pointer, pointer)
int surface_new_cylinder(pointer, double, pointer, pointer)
int surface_new_cone(pointer, double, double, pointer, pointer)
int surface_new_sphere(pointer, double, pointer, pointer)
int surface_new_torus(pointer, double, double, pointer, pointer)
int surface_trim(pointer, pointer, pointer)
void surface_free(pointer)
int surface_domain(pointer, pointer)
int surface_borders(pointer, pointer)
int surface_evaluate(pointer, pointer, size, int, int, size, pointer)
int surface_normal(pointer, pointer, size, int, int, pointer)
int surface_bounding_box(pointer, pointer, pointer)
int surface_isocurve(pointer, int, double, pointer)
int surface_nearest(pointer, pointer, pointer, pointer, pointer)
int surface_nearest_many(pointer, pointer, size, size, pointer, pointer)
int spline_intersect_surface(pointer, pointer, double, pointer)
int surface_intersect_ray(pointer, pointer, pointer, double, pointer)
int surface_intersect_rays_with_progress(pointer, size, pointer, size, double, size,
    pointer, pointer, pointer)
pointer hits_on_surface(pointer, pointer)
int surface_intersect_plane_with_fit(pointer, pointer, pointer, double, double, pointer)
int surface_intersect_with_fit(pointer, pointer, double, double, pointer)
vertices section_vertices(pointer, pointer)
branches section_branches(pointer, pointer)
int section_overlap(pointer)
double section_gap(pointer)
void section_free(pointer)
int surface_slice(pointer, size, pointer, size, pointer, pointer, pointer)
slices slices_data(pointer, pointer)
void slices_free(pointer)
"""


def _load() -> ctypes.CDLL:
    file = {"win32": "agcd.dll", "darwin": "libagcd.dylib"}.get(sys.platform, "libagcd.so")
    loaded = ctypes.CDLL(str(Path(__file__).with_name(file)))
    for declaration in _DECLARATIONS.split(")")[:-1]:
        result, name, *arguments = re.findall(r"\w+", declaration)
        function = getattr(loaded, "agcd_" + name)
        function.restype, function.argtypes = _TYPES[result], [_TYPES[each] for each in arguments]
    return loaded


library = _load()
