// Part of agcd.hpp: whole curves.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef AGCD_SPLINES_HPP
#define AGCD_SPLINES_HPP

#include <array>
#include <utility>
#include <vector>

#include "curves.hpp"

namespace agcd {

// A B-spline or NURBS, an arc, a chain of Bezier curves, or one that is made from those. It has its own copy of the data.
// It never changes, so copies share that, and so may any number of threads.
class spline {
public:
    // Coordinates beyond the dimension are 0.
    using vector = std::array<double, 3>;
    enum class knot_side : int32_t { after = AGCD_KNOT_AFTER, before = AGCD_KNOT_BEFORE };
    struct interval {
        double from, to;
    };
    // The coordinates of each control point in turn, a weight for each, and the spline's parameters at its ends.
    struct bezier_span {
        std::vector<double> points, weights;
        interval range;
    };
    struct nearest_point {
        double t, distance;
    };
    struct approach {
        double s, t, distance;
    };
    struct box {
        vector low, high;
    };
    // `turns` is 0 outside, and for a point that is on the curve.
    struct winding_number {
        int64_t turns;
        bool is_on_curve;
    };

    explicit spline(agcd_spline *owned) : handle_(owned, agcd_spline_free) {}
    // One that belongs to `owner`.
    spline(const agcd_spline *lent, const std::shared_ptr<const void> &owner) : handle_(owner, lent) {}

    static expected<spline> nurbs(const curve &control, size_t degree, span<double> knots) {
        if (const expected<> checked = control.check("control"); !checked) return checked.error();
        return make(agcd_spline_new, control.get(), degree, knots.data(), knots.size());
    }
    // centre + u cos(t) + v sin(t)
    static expected<spline> arc(span<double> centre, span<double> u, span<double> v, double from, double to) {
        if (u.size() != centre.size() || v.size() != centre.size()) return detail::invalid("`centre`, `u` and `v` have different dimensions");
        return make(agcd_spline_new_arc, centre.data(), u.data(), v.data(), centre.size(), from, to);
    }
    static expected<spline> chain(span<curve> pieces) {
        const std::vector<agcd_curve> views = detail::views_of(pieces);
        const expected<spline> made = make(agcd_spline_new_chain, views.data(), views.size());
        return made ? made : detail::refusal(pieces, "pieces", made.error());
    }
    expected<spline> trim(double from, double to) const { return make(agcd_spline_trim, get(), from, to); }
    // Piece k covers [k, k + 1], and runs backwards if `reversed` is not empty and reversed[k] is true.
    static expected<spline> join(span<spline> pieces, double within, const std::vector<bool> &reversed = {}) {
        if (!reversed.empty() && reversed.size() != pieces.size()) return detail::invalid("`reversed` does not have a flag for each of `pieces`");
        const std::vector<int32_t> flags(reversed.begin(), reversed.end());
        return make(agcd_spline_join, detail::handles_of(pieces).data(), flags.empty() ? nullptr : flags.data(), pieces.size(), within);
    }
    expected<spline> reverse() const { return make(agcd_spline_reverse, get()); }
    // Its point (x, y) stands for origin + x * x_axis + y * y_axis.
    expected<spline> project(span<double> origin, span<double> x_axis, span<double> y_axis) const {
        if (origin.size() != dimension() || x_axis.size() != dimension() || y_axis.size() != dimension())
            return detail::invalid("`origin`, `x_axis` or `y_axis` does not have the spline's dimension");
        return make(agcd_spline_project, get(), origin.data(), x_axis.data(), y_axis.data());
    }
    expected<std::vector<spline>> split(span<double> parameters) const {
        return parts(parameters.size() + 1, agcd_spline_split, parameters.data(), parameters.size());
    }
    // At the hits in which this spline has the `index`: 0 for the first of a pair, and 1 for the second.
    expected<std::vector<spline>> split_at_hits(const hits &found, size_t index) const {
        if (found.empty()) return split({});
        return parts(4 * found.size() + 1, agcd_spline_split_at_hits, found.handle_.get(), index);
    }

    size_t dimension() const noexcept { return agcd_spline_dimension(get()); }
    bool is_closed() const noexcept { return agcd_spline_is_closed(get()) != 0; }
    interval domain() const noexcept {
        interval range{};
        agcd_spline_domain(get(), &range.from, &range.to);
        return range;
    }

    expected<box> bounding_box() const {
        box found{};
        const agcd_status status = agcd_spline_bounding_box(get(), found.low.data(), found.high.data());
        return detail::outcome(status == AGCD_OK, found);
    }
    expected<double> area() const {
        double found = 0;
        const agcd_status status = agcd_spline_area(get(), &found);
        return detail::outcome(status == AGCD_OK, found);
    }

    expected<vector> point(double t) const { return derivative(t, 0); }
    expected<vector> derivative(double t, size_t order = 1, knot_side side = knot_side::after) const {
        std::array<double, 3 * (AGCD_MAX_CURVE_DEGREE + 1)> values;
        if (agcd_spline_evaluate(get(), &t, 1, static_cast<int32_t>(side), order, values.data()) != AGCD_OK) return detail::last_error();
        vector last{};
        for (size_t k = 0, len = dimension(); k < len; k++) last[k] = values[order * len + k];
        return last;
    }

