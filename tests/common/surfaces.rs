//! An owned NURBS surface, with the operations that should not change its contacts, and distances by brute force.

use super::curves::{Bezier, distance, mix};
use super::splines::Nurbs;
use super::uniform;
use super::vectors::{Point, cross, dot, minus, moved, random_direction, random_point, unit};
use agcd::{Net, Surface};
use fastrand::Rng;
use std::f64::consts::{FRAC_1_SQRT_2, PI, TAU};

/// One curve along v for each control point along u. They share their knots.
#[derive(Clone, Debug)]
pub struct Lattice {
    pub rows: Vec<Nurbs>,
    pub degree: usize,
    pub knots: Vec<f64>,
}

/// The Bézier points of one cell, and its ranges of u and v.
pub struct Cell {
    control: Vec<Vec<[f64; 4]>>,
    pub ranges: [[f64; 2]; 2],
}

fn de_casteljau(points: impl Iterator<Item = [f64; 4]>, t: f64) -> [f64; 4] {
    let (mut level, mut len) = ([[0.0; 4]; 12], 0);
    for point in points {
        (level[len], len) = (point, len + 1);
    }
    (1..len).rev().for_each(|left| (0..left).for_each(|k| level[k] = mix(level[k], level[k + 1], t)));
    level[0]
}

impl Cell {
    fn at(&self, [u, v]: [f64; 2]) -> Point {
        let point = de_casteljau(self.control.iter().map(|row| de_casteljau(row.iter().copied(), v)), u);
        [0, 1, 2].map(|k| point[k] / point[3])
    }

    /// Gauss–Newton steps from differences, in both parameters and in each alone, for as long as one of them gains.
    fn descend(&self, point: Point, mut at: [f64; 2]) -> f64 {
        let mut least = distance(self.at(at), point);
        for _ in 0..60 {
            let offset = minus(point, self.at(at));
            let [a, b] = [[1e-7, 0.0], [0.0, 1e-7]].map(|[u, v]| {
                minus(self.at([at[0] + u, at[1] + v]), self.at([at[0] - u, at[1] - v])).map(|x| x / 2e-7)
            });
            let normal = cross(a, b);
            let both = [dot(cross(offset, b), normal), dot(cross(a, offset), normal)]
                .map(|x| x / dot(normal, normal));
            let steps = [both, [dot(offset, a) / dot(a, a), 0.0], [0.0, dot(offset, b) / dot(b, b)]];
            let trials = [1.0, 0.25, 0.03].into_iter().flat_map(|share| {
                steps.map(|step| [0, 1].map(|k| (at[k] + share * step[k]).clamp(0.0, 1.0)))
            });
            let Some(better) = trials
                .map(|trial| (distance(self.at(trial), point), trial))
                .find(|trial| trial.0 < least * (1.0 - 1e-13))
            else {
                break;
            };
            (least, at) = better;
        }
        least
    }

    /// The distance to `point`, unless the cell's box is further than `bound`.
    fn distance_to(&self, point: Point, bound: f64) -> f64 {
        const STEPS: usize = 8;
        let is_beyond = |k: usize, sign: f64| {
            self.control.iter().flatten().all(|own| sign * (own[k] / own[3] - point[k]) > bound)
        };
        if (0..3).any(|k| is_beyond(k, 1.0) || is_beyond(k, -1.0)) {
            return bound;
        }
        let place = |i: usize, j: usize| [i, j].map(|k| (k as f64 / STEPS as f64).clamp(1e-3, 1.0 - 1e-3));
        let values: Vec<Vec<f64>> = (0..=STEPS)
            .map(|i| (0..=STEPS).map(|j| distance(self.at(place(i, j)), point)).collect())
            .collect();
        let near = |k: usize| [k.max(1) - 1, STEPS.min(k + 1)];
        let is_dip = |&(i, j): &(usize, usize)| {
            near(i).iter().all(|&a| values[i][j] <= values[a][j])
                && near(j).iter().all(|&b| values[i][j] <= values[i][b])
        };
        let dips = (0..=STEPS).flat_map(|i| (0..=STEPS).map(move |j| (i, j))).filter(is_dip);
        dips.map(|(i, j)| self.descend(point, place(i, j))).fold(bound, f64::min)
    }
}

/// The distance from `point` to some point of these `cells`, which is nearly always the nearest; or `bound`.
pub fn distance_to(cells: &[Cell], point: Point, bound: f64) -> f64 {
    cells.iter().fold(bound, |least, cell| cell.distance_to(point, least))
}

