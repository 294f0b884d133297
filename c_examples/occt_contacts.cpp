// Open CASCADE's curves and faces, intersected whole by agcd, with floating-point traps on.
//     occt_contacts             sets a few hard cases beside Open CASCADE's own answers
//     occt_contacts MODEL.step  joins each face's trimming loops, and prints the joints that do not meet and the
//                               contacts that are not shared ends; and checks that each edge lies on its faces
//
//     c++ -std=c++17 occt_contacts.cpp -isystem /usr/include/opencascade $(pkg-config --cflags --libs agcd)
//         -lTKSTEP -lTKXSBase -lTKBRep -lTKGeomAlgo -lTKGeomBase -lTKG3d -lTKG2d -lTKMath -lTKernel
// From Open CASCADE 7.8 on, -lTKSTEP is -lTKDESTEP.
#include <Geom2dAPI_InterCurveCurve.hxx>
#include <Geom2d_Circle.hxx>
#include <Geom2d_Line.hxx>
#include <Geom2d_OffsetCurve.hxx>
#include <Geom2d_TrimmedCurve.hxx>
#include <NCollection_Array1.hxx>
#include <OSD.hxx>
#include <STEPControl_Reader.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <cstdio>

#include "occt_face.hpp"
#include "occt_surface.hpp"

static void print_hit(const agcd::spline &a, const agcd::hit &hit, const agcd::passage &passage) {
    const agcd::spline::vector end = a.point(hit.s_end).value();
    if (hit.kind == AGCD_HIT_OVERLAP) std::printf("overlap from (%.9f, %.9f) to (%.9f, %.9f)", hit.point[0], hit.point[1], end[0], end[1]);
    else std::printf("contact of order %u at (%.9f, %.9f)", hit.multiplicity, hit.point[0], hit.point[1]);
    std::printf("%s\n", agcd::crosses(passage) ? ", crossing" : "");
}

static void compare(const char *title, const Handle(Geom2d_Curve) & a, const Handle(Geom2d_Curve) & b) {
    std::printf("%s\n", title);
    const agcd::spline first = spline_of(a).value();
    agcd::hits hits;
    first.intersect(spline_of(b).value(), Precision::Confusion(), hits).value();
    for (size_t k = 0; k < hits.size(); k++) {
        std::printf("  agcd: ");
        print_hit(first, hits[k], hits.passage(k));
    }

    const Geom2dAPI_InterCurveCurve theirs(a, b, Precision::Confusion());
    std::printf("  OCCT: %d points and %d segments\n", theirs.NbPoints(), theirs.NbSegments());
}

// A quadratic B-spline with knots at the integers.
static Handle(Geom2d_BSplineCurve) quadratic(const std::vector<gp_Pnt2d> &poles, bool is_periodic) {
    const int count = static_cast<int>(poles.size()), spans = is_periodic ? count : count - 2;
    NCollection_Array1<double> knots(0, spans);
    NCollection_Array1<int> multiplicities(0, spans);
    for (int k = 0; k <= spans; k++) {
        knots(k) = k;
        multiplicities(k) = !is_periodic && k % spans == 0 ? 3 : 1;
    }
    return new Geom2d_BSplineCurve(NCollection_Array1<gp_Pnt2d>(poles[0], 1, count), knots, multiplicities, 2, is_periodic);
}

static void compare_hard_cases() {
    const Handle(Geom2d_Curve) circle = new Geom2d_Circle(gp::OX2d(), 1);
    const Handle(Geom2d_Curve) bowl = quadratic({{-2, 3}, {-1, 1}, {1, 1}, {2, 3}}, false);
    compare("A trimmed circle touches a B-spline at its knot, (0, 1)", new Geom2d_TrimmedCurve(circle, 0.5, 6), bowl);

    const Handle(Geom2d_BSplineCurve) loop = quadratic({{1, 1}, {1, -1}, {3, -1}, {3, 1}}, true);
    compare("A circle touches a periodic B-spline at the seams of both, (1, 0)", circle, loop);

    const Handle(Geom2d_BSplineCurve) raised = Handle(Geom2d_BSplineCurve)::DownCast(loop->Copy());
    raised->IncreaseDegree(5);
    compare("A periodic B-spline and a degree-raised part of it that passes the seam", loop, new Geom2d_TrimmedCurve(raised, 3, 5));

    compare("An untrimmed line passes through a circle", new Geom2d_Line(gp_Pnt2d(5, 0.6), gp_Dir2d(1, 0)), circle);
}

