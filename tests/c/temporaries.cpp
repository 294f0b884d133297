// The obvious ways to use temporaries read no freed memory. The embedding tests run this under AddressSanitizer.
#include <agcd.hpp>

#include "check.h"

static const std::vector<double> p = {-1, -0.5, 2}, q = {-2, -0.5, 3};

static void ranges_keep_their_results() {
    int seen = 0;
    for (auto &root : agcd::gcd(p, q).value().roots().value()) seen += root.re == 0.5;
    for (auto &root : *agcd::gcd(p, q)->roots()) seen += root.re == 0.5;
    for (auto &root : *agcd::find_roots(p)) seen += root.re == 0.5;
    for (auto &root : agcd::find_roots_batch({p, q})->roots(1).value()) seen += fabs(root.re - 0.5) < 1e-15;
    CHECK(seen == 4);

    auto coefficients = agcd::gcd(p, q)->coefficients().value();
    auto of_batch = agcd::gcd_batch({p}, {q})->gcd(0).value();
    auto &&failure = agcd::find_roots({0, 0}).error();
    const auto other = agcd::gcd(p, p);
    NEAR(coefficients[0] + coefficients[1], 0, 1e-15);
    NEAR(of_batch[0] + of_batch[1], 0, 1e-15);
    CHECK(failure.status() == AGCD_ERROR_INVALID_ARGUMENT && other->degree() == 2);
}

struct point {
    double x, y;
};

static std::vector<double> poles() { return {-1, 1, 0, -1, 1, 1}; }
static std::array<double, 6> fixed_poles() { return {-1, 1, 0, -1, 1, 1}; }
static std::vector<point> points() { return {{-1, 1}, {0, -1}, {1, 1}}; }
static std::vector<double> ones() { return {1, 1, 1}; }

static void curves_keep_their_temporaries() {
    const agcd::curve axis({-1, 0, 3, 0}, 2);
    std::vector<agcd::curve> bowls;
    bowls.emplace_back(poles(), 2);
    bowls.push_back(agcd::curve({-1, 1, 0, -1, 1, 1}, 2, {1, 1, 1}));
    bowls.push_back(agcd::curve(fixed_poles(), 2, ones()));
    bowls.push_back(agcd::curve::of_points<2>(points(), ones()));
    bowls.push_back(agcd::curve(agcd::simplify(bowls[0], 0).value().points, 2));

    agcd::hits hits;
    for (const agcd::curve &bowl : bowls) CHECK(agcd::intersect(bowl, axis, 0, hits) && hits.size() == 1 && hits[0].t == 0.25);
}

static void named_arrays_are_still_borrowed() {
    std::vector<double> own = poles();
    const agcd::curve whole(own, 2), by_span(agcd::span<double>(own), 2), by_pointer({own.data(), own.size()}, 2, {});
    CHECK(whole.get()->points == own.data() && by_span.get()->points == own.data() && by_pointer.get()->points == own.data());
}

int main() {
    ranges_keep_their_results();
    curves_keep_their_temporaries();
    named_arrays_are_still_borrowed();
    return 0;
}
