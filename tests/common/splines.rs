//! An owned NURBS, with the operations that should not change its contacts.

use super::curves::{Bezier, distance, mix};
use super::uniform;
use agcd::{Hit, HitKind, Hits, Passage, Spline};
use fastrand::Rng;
use std::f64::consts::TAU;

#[derive(Clone, Debug)]
pub struct Nurbs {
    /// All the control points, as those of one Bézier curve.
    pub poles: Bezier,
    pub degree: usize,
    pub knots: Vec<f64>,
}

impl Nurbs {
    /// Clamped, with knots at the integers.
    pub fn clamped(poles: Bezier, degree: usize) -> Self {
        let spans = poles.control.len() - degree;
        let knots = (0..=spans + 2 * degree).map(|k| k.saturating_sub(degree).min(spans) as f64).collect();
        Self { poles, degree, knots }
    }

    /// Closed, with knots at the integers and its seam at pole `seam`.
    pub fn periodic(poles: &Bezier, degree: usize, seam: usize) -> Self {
        let count = poles.control.len();
        let control = (0..count + degree).map(|k| poles.control[(k + seam) % count]).collect();
        let knots = (0..=count + 2 * degree).map(|k| k as f64 - degree as f64).collect();
        Self { poles: Bezier { control, ..*poles }, degree, knots }
    }

    pub fn polyline(points: &[[f64; 2]]) -> Self {
        Self::clamped(Bezier::plane(points), 1)
    }

    /// Poles in the unit square; a third of the curves have weights.
    pub fn random_poles(random: &mut Rng, count: usize) -> Bezier {
        let widest: f64 = if random.usize(0..3) == 0 { 3.0 } else { 1.0 };
        let weights: Vec<f64> = (0..count).map(|_| widest.powf(random.f64())).collect();
        Bezier::random(random, count - 1, false).weighted(&weights)
    }

    /// In the unit square, open or closed.
    pub fn random(random: &mut Rng) -> Self {
        let degree = random.usize(1..5);
        let count = degree + random.usize(2..7);
        let poles = Self::random_poles(random, count);
        if random.bool() { Self::clamped(poles, degree) } else { Self::periodic(&poles, degree, 0) }
    }

    pub fn domain(&self) -> (f64, f64) {
        (self.knots[self.degree], self.knots[self.poles.control.len()])
    }

    pub fn is_closed(&self) -> bool {
        let (start, end) = self.domain();
        distance(self.at(start), self.at(end)) <= 1e-13 * distance(self.at(start), [0.0; 3])
    }

    /// The index of the knot that starts the span of `t`.
    fn span_of(&self, t: f64) -> usize {
        let spans = (self.degree..self.poles.control.len()).filter(|&k| self.knots[k] < self.knots[k + 1]);
        spans.reduce(|found, k| if self.knots[k] <= t { k } else { found }).unwrap()
    }

    fn blossom(&self, span: usize, argument: impl Fn(usize) -> f64) -> [f64; 4] {
        let mut points = self.poles.control[span - self.degree..=span].to_vec();
        for level in 1..=self.degree {
            for k in 0..=self.degree - level {
                let [low, high] = [self.knots[span - self.degree + k + level], self.knots[span + k + 1]];
                points[k] = mix(points[k], points[k + 1], (argument(level) - low) / (high - low));
            }
        }
        points[0]
    }

    /// Outside the domain, the curve is taken to be closed.
    pub fn at(&self, t: f64) -> [f64; 3] {
        let point = self.weighted_at(t);
        [0, 1, 2].map(|k| point[k] / point[3])
    }

    pub fn weighted_at(&self, t: f64) -> [f64; 4] {
        let (start, end) = self.domain();
        let t = if (start..=end).contains(&t) { t } else { start + (t - start).rem_euclid(end - start) };
        self.blossom(self.span_of(t), |_| t)
    }

    pub fn with_knot(&self, t: f64) -> Self {
        let span = self.span_of(t);
        let old = &self.poles.control;
        let pole = |k: usize| match k {
            _ if k + self.degree <= span => old[k],
            _ if k > span => old[k - 1],
            _ => mix(old[k - 1], old[k], (t - self.knots[k]) / (self.knots[k + self.degree] - self.knots[k])),
        };
        let mut knots = self.knots.clone();
        knots.insert(span + 1, t);
        Self { poles: Bezier { control: (0..=old.len()).map(pole).collect(), ..self.poles }, knots, ..*self }
    }

    /// Its Bézier spans, with their ranges.
    pub fn spans(&self) -> Vec<(Bezier, f64, f64)> {
        let span = |k: usize| {
            let [from, to] = [self.knots[k], self.knots[k + 1]];
            let control = (0..=self.degree)
                .map(|count| self.blossom(k, |level| if level <= count { to } else { from }));
            (Bezier { control: control.collect(), ..self.poles }, from, to)
        };
        (self.degree..self.poles.control.len())
            .filter(|&k| self.knots[k] < self.knots[k + 1])
            .map(span)
            .collect()
    }