/// A circle in the plane of x and y from the angle `start`, over these many quarters.
pub fn quarters(count: usize, start: f64, radius: f64) -> Nurbs {
    let pole = |k: usize| {
        let (angle, weight) = (start + k as f64 * PI / 4.0, if k % 2 == 1 { FRAC_1_SQRT_2 } else { 1.0 });
        [radius * angle.cos(), radius * angle.sin(), 0.0, weight]
    };
    let knots = (0..2 * count + 4).map(|k| ((k.max(1) - 1) / 2).min(count) as f64).collect();
    Nurbs { poles: Bezier { dimension: 3, control: (0..=2 * count).map(pole).collect() }, degree: 2, knots }
}

impl Lattice {
    /// With the knots of two curves, and these homogeneous points.
    pub fn like([of_u, of_v]: [&Nurbs; 2], mut pole: impl FnMut(usize, usize) -> [f64; 4]) -> Self {
        let mut row = |i: usize| {
            let control = (0..of_v.poles.control.len()).map(|j| pole(i, j)).collect();
            Nurbs { poles: Bezier { dimension: 3, control }, ..of_v.clone() }
        };
        Self {
            rows: (0..of_u.poles.control.len()).map(&mut row).collect(),
            degree: of_u.degree,
            knots: of_u.knots.clone(),
        }
    }

    /// A `profile` of radii and heights, swung along a `path` round the z axis.
    pub fn swung(path: &Nurbs, profile: &Nurbs) -> Self {
        Self::like([path, profile], |i, j| {
            let [[x, y, _, own], [radius, height, _, other]] =
                [path.poles.control[i], profile.poles.control[j]];
            [x * radius, y * radius, height * own, own * other]
        })
    }

    /// Round the origin, with its seam at this angle.
    pub fn sphere(radius: f64, seam: f64) -> Self {
        let mut meridian = quarters(2, -PI / 2.0, radius);
        [0, 4].into_iter().for_each(|pole| meridian.poles.control[pole][0] = 0.0);
        Self::swung(&quarters(4, seam, 1.0), &meridian)
    }

    /// A rough sheet over the square from −1 to 1. Some have weights, creases, a doubled border or a pole.
    pub fn sheet(random: &mut Rng) -> Self {
        let knots = [0; 2].map(|_| {
            let degree = random.usize(1..5);
            Nurbs::clamped(
                Bezier { dimension: 3, control: vec![[0.0; 4]; degree + random.usize(1..4)] },
                degree,
            )
        });
        let counts = knots.each_ref().map(|curve| curve.poles.control.len());
        let (widest, roughness) =
            ([1.0, 1.0, 3.0, 30.0f64][random.usize(0..4)], [0.0, 0.1, 0.4, 0.4][random.usize(0..4)]);
        let mut sheet = Self::like([&knots[0], &knots[1]], |i, j| {
            let [x, y] = [(i, counts[0]), (j, counts[1])]
                .map(|(k, count)| (2.0 * k as f64 + 0.4 * random.f64()) / (count - 1) as f64 - 1.0);
            let weight = widest.powf(random.f64());
            [x, y, uniform(random, -roughness, roughness), 1.0].map(|x| x * weight)
        });
        match random.usize(0..8) {
            0 if counts[0] > 2 => sheet.rows[1] = sheet.rows[0].clone(),
            1 => sheet.rows[0] = sheet.rows[0].mapped(3, |_| [-1.5, 0.0, 0.1]),
            _ => {}
        }
        sheet
    }

    /// A closed surface round the origin, with its normals outward: smooth or with creases, with two poles or as a ring.
    pub fn solid(random: &mut Rng) -> Self {
        let around = |random: &mut Rng, centre: f64, size: f64| {
            let count = random.usize(4..7);
            let mut corner = |k: usize| {
                let (angle, radius) =
                    ((k as f64 + 0.5 * random.f64()) * TAU / count as f64, size * uniform(random, 0.6, 1.0));
                [centre + radius * angle.cos(), radius * angle.sin()]
            };
            let poles = Bezier::plane(&(0..count).map(&mut corner).collect::<Vec<_>>());
            let weights: Vec<f64> = (0..count).map(|_| 3f64.powf(random.f64())).collect();
            Nurbs::periodic(
                &if random.bool() { poles.weighted(&weights) } else { poles },
                random.usize(1..4),
                0,
            )
        };
        let path = if random.bool() { around(random, 0.0, 1.0) } else { quarters(4, random.f64(), 1.0) };
        let bulge = |random: &mut Rng, height: f64| [uniform(random, 0.3, 1.2), height + 0.3 * random.f64()];
        let poles = [[0.0, -1.0], bulge(random, -1.0), bulge(random, -0.15), bulge(random, 0.7), [0.0, 1.0]];
        let profile = if random.bool() {
            Nurbs::clamped(Bezier::plane(&poles), random.usize(1..4))
        } else {
            around(random, 1.0, 0.6)
        };
        Self::swung(&path, &profile)
    }

