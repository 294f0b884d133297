// Open CASCADE's faces as agcd surfaces, and its edges as splines in space, with the same parameters.
#ifndef OCCT_SURFACE_HPP
#define OCCT_SURFACE_HPP

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <GeomConvert_ApproxCurve.hxx>
#include <GeomConvert_ApproxSurface.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <gp_Cone.hxx>
#include <gp_Cylinder.hxx>
#include <gp_Pln.hxx>
#include <gp_Sphere.hxx>
#include <gp_Torus.hxx>

#include "occt_spline.hpp"

inline agcd::surface::vector vector_of(const gp_XYZ &given) { return {given.X(), given.Y(), given.Z()}; }

template <class Sequence>
agcd::span<double> knots_of(const Sequence &sequence) {
    return {&sequence.First(), static_cast<size_t>(sequence.Length())};
}

inline agcd::expected<agcd::spline> nurbs_of(const Geom_BSplineCurve &curve) {
    std::vector<gp_Pnt> poles;
    std::vector<double> weights;
    for (int k = 0; k < curve.KnotSequence().Length() - curve.Degree() - 1; k++) {
        poles.push_back(curve.Pole(1 + k % curve.NbPoles()));
        weights.push_back(curve.Weight(1 + k % curve.NbPoles()));
    }
    return agcd::spline::nurbs(agcd::curve::of_points<3>(poles, weights), static_cast<size_t>(curve.Degree()), knots_of(curve.KnotSequence()));
}

// The knot sequences of a periodic surface are already unrolled, and its first poles are repeated to match.
inline agcd::expected<agcd::surface> nurbs_of(const Geom_BSplineSurface &surface) {
    const int rows = surface.UKnotSequence().Length() - surface.UDegree() - 1, columns = surface.VKnotSequence().Length() - surface.VDegree() - 1;
    std::vector<gp_Pnt> poles;
    std::vector<double> weights;
    for (int i = 0; i < rows; i++)
        for (int j = 0; j < columns; j++) {
            poles.push_back(surface.Pole(1 + i % surface.NbUPoles(), 1 + j % surface.NbVPoles()));
            weights.push_back(surface.Weight(1 + i % surface.NbUPoles(), 1 + j % surface.NbVPoles()));
        }
    return agcd::surface::nurbs(agcd::curve::of_points<3>(poles, weights),
                                {static_cast<size_t>(rows), static_cast<size_t>(surface.UDegree()), knots_of(surface.UKnotSequence())},
                                {static_cast<size_t>(columns), static_cast<size_t>(surface.VDegree()), knots_of(surface.VKnotSequence())});
}

inline agcd::expected<agcd::spline> segment_of(const gp_Pnt &start, const gp_Pnt &end, double from, double to) {
    return agcd::spline::nurbs(agcd::curve::of_points<3>(std::array{start, end}), 1, {from, to});
}

// centre + u cos t + v sin t
inline agcd::expected<agcd::spline> arc_of(const gp_XYZ &centre, const gp_XYZ &u, const gp_XYZ &v, double from, double to) {
    return agcd::spline::arc(vector_of(centre), vector_of(u), vector_of(v), from, to);
}

// The part of a curve in space over [from, to].
inline agcd::expected<agcd::spline> spline_of(const Adaptor3d_Curve &curve, double from, double to) try {
    const auto trimmed = [=](const agcd::expected<agcd::spline> &whole) { return whole ? whole->trim(from, to) : whole; };
    const auto ellipse = [=](const gp_Ax2 &axes, double major, double minor) {
        return arc_of(axes.Location().XYZ(), axes.XDirection().XYZ() * major, axes.YDirection().XYZ() * minor, from, to);
    };
    switch (curve.GetType()) {
    case GeomAbs_Line: return segment_of(curve.Value(from), curve.Value(to), from, to);
    case GeomAbs_Circle: return ellipse(curve.Circle().Position(), curve.Circle().Radius(), curve.Circle().Radius());
    case GeomAbs_Ellipse: return ellipse(curve.Ellipse().Position(), curve.Ellipse().MajorRadius(), curve.Ellipse().MinorRadius());
    case GeomAbs_BSplineCurve: return trimmed(nurbs_of(*curve.BSpline()));
    default:
        const GeomConvert_ApproxCurve approximation(curve.Trim(from, to, 0), 0.01 * Precision::Confusion(), GeomAbs_C1, 1000, 9);
        if (approximation.HasResult() && approximation.MaxError() <= Precision::Confusion()) return nurbs_of(*approximation.Curve());
        return agcd::error(AGCD_ERROR_NO_CONVERGENCE, "Open CASCADE could not approximate `curve`");
    }
} catch (const Standard_Failure &) {
    return agcd::error(AGCD_ERROR_INVALID_ARGUMENT, "Open CASCADE could not evaluate `curve`");
}

