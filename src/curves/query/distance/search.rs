//! The descent of two trees to the spans that may be nearest.

use super::best::Best;
use super::spans::{NearestPieces, Pass};
use crate::curves::bezier::evaluate::Bezier;
use crate::curves::bezier::subdivision::Subdivision;
use crate::curves::contact::newton::{self, PointPair};
use crate::curves::query::intersect::check_dimensions;
use crate::curves::spline::path::Path;
use crate::curves::spline::prepared::Spline;
use crate::curves::spline::span::Place;
use crate::error::Result;
use crate::geometry::frame::unit_above;
use crate::geometry::tree::{NearestFirst, Node};
use crate::numeric::linalg::float::larger;

/// Where two splines are nearest to each other.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Approach {
    /// The parameter on the first, in its domain.
    pub s: f64,
    /// The parameter on the second.
    pub t: f64,
    /// The distance between those two points.
    pub distance: f64,
}

struct NearestSpans<'a> {
    paths: [Path<'a>; 2],
    halved: [Subdivision; 2],
    best: Best,
    pass: Pass,
}

impl<'a> NearestSpans<'a> {
    /// Two spans, in the frame of the first.
    fn curves(paths: &[Path<'a>; 2], spans: [i64; 2]) -> [Bezier<'a>; 2] {
        [0, 1].map(|k| paths[k].curve(spans[k], paths[0].span(spans[0]).origin))
    }
}

impl NearestFirst for NearestSpans<'_> {
    type Branch = [Node; 2];

    fn least(&self, [a, b]: [Node; 2]) -> f64 {
        let [own, other] = &self.paths;
        let of_boxes = (own.boxes[a.index].least_offset(&other.boxes[b.index]) * own.scale).norm();
        if of_boxes >= self.best.goal() || (own.radii.is_empty() && other.radii.is_empty()) {
            return of_boxes;
        }
        let origin = own.span(a.first as i64).origin;
        let capsules = own.capsule(a, origin).zip(other.capsule(b, origin));
        capsules.map_or(of_boxes, |(own, other)| own.least_distance(&other).max(of_boxes))
    }

    fn may_gain(&self, least: f64) -> bool {
        least < self.best.goal()
    }

    fn open(&mut self, nodes: [Node; 2]) -> Result<Option<[[Node; 2]; 2]>> {
        let size = |&k: &usize| self.paths[k].boxes[nodes[k].index].extent().to_bits();
        let Some(split) = (0..2).filter(|&k| !nodes[k].is_leaf()).max_by_key(size) else {
            let spans = nodes.map(|node| node.first as i64);
            NearestPieces::run(
                &mut self.halved,
                Self::curves(&self.paths, spans),
                spans,
                self.pass,
                &mut self.best,
            )?;
            return Ok(None);
        };
        Ok(Some(
            nodes[split]
                .children()
                .map(|child| if split == 0 { [child, nodes[1]] } else { [nodes[0], child] }),
        ))
    }
}

impl Spline {
    /// The global minimum of the distance to `other`, which has the same dimension. Ends, corners and cusps
    /// count. If several places are as near, as on parallel curves, it gives one of them.
    ///
    /// ```
    /// use agcd::Spline;
    /// let [inner, outer] = [1.0, 3.0].map(|r| Spline::arc([0.0, 0.0], [r, 0.0], [0.0, r], 0.0, 6.0));
    /// assert!((inner?.distance(&outer?)?.distance - 2.0).abs() < 1e-14);
    /// # Ok::<(), agcd::Error>(())
    /// ```
    pub fn distance(&self, other: &Self) -> Result<Approach> {
        check_dimensions(self.dimension(), other.dimension())?;
        let size = larger(self.span_extent, other.span_extent);
        let unit = unit_above(larger(size, self.bounds().least_offset(other.bounds()).max_norm()));
        let paths = [self.path(unit), other.path(unit)];

        let starts = PointPair::measure(NearestSpans::curves(&paths, [0, 0]), 0.0, 0.0);
        let best = Best { spans: [0, 0], pair: starts, size: size / unit };
        let mut search = NearestSpans { paths, halved: Default::default(), best, pass: Pass::Quick };
        for pass in [Pass::Quick, Pass::Exact] {
            search.pass = pass;
            search.descend(paths.map(|path| path.root()))?;
        }

        // The distance fixes only half the digits of the parameters. Its gradient gives the rest.
        let Best { spans, pair, .. } = search.best;
        let pair = newton::stationary(NearestSpans::curves(&paths, spans), pair);
        let [s, t] = [(0, pair.s), (1, pair.t)].map(|(k, t)| paths[k].parameter(Place { span: spans[k], t }));
        Ok(Approach { s, t, distance: pair.gap * unit })
    }
}