    pub fn random(random: &mut Rng) -> Self {
        let turn = super::vectors::random_turn(random);
        if random.usize(0..3) == 0 { Self::solid(random) } else { Self::sheet(random) }.mapped(turn)
    }

    /// With u and v exchanged, which turns the normal round.
    pub fn swapped(&self) -> Self {
        let of_u = Nurbs {
            poles: Bezier { dimension: 3, control: vec![[0.0; 4]; self.rows.len()] },
            degree: self.degree,
            knots: self.knots.clone(),
        };
        Self::like([&self.rows[0], &of_u], |j, i| self.rows[i].poles.control[j])
    }

    /// With each curve along v changed alike.
    pub fn along_v(&self, change: impl Fn(&Nurbs) -> Nurbs) -> Self {
        Self { rows: self.rows.iter().map(change).collect(), ..self.clone() }
    }

    pub fn along_u(&self, change: impl Fn(&Nurbs) -> Nurbs) -> Self {
        self.swapped().along_v(change).swapped()
    }

    pub fn mapped(&self, map: impl Fn(Point) -> Point) -> Self {
        self.along_v(|row| row.mapped(3, &map))
    }

    /// The same points, with each cell's parameters run through unevenly: its weights differ by `ratio` more along v.
    pub fn uneven(&self, ratio: f64) -> Self {
        self.along_v(|row| {
            let mut row = row.elevated(0);
            let (degree, step) = (row.degree, ratio.powf(1.0 / row.degree as f64));
            for (k, pole) in row.poles.control.iter_mut().enumerate() {
                *pole = pole.map(|x| x * step.powi((k % (2 * degree)).abs_diff(degree) as i32));
            }
            row
        })
    }

    /// The same surface in another form, and whether its normal is kept.
    pub fn disguised(&self, random: &mut Rng) -> (Self, bool) {
        let (kind, [u, v]) = (random.usize(0..6), self.random_parameters(random));
        let ratio = 10f64.powf(uniform(random, 1.0, 3.0));
        let [_, _, start, end] = self.domain();
        let beside_knot = (v.floor() + 10f64.powf(-uniform(random, 3.0, 14.0))).clamp(start, end);
        let changed = match kind {
            0 => self.swapped(),
            1 => self.along_v(|row| row.with_knot(v)).along_u(|row| row.with_knot(u)),
            2 => self.along_v(|row| row.with_knot(beside_knot)),
            3 => self.along_v(|row| row.elevated(2)),
            4 => self.along_u(|row| row.elevated(1)),
            _ => self.uneven(ratio),
        };
        (changed, kind > 0)
    }

    pub fn domain(&self) -> [f64; 4] {
        [
            self.knots[self.degree],
            self.knots[self.rows.len()],
            self.rows[0].domain().0,
            self.rows[0].domain().1,
        ]
    }

    pub fn random_parameters(&self, random: &mut Rng) -> [f64; 2] {
        let [u_from, u_to, v_from, v_to] = self.domain();
        [uniform(random, u_from, u_to), uniform(random, v_from, v_to)]
    }

    /// As likely on a knot line, a border or a corner as not.
    pub fn awkward_parameters(&self, random: &mut Rng) -> [f64; 2] {
        self.random_parameters(random).map(|t| if random.usize(0..3) == 0 { t.round() } else { t })
    }

    /// The curve along u at `v`.
    pub fn isocurve(&self, v: f64) -> Nurbs {
        let control = self.rows.iter().map(|row| row.weighted_at(v)).collect();
        Nurbs { poles: Bezier { dimension: 3, control }, degree: self.degree, knots: self.knots.clone() }
    }

    pub fn at(&self, [u, v]: [f64; 2]) -> Point {
        self.isocurve(v).at(u)
    }

    /// From differences, so to about eight digits, and not at a border.
    pub fn normal(&self, [u, v]: [f64; 2]) -> Point {
        let chord = |[du, dv]: [f64; 2]| minus(self.at([u + du, v + dv]), self.at([u - du, v - dv]));
        unit(cross(chord([1e-7, 0.0]), chord([0.0, 1e-7])))
    }

