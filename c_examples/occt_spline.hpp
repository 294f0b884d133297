// Open CASCADE's plane curves as agcd splines, with the same parameters.
#ifndef OCCT_SPLINE_HPP
#define OCCT_SPLINE_HPP

#include <Geom2dAdaptor_Curve.hxx>
#include <Geom2dConvert_ApproxCurve.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <Geom2d_BezierCurve.hxx>
#include <Precision.hxx>
#include <Standard_Failure.hxx>
#include <agcd.hpp>
#include <algorithm>
#include <gp_Circ2d.hxx>
#include <gp_Elips2d.hxx>
#include <gp_Lin2d.hxx>
#include <vector>

// The poles and weights of a Bezier curve or a B-spline. A periodic one repeats its first poles, up to `count`.
template <class Curve>
agcd::curve control_of(const Curve &curve, int count) {
    std::vector<gp_Pnt2d> poles;
    std::vector<double> weights;
    for (int k = 0; k < count; k++) {
        poles.push_back(curve.Pole(1 + k % curve.NbPoles()));
        weights.push_back(curve.Weight(1 + k % curve.NbPoles()));
    }
    // A gp_Pnt2d is two doubles, and the curve keeps the temporaries that it is given.
    return agcd::curve::of_points<2>(std::move(poles), std::move(weights));
}

// The knot sequence of a periodic B-spline is already unrolled.
inline agcd::expected<agcd::spline> nurbs_of(const Geom2d_BSplineCurve &curve) {
    const auto &sequence = curve.KnotSequence();
    const agcd::span<double> knots(&sequence.First(), static_cast<size_t>(sequence.Length()));
    return agcd::spline::nurbs(control_of(curve, sequence.Length() - curve.Degree() - 1), static_cast<size_t>(curve.Degree()), knots);
}

inline agcd::expected<agcd::spline> arc_of(const gp_Ax22d &axes, double major, double minor, double from, double to) {
    const gp_XY u = axes.XDirection().XY() * major, v = axes.YDirection().XY() * minor;
    return agcd::spline::arc({axes.Location().X(), axes.Location().Y()}, {u.X(), u.Y()}, {v.X(), v.Y()}, from, to);
}

// A parabola, a hyperbola or an offset, approximated. The adaptor keeps the range; a trimmed curve would move it into
// the first period, and so change every parameter.
inline agcd::expected<agcd::spline> approximation_of(const Handle(Geom2d_Curve) & curve, double from, double to) {
    const Handle(Adaptor2d_Curve2d) part = new Geom2dAdaptor_Curve(curve, from, to);
    const Geom2dConvert_ApproxCurve approximation(part, 0.01 * Precision::Confusion(), GeomAbs_C1, 1000, 9);
    if (!approximation.HasResult() || approximation.MaxError() > Precision::Confusion())
        return agcd::error(AGCD_ERROR_NO_CONVERGENCE, "Open CASCADE could not approximate `curve`");
    return nurbs_of(*approximation.Curve());
}

// The part of `curve` over [from, to]. On a periodic curve that may pass the seam.
inline agcd::expected<agcd::spline> spline_of(const Handle(Geom2d_Curve) & curve, double from, double to) try {
    if (curve.IsNull()) return agcd::error(AGCD_ERROR_INVALID_ARGUMENT, "`curve` is null");
    if (Precision::IsInfinite(from) || Precision::IsInfinite(to) || !(from < to))
        return agcd::error(AGCD_ERROR_INVALID_ARGUMENT, "`curve` needs a bounded range, with `from` below `to`");

    const auto trimmed = [=](const agcd::expected<agcd::spline> &whole) { return whole ? whole->trim(from, to) : whole; };
    const Geom2dAdaptor_Curve basis(curve, from, to);
    switch (basis.GetType()) {
    case GeomAbs_Line:
        return agcd::spline::nurbs(agcd::curve::of_points<2>(std::array{basis.Value(from), basis.Value(to)}), 1, {from, to});
    case GeomAbs_Circle:
        return arc_of(basis.Circle().Axis(), basis.Circle().Radius(), basis.Circle().Radius(), from, to);
    case GeomAbs_Ellipse:
        return arc_of(basis.Ellipse().Axis(), basis.Ellipse().MajorRadius(), basis.Ellipse().MinorRadius(), from, to);
    case GeomAbs_BezierCurve:
        return trimmed(agcd::spline::chain({control_of(*basis.Bezier(), basis.NbPoles())}));
    case GeomAbs_BSplineCurve:
        return trimmed(nurbs_of(*basis.BSpline()));
    default:
        return approximation_of(curve, from, to);
    }
} catch (const Standard_Failure &) {
    return agcd::error(AGCD_ERROR_INVALID_ARGUMENT, "Open CASCADE could not evaluate `curve`");
}

// The whole of `curve`. An untrimmed line runs to 2e100, and rounding at that size would swallow any model. So it is cut
// to the part that is within `reach` of the origin; the default still allows a tolerance of 1e-7. Any other curve that
// has no end is refused.
inline agcd::expected<agcd::spline> spline_of(const Handle(Geom2d_Curve) & curve, double reach = 1e5) try {
    if (curve.IsNull()) return spline_of(curve, 0, 0);
    double from = curve->FirstParameter(), to = curve->LastParameter();
    if (const Geom2dAdaptor_Curve basis(curve); basis.GetType() == GeomAbs_Line) {
        const double nearest = -basis.Line().Location().XY().Dot(basis.Line().Direction().XY());
        from = Precision::IsInfinite(from) ? std::min(nearest, to) - reach : from;
        to = Precision::IsInfinite(to) ? std::max(nearest, from) + reach : to;
    }
    return spline_of(curve, from, to);
} catch (const Standard_Failure &) {
    return agcd::error(AGCD_ERROR_INVALID_ARGUMENT, "Open CASCADE could not evaluate `curve`");
}

#endif
