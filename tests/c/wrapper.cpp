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

int main() {
    polynomials();
    curves();
    return 0;
}
