// The trimming loops of an Open CASCADE face, as agcd splines.
#ifndef OCCT_FACE_HPP
#define OCCT_FACE_HPP

#include <BRepAdaptor_Surface.hxx>
#include <BRepTools_WireExplorer.hxx>
#include <BRep_Tool.hxx>
#include <TopExp.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Vertex.hxx>
#include <TopoDS_Wire.hxx>
#include <cmath>

#include "occt_spline.hpp"

// A face's plane of parameters, stretched so that a step in it is about as long as the step on the surface, where that
// is longest. A distance in space then serves as a tolerance there.
struct Chart {
    BRepAdaptor_Surface surface;
    // The change of u, and of v, over a unit of length. They are also a region's tolerance factors.
    double du = 0, dv = 0;

    // The speeds are sampled: on rational surfaces, UResolution and VResolution can be a billion times too small.
    explicit Chart(const TopoDS_Face &face) : surface(face) {
        const int steps = 8;
        double along_u = Precision::Confusion(), along_v = along_u;
        for (int i = 0; i <= steps; i++)
            for (int j = 0; j <= steps; j++) {
                const double u = surface.FirstUParameter() + (surface.LastUParameter() - surface.FirstUParameter()) * i / steps;
                const double v = surface.FirstVParameter() + (surface.LastVParameter() - surface.FirstVParameter()) * j / steps;
                along_u = std::max(along_u, surface.DN(u, v, 1, 0).Magnitude());
                along_v = std::max(along_v, surface.DN(u, v, 0, 1).Magnitude());
            }
        du = 1 / along_u;
        dv = 1 / along_v;
    }

    agcd::expected<agcd::spline> from_parameters(const agcd::spline &curve) const { return curve.project({0, 0}, {du, 0}, {0, dv}); }
    gp_Pnt in_space(const agcd::spline::vector &point) const { return surface.Value(point[0] * du, point[1] * dv); }
};

// The edges of one wire, in order, with their curves in the chart.
struct Wire {
    std::vector<TopoDS_Edge> edges;
    std::vector<agcd::spline> curves;
    std::vector<bool> reversed;

    static agcd::expected<Wire> of(const TopoDS_Wire &wire, const TopoDS_Face &face, const Chart &chart) {
        Wire made;
        for (BRepTools_WireExplorer each(wire, face); each.More(); each.Next()) {
            double from = 0, to = 0;
            const Handle(Geom2d_Curve) given = BRep_Tool::CurveOnSurface(each.Current(), face, from, to);
            agcd::expected<agcd::spline> curve = spline_of(given, from, to);
            if (curve) curve = chart.from_parameters(*curve);
            if (!curve) return curve.error();
            made.edges.push_back(each.Current());
            made.curves.push_back(*curve);
            made.reversed.push_back(each.Current().Orientation() == TopAbs_REVERSED);
        }
        return made;
    }

    // The gap in the chart from the end of edge k to the start of the next.
    double gap_after(size_t k) const {
        const auto end = [this](size_t edge, bool is_last) {
            const agcd::spline::interval range = curves[edge].domain();
            return curves[edge].point(is_last != reversed[edge] ? range.to : range.from).value();
        };
        const agcd::spline::vector from = end(k, true), to = end((k + 1) % curves.size(), false);
        return std::hypot(to[0] - from[0], to[1] - from[1]);
    }

    double widest_gap() const {
        double widest = Precision::Confusion();
        for (size_t k = 0; k < curves.size(); k++) widest = std::max(widest, gap_after(k));
        return widest;
    }

    // The model lets the end of edge k, and the start of the next, be this far from their vertex.
    double tolerance_after(size_t k) const { return BRep_Tool::Tolerance(TopExp::LastVertex(edges[k], true)); }
};

#endif