    /// Clamped, with every knot at full multiplicity.
    pub fn elevated(&self, by: usize) -> Self {
        let degree = self.degree + by;
        let mut control = Vec::new();
        let mut knots = vec![self.domain().0; degree + 1];
        for (span, _, to) in self.spans() {
            control.pop();
            control.extend(span.elevated(by).control);
            knots.extend(vec![to; degree]);
        }
        knots.push(self.domain().1);
        Self { poles: Bezier { control, ..self.poles }, degree, knots }
    }

    pub fn reversed(&self) -> Self {
        Self {
            poles: self.poles.reversed(),
            knots: self.knots.iter().rev().map(|knot| -knot).collect(),
            ..*self
        }
    }

    pub fn mapped(&self, dimension: usize, map: impl Fn([f64; 3]) -> [f64; 3]) -> Self {
        Self { poles: self.poles.mapped(dimension, map), ..self.clone() }
    }

    pub fn spline(&self) -> Spline {
        let (points, weights) = self.poles.arrays();
        Spline::from_flat(&points, Some(&weights), self.poles.dimension, self.degree, &self.knots).unwrap()
    }

    /// `count` + 1 parameters across the domain.
    pub fn parameters(&self, count: usize) -> impl Iterator<Item = f64> + use<> {
        let (start, end) = self.domain();
        (0..=count).map(move |k| (start + (end - start) * k as f64 / count as f64).min(end))
    }

    /// The least value of `function` on the curve, by sampling and a ternary search round each dip.
    pub fn least(&self, function: impl Fn([f64; 3]) -> f64) -> f64 {
        const SAMPLES: usize = 240;
        let mut least = f64::INFINITY;
        for (span, ..) in self.spans() {
            let value = |t: f64| function(span.at(t));
            let values: Vec<f64> = (0..=SAMPLES).map(|k| value(k as f64 / SAMPLES as f64)).collect();
            for k in
                (0..=SAMPLES).filter(|&k| values[k] <= values[k.max(1) - 1].min(values[SAMPLES.min(k + 1)]))
            {
                let [mut low, mut high] =
                    [k.max(1) - 1, SAMPLES.min(k + 1)].map(|k| k as f64 / SAMPLES as f64);
                for _ in 0..80 {
                    let third = (high - low) / 3.0;
                    if value(low + third) < value(high - third) { high -= third } else { low += third }
                }
                least = least.min(value(low)).min(values[k]);
            }
        }
        least
    }

    pub fn distance_to(&self, point: [f64; 3]) -> f64 {
        self.least(|own| distance(own, point))
    }

    /// How often this closed curve goes round a point that is well clear of it, from the sum of the angles.
    pub fn turns_round(&self, point: [f64; 3]) -> i64 {
        let angle = |[x, y, _]: [f64; 3]| (y - point[1]).atan2(x - point[0]);
        let angles: Vec<f64> = self.parameters(6000).map(|t| angle(self.at(t))).collect();
        angles.windows(2).map(|pair| ((pair[0] - pair[1]) / TAU).round() as i64).sum()
    }

    /// Such a curve has no sides there.
    pub fn retraces_itself(&self, tolerance: f64) -> bool {
        self_hits(self, tolerance).iter().any(|found| found.0.kind == HitKind::Overlap)
    }

    /// With each pole moved by up to `noise`.
    pub fn shaken(&self, random: &mut Rng, noise: f64) -> Self {
        let mut shaken = self.clone();
        for pole in &mut shaken.poles.control {
            let (radius, angle) = (noise * random.f64(), uniform(random, 0.0, 6.3));
            pole[0] += pole[3] * radius * angle.cos();
            pole[1] += pole[3] * radius * angle.sin();
        }
        shaken
    }

    /// This curve, turned and moved so that at `t` it has the point and the tangent of `other` at `s`.
    pub fn touching(&self, t: f64, other: &Self, s: f64) -> Self {
        let jet = |curve: &Self, at: f64| {
            let mut jet = [[0.0; 3]; 2];
            curve.spline().derivatives(at, agcd::KnotSide::After, &mut jet).unwrap();
            (jet[0], jet[1][1].atan2(jet[1][0]))
        };
        let [(from, own), (to, wanted)] = [jet(self, t), jet(other, s)];
        let (sine, cosine) = (wanted - own).sin_cos();
        self.mapped(2, |point| {
            let [x, y] = [point[0] - from[0], point[1] - from[1]];
            [to[0] + cosine * x - sine * y, to[1] + sine * x + cosine * y, 0.0]
        })
    }
}

/// A closed polygon with its corners on a small grid, so that it often touches or overlaps another.
pub fn grid_polygon(random: &mut Rng) -> Bezier {
    Bezier::plane(
        &(0..random.usize(3..7))
            .map(|_| [0; 2].map(|_| f64::from(random.u8(1..6)) / 5.0))
            .collect::<Vec<_>>(),
    )
}

