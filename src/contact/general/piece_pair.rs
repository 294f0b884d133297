//! The contacts between two pieces that are each narrow or a dot.
//!
//! Pieces at a clear angle, and dots, meet in at most one region; nearly parallel ones in a run of
//! stretches. The nearest point on each edge of the cell ties these to the neighbouring cells.

use super::gap::{Gap, Run};
use crate::bezier::homogeneous::{MAX_NEWTON_STEPS, Point, Shape, Span, Spot, step_to_meet};
use crate::bezier::pieces::{Form, NARROW_ANGLE, Piece, RESOLUTION};
use crate::bezier::view::Bounds;
use crate::contact::regions::{Mark, Regions};
use crate::error::Result;

/// Edges connect at this many tolerances, so that no error of measurement can cut a region in two.
const EDGE_WIDTH: f64 = 1.0 + 2.0 * RESOLUTION;
/// The sine of the angle between chords from which no two tangents are parallel, with room to spare.
const CLEAR_ANGLE: f64 = 3.0 * NARROW_ANGLE;

pub(crate) struct Cell<'a> {
    pub a: (&'a Shape, &'a Piece),
    pub b: (&'a Shape, &'a Piece),
    pub tolerance: f64,
}

impl Cell<'_> {
    fn mark_edges(&self, regions: &mut Regions) -> Result<()> {
        let width = EDGE_WIDTH * self.tolerance;
        for (swapped, (_, own), (shape, other)) in [(false, self.a, self.b), (true, self.b, self.a)] {
            for (fixed, point) in [(own.span.start, own.first), (own.span.end, own.last)] {
                if !other.bounds.is_near(&Bounds::at(point.into()), width) {
                    continue;
                }
                let spot = |free, gap| {
                    if swapped { Spot { s: free, t: fixed, gap } } else { Spot { s: fixed, t: free, gap } }
                };
                let (free, gap) = other.nearest(shape, &point);
                // The ends are measured too: the descent may stop short of one, and a corner of the
                // square must be known exactly.
                let ends = [(other.span.start, other.first), (other.span.end, other.last)]
                    .map(|(t, end)| (t, (point - end).norm()));
                let is_an_end = ends.iter().any(|end| end.0 == free);
                for (free, gap) in ends.into_iter().chain((!is_an_end).then_some((free, gap))) {
                    if gap <= width {
                        let edge = [fixed.to_bits() | u64::from(swapped) << 63, other.span.start.to_bits()];
                        let mut mark = Mark::at(spot(free, gap));
                        mark.edge = Some(edge);
                        regions.add(mark)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// The nearest points of two pieces at a clear angle, unless those are on an edge.
    fn crossing(&self) -> Spot {
        let ((a, first), (b, second)) = (self.a, self.b);
        let across = |axis: &Point, other: &Point| axis - other * axis.dot(other);
        let (along_a, along_b) = (across(&first.axis, &second.axis), across(&second.axis, &first.axis));
        let measure = |s, t| {
            let jets = (a.jet(s), b.jet(t));
            (Spot { s, t, gap: (jets.0.0 - jets.1.0).norm() }, jets)
        };
        let (mut best, mut jets) = measure(first.span.lerp(0.5), second.span.lerp(0.5));
        for _ in 0..MAX_NEWTON_STEPS {
            let (ds, dt) = step_to_meet(jets.0, jets.1);
            let inside = first.span.holds(best.s + ds) && second.span.holds(best.t + dt);
            let mut next =
                inside.then(|| measure(best.s + ds, best.t + dt)).filter(|next| next.0.gap < best.gap);
            if next.is_none() && !(inside && ds.abs().max(dt.abs()) <= f64::EPSILON.sqrt()) {
                // Each piece in turn reaches the other's level. The narrow cones make this contract.
                let s = first.reaching(a, &along_a, jets.1.0.dot(&along_a));
                let t = second.reaching(b, &along_b, a.at(s).dot(&along_b));
                next = Some(measure(first.reaching(a, &along_a, b.at(t).dot(&along_a)), t))
                    .filter(|next| next.0.gap < best.gap);
            }
            let Some(next) = next else { break };
            (best, jets) = next;
        }
        best
    }

    /// Marks the stretches of two nearly parallel pieces, and joins the marks from `first_mark` on
    /// that are level with each other.
    fn mark_runs(
        &self,
        regions: &mut Regions,
        first_mark: usize,
        runs: &mut Vec<Run>,
        budget: &mut usize,
    ) -> Result<()> {
        let ((a, first), (b, second), tolerance) = (self.a, self.b, self.tolerance);
        let axis = (first.axis + second.axis * first.axis.dot(&second.axis).signum()).normalize();
        let levels = Span::at(second.first.dot(&axis)).union(Span::at(second.last.dot(&axis)));
        let shared =
            Span { start: first.reaching(a, &axis, levels.start), end: first.reaching(a, &axis, levels.end) };
        runs.clear();
        if shared.start < shared.end {
            Gap { a, b: self.b, axis, tolerance, budget, runs }.find_runs(shared, 0)?;
        }
        for run in runs {
            let partner = |s| Span::at(second.reaching(b, &axis, a.at(s).dot(&axis)));
            let (t, gap) = second.nearest(b, &a.at(run.nearest));
            regions.add(Mark::over(
                Spot { s: run.nearest, t, gap },
                run.span,
                partner(run.span.start).union(partner(run.span.end)),
            ))?;
        }
        // Two points within the tolerance of each other differ in level by no more than it.
        regions.join_neighbours(first_mark, |end, start| {
            end >= start || (a.at(start) - a.at(end)).dot(&axis) <= 2.0 * tolerance
        });
        Ok(())
    }

    pub fn mark(&self, regions: &mut Regions, runs: &mut Vec<Run>, budget: &mut usize) -> Result<()> {
        let (first, second, first_mark) = (self.a.1, self.b.1, regions.marks.len());
        self.mark_edges(regions)?;
        if first.form == Form::Narrow && second.form == Form::Narrow {
            if first.axis.cross(&second.axis).norm() < CLEAR_ANGLE {
                return self.mark_runs(regions, first_mark, runs, budget);
            }
            let spot = self.crossing();
            if spot.gap <= self.tolerance {
                regions.add(Mark::at(spot))?;
            }
        }
        (first_mark + 1..regions.marks.len()).for_each(|index| regions.join(first_mark, index));
        Ok(())
    }
}