    expected<std::vector<bezier_span>> spans() const {
        std::vector<bezier_span> all;
        std::array<double, 3 * (AGCD_MAX_CURVE_DEGREE + 1)> points, weights;
        for (size_t index = 0, count = 0; index < agcd_spline_span_count(get()); index++) {
            double range[2];
            if (agcd_spline_span(get(), index, points.data(), weights.data(), AGCD_MAX_CURVE_DEGREE + 1, &count, range) != AGCD_OK) return detail::last_error();
            all.push_back({{points.data(), points.data() + count * dimension()}, {weights.data(), weights.data() + count}, {range[0], range[1]}});
        }
        return all;
    }

    // These four fill `found` with hits and their passages.
    expected<> intersect(const spline &other, double within, hits &found) const {
        return detail::outcome(found.get() && agcd_spline_intersect(get(), other.get(), within, found.get()) == AGCD_OK);
    }
    expected<> self_intersect(double within, hits &found) const {
        return detail::outcome(found.get() && agcd_spline_self_intersect(get(), within, found.get()) == AGCD_OK);
    }
    expected<> intersect_plane(span<double> origin, span<double> normal, double within, hits &found) const {
        // NULL makes the call fail, and so empties the list.
        const bool fits = origin.size() == dimension() && normal.size() == dimension();
        const bool succeeded = found.get() && agcd_spline_intersect_plane(get(), fits ? origin.data() : nullptr, normal.data(), within, found.get()) == AGCD_OK;
        return fits ? detail::outcome(succeeded) : detail::invalid("`origin` or `normal` does not have the spline's dimension");
    }
    // `progress` is as for agcd::intersect_all.
    template <class Progress>
    static expected<> intersect_all(span<spline> splines, double within, size_t threads, hits &found, Progress progress) {
        const std::vector<const agcd_spline *> handles = detail::handles_of(splines);
        return detail::with_progress(progress, [&](agcd_progress relay, void *user) {
            return found.get() && agcd_spline_intersect_all_with_progress(handles.data(), handles.size(), within, threads, relay, user, found.get()) == AGCD_OK;
        });
    }
    static expected<> intersect_all(span<spline> splines, double within, size_t threads, hits &found) {
        return intersect_all(splines, within, threads, found, [](double) { return true; });
    }

    expected<nearest_point> nearest(span<double> target) const {
        if (target.size() != dimension()) return wrong_dimension();
        nearest_point found{};
        const agcd_status status = agcd_spline_nearest(get(), target.data(), &found.t, &found.distance);
        return detail::outcome(status == AGCD_OK, found);
    }
    // For the coordinates of each point in turn.
    expected<std::vector<nearest_point>> nearest_many(span<double> targets, size_t threads = 1) const {
        const size_t count = dimension() ? targets.size() / dimension() : 0;
        if (count * dimension() != targets.size()) return detail::invalid("the length of `points` is no multiple of the spline's dimension");
        std::vector<double> parameters(count), distances(count);
        if (agcd_spline_nearest_many(get(), targets.data(), count, threads, parameters.data(), distances.data()) != AGCD_OK) return detail::last_error();
        std::vector<nearest_point> found(count);
        for (size_t k = 0; k < count; k++) found[k] = {parameters[k], distances[k]};
        return found;
    }
    expected<approach> distance(const spline &other) const {
        approach found{};
        const agcd_status status = agcd_spline_distance(get(), other.get(), &found.s, &found.t, &found.distance);
        return detail::outcome(status == AGCD_OK, found);
    }
    expected<winding_number> winding(span<double> target, double within) const {
        if (target.size() != dimension()) return wrong_dimension();
        int64_t turns = 0;
        int32_t is_on_curve = 0;
        const agcd_status status = agcd_spline_winding(get(), target.data(), within, &turns, &is_on_curve);
        return detail::outcome(status == AGCD_OK, winding_number{turns, is_on_curve != 0});
    }

    const agcd_spline *get() const noexcept { return handle_.get(); }

private:

    template <class Split, class... Arguments>
    expected<std::vector<spline>> parts(size_t capacity, Split call, Arguments... arguments) const {
        // Frees the parts that have no owner yet, if making one throws.
        struct unowned {
            std::vector<agcd_spline *> handles;
            ~unowned() {
                for (agcd_spline *handle : handles) agcd_spline_free(handle);
            }
        } made{std::vector<agcd_spline *>(capacity)};
        size_t count = 0;
        if (call(get(), arguments..., made.handles.data(), capacity, &count) != AGCD_OK) return detail::last_error();
        std::vector<spline> all;
        all.reserve(count);
        for (size_t k = 0; k < count; k++) all.emplace_back(std::exchange(made.handles[k], nullptr));
        return all;
    }
    template <class Make, class... Arguments>
    static expected<spline> make(Make call, Arguments... arguments) {
        return detail::create<spline, agcd_spline>(call, arguments...);
    }
    static error wrong_dimension() { return detail::invalid("`point` does not have the spline's dimension"); }

    std::shared_ptr<const agcd_spline> handle_;
};

}  // namespace agcd

#endif
