// The C++ header, with exceptions on and off.
#include <agcd.hpp>
#include <string>

#include "check.h"

static void polynomials() {
    const std::vector<double> p = {-1, -0.5, 2};
    const std::array<double, 3> q = {-2, -0.5, 3};
    agcd::result result = agcd::gcd(p, q).value();
    const agcd::result moved = std::move(result);
    CHECK(moved.degree() == 1 && moved.is_maximal() && moved.coefficients()->size() == 2 && moved.nearby(0)->size() == 3);
    CHECK(!moved.is_cut_short() && *moved.input_degree(1) == 2 && !moved.input_degree(2));
    for (const agcd::root &root : moved.roots().value()) NEAR(root.re, 0.5, 1e-15);
    CHECK(moved.distance(0).value() < 1e-14 && moved.root_distance(1).value() < 1e-14 && moved.condition().value() > 0);
    CHECK(!moved.distance(2) && moved.cofactor(2).error().status() == AGCD_ERROR_INVALID_ARGUMENT);

    agcd::options options;
    CHECK(!options.set_norm(0) && options.set_tolerance(agcd::tolerance::root, 0.6) && options.set_weights(1, {1, 2, 1}));
    const auto matched = agcd::gcd_many({p, q}, options);
    CHECK(matched->degree() == 2 && matched->clusters(0)->size() == 2 && matched->matched(1)->size() == 2);
    CHECK(options.set_degree(1) && options.set_interval(0, 2) && options.set_weighting(agcd::weighting::proportional));
    CHECK(options.set_root_finder(agcd::root_finder::pencil) && options.set_pin_other_roots(true) && options.set_basis(agcd::basis::power));
    CHECK(agcd::evaluate(p, 2, options).value() == 6);

    std::array<agcd::root, 2> buffer;
    CHECK(agcd::find_roots({1, -1, 1}).value()[0].multiplicity == 2 && agcd::real_roots(p, buffer).value()[0].re == 0.5);
    const std::vector<std::vector<double>> many = {p, {}, p};
    CHECK(agcd::find_roots_batch(many)->roots(2)->size() == 2 && !agcd::find_roots_batch(many)->roots(1));
    CHECK(agcd::gcd_batch(many, many)->gcd(0)->size() == 3 && !agcd::gcd_batch({p}, {p, q}));
}

static void curves() {
    struct point {
        double x, y;
    };
    const std::vector<point> bowl = {{-1, 1}, {0, -1}, {1, 1}};
    const double line[] = {-1, 0, 1, 0, 3, 0}, weights[] = {1, 2};
    const std::vector<agcd::curve> both = {agcd::curve::of_points<2>(bowl), agcd::curve(line, 2)};
    agcd::hits hits;
    CHECK(hits.empty() && hits.begin() == hits.end());
    CHECK(agcd::intersect(both[0], both[1], 0, hits) && hits.size() == 1 && hits[0].kind == AGCD_HIT_TANGENT);
    CHECK(agcd::self_intersect(both[0], 0, hits) && hits.empty());
    CHECK(agcd::intersect_all(both, 0, 2, hits) && hits.size() == 1);
    CHECK(agcd::intersect_all(both, 0, 1, hits, [](double) { return false; }).error().status() == AGCD_ERROR_CANCELLED);
    CHECK(!agcd::self_intersect(agcd::curve(line, 2, weights), 0, hits));
    CHECK(agcd::invert_point(both[0], {0, 0}, 0).value() == std::vector<double>{0.5} && !agcd::invert_point(both[0], {0}, 0));
    CHECK(agcd::cusps(both[0], 0)->empty() && agcd::simplify(both[1], 0)->points == (std::vector<double>{-1, 0, 3, 0}));
#ifdef __cpp_exceptions
    std::string caught;
    try {
        agcd::find_roots({0, 0}).value();
    } catch (const agcd::error &error) {
        caught = error.what();
    }
    CHECK(caught.find("`p`") != std::string::npos);
    try {
        agcd::intersect_all(both, 0, 1, hits, [](double) -> bool { throw std::string("stop"); }).value();
    } catch (const std::string &thrown) {
        caught = thrown;
    }
    CHECK(caught == "stop");
#endif
}

