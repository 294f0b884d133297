"""Inputs that carry their own meaning or precision, and results that leave the process."""

import base64
import pickle
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from numpy.polynomial import Chebyshev, Polynomial
from pytest import approx
from scipy.interpolate import BPoly

import agcd

P, Q = [-1, -0.5, 2], [-2, -0.5, 3]  # (2x - 1)(x + 1) and (2x - 1)(x + 2)


def values(roots):
    return [root.value for root in roots]


@pytest.mark.parametrize(
    "poly",
    [
        np.poly1d([1, -3, 2]),
        Polynomial([2, -3, 1]),
        Polynomial([2, -3, 1]).convert(domain=[0, 10]),
        Polynomial([2, -3, 1]).convert(domain=[10, 0]),
        BPoly([[2], [-4], [6]], [0, 4]),
        BPoly([[6], [-4], [2]], [4, 0]),
    ],
)
def test_a_type_gives_its_basis_and_domain(poly):
    assert values(agcd.roots(poly)) == approx([1, 2]) == values(agcd.real_roots(poly))
    assert values(agcd.real_roots(poly, interval=(1.5, 3))) == approx([2])
    assert values(agcd.real_roots(poly, interval=(-np.inf, 1.5))) == approx([1])
    assert values(agcd.gcd(poly, poly).roots) == approx([1, 2]) == values(agcd.roots_batch([poly])[0])
    assert agcd.evaluate(poly, 3) == approx(2) and agcd.evaluate_array(poly, [0, 3]) == approx([2, 2])


def test_types_must_agree():
    assert values(agcd.roots(np.poly1d([1, -3, 2]), basis="power")) == approx([1, 2])
    far = Polynomial.fromroots([1, 5]).convert(domain=[0, 10])
    assert values(agcd.gcd(far, np.poly1d([1, -3, 2]), [-1, 1]).roots) == approx([1])
    for call, words in [
        (lambda: agcd.roots(np.poly1d([1, 2]), basis="bernstein"), "power basis"),
        (lambda: agcd.roots(BPoly([[1], [2]], [0, 4]), interval=(0, 1)), "`interval`"),
        (lambda: agcd.roots(BPoly([[1, 2], [2, 3]], [0, 1, 2])), "one piece"),
        (lambda: agcd.roots(Chebyshev([1, 2])), "Chebyshev"),
        (lambda: agcd.gcd(far, BPoly([[1], [2]], [0, 4])), "different bases"),
        (lambda: agcd.roots_array([np.poly1d([1, 2])]), "plain coefficients"),
    ]:
        with pytest.raises(agcd.InvalidArgumentError, match=words):
            call()


def test_a_fit_far_from_zero_keeps_its_digits():
    x = 1.7e9 + np.linspace(0, 100, 20)
    fit = Polynomial.fit(x, (x - x[0] - 30) ** 2 * (x - x[0] - 70), 3)
    assert agcd.real_roots(fit, rtol=1e-8) == [
        (approx(x[0] + 30, abs=1e-5), 2),
        (approx(x[0] + 70, abs=1e-5), 1),
    ]


def test_scipy_is_not_imported():
    code = "import sys, agcd; agcd.roots(range(1, 3)); sys.exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_the_default_tolerance_follows_float32():
    random = np.random.default_rng(1)
    for angle, unit in zip(random.uniform(0, 6.3, 300), 10 ** random.uniform(-6, 6, 300), strict=True):
        turn = np.float32(unit * np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]]))
        bowl, line = np.float32([[-1, 2], [0, 0], [1, 2]]) @ turn, np.float32([[-1, 1], [3, 1]]) @ turn
        for hits in agcd.intersect(bowl, line), agcd.intersect(agcd.Spline.chain([bowl]), line):
            assert [hit.multiplicity for hit in hits] == [2]
    assert [root.multiplicity for root in agcd.roots(np.float32([0.09, -0.21, 0.49]))] == [2]
    assert len(agcd.roots(np.float32([0.09, -0.21, 0.49]), rtol=1e-12)) == 2
    assert values(agcd.real_roots(np.poly1d(np.float32([1, 0, 0, 0, -1e12])))) == approx([-1000, 1000])


def test_real_roots_are_floats_on_any_interval():
    found = agcd.real_roots([0, -1e6, 0, 1], basis="power", interval=(0, np.inf))
    assert found == [(0, 1), (approx(1000), 1)]
    assert all(type(root.value) is float and isinstance(root, agcd.Root) for root in found)
    assert values(agcd.real_roots(P, interval=(-np.inf, np.inf))) == approx([-1, 0.5])


def test_none_leaves_an_option_out_and_each_is_documented():
    keywords = agcd.Options.__annotations__
    assert agcd.roots(P, **dict.fromkeys(keywords)) == agcd.roots(P)
    assert agcd.gcd(P, Q, rtol=None, degree=2).degree == 2
    assert agcd.intersect([[0, 0], [1, 1]], [[0, 1], [1, 0]], None)[0].s == 0.5
    assert all(
        f" {name}:" in agcd.Options.__doc__ or f" {name}," in agcd.Options.__doc__ for name in keywords
    )


def test_bad_rows_are_named():
    with pytest.raises(ValueError, match="masked"):
        agcd.Curve([np.ma.array([0, 0]), np.ma.array([1, 9], mask=[False, True])])
    with pytest.raises(ValueError, match=r"`curves\[1\]`.*row 2 has shape \(1,\)"):
        agcd.intersect_all([[[0, 0], [1, 1]], [[0, 0], [1, 1], [2]]])


def test_results_leave_a_process_pool():
    part = agcd.Spline.arc([0, 0], [1, 0], [0, 1]).trim(6, 7)
    with ProcessPoolExecutor(1) as pool:
        result = pool.submit(agcd.gcd, P, Q).result()
        [hit] = pool.submit(agcd.intersect, part, agcd.Curve([[0, 0], [2, 0]])).result()
    assert (result.degree, result.is_maximal, values(result.roots)) == (1, True, approx([0.5]))
    assert hit.s == approx(2 * np.pi) and hit.passage.crosses


def test_stored_pickles_still_open():
    """Each line was written by a release. Add lines; never change one."""
    lines = Path(__file__).with_name("pickles.txt").read_text().split()
    curve, hit, root = pickle.loads(base64.b64decode(lines[0]))
    [again] = agcd.intersect(curve, [[0, 1], [1, 0]])
    assert (hit.kind, hit.s, hit.t, hit.point, root) == (again.kind, 0.5, 0.5, (0.5, 0.5), (0.5, 1))
    assert again.point == pytest.approx(hit.point, abs=1e-15)
    result, *splines = pickle.loads(base64.b64decode(lines[1]))
    assert (values(result.roots), result.is_maximal) == (approx([0.5]), True)
    assert [spline.domain for spline in splines] == [(0, 1), (0, 1), (6, 7)]
    region, stretch = pickle.loads(base64.b64decode(lines[2]))
    assert (region.classify([3, -0.5]), stretch.left) == (agcd.Location.INSIDE, True)
    hit, curve, *surfaces = pickle.loads(base64.b64decode(lines[3]))
    assert (hit.kind, [len(agcd.intersect_surface(curve, each)) for each in surfaces]) == (2, [1] * 8)
