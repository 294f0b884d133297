//! An owned curve, with the operations that should not change its contacts.

use super::uniform;
use agcd::{Curve, Hit, Hits};
use fastrand::Rng;

#[derive(Clone, Debug)]
pub struct Bezier {
    pub dimension: usize,
    /// (wx, wy, wz, w)
    pub control: Vec<[f64; 4]>,
}

pub fn mix(a: [f64; 4], b: [f64; 4], t: f64) -> [f64; 4] {
    std::array::from_fn(|k| if a[k] == b[k] { a[k] } else { (1.0 - t) * a[k] + t * b[k] })
}

pub fn distance(a: [f64; 3], b: [f64; 3]) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1]).hypot(a[2] - b[2])
}

impl Bezier {
    pub fn plane(points: &[[f64; 2]]) -> Self {
        Self { dimension: 2, control: points.iter().map(|&[x, y]| [x, y, 0.0, 1.0]).collect() }
    }

    pub fn space(points: &[[f64; 3]]) -> Self {
        Self { dimension: 3, control: points.iter().map(|&[x, y, z]| [x, y, z, 1.0]).collect() }
    }

    /// In the unit square. Half of the rational ones have mild weights, and the rest up to 10⁴ apart.
    pub fn random(random: &mut Rng, degree: usize, is_rational: bool) -> Self {
        let curve = Self::plane(&(0..=degree).map(|_| [random.f64(), random.f64()]).collect::<Vec<_>>());
        let widest: f64 = if is_rational { [2.5, 100.0][random.usize(0..2)] } else { 1.0 };
        curve.weighted(&(0..=degree).map(|_| widest.powf(uniform(random, -1.0, 1.0))).collect::<Vec<_>>())
    }

    pub fn weighted(&self, weights: &[f64]) -> Self {
        let control = self.control.iter().zip(weights).map(|(point, weight)| point.map(|x| x * weight));
        Self { control: control.collect(), ..*self }
    }

    /// The same points, at the parameter t/(t + ratio·(1 − t)).
    pub fn reparametrised(&self, ratio: f64) -> Self {
        self.weighted(&(0..self.control.len()).map(|k| ratio.powi(k as i32)).collect::<Vec<_>>())
    }

    pub fn reversed(&self) -> Self {
        Self { control: self.control.iter().rev().copied().collect(), ..*self }
    }

    pub fn elevated(&self, by: usize) -> Self {
        let mut control = self.control.clone();
        for len in control.len()..control.len() + by {
            control = (0..=len)
                .map(|k| mix(control[k.min(len - 1)], control[k.saturating_sub(1)], k as f64 / len as f64))
                .collect();
        }
        Self { control, ..*self }
    }

    /// The piece between two parameters, by blossoming.
    pub fn part(&self, from: f64, to: f64) -> Self {
        let blossom = |count: usize| {
            let mut points = self.control.clone();
            for level in 1..points.len() {
                points = points
                    .windows(2)
                    .map(|pair| mix(pair[0], pair[1], if level <= count { to } else { from }))
                    .collect();
            }
            points[0]
        };
        Self { control: (0..self.control.len()).map(blossom).collect(), ..*self }
    }

    pub fn at(&self, t: f64) -> [f64; 3] {
        let mut points = self.control.clone();
        for len in (1..points.len()).rev() {
            (0..len).for_each(|k| points[k] = mix(points[k], points[k + 1], t));
        }
        [0, 1, 2].map(|k| points[0][k] / points[0][3])
    }

    /// Whether it has three or more control points, all on one line of the plane.
    pub fn is_straight(&self) -> bool {
        let from_first: Vec<[f64; 2]> =
            self.control.iter().map(|p| [0, 1].map(|k| p[k] - self.control[0][k])).collect();
        from_first.len() > 2
            && from_first.iter().all(|p| from_first.iter().all(|q| p[0] * q[1] == p[1] * q[0]))
    }

