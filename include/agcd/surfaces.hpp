// Part of agcd.hpp: whole surfaces.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef AGCD_SURFACES_HPP
#define AGCD_SURFACES_HPP

#include <array>
#include <optional>
#include <vector>

#include "splines.hpp"

namespace agcd {

using ray = agcd_ray;

// A B-spline or NURBS surface, or a spline that is turned or moved. It has its own copy of the data. It never changes, so
// copies share that, and so may any number of threads.
class surface {
public:
    using vector = spline::vector;
    using knot_side = spline::knot_side;
    using box = spline::box;
    enum class parameter : int32_t { u = AGCD_PARAMETER_U, v = AGCD_PARAMETER_V };
    enum class border : int32_t { open = AGCD_BORDER_OPEN, seam = AGCD_BORDER_SEAM, pole = AGCD_BORDER_POLE };
    // {u_from, u_to, v_from, v_to}
    using range = std::array<double, 4>;
    // What a net has along one parameter.
    struct basis {
        size_t count, degree;
        span<double> knots;
    };
    // As agcd_placement.
    struct placement {
        vector origin{0, 0, 0}, axis{0, 0, 1}, reference{1, 0, 0};
    };
    struct nearest_point {
        double u, v, distance;
    };

    explicit surface(agcd_surface *owned) : handle_(owned, agcd_surface_free) {}

    // Point (i, j) of `control`, which has dimension 3, is at i * along_v.count + j.
    static expected<surface> nurbs(const curve &control, const basis &along_u, const basis &along_v) {
        if (const expected<> checked = control.check("control"); !checked) return checked.error();
        const agcd_curve &given = *control.get();
        if (given.dimension != 3 || along_v.count == 0 || given.count % along_v.count != 0 || given.count / along_v.count != along_u.count)
            return detail::invalid("`control` does not have a point in space for each of the counts along u and v");
        const agcd_net net{given.points, given.weights, along_u.count, along_v.count};
        return make(agcd_surface_new, &net, along_u.degree, along_v.degree, along_u.knots.data(), along_u.knots.size(), along_v.knots.data(), along_v.knots.size());
    }
    // profile(v), turned by the angle u.
    static expected<surface> revolved(const spline &profile, const vector &origin, const vector &axis, double from, double to) {
        return make(agcd_surface_new_revolved, profile.get(), origin.data(), axis.data(), from, to);
    }
    // profile(u) + v * direction
    static expected<surface> extruded(const spline &profile, const vector &direction, double from, double to) {
        return make(agcd_surface_new_extruded, profile.get(), direction.data(), from, to);
    }
    static expected<surface> plane(const placement &where, const range &over) { return place(agcd_surface_new_plane, where, over.data()); }
    static expected<surface> cylinder(const placement &where, double radius, const range &over) {
        return place(agcd_surface_new_cylinder, where, radius, over.data());
    }
    static expected<surface> cone(const placement &where, double radius, double half_angle, const range &over) {
        return place(agcd_surface_new_cone, where, radius, half_angle, over.data());
    }
    static expected<surface> sphere(const placement &where, double radius, const std::optional<range> &over = std::nullopt) {
        return place(agcd_surface_new_sphere, where, radius, over ? over->data() : nullptr);
    }
    static expected<surface> torus(const placement &where, double major_radius, double minor_radius, const std::optional<range> &over = std::nullopt) {
        return place(agcd_surface_new_torus, where, major_radius, minor_radius, over ? over->data() : nullptr);
    }
    expected<surface> trim(const range &over) const { return make(agcd_surface_trim, get(), over.data()); }

    range domain() const noexcept {
        range found{};
        agcd_surface_domain(get(), found.data());
        return found;
    }
    // At u_from, u_to, v_from and v_to.
    std::array<border, 4> borders() const noexcept {
        int32_t codes[4] = {};
        agcd_surface_borders(get(), codes);
        return {border{codes[0]}, border{codes[1]}, border{codes[2]}, border{codes[3]}};
    }
    expected<box> bounding_box() const {
        box found{};
        const agcd_status status = agcd_surface_bounding_box(get(), found.low.data(), found.high.data());
        return detail::outcome(status == AGCD_OK, found);
    }
    expected<spline> isocurve(parameter fixed, double value) const {
        return detail::create<spline, agcd_spline>(agcd_surface_isocurve, get(), static_cast<int32_t>(fixed), value);
    }

