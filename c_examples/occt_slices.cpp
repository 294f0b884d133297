// Slices the solids of a STEP file: cuts every face with parallel planes, trims the branches by the face's loops, joins them
// into closed outlines, and draws those. It prints each slice's area beside the one that Open CASCADE finds.
//     occt_slices MODEL.step PICTURE.svg [PLANES]
//
// It is built as occt_contacts.cpp is, with -lTKBO -lTKTopAlgo too.
#include <BRepAlgoAPI_Common.hxx>
#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepGProp.hxx>
#include <Bnd_Box.hxx>
#include <GProp_GProps.hxx>
#include <STEPControl_Reader.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <cstdio>
#include <cstdlib>
#include <fstream>

#include "occt_face.hpp"
#include "occt_surface.hpp"

using agcd::spline;

// A face's trimming loops, in its chart.
static agcd::region region_of(const TopoDS_Face &face, const Chart &chart, const agcd::surface &surface) {
    std::vector<spline> loops;
    for (TopExp_Explorer each(face, TopAbs_WIRE); each.More(); each.Next()) {
        const Wire wire = Wire::of(TopoDS::Wire(each.Current()), face, chart).value();
        loops.push_back(spline::join(wire.curves, 1.001 * wire.widest_gap(), wire.reversed).value());
    }
    const auto axis = [&](size_t along, double step) {
        const bool repeats = surface.borders()[2 * along] == agcd::surface::border::seam;
        return agcd::region::axis{1, repeats ? (surface.domain()[2 * along + 1] - surface.domain()[2 * along]) / step : 0};
    };
    return agcd::region::of_loops(loops, agcd::region::fill::nonzero, axis(0, chart.du), axis(1, chart.dv)).value();
}

struct Face {
    // Whether the surface's normal points out of the solid.
    bool is_outward;
    Chart chart;
    agcd::surface surface;
    agcd::region region;

    explicit Face(const TopoDS_Face &face)
        : is_outward(face.Orientation() == TopAbs_FORWARD), chart(face), surface(surface_of(chart.surface).value()),
          region(region_of(TopoDS::Face(face.Oriented(TopAbs_FORWARD)), chart, surface)) {}

    // Appends the parts of a section that are on the face, seen from above, with the solid on their left.
    void trim(const agcd::section &section, std::vector<spline> &pieces) const {
        agcd::hits clipped;
        for (const agcd::section::branch &branch : section.branches()) {
            if (branch.kind != AGCD_HIT_TRANSVERSAL) continue;
            region.clip(chart.from_parameters(branch.on_a).value(), Precision::Confusion(), clipped).value();
            const spline flat = branch.space.project({0, 0, 0}, {1, 0, 0}, {0, 1, 0}).value();
            for (const agcd_stretch &stretch : clipped.stretches()) {
                // A part along an edge is on two faces, and on the left of one.
                if (!stretch.left) continue;
                const spline piece = flat.trim(stretch.from, stretch.to).value();
                pieces.push_back(is_outward ? piece.reverse().value() : piece);
            }
        }
    }
};

static double gap_between(const spline &last, const spline &next) {
    const spline::vector from = last.point(last.domain().to).value(), to = next.point(next.domain().from).value();
    return std::hypot(to[0] - from[0], to[1] - from[1]);
}

// Each piece is followed by the one that starts nearest to its end. `widest` is raised to the widest gap that is closed.
static std::vector<spline> outlines_of(std::vector<spline> pieces, double &widest) {
    std::vector<spline> outlines;
    while (!pieces.empty()) {
        std::vector<spline> chain{pieces.back()};
        for (pieces.pop_back();;) {
            const auto is_nearer = [&](const spline &a, const spline &b) { return gap_between(chain.back(), a) < gap_between(chain.back(), b); };
            const auto next = std::min_element(pieces.begin(), pieces.end(), is_nearer);
            const bool closes = next == pieces.end() || !is_nearer(*next, chain.front());
            widest = std::max(widest, gap_between(chain.back(), closes ? chain.front() : *next));
            if (closes) break;
            chain.push_back(*next);
            pieces.erase(next);
        }
        outlines.push_back(spline::join(chain, 1.001 * widest).value());
    }
    return outlines;
}