// The largest distance between a curve and its spline at the same parameters.
static void show_deviation(const char *title, const Handle(Geom2d_Curve) & curve, double from, double to) {
    const agcd::expected<agcd::spline> made = spline_of(curve, from, to);
    if (!made) return void(std::printf("%s is refused: %s\n", title, made.error().what()));
    double most = 0;
    for (int k = 0; k <= 100; k++) {
        const double t = from + (to - from) * k / 100;
        const agcd::spline::vector point = made->point(t).value();
        most = std::max(most, curve->Value(t).Distance(gp_Pnt2d(point[0], point[1])));
    }
    std::printf("%s keeps its parameters within %.1e\n", title, most);
}

static void show_adapter() {
    show_deviation("An offset circle across its seam", new Geom2d_OffsetCurve(new Geom2d_Circle(gp::OX2d(), 1), 0.5), -1, 2);
    const Handle(Geom2d_Curve) bowl = quadratic({{-2, 3}, {-1, 1}, {1, 1}, {2, 3}}, false);
    show_deviation("An offset B-spline", new Geom2d_OffsetCurve(bowl, 0.1, true), 0.25, 2);
    show_deviation("The offset of a point", new Geom2d_OffsetCurve(quadratic({{1, 1}, {1, 1}, {1, 1}}, false), 0.1), 0, 1);
}

struct Totals {
    size_t faces = 0, loops = 0, joined = 0, joints = 0, apart = 0, beyond_tolerance = 0, other_contacts = 0, edges = 0, lying = 0, loose = 0;
};

// Joins a wire across its widest gap, and prints the joints that do not meet.
static void join_loop(const Wire &wire, Totals &totals) {
    for (size_t k = 0; k < wire.curves.size(); k++) {
        const double gap = wire.gap_after(k), allowed = 2 * wire.tolerance_after(k);
        totals.joints++;
        if (gap <= Precision::Confusion()) continue;
        totals.apart++;
        totals.beyond_tolerance += gap > allowed;
        std::printf("face %zu, loop %zu: edge %zu ends %.1e from the next; its vertex allows %.1e\n", totals.faces, totals.loops, k + 1, gap, allowed);
    }
    const agcd::expected<agcd::spline> loop = agcd::spline::join(wire.curves, 1.001 * wire.widest_gap(), wire.reversed);
    if (loop && loop->is_closed()) totals.joined++;
    else std::printf("face %zu, loop %zu stays open: %s\n", totals.faces, totals.loops, loop ? "its ends are apart" : loop.error().what());
}

// Whether a hit lies within the tolerance of a vertex that both its edges have.
static bool is_at_shared_end(const Wire &all, const Chart &chart, const agcd::hit &hit) {
    const auto is_at = [&](const TopoDS_Vertex &vertex, double s) {
        return chart.in_space(all.curves[hit.a].point(s).value()).Distance(BRep_Tool::Pnt(vertex)) <= 2 * BRep_Tool::Tolerance(vertex);
    };
    for (const TopoDS_Vertex &own : {TopExp::FirstVertex(all.edges[hit.a]), TopExp::LastVertex(all.edges[hit.a])})
        for (const TopoDS_Vertex &other : {TopExp::FirstVertex(all.edges[hit.b]), TopExp::LastVertex(all.edges[hit.b])})
            if (!own.IsNull() && own.IsSame(other) && is_at(own, hit.s) && is_at(own, hit.s_end)) return true;
    return false;
}

// Whether all of `curve` is one contact with `surface`.
static bool lies_on(const agcd::spline &curve, const agcd::surface &surface, double within, agcd::hits &hits) {
    surface.intersect(curve, within, hits).value();
    const auto [from, to] = curve.domain();
    return hits.size() == 1 && hits.passage(0).s_to - hits.passage(0).s_from >= (1 - 1e-12) * (to - from);
}

static double sampled_gap(const agcd::spline &curve, const agcd::surface &surface) {
    const int steps = 200;
    const auto [from, to] = curve.domain();
    double most = 0;
    for (int k = 0; k <= steps; k++) most = std::max(most, surface.nearest(curve.point(from + (to - from) * k / steps).value())->distance);
    return most;
}