    expected<vector> point(double u, double v) const { return derivative(u, v, 0, 0); }
    expected<vector> derivative(double u, double v, size_t by_u, size_t by_v, knot_side side_u = knot_side::after, knot_side side_v = knot_side::after) const {
        std::array<double, 3 * 9 * 9> values;
        const double at[] = {u, v};
        const size_t order = by_u > by_v ? by_u : by_v;
        if (agcd_surface_evaluate(get(), at, 1, static_cast<int32_t>(side_u), static_cast<int32_t>(side_v), order, values.data()) != AGCD_OK) return detail::last_error();
        const double *first = &values[3 * (by_u * (order + 1) + by_v)];
        return vector{first[0], first[1], first[2]};
    }
    expected<vector> normal(double u, double v, knot_side side_u = knot_side::after, knot_side side_v = knot_side::after) const {
        vector found{};
        const double at[] = {u, v};
        const agcd_status status = agcd_surface_normal(get(), at, 1, static_cast<int32_t>(side_u), static_cast<int32_t>(side_v), found.data());
        return detail::outcome(status == AGCD_OK, found);
    }

    expected<nearest_point> nearest(const vector &target) const {
        nearest_point found{};
        const agcd_status status = agcd_surface_nearest(get(), target.data(), &found.u, &found.v, &found.distance);
        return detail::outcome(status == AGCD_OK, found);
    }
    // For the three coordinates of each point in turn.
    expected<std::vector<nearest_point>> nearest_many(span<double> targets, size_t threads = 1) const {
        if (targets.size() % 3 != 0) return detail::invalid("the length of `points` is no multiple of 3");
        const size_t count = targets.size() / 3;
        std::vector<double> parameters(2 * count), distances(count);
        if (agcd_surface_nearest_many(get(), targets.data(), count, threads, parameters.data(), distances.data()) != AGCD_OK) return detail::last_error();
        std::vector<nearest_point> found(count);
        for (size_t k = 0; k < count; k++) found[k] = {parameters[2 * k], parameters[2 * k + 1], distances[k]};
        return found;
    }

    // These fill `found` with hits, their passages and their places on the surface. A hit's s is on the curve or the ray.
    expected<> intersect(const spline &one, double within, hits &found) const {
        return detail::outcome(found.get() && agcd_spline_intersect_surface(one.get(), get(), within, found.get()) == AGCD_OK);
    }
    expected<> intersect_ray(const vector &origin, const vector &direction, double within, hits &found) const {
        return detail::outcome(found.get() && agcd_surface_intersect_ray(get(), origin.data(), direction.data(), within, found.get()) == AGCD_OK);
    }
    // `progress` is as for agcd::intersect_all.
    template <class Progress>
    static expected<> intersect_rays(span<surface> surfaces, span<ray> rays, double within, size_t threads, hits &found, Progress progress) {
        const std::vector<const agcd_surface *> handles = detail::handles_of(surfaces);
        return detail::with_progress(progress, [&](agcd_progress relay, void *user) {
            return found.get() && agcd_surface_intersect_rays_with_progress(handles.data(), handles.size(), rays.data(), rays.size(), within, threads, relay, user, found.get()) == AGCD_OK;
        });
    }
    static expected<> intersect_rays(span<surface> surfaces, span<ray> rays, double within, size_t threads, hits &found) {
        return intersect_rays(surfaces, rays, within, threads, found, [](double) { return true; });
    }

    const agcd_surface *get() const noexcept { return handle_.get(); }

private:
    template <class Make, class... Arguments>
    static expected<surface> make(Make call, Arguments... arguments) {
        return detail::create<surface, agcd_surface>(call, arguments...);
    }
    template <class Make, class... Arguments>
    static expected<surface> place(Make call, const placement &where, Arguments... arguments) {
        agcd_placement plain{};
        for (size_t k = 0; k < 3; k++) plain.origin[k] = where.origin[k], plain.axis[k] = where.axis[k], plain.reference[k] = where.reference[k];
        return make(call, &plain, arguments...);
    }

    std::shared_ptr<agcd_surface> handle_;
};

}  // namespace agcd

#endif
