"""Surfaces."""

import pickle

import numpy as np
import pytest
from pytest import approx
from scipy.interpolate import NdBSpline

import agcd
from agcd import Border, HitKind, Surface

POINTS = np.array([[[0, 0, 0], [0, 1, 0]], [[1, 0, 0], [1, 1, 1]]], float)
SADDLE = Surface(POINTS, (1, 1), ([0, 1], [0, 0, 1, 1]))
BALL = Surface.sphere(2)
EQUATOR = BALL.isocurve(v=0)
HOLDING_EQUATOR = [
    Surface.plane(u=(-3, 3), v=(-3, 3)),
    Surface.cylinder(2, v=(-1, 1)),
    Surface.cone(2, 0.5, v=(0, 1)),
    Surface.torus(2, 1, origin=(0, 0, 1), reference=(0, 1, 0)),
    Surface.revolved([[2, 0, 0], [3, 0, 1]]),
    Surface.extruded(EQUATOR, (0, 0, 1)),
    BALL.trim((-1, 2 * np.pi - 1), (0, 1)),
]


def test_reading():
    assert (SADDLE.domain, BALL.borders) == (((0, 1), (0, 1)), ((Border.SEAM,) * 2, (Border.POLE,) * 2))
    assert SADDLE([[0.5], [1]], [0, 0.5, 1])[..., 2].tolist() == [[0, 0.25, 0.5], [0, 0.5, 1]]
    assert SADDLE(0.5, 0.25, (1, 0)).tolist() == [1, 0, 0.25]
    assert BALL.normal([0, 1], np.pi / 2) == approx(np.array([[0, 0, 1]] * 2))
    assert np.array(BALL.bounding_box()) == approx(np.array([[-2] * 3, [2] * 3]))


def test_queries():
    for surface in HOLDING_EQUATOR:
        [hit] = agcd.intersect_surface(EQUATOR, surface, 1e-9)
        assert (hit.kind, hit.s_end - hit.s) == (HitKind.OVERLAP, approx(2 * np.pi))
        assert surface(hit.u, hit.v) == approx(hit.point, abs=1e-9)
    [hit] = agcd.intersect_ray(BALL, (-3, 0, 2), (1, 0, 0))
    assert (hit.kind, hit.s, hit.v, hit.passage.crosses) == (
        HitKind.TANGENT,
        approx(3),
        approx(np.pi / 2),
        False,
    )
    assert agcd.nearest_on_surface(BALL, (0, 3, 4)) == approx((np.pi / 2, np.arctan2(4, 3), 3))
    found = agcd.nearest_on_surface_array(SADDLE, POINTS, threads=2)
    assert np.array(found) == approx(np.array([POINTS[..., 0], POINTS[..., 1], np.zeros((2, 2))]))


def test_many_rays():
    shares = []
    hits = agcd.intersect_rays_array(
        [BALL, SADDLE], [[3, 3, 3], [0.5, 0.25, 3]], (0, 0, -1), progress=shares.append
    )
    assert (hits["a"].tolist(), hits["b"].tolist(), hits["v"][1], shares[-1]) == (
        [1] * 3,
        [0, 1, 0],
        approx(0.25),
        1,
    )
    assert len(agcd.intersect_rays_array(BALL, np.empty((0, 3)), (0, 0, 1))) == 0
    with pytest.raises(agcd.CancelledError):
        agcd.intersect_rays_array(BALL, (0, 0, 0), (0, 0, 1), progress=lambda _: False)


def test_scipy_and_narrow_types():
    knots = (np.arange(9.0), np.array([0, 0, 0, 1, 2, 2, 2.0]))
    theirs = NdBSpline(knots, np.random.default_rng(1).random((5, 4, 3)), (3, 2))
    assert agcd.nearest_on_surface(theirs, theirs([3.5, 0.7])) == approx((3.5, 0.7, 0))
    rough = Surface((POINTS / 3).astype(np.float32), (1, 1), ([0, 1], [0, 1]))
    assert [hit.kind for hit in agcd.intersect_surface(POINTS[1] / 3, rough)] == [HitKind.OVERLAP]


def test_pickles():
    made = [SADDLE, *HOLDING_EQUATOR]
    again = pickle.loads(pickle.dumps(made))
    assert [each(0.3, 0.7).tolist() for each in again] == [each(0.3, 0.7).tolist() for each in made]


@pytest.mark.parametrize(
    "call, words",
    [
        (lambda: Surface(POINTS[0], (1, 1), ([0, 1], [0, 1])), "`points`"),
        (lambda: Surface(POINTS, 1, ([0, 1], [0, 1])), "`degrees`"),
        (lambda: Surface(POINTS, (1, 1), ([0, 1], [1, 0])), "`knots_v`"),
        (lambda: Surface(POINTS, (1, 1), ([0, 1], [0, 1]), [[1, 1]]), "`weights`"),
        (lambda: Surface.cylinder(1, v=[0]), "`v`"),
        (lambda: Surface.revolved([[0, 0], [1, 1]]), "`profile`"),
        (lambda: SADDLE([0, 1], [0, 0.5, 1]), "shape"),
        (lambda: SADDLE(0, 2), "outside the domain"),
        (lambda: SADDLE.isocurve(), "either"),
        (lambda: agcd.intersect_ray(EQUATOR, (0, 0, 0), (1, 0, 0)), "`surface`"),
        (lambda: agcd.nearest_on_surface_array(BALL, [[0, 0, 0], [0, np.nan, 0]]), "row 1"),
        (lambda: agcd.intersect_rays_array([BALL], (0, 0, 0), [[1, 0, 0], [0, 0, 0]]), r"`rays\[1\]`"),
    ],
)
def test_errors(call, words):
    with pytest.raises(agcd.InvalidArgumentError, match=words):
        call()