    /// Whether it is straight, and its control polygon reverses.
    pub fn turns_back(&self) -> bool {
        let legs: Vec<[f64; 2]> =
            self.control.windows(2).map(|pair| [0, 1].map(|k| pair[1][k] - pair[0][k])).collect();
        self.is_straight() && legs.iter().any(|p| legs.iter().any(|q| p[0] * q[0] + p[1] * q[1] < 0.0))
    }

    pub fn mapped(&self, dimension: usize, map: impl Fn([f64; 3]) -> [f64; 3]) -> Self {
        let each = |&[x, y, z, w]: &[f64; 4]| {
            let [x, y, z] = map([x / w, y / w, z / w]);
            [x * w, y * w, z * w, w]
        };
        Self { dimension, control: self.control.iter().map(each).collect() }
    }

    pub fn with_view<R>(&self, work: impl FnOnce(Curve) -> R) -> R {
        let (points, weights) = self.arrays();
        work(Curve::from_flat(&points, Some(&weights), self.dimension).unwrap())
    }

    pub fn arrays(&self) -> (Vec<f64>, Vec<f64>) {
        let points =
            self.control.iter().flat_map(|point| point[..self.dimension].iter().map(|x| x / point[3]));
        (points.collect(), self.control.iter().map(|point| point[3]).collect())
    }
}

/// A random rotation and shift, in the plane or out into space.
pub fn rigid_motion(random: &mut Rng, dimension: usize) -> impl Fn(&Bezier) -> Bezier + use<> {
    let angles = [0; 3].map(|_| uniform(random, 0.0, 6.3));
    let shift = [0; 3].map(|_| uniform(random, -3.0, 3.0));
    move |curve| {
        curve.mapped(dimension, |mut point| {
            for (i, angle) in angles.iter().enumerate().take(if dimension == 3 { 3 } else { 1 }) {
                let (sin, cos) = angle.sin_cos();
                let j = (i + 1) % 3;
                (point[i], point[j]) = (cos * point[i] - sin * point[j], sin * point[i] + cos * point[j]);
            }
            std::array::from_fn(|k| if k < dimension { point[k] + shift[k] } else { 0.0 })
        })
    }
}

/// Checks what holds of every list of hits.
pub fn check_hits(a: &Bezier, b: &Bezier, tolerance: f64, hits: &[Hit]) {
    assert!(hits.is_sorted_by_key(|hit| hit.s));
    for hit in hits {
        assert!([hit.s, hit.t, hit.s_end, hit.t_end].iter().all(|u| (0.0..=1.0).contains(u)), "{hit:?}");
        assert!(hit.gap <= tolerance && distance(a.at(hit.s), hit.point) <= 0.1 * tolerance, "{hit:?}");
        assert!(
            distance(a.at(hit.s), b.at(hit.t)).max(distance(a.at(hit.s_end), b.at(hit.t_end)))
                <= 1.01 * tolerance,
            "{hit:?}"
        );
        assert_eq!(hit.kind as u32, [2, 0, 1][hit.multiplicity.min(2) as usize]);
        assert!(
            if hit.multiplicity == 0 { hit.s < hit.s_end } else { (hit.s, hit.t) == (hit.s_end, hit.t_end) },
            "{hit:?}"
        );
    }
}

pub fn hits(a: &Bezier, b: &Bezier, tolerance: f64) -> Vec<Hit> {
    let mut hits = Hits::new();
    let outcome =
        a.with_view(|first| b.with_view(|second| agcd::intersect(&first, &second, tolerance, &mut hits)));
    outcome.unwrap_or_else(|error| panic!("{error}\n{a:?}\n{b:?}"));
    check_hits(a, b, tolerance, &hits);
    hits.to_vec()
}

pub fn self_hits(curve: &Bezier, tolerance: f64) -> Vec<Hit> {
    let mut hits = Hits::new();
    curve.with_view(|view| agcd::self_intersect(&view, tolerance, &mut hits)).unwrap();
    check_hits(curve, curve, tolerance, &hits);
    assert!(hits.iter().all(|hit| hit.s < hit.t && (hit.a, hit.b) == (0, 0)), "{hits:?}");
    hits.to_vec()
}