/// The poles of a simple anticlockwise loop round the origin.
pub fn star(random: &mut Rng) -> Bezier {
    let count = random.usize(4..9);
    let corner = |k: usize| {
        let angle = (k as f64 + 0.6 * random.f64()) * TAU / count as f64;
        let radius = uniform(random, 0.4, 1.0);
        [radius * angle.cos(), radius * angle.sin()]
    };
    Bezier::plane(&(0..count).map(corner).collect::<Vec<_>>())
}

/// Moved as a whole, or pole by pole, by up to two tolerances.
pub fn near_copy(random: &mut Rng, curve: &Nurbs, tolerance: f64) -> Nurbs {
    let (gap, angle) = (uniform(random, 0.0, 2.0) * tolerance, uniform(random, 0.0, TAU));
    match random.bool() {
        true => curve.shaken(random, gap),
        false => curve.mapped(2, |[x, y, _]| [x + gap * angle.cos(), y + gap * angle.sin(), 0.0]),
    }
}

/// Two curves that cross at random, touch at or between knots, or share some of their spans.
pub fn random_pair(random: &mut Rng) -> (Nurbs, Nurbs) {
    let a = Nurbs::random(random);
    let b = Nurbs::random(random);
    let place = |curve: &Nurbs, random: &mut Rng| {
        let t = uniform(random, curve.domain().0, curve.domain().1);
        if random.bool() { t.floor() } else { t }
    };
    match random.usize(0..4) {
        0 => (a, b),
        1 if a.degree + b.degree > 2 => {
            let [s, t] = [place(&a, random), place(&b, random)];
            (a.clone(), b.touching(t, &a, s))
        }
        1 | 2 => {
            let [from, to] = [a.at(place(&a, random)), b.at(place(&b, random))];
            (a, b.mapped(2, |point| [0, 1, 2].map(|k| point[k] + from[k] - to[k])))
        }
        _ => {
            let degree = random.usize(1..4);
            let poles = Nurbs::random_poles(random, 3 * degree + 5);
            let mut other = poles.clone();
            for k in [0, 3 * degree + 4].into_iter().filter(|_| random.usize(0..4) > 0) {
                other.control[k][..2].iter_mut().for_each(|x| *x += 0.3);
            }
            (Nurbs::clamped(poles, degree), Nurbs::clamped(other, degree))
        }
    }
}

pub type Found = Vec<(Hit, Passage)>;

pub fn found(hits: &Hits) -> Found {
    assert_eq!(hits.len(), hits.passages().len());
    hits.iter().copied().zip(hits.passages().iter().copied()).collect()
}

/// Checks what holds of every list of hits.
fn check(a: &Nurbs, b: &Nurbs, tolerance: f64, found: &Found) {
    assert!(found.is_sorted_by_key(|(hit, _)| hit.s));
    for both @ (hit, passage) in found {
        assert!(
            (a.domain().0..=a.domain().1).contains(&hit.s) && (b.domain().0..=b.domain().1).contains(&hit.t),
            "{both:?}"
        );
        assert!([passage.s_from, hit.s, hit.s_end, passage.s_to].is_sorted(), "{both:?}");
        assert!(
            [passage.t_from, hit.t.min(hit.t_end), hit.t.max(hit.t_end), passage.t_to].is_sorted(),
            "{both:?}"
        );
        assert_eq!(hit.kind == HitKind::Overlap, hit.s < hit.s_end, "{both:?}");
        assert!(hit.gap <= tolerance && distance(a.at(hit.s), hit.point) <= 0.1 * tolerance, "{both:?}");
        for (s, t) in [(hit.s, hit.t), (hit.s_end, hit.t_end)] {
            assert!(distance(a.at(s), b.at(t)) <= 1.01 * tolerance, "{both:?}");
        }
    }
}

pub fn hits(a: &Nurbs, b: &Nurbs, tolerance: f64) -> Found {
    let mut hits = Hits::new();
    a.spline().intersect(&b.spline(), tolerance, &mut hits).unwrap();
    check(a, b, tolerance, &found(&hits));
    found(&hits)
}

pub fn self_hits(curve: &Nurbs, tolerance: f64) -> Found {
    let mut hits = Hits::new();
    curve.spline().self_intersect(tolerance, &mut hits).unwrap();
    check(curve, curve, tolerance, &found(&hits));
    // An overlap that covers the seam may have no start at which s is below t.
    let is_ordered = |hit: &Hit| hit.s < hit.t || (hit.kind == HitKind::Overlap && curve.is_closed());
    assert!(hits.iter().all(|hit| is_ordered(hit) && (hit.a, hit.b) == (0, 0)), "{hits:?}");
    found(&hits)
}

/// Whether the curves cross in a contact of order 2. They are then parallel at two points of it.
pub fn is_tie(hit: &Hit, passage: &Passage) -> bool {
    hit.multiplicity == 2 && passage.crosses()
}
