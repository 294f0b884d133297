//! The control net of a B-spline or NURBS surface: the caller's, and our checked copy.

use super::strip::Strip;
use crate::algebra::poly::binomials::small_binomials;
use crate::curves::spline::control::{Control, Pole};
use crate::error::{Error, Result};
use crate::geometry::de_boor;
use crate::geometry::knots::{KnotNames, Knots};
use crate::geometry::pace::Pace;
use crate::geometry::vector::{Homogeneous, Vector, with_room};
use crate::numeric::memory;
use crate::surfaces::patch::evaluate::MAX_SURFACE_DEGREE;
use crate::surfaces::patch::grid::Grid;

/// The most control points of one net, and the most patches of any surface.
pub(crate) const MAX_NET_POINTS: usize = 1 << 24;
pub(crate) const NAMES: [KnotNames; 2] =
    [KnotNames { degree: "degree_u", knots: "knots_u" }, KnotNames { degree: "degree_v", knots: "knots_v" }];

/// Borrowed control points for [`Surface::new`](crate::Surface::new).
#[derive(Clone, Copy, Debug)]
pub struct Net<'a> {
    /// Point (i, j) is at i·`counts[1]` + j. The points are Cartesian, not multiplied by their weights.
    pub points: &'a [[f64; 3]],
    /// One for each point: positive, and within a factor of 10⁸ of each other.
    pub weights: Option<&'a [f64]>,
    /// The number of points along u, and along v.
    pub counts: [usize; 2],
}

/// Refuses counts, degrees or numbers of knots, before any is read. Returns the number of points.
pub(crate) fn check_sizes(counts: [usize; 2], degrees: [usize; 2], knots: [usize; 2]) -> Result<usize> {
    let [rows, columns] = counts;
    let count = rows.saturating_mul(columns);
    if count.max(rows).max(columns) > MAX_NET_POINTS {
        return Err(Error::limit(format!(
            "`control` has {rows} × {columns} points; the limit is {MAX_NET_POINTS}"
        )));
    }
    (0..2).try_for_each(|k| {
        Knots::check_counts(counts[k], [degrees[k], MAX_SURFACE_DEGREE], knots[k], NAMES[k])
    })?;
    Ok(count)
}

pub(crate) struct Nurbs {
    pub poles: Vec<Pole>,
    grid: Grid,
    pub knots: [Knots; 2],
}

impl Nurbs {
    pub fn new(net: &Net, degrees: [usize; 2], knots: [&[f64]; 2]) -> Result<Self> {
        let count = check_sizes(net.counts, degrees, knots.map(<[f64]>::len))?;
        if net.points.len() != count {
            let [rows, columns] = net.counts;
            return Err(Error::invalid(format!(
                "`control` has {} points, but its counts are {rows} × {columns}",
                net.points.len()
            )));
        }
        let control = Control::new(net.points.as_flattened(), net.weights, 3)
            .map_err(|error| error.within("`control`"))?;
        let checked = |k: usize| Knots::new(net.counts[k], degrees[k], knots[k], NAMES[k].knots);
        let knots = [checked(0)?, checked(1)?];
        let mut poles = memory::with_capacity(count)?;
        poles.extend(control.poles());
        Ok(Self { poles, grid: Grid(net.counts), knots })
    }

    pub fn strips(&self, along: usize) -> Result<Vec<Strip>> {
        let (knots, mut strips) = (&self.knots[along], Vec::new());
        for first in knots.spans() {
            Strip::whole(first, knots.degree + 1, Pace { range: knots.range(first), sweep: 0.0 })
                .append_to(&mut strips)?;
        }
        Ok(strips)
    }

    /// The poles that govern the patch of these `strips`.
    pub fn support(&self, [of_u, of_v]: [&Strip; 2]) -> impl Iterator<Item = &Pole> + Clone + use<'_> {
        let (first, len) = (of_v.source.first, of_v.len);
        (of_u.source.first..of_u.source.first + of_u.len)
            .flat_map(move |row| &self.poles[self.grid.index(1, row, first)..][..len])
    }

    /// Writes those poles to `points`, relative to the first and times `scale`. Returns the first, and whether their
    /// weights differ.
    fn load(&self, strips: [&Strip; 2], scale: f64, points: &mut [Homogeneous]) -> (Vector, bool) {
        let first = self.poles[self.grid.index(1, strips[0].source.first, strips[1].source.first)];
        for (point, pole) in points.iter_mut().zip(self.support(strips)) {
            *point = ((pole.point - first.point) * scale).weighted(pole.weight / first.weight);
        }
        (first.point, self.support(strips).any(|pole| pole.weight != first.weight))
    }

    /// The same with the patch's Bézier points.
    pub fn extract(&self, strips: [&Strip; 2], scale: f64, points: &mut [Homogeneous]) -> (Vector, bool) {
        let loaded = self.load(strips, scale, points);
        let grid = Grid(strips.map(|strip| strip.len));
        for along in 0..2 {
            grid.change_lines(points, along, |line| {
                self.knots[along].to_bezier(strips[along].source.first, line)
            });
        }
        grid.restrict(points, strips.map(|strip| strip.part));
        loaded
    }

    /// Fills a square of `len` × `len` derivatives at these parameters of the definition.
    pub fn derivatives(
        &self,
        strips: [&Strip; 2],
        at: [f64; 2],
        len: usize,
        derivatives: &mut [[f64; 3]],
    ) -> Result<()> {
        let differentiate = |along: usize, points: &mut [Homogeneous], found: &mut [Homogeneous]| {
            let (knots, first) = (&self.knots[along], strips[along].source.first);
            de_boor::derivatives(
                points,
                &|k| knots.of_span(first)[k],
                knots.range(first).clamp(at[along]),
                found,
            );
        };
        let [rows, columns] = strips.map(|strip| strip.len);
        let mut room = memory::filled(rows * (columns + len) + len * len, Homogeneous::ZERO)?;
        let (points, room) = room.split_at_mut(rows * columns);
        let (by_v, weighted) = room.split_at_mut(rows * len);

        // Along v for each row, and then along u for each of those orders. So `weighted` is transposed.
        let origin = self.load(strips, 1.0, points).0;
        points
            .chunks_exact_mut(columns)
            .zip(by_v.chunks_exact_mut(len))
            .for_each(|(row, found)| differentiate(1, row, found));
        for (j, found) in weighted.chunks_exact_mut(len).enumerate() {
            with_room(rows, |column| {
                (0..rows).for_each(|i| column[i] = by_v[i * len + j]);
                differentiate(0, column, found);
            });
        }

        // Leibniz's rule for X = wS, solved for each derivative of S in turn.
        for (i, j) in (0..len * len).map(|index| (index / len, index % len)) {
            let earlier = (0..=i).flat_map(|a| (0..=j).map(move |b| (a, b))).skip(1);
            let known = earlier.map(|(a, b)| {
                let factor = small_binomials(i)[a] * small_binomials(j)[b] * weighted[b * len + a].weight();
                Vector::padded(&derivatives[(i - a) * len + j - b]) * factor
            });
            derivatives[i * len + j] =
                ((weighted[j * len + i].numerator() - known.sum()) / weighted[0].weight()).0;
        }
        derivatives[0] = (origin + Vector::padded(&derivatives[0])).0;
        Ok(())
    }
}
