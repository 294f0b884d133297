//! The calls for inner loops allocate nothing, and the others no more than their job needs.

use agcd::{Basis, Curve, Hits, Options, Placement, Root, Spline, Surface, Weighting};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

struct Counting;

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });
thread_local!(static BYTES: Cell<usize> = const { Cell::new(0) });

// SAFETY: every call is passed on to the system allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        BYTES.set(BYTES.get() + layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocations(work: impl FnOnce()) -> usize {
    let before = ALLOCATIONS.get();
    work();
    ALLOCATIONS.get() - before
}

#[test]
fn real_roots_up_to_degree_32() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut roots = [Root::default(); 32];
    // A process reads AGCD_MAX_SIMD once. That allocates on Windows, or if it is set.
    agcd::real_roots(&[1.0, -1.0], &Options::new(), &mut roots).unwrap();
    let settings = [
        Options::new(),
        Options::new().set_basis(Basis::Power).clone(),
        Options::new().set_weighting(Weighting::Proportional).clone(),
    ];
    let mut polys: Vec<Vec<f64>> =
        (1..=33).map(|len| (0..len).map(|_| random.f64() - 0.5).collect()).collect();
    polys.extend([vec![0.0, 1.0, -2.0, 3.0], vec![1.0, -1.0, 1.0, -1.0, 1.0], vec![-1.0, 0.0, 1.0, 2.0]]);
    for (p, options) in polys.iter().flat_map(|p| settings.iter().map(move |options| (p, options))) {
        assert_eq!(allocations(|| _ = agcd::real_roots(p, options, &mut roots).unwrap()), 0, "{p:?}");
    }
}

#[test]
fn intersection_with_hits_that_have_been_used() {
    let points = [[0.0, 0.0], [3.0, 2.0], [-1.0, 2.0], [2.0, 0.0], [-1.0, 1.5], [3.0, 1.5]];
    let curves = [0..4, 0..3, 2..6, 3..5, 4..6].map(|range| Curve::new(&points[range]).unwrap());
    let mut hits = Hits::new();
    let mut all_pairs = || {
        for a in &curves {
            agcd::self_intersect(a, 0.0, &mut hits).unwrap();
            curves.iter().for_each(|b| agcd::intersect(a, b, 0.0, &mut hits).unwrap());
        }
    };
    assert!(allocations(&mut all_pairs) > 0);
    assert_eq!(allocations(&mut all_pairs), 0);
}

#[test]
fn spline_queries_with_hits_that_have_been_used() {
    let points = [[0.0, 0.0], [3.0, 2.0], [-1.0, 2.0], [2.0, 0.0], [-1.0, 1.5], [3.0, 1.5]];
    let ring = Spline::arc([1.0, 1.0], [1.0, 0.0], [0.0, 1.0], 0.0, std::f64::consts::TAU).unwrap();
    let others = [
        Spline::new(&points, 3, &[0.0, 0.0, 0.0, 1.0, 2.0, 3.0, 3.0, 3.0]).unwrap(),
        Spline::new(&points, 1, &[0.0, 1.0, 2.0, 3.0, 4.0, 5.0]).unwrap(),
        ring.trim(5.0, 7.0).unwrap(),
    ];
    let mut hits = Hits::new();
    let mut all_queries = || {
        for a in others.iter().chain([&ring]) {
            a.self_intersect(0.0, &mut hits).unwrap();
            others.iter().for_each(|b| a.intersect(b, 0.0, &mut hits).unwrap());
            a.intersect_plane(&[0.0, 2.0], &[0.0, 1.0], 0.0, &mut hits).unwrap();
            ring.winding(&a.point(a.nearest(&[1.0, 0.5]).unwrap().t).unwrap()[..2], 0.0).unwrap();
        }
    };
    assert!(allocations(&mut all_queries) > 0);
    assert_eq!(allocations(&mut all_queries), 0);
}

#[test]
fn surface_queries_with_hits_that_have_been_used() {
    let here = Placement::default();
    let surfaces =
        [Surface::sphere(&here, 2.0, None).unwrap(), Surface::torus(&here, 1.0, 1.0, None).unwrap()];
    let curves = [[0.0, 2.0, 0.0], [0.0, 1.0, 0.5]]
        .map(|v| Spline::arc([0.0; 3], [2.0, 0.0, 0.0], v, -1.0, 4.0).unwrap());
    let mut hits = Hits::new();
    let mut all_queries = || {
        for surface in &surfaces {
            curves.iter().for_each(|curve| curve.intersect_surface(surface, 1e-9, &mut hits).unwrap());
            [0.3, 1.0].into_iter().for_each(|z| {
                surface.intersect_ray([-3.0, 0.1, z], [1.0, 0.0, 0.0], 0.0, &mut hits).unwrap()
            });
        }
    };
    assert!(allocations(&mut all_queries) > 0);
    assert_eq!(allocations(&mut all_queries), 0);
}

#[test]
fn memory_grows_no_faster_than_the_spans_at_a_loose_tolerance() {
    let bytes = |count: usize, wobble: f64| {
        let point = |k: usize| {
            let (sine, cosine) = (std::f64::consts::TAU * (k % count) as f64 / count as f64).sin_cos();
            [cosine, sine].map(|x| x * (1.0 + wobble * (k % 2) as f64))
        };
        let knots: Vec<f64> = (0..=count).map(|k| k as f64).collect();
        let ring = Spline::new(&(0..=count).map(point).collect::<Vec<_>>(), 1, &knots).unwrap();
        let mut hits = Hits::new();
        let before = BYTES.get();
        ring.intersect(&ring, 2e-2, &mut hits).unwrap();
        assert_eq!(hits.len(), 1);
        BYTES.get() - before
    };
    for wobble in [0.0, 2e-3] {
        let [few, many] = [1000, 8000].map(|count| bytes(count, wobble));
        assert!(many <= 16 * few, "{few} {many}");
    }
}