// The model lets an edge be its own tolerance from the face, and its ends that of their vertices.
static void check_edges(const TopoDS_Face &face, const Chart &chart, Totals &totals) {
    const agcd::expected<agcd::surface> surface = surface_of(chart.surface);
    agcd::hits hits;
    size_t index = 0;
    for (TopExp_Explorer each(face, TopAbs_EDGE); each.More(); each.Next()) {
        const TopoDS_Edge &edge = TopoDS::Edge(each.Current());
        index++;
        if (BRep_Tool::Degenerated(edge)) continue;
        totals.edges++;
        const BRepAdaptor_Curve given(edge);
        const agcd::expected<agcd::spline> curve = spline_of(given, given.FirstParameter(), given.LastParameter());
        const double allowed = std::max(BRep_Tool::Tolerance(edge), BRep_Tool::MaxTolerance(edge, TopAbs_VERTEX));
        if (!surface || !curve) {
            std::printf("face %zu, edge %zu is left out: %s\n", totals.faces, index, (surface ? curve.error() : surface.error()).what());
        } else if (!lies_on(*curve, *surface, allowed, hits)) {
            std::printf("face %zu: edge %zu leaves it by %.1e, and is allowed %.1e\n", totals.faces, index, sampled_gap(*curve, *surface), allowed);
        } else {
            totals.lying++;
            totals.loose += !lies_on(*curve, *surface, Precision::Confusion(), hits);
        }
    }
}

static void check_face(const TopoDS_Face &face, Totals &totals) {
    const Chart chart(face);
    Wire all;
    totals.faces++;
    check_edges(face, chart, totals);
    for (TopExp_Explorer each(face, TopAbs_WIRE); each.More(); each.Next()) {
        totals.loops++;
        const agcd::expected<Wire> wire = Wire::of(TopoDS::Wire(each.Current()), face, chart);
        if (!wire) {
            std::printf("face %zu, loop %zu is left out: %s\n", totals.faces, totals.loops, wire.error().what());
            continue;
        }
        join_loop(*wire, totals);
        all.edges.insert(all.edges.end(), wire->edges.begin(), wire->edges.end());
        all.curves.insert(all.curves.end(), wire->curves.begin(), wire->curves.end());
    }

    agcd::hits hits;
    agcd::spline::intersect_all(all.curves, Precision::Confusion(), 1, hits).value();
    for (const agcd::hit &hit : hits) {
        if (is_at_shared_end(all, chart, hit)) continue;
        totals.other_contacts++;
        std::printf("face %zu: edges %zu and %zu meet at (u, v) = (%.9f, %.9f)\n", totals.faces, hit.a + 1, hit.b + 1, hit.point[0] * chart.du, hit.point[1] * chart.dv);
    }
}

static int check_model(const char *path) {
    STEPControl_Reader reader;
    if (reader.ReadFile(path) != IFSelect_RetDone || reader.TransferRoots() == 0) {
        std::fprintf(stderr, "%s: no shape could be read from it as a STEP file\n", path);
        return 1;
    }

    OSD::SetSignal(true);
    Totals totals;
    for (TopExp_Explorer each(reader.OneShape(), TopAbs_FACE); each.More(); each.Next()) check_face(TopoDS::Face(each.Current().Oriented(TopAbs_FORWARD)), totals);
    std::printf("%zu faces, %zu of %zu loops joined; %zu of %zu joints do not meet, %zu by more than their vertex allows; %zu other contacts\n",
                totals.faces, totals.joined, totals.loops, totals.apart, totals.joints, totals.beyond_tolerance, totals.other_contacts);
    std::printf("%zu of %zu edges lie on their faces; %zu of them need a tolerance over 1e-7\n", totals.lying, totals.edges, totals.loose);
    return 0;
}

int main(int argc, char **argv) try {
    if (argc > 2) return std::fputs("usage: occt_contacts [MODEL.step]\n", stderr), 1;
    if (argc == 2) return check_model(argv[1]);
    OSD::SetSignal(true);
    compare_hard_cases();
    show_adapter();
    return 0;
} catch (const agcd::error &error) {
    return std::fprintf(stderr, "agcd: %s\n", error.what()), 1;
} catch (const Standard_Failure &) {
    return std::fputs("Open CASCADE failed\n", stderr), 1;
}
