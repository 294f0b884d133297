//! The highest order to which a function vanishes, from its Taylor series.

use crate::algebra::poly::binomials::small_binomials;
use crate::curves::bezier::evaluate::Bezier;
use crate::curves::bezier::projection::MAX_NEWTON_STEPS;
use crate::geometry::interval::Interval;
use crate::geometry::vector::Vector;
use crate::numeric::linalg::float::power_of_two;
use std::cmp::Reverse;

pub(crate) const MAX_ORDER: usize = 16;
pub(crate) const LEN: usize = MAX_ORDER + 1;
/// Tuning: series are taken to the first of these depths that suffices, since their cost is cubic.
const DEPTHS: [usize; 3] = [3, 6, MAX_ORDER];
/// Tuning: residuals below this are rounding, and count as equal.
const AT_ROOT: f64 = power_of_two(-10);
/// Spans count as one curve only if rounding does not hide a difference in their curvatures.
const LEAST_CERTAIN_ORDER: u32 = 3;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Order {
    pub value: u32,
    /// The part of that which rounding cannot explain. A short span does not know its higher derivatives.
    pub certain: u32,
    /// The last derivative that vanishes, as a share of what it is allowed. It is 0 at that derivative's root.
    pub residual: f64,
}

impl Order {
    pub fn of(value: u32) -> Self {
        Self { value, certain: value, residual: 0.0 }
    }

    /// Of two contacts, that of the higher order is better, and then that nearer its root: the other may just
    /// be as near as its span gets. Last comes the `gap`.
    pub fn rank(self, gap: f64) -> (u32, Reverse<[u64; 2]>) {
        (self.certain, Reverse([self.residual.max(AT_ROOT), gap].map(f64::to_bits)))
    }

    /// Whether nothing tells the two spans apart.
    pub fn is_coincidence(self) -> bool {
        self.value == MAX_ORDER as u32 && self.certain >= LEAST_CERTAIN_ORDER
    }
}

/// Whether a function has a series at a point. It has none where a curve is singular.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Series {
    Regular,
    Singular,
}

/// Taylor coefficients of a vector function, and how far from zero each may be.
pub(crate) struct Expansion {
    /// The parameter of its centre, and the index of its last term.
    pub centre: f64,
    pub depth: usize,
    pub terms: [Vector; LEN],
    pub allowed: [f64; LEN],
    /// How many of the terms are known beyond rounding.
    pub known: usize,
    /// The parameter's change for a unit of the series' variable.
    pub rate: f64,
    /// `None` until it has been expanded.
    series: Option<Series>,
}

impl Expansion {
    fn new() -> Self {
        Self {
            centre: 0.0,
            depth: 0,
            terms: [Vector::ZERO; LEN],
            allowed: [0.0; LEN],
            known: LEN,
            rate: 1.0,
            series: None,
        }
    }

    /// Has `expand` fill the terms at `centre`, at least up to `order`, unless they are there.
    #[inline]
    fn reach(&mut self, centre: f64, order: usize, expand: &mut dyn FnMut(&mut Self) -> Series) -> Series {
        if let Some(series) = self.series.filter(|_| centre == self.centre && order <= self.depth) {
            return series;
        }
        self.centre = centre;
        self.depth = DEPTHS.into_iter().find(|&depth| depth >= order).unwrap_or(MAX_ORDER);
        let series = expand(self);
        *self.series.insert(series)
    }

    fn vanishes_to(&self, order: usize) -> bool {
        (0..order).all(|j| self.terms[j].norm() <= self.allowed[j])
    }

    fn residual(&self, order: usize) -> f64 {
        self.terms[order - 1].norm() / self.allowed[order - 1]
    }

    /// The Gauss–Newton step to the root of derivative `order` − 1.
    fn step(&self, order: usize) -> f64 {
        -self.rate * self.terms[order - 1].dot(self.terms[order])
            / (order as f64 * self.terms[order].norm_sqr())
    }
}

/// The highest order, up to `most`, to which a function vanishes in `range`, starting from a root `s`; and where.
pub(crate) fn highest_order(
    mut s: f64,
    range: Interval,
    most: usize,
    expand: &mut dyn FnMut(&mut Expansion) -> Series,
) -> (f64, Order) {
    // Go to the root of each derivative in turn, while those before it still vanish.
    let mut order = 1;
    let mut known = LEN;
    let mut residual = 0.0;
    let mut expansion = Expansion::new();
    'orders: while order < most {
        let mut trial = s;
        let mut last_step = f64::INFINITY;
        for _ in 0..MAX_NEWTON_STEPS {
            if expansion.reach(trial, order + 1, expand) == Series::Singular {
                break;
            }
            if expansion.vanishes_to(order + 1) {
                s = trial;
                order += 1;
                known = expansion.known;
                residual = expansion.residual(order);
                continue 'orders;
            }

            // Newton's steps shrink unless there is no root to go to.
            let step = expansion.step(order + 1);
            let next = range.clamp(trial + step);
            if !step.is_finite() || (next - trial).abs() <= f64::EPSILON || (next - trial).abs() >= last_step
            {
                break;
            }
            let was_cut = next != trial + step;
            last_step = if was_cut || trial == s { f64::INFINITY } else { step.abs() };
            trial = next;
        }
        break;
    }

    // Converge on the root of the last one.
    let mut trial = s;
    let mut last_step = f64::INFINITY;
    for _ in 0..if order > 1 && range.width() > 0.0 { MAX_NEWTON_STEPS } else { 0 } {
        if expansion.reach(trial, order, expand) == Series::Singular || !expansion.vanishes_to(order) {
            break;
        }
        let step = expansion.step(order);
        s = trial;
        residual = expansion.residual(order);
        if !step.is_finite() || step.abs() >= last_step || range.clamp(s + step) == s {
            break;
        }
        trial = range.clamp(s + step);
        last_step = step.abs();
    }
    (s, Order { value: order as u32, certain: order.min(known) as u32, residual })
}

/// Fills `terms` with the Taylor coefficients at `t`.
pub(crate) fn series(curve: Bezier, t: f64, terms: &mut [Vector]) {
    if terms.len() <= 4 || (curve.degree() <= 3 && !curve.is_rational) {
        let first = curve.first_terms(t);
        terms.iter_mut().enumerate().for_each(|(j, term)| *term = *first.get(j).unwrap_or(&Vector::ZERO));
    } else {
        curve.taylor::<LEN>(t, terms);
    }
}

/// How much Taylor coefficient `j` changes when control points move by 1: C(n, j) 2ʲ.
pub(crate) fn sensitivity(degree: usize, j: usize) -> f64 {
    small_binomials(degree).get(j).map_or(0.0, |binomial| binomial * (1u32 << j) as f64)
}

/// Sharpens a parameter `s` at which `curve` passes through `point`. If it is singular there, distance
/// fixes only half the digits, and the root of a derivative gives the rest.
pub(crate) fn sharpen(curve: Bezier, point: Vector, s: f64, range: Interval, tolerance: f64) -> f64 {
    let mut expand = |expansion: &mut Expansion| {
        series(curve, expansion.centre, &mut expansion.terms[..=expansion.depth]);
        expansion.terms[0] = expansion.terms[0] - point;
        (0..expansion.depth).for_each(|j| expansion.allowed[j] = tolerance * sensitivity(curve.degree(), j));
        Series::Regular
    };
    highest_order(s, range, curve.degree().min(MAX_ORDER), &mut expand).0
}