static double area_by_open_cascade(const TopoDS_Shape &shape, double height, double reach) {
    const gp_Pln plane(gp_Pnt(0, 0, height), gp::DZ());
    GProp_GProps properties;
    BRepGProp::SurfaceProperties(BRepAlgoAPI_Common(shape, BRepBuilderAPI_MakeFace(plane, -reach, reach, -reach, reach).Face()).Shape(), properties, 1e-9);
    return properties.Mass();
}

// The slices are stacked, and seen from the front and above.
static void draw(std::ostream &picture, const std::vector<spline> &outlines, double height, const gp_XYZ &middle, double size) {
    picture << "<path d=\"";
    for (const spline &outline : outlines) {
        const auto [from, to] = outline.domain();
        const int steps = 24 * static_cast<int>(to - from) + 24;
        for (int k = 0; k < steps; k++) {
            const spline::vector point = outline.point(from + (to - from) * k / steps).value();
            const gp_XYZ own = (gp_XYZ(point[0], point[1], height) - middle) * (600 / size);
            picture << (k ? ' ' : 'M') << 0.87 * own.X() - 0.5 * own.Y() << ',' << -0.25 * own.X() - 0.43 * own.Y() - 0.87 * own.Z();
        }
        picture << 'Z';
    }
    picture << "\"/>\n";
}

static void slice_model(const TopoDS_Shape &shape, int count, std::ostream &picture) {
    std::vector<Face> faces;
    std::vector<agcd::surface> surfaces;
    for (TopExp_Explorer each(shape, TopAbs_FACE); each.More(); each.Next()) surfaces.push_back(faces.emplace_back(TopoDS::Face(each.Current())).surface);

    Bnd_Box box;
    BRepBndLib::AddOptimal(shape, box);
    const gp_XYZ low = box.CornerMin().XYZ(), high = box.CornerMax().XYZ();
    agcd::slicing planes{{0, 0, 0}, {0, 0, 1}, {}, Precision::Confusion()};
    for (int k = 0; k < count; k++) planes.heights.push_back(low.Z() + (high.Z() - low.Z()) * (k + 0.5) / count);
    std::vector<std::vector<spline>> pieces(planes.heights.size());
    for (const agcd::slice &slice : agcd::slice_all(surfaces, planes, 0).value()) faces[slice.surface].trim(slice.section, pieces[slice.plane]);

    picture.precision(4);
    picture << "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"-300 -300 600 600\" fill=\"#cde\" fill-opacity=\"0.7\" stroke=\"#246\">\n";
    for (size_t k = 0; k < pieces.size(); k++) {
        double widest = Precision::Confusion(), area = 0;
        const std::vector<spline> outlines = outlines_of(pieces[k], widest);
        for (const spline &outline : outlines) area += outline.area().value();
        draw(picture, outlines, planes.heights[k], (low + high) / 2, (high - low).Modulus());
        std::printf("z = %.4f: %zu outlines, widest gap %.1e, area %.9g and by Open CASCADE %.9g\n", planes.heights[k], outlines.size(), widest, area,
                    area_by_open_cascade(shape, planes.heights[k], low.Modulus() + high.Modulus()));
    }
    picture << "</svg>\n";
}

int main(int argc, char **argv) try {
    const long count = argc == 4 ? std::strtol(argv[3], nullptr, 10) : 12;
    if (argc < 3 || argc > 4 || count < 1 || count > 10000) return std::fputs("usage: occt_slices MODEL.step PICTURE.svg [PLANES, from 1 to 10000]\n", stderr), 1;
    STEPControl_Reader reader;
    if (reader.ReadFile(argv[1]) != IFSelect_RetDone || reader.TransferRoots() == 0)
        return std::fprintf(stderr, "%s: no shape could be read from it as a STEP file\n", argv[1]), 1;
    std::ofstream picture(argv[2]);
    if (picture) slice_model(reader.OneShape(), static_cast<int>(count), picture);
    return picture.flush() ? 0 : (std::fprintf(stderr, "%s: it could not be written\n", argv[2]), 1);
} catch (const agcd::error &error) {
    return std::fprintf(stderr, "agcd: %s\n", error.what()), 1;
} catch (const Standard_Failure &) {
    return std::fputs("Open CASCADE failed\n", stderr), 1;
}