    pub fn cells(&self) -> Vec<Cell> {
        let whole = self.along_v(|row| row.elevated(0)).along_u(|row| row.elevated(0));
        let (degrees, of_v) = ([whole.degree, whole.rows[0].degree], &whole.rows[0]);
        let mut cells = Vec::new();
        for i in (0..whole.rows.len() - 1).step_by(degrees[0]) {
            for j in (0..of_v.poles.control.len() - 1).step_by(degrees[1]) {
                let control = whole.rows[i..=i + degrees[0]]
                    .iter()
                    .map(|row| row.poles.control[j..=j + degrees[1]].to_vec())
                    .collect();
                let ranges = [
                    [0, 1].map(|end| whole.knots[i + degrees[0] + end]),
                    [0, 1].map(|end| of_v.knots[j + degrees[1] + end]),
                ];
                cells.push(Cell { control, ranges });
            }
        }
        cells
    }

    pub fn surface(&self) -> Surface {
        let poles = || self.rows.iter().flat_map(|row| &row.poles.control);
        let points: Vec<Point> = poles().map(|pole| [0, 1, 2].map(|k| pole[k] / pole[3])).collect();
        let weights: Vec<f64> = poles().map(|pole| pole[3]).collect();
        let of_v = &self.rows[0];
        let net = Net {
            points: &points,
            weights: Some(&weights),
            counts: [self.rows.len(), of_v.poles.control.len()],
        };
        Surface::new(&net, [self.degree, of_v.degree], [&self.knots, &of_v.knots]).unwrap()
    }
}

/// In the cube from −1.5 to 1.5, open or closed.
pub fn random_curve(random: &mut Rng) -> Nurbs {
    let flat = Nurbs::random(random);
    let [slope, bend] = [0; 2].map(|_| uniform(random, 2.0, 9.0));
    flat.mapped(3, |[x, y, _]| [3.0 * x - 1.5, 3.0 * y - 1.5, 1.5 * (slope * x + bend * y * y).sin()])
}

/// A parabola over [0, 1] that is at `point` at ½, going along `tangent`, and that bends towards `bend`.
pub fn parabola(point: Point, tangent: Point, bend: Point) -> Nurbs {
    let [start, end] = [-1.0, 1.0].map(|sign| moved(moved(point, tangent, sign), bend, 1.0));
    Nurbs::clamped(Bezier::space(&[start, moved(point, bend, -1.0), end]), 2)
}

/// A curve, and parameters at which it may be about as far from a surface as the tolerance.
pub struct Planted {
    pub curve: Nurbs,
    pub near: Vec<f64>,
}

impl Planted {
    /// A curve that crosses at random; or that is `gap` from the surface where it touches, passes a knot line or a border, or
    /// runs along.
    pub fn new(random: &mut Rng, lattice: &Lattice, gap: f64) -> Self {
        let (inside, awkward) = (lattice.random_parameters(random), lattice.awkward_parameters(random));
        let (aside, normal) =
            (random_direction(random), lattice.normal(inside).map(|x| if x.is_finite() { x } else { 0.5 }));
        let tangent = unit(cross(normal, aside)).map(|x| x * 0.5);
        let curve = match random.usize(0..6) {
            0 => random_curve(random),
            1 => parabola(
                moved(lattice.at(inside), normal, gap),
                tangent,
                moved([0.0; 3], normal, uniform(random, -1.0, 1.0)),
            ),
            2 => parabola(
                moved(lattice.at(awkward), aside, gap),
                random_point(random, 1.0),
                random_point(random, 0.5),
            ),
            3 => lattice.isocurve(awkward[1]).mapped(3, |point| moved(point, aside, gap)),
            4 => {
                let mut leaving = lattice
                    .swapped()
                    .isocurve(awkward[0])
                    .mapped(3, |point| moved(point, aside, gap))
                    .elevated(0);
                let last = leaving.poles.control.last_mut().unwrap();
                (0..3).for_each(|k| last[k] += last[3] * uniform(random, -0.3, 0.3));
                leaving
            }
            _ => {
                let corners = [0; 3].map(|_| lattice.awkward_parameters(random));
                Nurbs::clamped(Bezier::space(&corners.map(|at| moved(lattice.at(at), aside, gap))), 1)
            }
        };
        let near = curve.parameters(2 * (curve.domain().1 - curve.domain().0) as usize).collect();
        Self { curve, near }
    }
}
