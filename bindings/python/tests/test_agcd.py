"""Tests of the installed package."""

import copy
import runpy
import sys
import threading
from fractions import Fraction
from importlib import metadata, resources
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import agcd

P, Q = [-1, -0.5, 2], [-2, -0.5, 3]  # (2x - 1)(x + 1) and (2x - 1)(x + 2)
BOWL, AXIS = [[-1, 1], [0, -1], [1, 1]], [[-1, 0], [3, 0]]


def test_the_package_is_typed_and_versioned():
    assert resources.files("agcd").joinpath("py.typed").is_file()
    assert agcd.__version__ == metadata.version("agcd")


def test_gcd():
    result = agcd.gcd(P, Q)
    assert (result.degree, result.is_maximal) == (1, True)
    assert (result.input_degrees, result.is_cut_short) == ([2, 2], False)
    assert result.coefficients == approx([-1, 1])
    assert result.roots == [(approx(0.5), 1)]
    assert result.cofactors[1] == approx([2, 3]) and result.nearby[0] == approx(P)
    assert max(result.distances + result.root_distances) < 1e-14 < result.condition
    assert copy.deepcopy(result).roots == result.roots


def test_options():
    result = agcd.gcd(P, Q, sigma=1.1, interval=(0, 2), root_finder="pencil", pin_other_roots=True)
    assert [root.value for root in result.matched[1]] == approx([-4, 1])
    assert len(result.clusters[0]) == 2
    assert agcd.gcd(P, Q, P, degree=2, norm=np.inf, weights=[None, [np.inf, 1, 1]]).nearby[1][0] == Q[0]
    assert agcd.gcd(P, Q, [1e-9, 0], atol=1e-8).degree == 1
    assert agcd.evaluate(P, 2, basis="power", weights="proportional", rtol=0) == 6


@pytest.mark.parametrize(
    "layout",
    [
        np.array(P, dtype=np.float32),
        np.array(P, dtype=">f8"),
        np.array(P[::-1])[::-1],
        np.array([P, Q]).T.copy()[:, 0],
        np.frombuffer(b"\0" + np.array(P).tobytes(), offset=1),
        tuple(map(Fraction, P)),
    ],
)
def test_any_layout(layout):
    assert agcd.roots(layout) == agcd.roots(P)


@pytest.mark.parametrize(
    "call, error, words",
    [
        (lambda: agcd.gcd(P, [1, np.nan]), ValueError, r"`polys\[1\]` has NaN"),
        (lambda: agcd.roots(np.ones(1002)), agcd.LimitError, "degree 1000"),
        (lambda: agcd.roots([1j, 1]), agcd.InvalidArgumentError, "real numbers"),
        (lambda: agcd.roots(np.ma.masked_less(P, 0)), ValueError, "masked"),
        (lambda: agcd.roots([P]), ValueError, "shape"),
        (lambda: agcd.roots(3.0), ValueError, "shape"),
        (lambda: agcd.roots(P, rtol=1e-3, sigma=1), ValueError, "both"),
        (lambda: agcd.roots(P, tol=1), TypeError, "tol"),
        (lambda: agcd.roots(P, basis="monomial"), ValueError, "`basis`"),
        (lambda: agcd.gcd(P, Q, degree=-1), ValueError, "`degree`"),
        (lambda: agcd.gcd(P, Q).matched, agcd.Error, "root tolerance"),
        (lambda: agcd.Curve(BOWL, [1, 1]), ValueError, "`weights`"),
        (lambda: agcd.intersect(BOWL, [[0, 0, 0, 0]]), ValueError, "`b`: `dimension`"),
        (lambda: agcd.invert_point(BOWL, [0]), ValueError, "`point`"),
        (lambda: agcd.intersect_all([BOWL, AXIS], progress=lambda _: False), agcd.CancelledError, "cancel"),
        (lambda: agcd.intersect_all([BOWL, AXIS], progress=lambda _: 1 / 0), ZeroDivisionError, "zero"),
    ],
)
def test_errors(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_real_roots_and_batches():
    assert agcd.real_roots([0, 1, -2, 3]) == [(0, 1), (0.5, 2)]
    good, bad = agcd.roots_batch([P, [0, 0]], threads=0)
    assert [root.value for root in good] == approx([-1, 0.5]) and isinstance(bad, ValueError)
    assert [len(g) for g in agcd.gcd_batch(np.array([P, Q]), [Q, Q])] == [2, 3]


def test_curves():
    [hit] = agcd.intersect(np.asfortranarray(BOWL), AXIS)
    assert (hit.kind, hit.multiplicity, hit.s, hit.t, hit.point) == (
        agcd.HitKind.TANGENT,
        2,
        0.5,
        0.25,
        (0, 0),
    )
    heard = []
    assert agcd.intersect_all([BOWL, AXIS], threads=2, progress=heard.append) == [hit] and heard[-1] == 1
    assert agcd.intersect_all([]) == []
    assert agcd.self_intersect([[0, 0], [3, 2], [-1, 2], [2, 0]])[0].point[0] == approx(1)
    assert agcd.invert_point(BOWL, [0, 0]) == agcd.cusps([[0, 0], [1, 1], [0, 1], [1, 0]]) == [0.5]
    line = agcd.simplify(agcd.Curve([[0, 0], [2 / 3, 4 / 3], [2, 4]], [1, 1.5, 2]), 1e-9)
    assert line.points.tolist() == [[0, 0], [2, 4]] and line.weights == approx([1, 1])


def test_calls_release_the_gil():
    """With forced switches off, the main thread can run during the calls only if they let go."""
    p, stop, calls = np.random.default_rng(1).random(1001), threading.Event(), []

    def work():
        while not stop.is_set() and len(calls) < 200:
            calls.append(agcd.roots(p))

    interval, worker = sys.getswitchinterval(), threading.Thread(target=work)
    sys.setswitchinterval(1000)
    try:
        worker.start()
        stop.set()
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert 1 <= len(calls) < 200


def test_the_example_plots_the_matching(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["plot_matching.py", str(tmp_path / "matching.svg")])
    runpy.run_path(str(Path(__file__).parents[1] / "examples/plot_matching.py"), run_name="__main__")
    assert "GCD of degree 2" in (tmp_path / "matching.svg").read_text()