static void conveniences() {
    agcd::options first;
    CHECK(first.set_basis(agcd::basis::power));
    agcd::options second = first;
    CHECK(first.set_basis(agcd::basis::bernstein) && *agcd::evaluate({1, 3}, 2, second) == 7);
    second = first;
    CHECK(agcd::evaluate({1, 3}, 2, second).value_or(0) == 5 && agcd::evaluate({}, 2).value_or(-1) == -1);

    agcd::hits hits;
    const agcd::curve line({0, 0, 1, 1}, 2), uneven({0, 0, 1, 1}, 2, {1, 2, 3});
    CHECK(!strcmp(agcd::intersect(line, uneven, 0, hits).error().what(), "`b` has 3 `weights` for 2 points"));
    CHECK(strstr(agcd::intersect_all({line, agcd::curve({0, 0, 1}, 2)}, 0, 1, hits).error().what(), "`curves[1]` has 3 `coordinates`"));

    // Any type that is two doubles is a point.
    class hidden {
        double x_, y_;

    public:
        hidden(double x, double y) : x_(x), y_(y) {}
        double sum() const { return x_ + y_; }
    };
    struct nested {
        hidden inner;
    };
    const double rows[][2] = {{0, 0}, {1, 1}};
    const nested nests[] = {{{0, 0}}, {{1, 1}}};
    const std::vector<hidden> objects = {{0, 0}, {1, 1}};
    const std::vector<std::array<double, 2>> arrays = {{0, 0}, {1, 1}};
    using agcd::curve;
    for (const curve &same : {curve::of_points<2>(rows), curve::of_points<2>(nests), curve::of_points<2>(objects), curve::of_points<2>(arrays)})
        CHECK(agcd::intersect(line, same, 0, hits) && hits.size() == 1 && hits[0].kind == AGCD_HIT_OVERLAP);
}

static void splines() {
    using agcd::spline;
    const spline circle = spline::arc({0, 0}, {1, 0}, {0, 1}, 0, 6.283185307179586).value();
    const spline wall = spline::nurbs(agcd::curve({1, -1, 1, 0, 1, 2}, 2), 1, {0, 1, 2}).value();
    const spline path = spline::chain({agcd::curve({0, 0, 2, 0}, 2), agcd::curve({2, 0, 3, 0, 3, 1}, 2)}).value();
    CHECK(circle.is_closed() && wall.dimension() == 2 && wall.domain().to == 2 && path.trim(0.5, 1.5)->domain().from == 0.5);
    CHECK((*wall.point(2))[1] == 2 && (*wall.derivative(1))[1] == 2 && (*wall.derivative(1, 1, spline::knot_side::before))[1] == 1);
    CHECK(path.spans()->size() == 2 && path.spans()->back().points.size() == 6 && !wall.point(3) && !wall.derivative(1, 65));

    agcd::hits hits;
    CHECK(hits.passages().empty());
    CHECK(circle.intersect(wall, 0, hits) && hits.size() == 1 && !agcd::crosses(hits.passage(0)));
    CHECK(circle.self_intersect(0, hits) && hits.empty());
    CHECK(spline::intersect_all({circle, wall, path}, 0, 2, hits) && hits.size() == 3 && agcd::crosses(hits.passages()[2]));
    CHECK(circle.intersect_plane({0, 0}, {0, 1}, 0, hits) && hits.size() == 2);
    CHECK(!circle.intersect_plane({0, 0}, {0}, 0, hits) && hits.empty());

    CHECK(wall.nearest({4, 6})->distance == 5 && wall.nearest_many({4, 6, 0, 1})->back().t == 1.5 && !wall.nearest({4}));
    NEAR(circle.distance(*path.trim(1, 2))->distance, 1, 1e-15);
    CHECK(circle.winding({0, 0}, 0)->turns == 1 && circle.winding({0, 1}, 0)->is_on_curve && !wall.winding({0, 0}, 0));
}

static void regions() {
    using agcd::region;
    using agcd::spline;
    const spline arc = spline::arc({0, 0}, {1, 0}, {0, 1}, 0, 3.1415926).value();
    const spline line = spline::nurbs(agcd::curve({2, 0, -2, 0}, 2), 1, {-2, 2}).value();
    const spline base = line.split({1, -1}).value()[1];
    const spline half = spline::join({arc, base}, 1e-6, {false, true}).value();
    CHECK(half.is_closed() && !spline::join({arc, base}, 1e-6) && !spline::join({arc}, 0, {true, true}) && !line.area());
    NEAR(*half.reverse()->area(), -1.5707963, 1e-6);
    NEAR(half.project({0, 0}, {0, 1}, {1, 0})->bounding_box()->high[0], 1, 1e-6);
    CHECK(!half.project({0}, {0, 1}, {1, 0}));

    agcd::hits hits;
    CHECK(hits.stretches().empty() && line.split_at_hits(hits, 0)->size() == 1);
    const region inside = region::of_loops({half}).value();
    CHECK(inside.clip(line, 1e-6, hits) && hits.stretches().size() == 3 && hits.stretches()[1].right && !hits.stretches()[1].left);
    CHECK(line.split_at_hits(hits, 0)->size() == 3 && !line.split({3}));
    CHECK(*inside.classify({0, 0.5}, 0) == region::location::inside && !inside.classify({0}, 0) && !inside.classify_many({0}, 0));
    const region row = region::of_loops({half}, region::fill::even_odd, {1, 3}).value();
    CHECK(row.classify_many({3, 0.5, 3, 1}, 1e-6)->back() == region::location::on_edge && !region::of_loops({arc}));
}