// The part of a face's surface that holds its edges. A cone's v is measured along its slope, and a placement may be
// left-handed; so the elementary surfaces are made from their profiles.
inline agcd::expected<agcd::surface> surface_of(const BRepAdaptor_Surface &face) try {
    const double u = face.FirstUParameter(), u_end = face.LastUParameter(), v = face.FirstVParameter(), v_end = face.LastVParameter();
    // The pcurves that give that range may pass a whole turn by their tolerance.
    const auto within_turn = [](double from, double to) { return std::min(to, from + 2 * M_PI); };
    const auto turned = [=](const agcd::expected<agcd::spline> &profile, const gp_Ax1 &axis) -> agcd::expected<agcd::surface> {
        if (!profile) return profile.error();
        return agcd::surface::revolved(*profile, vector_of(axis.Location().XYZ()), vector_of(axis.Direction().XYZ()), u, within_turn(u, u_end));
    };
    const auto moved = [=](const agcd::expected<agcd::spline> &profile, const gp_Dir &direction) -> agcd::expected<agcd::surface> {
        if (!profile) return profile.error();
        return agcd::surface::extruded(*profile, vector_of(direction.XYZ()), v, v_end);
    };
    const auto axis_of = [](const gp_Ax3 &axes) { return gp_Ax1(axes.Location(), axes.XDirection().Crossed(axes.YDirection())); };
    const auto ruled = [&](const gp_Ax3 &axes) { return turned(segment_of(face.Value(0, v), face.Value(0, v_end), v, v_end), axis_of(axes)); };
    const auto round = [&](const gp_Ax3 &axes, double major, double minor) {
        const gp_XYZ x = axes.XDirection().XYZ(), centre = axes.Location().XYZ() + x * major;
        return turned(arc_of(centre, x * minor, axes.Direction().XYZ() * minor, v, within_turn(v, v_end)), axis_of(axes));
    };
    const auto trimmed = [=](const agcd::expected<agcd::surface> &whole) {
        if (!whole) return whole;
        agcd::surface::range range{u, u_end, v, v_end};
        const agcd::surface::range domain = whole->domain();
        for (const size_t k : {size_t{0}, size_t{2}}) {
            const bool repeats = whole->borders()[k] == agcd::surface::border::seam;
            range[k] = repeats ? range[k] : std::max(range[k], domain[k]);
            range[k + 1] = std::min(range[k + 1], repeats ? range[k] + (domain[k + 1] - domain[k]) : domain[k + 1]);
        }
        return whole->trim(range);
    };

    switch (face.GetType()) {
    case GeomAbs_Plane: return moved(segment_of(face.Value(u, 0), face.Value(u_end, 0), u, u_end), face.Plane().Position().YDirection());
    case GeomAbs_Cylinder: return ruled(face.Cylinder().Position());
    case GeomAbs_Cone: return ruled(face.Cone().Position());
    case GeomAbs_Sphere: return round(face.Sphere().Position(), 0, face.Sphere().Radius());
    case GeomAbs_Torus: return round(face.Torus().Position(), face.Torus().MajorRadius(), face.Torus().MinorRadius());
    case GeomAbs_SurfaceOfRevolution: return turned(spline_of(*face.BasisCurve(), v, v_end), face.AxeOfRevolution());
    case GeomAbs_SurfaceOfExtrusion: return moved(spline_of(*face.BasisCurve(), u, u_end), face.Direction());
    case GeomAbs_BSplineSurface: return trimmed(nurbs_of(*face.BSpline()));
    default:
        const GeomConvert_ApproxSurface approximation(face.ShallowCopy(), 0.1 * Precision::Confusion(), GeomAbs_C1, GeomAbs_C1, 9, 9, 1000, 1);
        if (approximation.HasResult() && approximation.MaxError() <= Precision::Confusion()) return nurbs_of(*approximation.Surface());
        return agcd::error(AGCD_ERROR_NO_CONVERGENCE, "Open CASCADE could not approximate `face`");
    }
} catch (const Standard_Failure &) {
    return agcd::error(AGCD_ERROR_INVALID_ARGUMENT, "Open CASCADE could not evaluate `face`");
}

#endif
