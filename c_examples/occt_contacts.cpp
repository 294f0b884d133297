// Open CASCADE's curves, intersected whole by agcd, with floating-point traps on.
//     occt_contacts             sets a few hard cases beside Open CASCADE's own answers
//     occt_contacts MODEL.step  prints the contacts of each face's trimming curves that are not shared ends
//
//     c++ -std=c++17 occt_contacts.cpp -isystem /usr/include/opencascade $(pkg-config --cflags --libs agcd)
//         -lTKSTEP -lTKXSBase -lTKBRep -lTKGeomAlgo -lTKGeomBase -lTKG3d -lTKG2d -lTKMath -lTKernel
// From Open CASCADE 7.8 on, -lTKSTEP is -lTKDESTEP.
#include <BRepAdaptor_Surface.hxx>
#include <BRep_Tool.hxx>
#include <Geom2dAPI_InterCurveCurve.hxx>
#include <Geom2d_Circle.hxx>
#include <NCollection_Array1.hxx>
#include <OSD.hxx>
#include <STEPControl_Reader.hxx>
#include <Standard_Failure.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Vertex.hxx>
#include <cstdio>

#include "occt_spline.hpp"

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
}

// The trimming curves of one face, in its parameter plane.
struct Boundary {
    std::vector<TopoDS_Edge> edges;
    std::vector<agcd::spline> curves;
    BRepAdaptor_Surface surface;

    explicit Boundary(const TopoDS_Face &face) : surface(face, false) {
        for (TopExp_Explorer each(face, TopAbs_EDGE); each.More(); each.Next()) {
            double from = 0, to = 0;
            const Handle(Geom2d_Curve) curve = BRep_Tool::CurveOnSurface(TopoDS::Edge(each.Current()), face, from, to);
            if (curve.IsNull()) continue;
            const agcd::expected<agcd::spline> made = spline_of(curve, from, to);
            if (!made) {
                std::printf("a trimming curve is left out: %s\n", made.error().what());
                continue;
            }
            edges.push_back(TopoDS::Edge(each.Current()));
            curves.push_back(*made);
        }
    }

    // Whether a hit lies within the tolerance of a vertex that both its edges have.
    bool is_at_shared_end(const agcd::hit &hit) const {
        const auto is_at = [&](const TopoDS_Vertex &vertex, double s) {
            const agcd::spline::vector at = curves[hit.a].point(s).value();
            return surface.Value(at[0], at[1]).Distance(BRep_Tool::Pnt(vertex)) <= 2 * BRep_Tool::Tolerance(vertex);
        };
        for (const TopoDS_Vertex &own : {TopExp::FirstVertex(edges[hit.a]), TopExp::LastVertex(edges[hit.a])})
            for (const TopoDS_Vertex &other : {TopExp::FirstVertex(edges[hit.b]), TopExp::LastVertex(edges[hit.b])})
                if (!own.IsNull() && own.IsSame(other) && is_at(own, hit.s) && is_at(own, hit.s_end)) return true;
        return false;
    }
};

static int check_model(const char *path) {
    STEPControl_Reader reader;
    if (reader.ReadFile(path) != IFSelect_RetDone || reader.TransferRoots() == 0) {
        std::fprintf(stderr, "%s: no shape could be read from it as a STEP file\n", path);
        return 1;
    }

    OSD::SetSignal(true);
    size_t faces = 0, curves = 0, shared_ends = 0, others = 0;
    agcd::hits hits;
    for (TopExp_Explorer each(reader.OneShape(), TopAbs_FACE); each.More(); each.Next()) {
        const Boundary boundary(TopoDS::Face(each.Current()));
        faces++;
        curves += boundary.curves.size();
        agcd::spline::intersect_all(boundary.curves, Precision::Confusion(), 1, hits).value();
        for (size_t k = 0; k < hits.size(); k++) {
            if (boundary.is_at_shared_end(hits[k])) {
                shared_ends++;
                continue;
            }
            others++;
            std::printf("face %zu, curves %zu and %zu: ", faces, hits[k].a + 1, hits[k].b + 1);
            print_hit(boundary.curves[hits[k].a], hits[k], hits.passage(k));
        }
    }
    std::printf("%zu faces, %zu trimming curves, %zu shared ends, %zu other contacts\n", faces, curves, shared_ends, others);
    return 0;
}

int main(int argc, char **argv) try {
    if (argc > 2) return std::fputs("usage: occt_contacts [MODEL.step]\n", stderr), 1;
    if (argc == 2) return check_model(argv[1]);
    OSD::SetSignal(true);
    compare_hard_cases();
    return 0;
} catch (const agcd::error &error) {
    return std::fprintf(stderr, "agcd: %s\n", error.what()), 1;
} catch (const Standard_Failure &) {
    return std::fputs("Open CASCADE failed\n", stderr), 1;
}
