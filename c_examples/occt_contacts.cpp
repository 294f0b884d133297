// Open CASCADE's curves, intersected by agcd and by Open CASCADE, with floating-point traps on.
//     c++ -std=c++17 occt_contacts.cpp -isystem /usr/include/opencascade $(pkg-config --cflags --libs agcd)
//         -lTKGeomAlgo -lTKGeomBase -lTKG2d -lTKMath -lTKernel
#include <Geom2dAPI_InterCurveCurve.hxx>
#include <Geom2dConvert.hxx>
#include <Geom2dConvert_BSplineCurveToBezierCurve.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <Geom2d_BezierCurve.hxx>
#include <Geom2d_Circle.hxx>
#include <Geom2d_TrimmedCurve.hxx>
#include <OSD.hxx>
#include <Precision.hxx>
#include <agcd.hpp>
#include <cstdio>
#include <vector>

// Bezier pieces of any bounded curve, by Open CASCADE's converters.
static std::vector<Handle(Geom2d_BezierCurve)> pieces_of(const Handle(Geom2d_Curve) & curve) {
    Geom2dConvert_BSplineCurveToBezierCurve converter(Geom2dConvert::CurveToBSplineCurve(curve));
    std::vector<Handle(Geom2d_BezierCurve)> pieces;
    for (int k = 1; k <= converter.NbArcs(); k++) pieces.push_back(converter.Arc(k));
    return pieces;
}

// A gp_Pnt2d is two doubles, so agcd borrows the poles where they are.
static agcd::curve view_of(const Handle(Geom2d_BezierCurve) & piece) {
    const auto count = static_cast<size_t>(piece->NbPoles());
    const agcd::span<double> weights = piece->IsRational() ? agcd::span<double>(&piece->Weights()->First(), count) : agcd::span<double>();
    return agcd::curve::of_points<2>(agcd::span<gp_Pnt2d>(&piece->Poles().First(), count), weights);
}

static void compare(const char *title, const Handle(Geom2d_Curve) & a, const Handle(Geom2d_Curve) & b) {
    std::printf("%s\n", title);
    agcd::hits hits;
    const auto others = pieces_of(b);
    for (const auto &first : pieces_of(a))
        for (const auto &second : others) {
            agcd::intersect(view_of(first), view_of(second), Precision::Confusion(), hits).value();
            for (const agcd::hit &hit : hits) {
                const gp_Pnt2d end = first->Value(hit.s_end);
                if (hit.kind == AGCD_HIT_OVERLAP)
                    std::printf("  agcd: overlap from (%.9f, %.9f) to (%.9f, %.9f)\n", hit.point[0], hit.point[1], end.X(), end.Y());
                else
                    std::printf("  agcd: contact of order %u at (%.9f, %.9f)\n", hit.multiplicity, hit.point[0], hit.point[1]);
            }
        }

    const Geom2dAPI_InterCurveCurve theirs(a, b, Precision::Confusion());
    std::printf("  OCCT: %d points and %d segments\n", theirs.NbPoints(), theirs.NbSegments());
    for (int k = 1; k <= theirs.NbPoints(); k++) std::printf("  OCCT: point (%.9f, %.9f)\n", theirs.Point(k).X(), theirs.Point(k).Y());
    for (int k = 1; k <= theirs.NbSegments(); k++) {
        const auto &segment = theirs.Intersector().Segment(k);
        if (!segment.HasFirstPoint() || !segment.HasLastPoint()) continue;
        const gp_Pnt2d from = segment.FirstPoint().Value(), to = segment.LastPoint().Value();
        std::printf("  OCCT: segment from (%.9f, %.9f) to (%.9f, %.9f)\n", from.X(), from.Y(), to.X(), to.Y());
    }
}

int main() {
    OSD::SetSignal(Standard_True);

    const gp_Pnt2d bowl[] = {{-2, 3}, {0, -1}, {2, 3}};
    const Handle(Geom2d_Curve) circle = new Geom2d_Circle(gp::OX2d(), 1);
    compare("A circle and a Bezier curve that touch at (0, 1)", new Geom2d_TrimmedCurve(circle, 0.5, 6),
            new Geom2d_BezierCurve(TColgp_Array1OfPnt2d(bowl[0], 1, 3)));

    const gp_Pnt2d poles[] = {{0, 0}, {1, 2}, {3, 3}, {5, 1}, {6, 2}};
    const double knots[] = {0, 0.5, 1};
    const int multiplicities[] = {4, 1, 4};
    const Handle(Geom2d_BSplineCurve) spline = new Geom2d_BSplineCurve(
        TColgp_Array1OfPnt2d(poles[0], 1, 5), TColStd_Array1OfReal(knots[0], 1, 3), TColStd_Array1OfInteger(multiplicities[0], 1, 3), 3);
    const Handle(Geom2d_BezierCurve) part = pieces_of(spline)[0];
    part->Segment(0.2, 0.9);
    part->Increase(5);
    compare("A B-spline and a degree-raised part of it", spline, part);
    return 0;
}
