"""Arrays in, arrays out; and long calls."""

import signal
import subprocess
import sys

import numpy as np
import pytest
from pytest import approx

import agcd

P, Q = [-1, -0.5, 2], [-2, -0.5, 3]  # (2x - 1)(x + 1) and (2x - 1)(x + 2)


def test_roots_array_agrees_with_single_calls():
    polys = np.random.default_rng(1).normal(size=(2, 40000, 4))
    found = agcd.roots_array(polys, threads=2)
    assert found.shape == (2, 40000, 3) and np.array_equal(found, agcd.roots_array(polys))
    for poly, roots in zip(polys[1, ::999], found[1, ::999], strict=True):
        assert roots == approx([root.value for root in agcd.roots(poly)])

    double, lower = agcd.roots_array([[1, -2, 1], [-1, 1, 0]], basis="power")
    assert double.tolist() == [1, 1] and lower[0] == 1 and np.isnan(lower[1])
    assert agcd.roots_array(np.empty((0, 4))).shape == (0, 3)
    polys[1, 39999, 2] = np.nan
    with pytest.raises(ValueError, match=r"79999.*NaN"):
        agcd.roots_array(polys)


def test_gcd_array_and_evaluate_array_broadcast():
    degree, coefficients = agcd.gcd_array([P, Q, [1, 2, 4]], Q)
    assert (
        degree.tolist() == [1, 2, 0]
        and coefficients[0, :2] == approx([-1, 1])
        and np.isnan(coefficients[0, 2])
    )
    assert agcd.evaluate_array([P, Q], [[0], [1], [0.5]]).tolist() == [[-1, -2], [2, 3], [0, 0]]
    with pytest.raises(ValueError, match="broadcast"):
        agcd.gcd_array([P, Q], [P, Q, P])


def test_intersect_all_array_has_the_hits_of_the_list():
    random = np.random.default_rng(1)
    points, weights = random.random((30, 4, 2)), 1 + random.random((30, 4))
    table = agcd.intersect_all_array(points, weights=weights)
    hits = agcd.intersect_all(map(agcd.Curve, points, weights))
    assert len(hits) > 30 and table.dtype.names == agcd.Hit._fields
    for name in agcd.Hit._fields:
        assert np.array_equal(table[name], [getattr(hit, name) for hit in hits])
    assert len(agcd.intersect_all_array([])) == 0


LONG_CALLS = {
    "a set": "agcd.intersect_all_array(random((300000, 4, 2)))",
    "a set with progress": "agcd.intersect_all_array(random((300000, 4, 2)), progress=lambda done: True)",
    "an array": "agcd.roots_array(random((3000, 300)), root_finder='pencil')",
    "one problem": "while True: agcd.roots(random(1001), root_finder='pencil')",
    "splines": "agcd.intersect_all([agcd.Spline(random((300, 2)), 1, range(300))] * 3000)",
}


@pytest.mark.parametrize("call", LONG_CALLS.values(), ids=LONG_CALLS.keys())
@pytest.mark.skipif(sys.platform == "win32", reason="it has no interval timers")
def test_ctrl_c_ends_a_call_that_would_take_many_minutes(call):
    code = f"""
import os, signal, agcd, numpy
random = numpy.random.default_rng(1).random
signal.signal(signal.SIGALRM, signal.default_int_handler)
signal.setitimer(signal.ITIMER_REAL, 0.7)
{call}
"""
    ended = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=60)
    assert ended.returncode in (1, -signal.SIGINT) and ended.stderr.endswith("KeyboardInterrupt\n")
    assert "ignored" not in ended.stderr
