// Open CASCADE as a peer for splines, behind the C functions that benches/src/native.rs loads.
#include <Geom2dAPI_ExtremaCurveCurve.hxx>
#include <Geom2dAPI_InterCurveCurve.hxx>
#include <Geom2dAPI_ProjectPointOnCurve.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <Standard_Failure.hxx>
#include <TColStd_Array1OfInteger.hxx>
#include <TColStd_Array1OfReal.hxx>
#include <TColgp_Array1OfPnt2d.hxx>

#include <algorithm>
#include <cmath>

using Curve = Handle(Geom2d_BSplineCurve);

// Its searches leave the ends out.
static double distance_to(const Curve &curve, const gp_Pnt2d &point) {
    const Geom2dAPI_ProjectPointOnCurve feet(point, curve);
    const double to_ends = std::min(point.Distance(curve->StartPoint()), point.Distance(curve->EndPoint()));
    return feet.NbPoints() > 0 ? std::min(to_ends, feet.LowerDistance()) : to_ends;
}

extern "C" {

// A clamped cubic in the plane whose knots are the whole numbers. It is never freed.
Curve *peer_cubic(const double *coordinates, int count) {
    TColgp_Array1OfPnt2d poles(0, count - 1);
    for (int k = 0; k < count; k++) poles(k) = gp_Pnt2d(coordinates[2 * k], coordinates[2 * k + 1]);
    TColStd_Array1OfReal knots(0, count - 3);
    TColStd_Array1OfInteger multiplicities(0, count - 3);
    for (int k = 0; k <= count - 3; k++) {
        knots(k) = k;
        multiplicities(k) = k == 0 || k == count - 3 ? 4 : 1;
    }
    return new Curve(new Geom2d_BSplineCurve(poles, knots, multiplicities, 3));
}

// Writes the x of each point of contact and of both ends of each overlap, up to `room`. Returns their number.
int peer_intersect(const Curve *a, const Curve *b, double tolerance, double *found, int room) try {
    const Geom2dAPI_InterCurveCurve search(*a, *b, tolerance);
    const auto &result = search.Intersector();
    int count = 0;
    for (int k = 1; k <= result.NbPoints() && count < room; k++) found[count++] = result.Point(k).Value().X();
    for (int k = 1; k <= result.NbSegments() && count + 1 < room; k++) {
        found[count++] = result.Segment(k).FirstPoint().Value().X();
        found[count++] = result.Segment(k).LastPoint().Value().X();
    }
    return count;
} catch (const Standard_Failure &) {
    return 0;
}

double peer_nearest(const Curve *curve, double x, double y) try {
    return distance_to(*curve, gp_Pnt2d(x, y));
} catch (const Standard_Failure &) {
    return NAN;
}

double peer_distance(const Curve *a, const Curve *b) try {
    const Geom2dAPI_ExtremaCurveCurve search(*a, *b, 0, (*a)->LastParameter(), 0, (*b)->LastParameter());
    const double from_ends = std::min({distance_to(*a, (*b)->StartPoint()), distance_to(*a, (*b)->EndPoint()),
                                       distance_to(*b, (*a)->StartPoint()), distance_to(*b, (*a)->EndPoint())});
    return search.NbExtrema() > 0 ? std::min(from_ends, search.LowerDistance()) : from_ends;
} catch (const Standard_Failure &) {
    return NAN;
}
}
