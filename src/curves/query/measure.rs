//! The area that a spline encloses, and the box that holds it.

use super::winding::check_is_loop;
use crate::algebra::poly::casteljau::{self, Dyadic};
use crate::algebra::poly::chebyshev;
use crate::curves::bezier::evaluate::Bezier;
use crate::curves::spline::prepared::Spline;
use crate::error::{Error, Name, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::frame::unit_above;
use crate::geometry::vector::{Vector, with_room};
use crate::numeric::linalg::float::power_of_two;

/// Each piece's area is found to this share of its span's squared size, which is the rounding of that.
const AREA_ACCURACY: f64 = f64::EPSILON;
/// A box is too small by at most this share of a span's size: some roundings of a control point.
const BOX_ACCURACY: f64 = power_of_two(-48);

/// The least box with sides along the axes that holds a curve. Coordinates beyond the dimension are 0.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BoundingBox {
    /// The least value of each coordinate.
    pub low: [f64; 3],
    /// The greatest.
    pub high: [f64; 3],
}

/// Halves `curve` from left to right, as long as `stays_open` says so of a piece.
fn for_each_piece(curve: Bezier, stays_open: &mut dyn FnMut(Bezier) -> bool) -> Result<()> {
    let mut pieces = Dyadic::default();
    with_room(curve.control.len(), |control| {
        while let Some([start, end]) = pieces.current() {
            control.copy_from_slice(curve.control);
            casteljau::restrict(control, start, end);
            pieces.advance(stays_open(Bezier { control, ..curve }));
        }
    });
    let failure = || Error::no_convergence("`spline` could not be measured within the bound on work");
    pieces.is_complete().then_some(()).ok_or_else(failure)
}

/// Twice the area that a `piece` sweeps round the origin, ∫P × P′, if that can be had to within `accuracy`.
fn swept_twice(piece: Bezier, accuracy: f64) -> Option<f64> {
    piece.centred(0.5, 0.5, |centred| {
        // Seen from the middle, P × P′ is (Vz + N) × (V + N′). For a polynomial its degree is 2n − 2.
        let deviation = |radius: f64| {
            let [bend, turn] = centred.majorant(&Vector::norm).within(radius);
            Some(centred.velocity.norm() * (radius * turn + bend) + bend * turn)
                .filter(|most| most.is_finite())
        };
        let is_exact = !piece.is_rational && 2 * piece.degree() - 2 <= chebyshev::DEGREE;
        (is_exact || 2.0 * chebyshev::error_bound(0.5 * accuracy, deviation) <= accuracy).then(|| {
            let jets = chebyshev::nodes().map(|t| piece.jet(t));
            let [start, end] = piece.ends();
            chebyshev::integral(jets.map(|jet| (jet.point - centred.point).cross_z(jet.velocity)))
                + centred.point.cross_z(end - start)
        })
    })
}

impl Spline {
    /// The signed area between the curve and the chord that closes it, in model units. It may overflow.
    pub(crate) fn area_to_chord(&self) -> Result<f64> {
        let unit = unit_above(self.bounds().extent());
        let path = self.path(unit);
        let start = path.point(path.place(path.domain().start));

        // Kahan's sum, since there may be millions of spans.
        let [mut total, mut lost] = [0.0; 2];
        for span in 0..path.count() {
            let curve = path.own_curve(span);
            let origin = (path.span(span).origin - start.origin) * path.scale - start.offset;
            let mut swept = origin.cross_z(curve.ends()[1] - curve.ends()[0]);
            for_each_piece(curve, &mut |piece| {
                swept_twice(piece, AREA_ACCURACY * path.size(span).powi(2))
                    .inspect(|twice| swept += twice)
                    .is_none()
                    && piece.bounds().extent() > f64::EPSILON * path.size(span)
            })?;
            let sum = total + (swept + lost);
            (total, lost) = (sum, (swept + lost) - (sum - total));
        }
        Ok(0.5 * total * unit * unit)
    }

    /// The signed area inside this closed plane curve: positive if it runs anticlockwise. Where it crosses itself, each
    /// part counts as often as the curve winds round it.
    pub fn area(&self) -> Result<f64> {
        check_is_loop(self, -1.0, Name("spline", None))?;
        let overflow = || Error::limit("the area of `spline` overflows");
        Some(self.area_to_chord()?).filter(|area| area.is_finite()).ok_or_else(overflow)
    }

    /// The box of the curve itself, not of its control points, to within rounding.
    pub fn bounding_box(&self) -> Result<BoundingBox> {
        let path = self.path(unit_above(self.span_extent));
        let in_model =
            |span: i64, bounds: Bounds| bounds.mapped(|corner| path.span(span).origin + corner / path.scale);
        let of_ends = |span: i64| in_model(span, Bounds::of(path.own_curve(span).ends().into_iter()));
        let mut whole = (1..path.count()).map(of_ends).fold(of_ends(0), Bounds::union);

        // A piece is halved while its control points reach out of the box of the points that are known.
        for span in 0..path.count() {
            let curve = path.own_curve(span);
            let so_far = whole.mapped(|corner| (corner - path.span(span).origin) * path.scale);
            let mut known = so_far.union(Bounds::of(curve.ends().into_iter()));
            for_each_piece(curve, &mut |piece| {
                let stays_open = !known.grown(BOX_ACCURACY * path.size(span)).holds(&piece.bounds());
                if stays_open {
                    let points = Bounds::of([0.0, 0.5, 1.0].into_iter().map(|t| piece.at(t)));
                    known = known.union(points);
                    whole = whole.union(in_model(span, points));
                }
                stays_open
            })?;
        }
        Ok(BoundingBox { low: whole.low, high: whole.high })
    }
}