static void surfaces() {
    using agcd::surface;
    const surface saddle = surface::nurbs(agcd::curve({0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 1}, 3), {2, 1, {0, 1}}, {2, 1, {0, 0, 1, 1}}).value();
    CHECK(saddle.point(0.5, 0.5)->at(2) == 0.25 && saddle.derivative(0, 0, 1, 1)->at(2) == 1 && saddle.normal(0, 0)->at(2) == 1);
    CHECK(!saddle.derivative(0, 0, 0, 9) && !surface::nurbs(agcd::curve({0, 0, 0}, 3), {2, 1, {0, 1}}, {2, 1, {0, 1}}));
    CHECK(saddle.trim({0, 0.5, 0, 1})->domain()[1] == 0.5 && saddle.bounding_box()->high[2] == 1 && !saddle.trim({0, 2, 0, 1}));

    const surface ball = surface::sphere({}, 2).value();
    const agcd::spline equator = ball.isocurve(surface::parameter::v, 0).value();
    CHECK(ball.borders()[0] == surface::border::seam && ball.borders()[3] == surface::border::pole && equator.is_closed());
    NEAR(ball.nearest({0, 3, 4})->distance, 3, 1e-15);
    CHECK(ball.nearest_many({0, 3, 4, 3, 0, 0}, 2)->back().u == 0 && !ball.nearest_many({0}));

    agcd::hits hits;
    CHECK(hits.on_surface().empty());
    const surface all[] = {
        surface::plane({}, {-3, 3, -3, 3}).value(),         surface::cylinder({}, 2, {0, 6.283185307179586, -1, 1}).value(),
        surface::extruded(equator, {0, 0, 1}, 0, 1).value(), surface::cone({}, 2, 0.5, {0, 6.283185307179586, 0, 1}).value(),
        surface::torus({{0, 0, 1}}, 2, 1).value(),           surface::revolved(equator, {0, 0, 0}, {1, 0, 0}, 0, 1).value()};
    for (const surface &one : all) CHECK(one.intersect(equator, 1e-9, hits) && hits.size() == 1 && hits[0].kind == AGCD_HIT_OVERLAP);
    CHECK(saddle.intersect_ray({0.5, 0.25, 1}, {0, 0, -1}, 0, hits) && hits.on_surface(0).v == 0.25 && agcd::crosses(hits.passage(0)));
    CHECK(surface::intersect_rays({ball, saddle}, {{{0.5, 0.25, 3}, {0, 0, -1}}}, 0, 2, hits) && hits.on_surface().size() == 3 && hits[1].b == 1);
}

static void sections() {
    using agcd::section, agcd::surface;
    const surface low = surface::sphere({}, 5).value(), high = surface::sphere({{0, 0, 6}}, 5).value();
    const section::branch circle = section::of(low, high, 1e-3, 1e-9)->branches().at(0);
    CHECK(circle.kind == AGCD_HIT_TRANSVERSAL && circle.space.is_closed() && circle.on_b->dimension() == 2);
    NEAR(circle.space.point(1)->at(2), 3, 1e-9);
    for (const section::vertex &touch : section::by_plane(low, {3, 0, 4}, {3, 0, 4}, 1e-9)->vertices()) NEAR(touch.point[0], 3, 1e-9);
    CHECK(!section::of(low, high, -1) && section::of(low, high, 1e-6)->overlap() == 0);

    const agcd::slicing planes{{0, 0, 0}, {0, 0, 1}, {3, 10}};
    const agcd::slice last = agcd::slice_all({low, high}, planes, 2)->at(2);
    CHECK(last.plane == 1 && last.surface == 1 && !last.section.branches().at(0).on_b && last.section.gap() < 1e-9);
    CHECK(agcd::slice_all({low}, planes, 1, [](double) { return false; }).error().status() == AGCD_ERROR_CANCELLED);
}

int main() {
    sections();
    surfaces();
    regions();
    conveniences();
    splines();
    polynomials();
    curves();
    return 0;
}
