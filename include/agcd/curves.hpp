// Part of agcd.hpp: Bezier curves, and their hits.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef AGCD_CURVES_HPP
#define AGCD_CURVES_HPP

#include <array>
#include <string>
#include <vector>

#include "points.hpp"

namespace agcd {

using hit = agcd_hit;
using passage = agcd_passage;
using stretch = agcd_stretch;
using surface_hit = agcd_surface_hit;

// Whether A goes from one side of B to the other.
inline bool crosses(const passage &through) noexcept { return through.before * through.after == -1; }

// Control points and weights: a Bezier curve, or those of a spline. Without weights it is polynomial. Arrays
// with names are borrowed; temporaries and braced lists are kept. Every call refuses lengths that do not agree.
class curve {
public:
    // From `dimension` coordinates for each point in turn.
    curve(detail::kept coordinates, size_t dimension, detail::kept weights = {})
        : coordinates_(std::move(coordinates.values)), weights_(std::move(weights.values)) {
        const size_t count = dimension ? coordinates_.size() / dimension : 0;
        const bool agrees = count * dimension == coordinates_.size() && (weights_.empty() || weights_.size() == count);
        view_ = {coordinates_.data(), weights_.empty() ? nullptr : weights_.data(), agrees ? count : 0, dimension};
    }

    // From a contiguous range of any type that is `Dimension` doubles and nothing else.
    template <size_t Dimension, class Range>
    static curve of_points(const Range &points, detail::kept weights = {}) {
        return curve(detail::coordinates_of<Dimension>(points), Dimension, std::move(weights));
    }
    template <size_t Dimension, class Range, class = std::enable_if_t<detail::is_temporary<Range> && std::is_move_constructible_v<Range>>>
    static curve of_points(Range &&points, detail::kept weights = {}) {
        const auto held = detail::retain(points);
        return curve(detail::coordinates_of<Dimension>(*held, held), Dimension, std::move(weights));
    }

    const agcd_curve *get() const noexcept { return &view_; }

    // Fails if its lengths do not agree. The message calls it `name`, or an item of that.
    expected<> check(const char *name, const size_t *index = nullptr) const {
        if (view_.count > 0 || coordinates_.empty() || view_.dimension == 0) return std::monostate();
        const std::string subject = "`" + std::string(name) + (index ? "[" + std::to_string(*index) + "]` has " : "` has ");
        const std::string message =
            coordinates_.size() % view_.dimension != 0
                ? std::to_string(coordinates_.size()) + " `coordinates`, which is no multiple of its `dimension`"
                : std::to_string(weights_.size()) + " `weights` for " + std::to_string(coordinates_.size() / view_.dimension) + " points";
        return detail::invalid((subject + message).c_str());
    }

private:
    agcd_curve view_;
    span<double> coordinates_, weights_;
};

// A range of hits that each call refills. Reuse it, and ordinary calls allocate nothing.
class hits {
public:
    hits() = default;
    hits(hits &&) = default;
    hits &operator=(hits &&) = default;

    const hit *data() const noexcept { return handle_ ? agcd_hits_data(handle_.get(), nullptr) : nullptr; }
    size_t size() const noexcept {
        size_t count = 0;
        if (handle_) agcd_hits_data(handle_.get(), &count);
        return count;
    }
    bool empty() const noexcept { return size() == 0; }
    const hit *begin() const noexcept { return data(); }
    const hit *end() const noexcept { return data() + size(); }
    const hit &operator[](size_t index) const noexcept { return data()[index]; }

    // A copy of the passage of each hit of a call on splines, in the same order.
    std::vector<agcd::passage> passages() const {
        size_t count = 0;
        const agcd::passage *first = handle_ ? agcd_hits_passages(handle_.get(), &count) : nullptr;
        return {first, first + count};
    }
    // The passage of one such hit.
    agcd::passage passage(size_t index) const noexcept {
        size_t count = 0;
        const agcd::passage *first = handle_ ? agcd_hits_passages(handle_.get(), &count) : nullptr;
        return index < count ? first[index] : agcd::passage{};
    }

    // A copy of the stretches that region::clip found.
    std::vector<stretch> stretches() const {
        size_t count = 0;
        const stretch *first = handle_ ? agcd_hits_stretches(handle_.get(), &count) : nullptr;
        return {first, first + count};
    }

    // A copy of where each hit of a call on surfaces is on its surface, in the same order.
    std::vector<surface_hit> on_surface() const {
        size_t count = 0;
        const surface_hit *first = handle_ ? agcd_hits_on_surface(handle_.get(), &count) : nullptr;
        return {first, first + count};
    }
    // The place of one such hit.
    surface_hit on_surface(size_t index) const noexcept {
        size_t count = 0;
        const surface_hit *first = handle_ ? agcd_hits_on_surface(handle_.get(), &count) : nullptr;
        return index < count ? first[index] : surface_hit{};
    }

    // NULL only if memory runs out.
    agcd_hits *get() noexcept {
        if (!handle_) handle_.reset(agcd_hits_new());
        return handle_.get();
    }

private:
    friend class spline;

    struct deleter {
        void operator()(agcd_hits *handle) const noexcept { agcd_hits_free(handle); }
    };
    std::unique_ptr<agcd_hits, deleter> handle_;
};

namespace detail {

// The error of a call that refused `one`. The library sees a curve whose lengths do not agree as empty.
inline error refusal(const curve &one, const char *name) {
    const expected<> checked = one.check(name);
    return checked ? last_error() : checked.error();
}

inline error refusal(span<curve> curves, const char *name, const error &otherwise) {
    for (size_t index = 0; index < curves.size(); index++)
        if (const expected<> checked = curves[index].check(name, &index); !checked) return checked.error();
    return otherwise;
}

inline std::vector<agcd_curve> views_of(span<curve> curves) {
    std::vector<agcd_curve> views;
    views.reserve(curves.size());
    for (const curve &one : curves) views.push_back(*one.get());
    return views;
}

template <class Find, class... Arguments>
expected<std::vector<double>> parameters(Find find, const curve &one, Arguments... arguments) {
    std::array<double, 2 * (AGCD_MAX_CURVE_DEGREE + 1)> found;
    size_t count = 0;
    if (find(one.get(), arguments..., found.data(), found.size(), &count) != AGCD_OK) return refusal(one, "curve");
    return std::vector<double>(found.data(), found.data() + count);
}

}  // namespace detail

inline expected<> intersect(const curve &a, const curve &b, double distance, hits &found) {
    if (found.get() && agcd_intersect(a.get(), b.get(), distance, found.get()) == AGCD_OK) return std::monostate();
    return a.check("a") ? detail::refusal(b, "b") : detail::refusal(a, "a");
}

inline expected<> self_intersect(const curve &one, double distance, hits &found) {
    if (found.get() && agcd_self_intersect(one.get(), distance, found.get()) == AGCD_OK) return std::monostate();
    return detail::refusal(one, "curve");
}

// `progress(done)` returns true to go on. If it throws, the call is cancelled and the exception passes on.
template <class Progress>
expected<> intersect_all(span<curve> curves, double distance, size_t threads, hits &found, Progress progress) {
    const std::vector<agcd_curve> views = detail::views_of(curves);
    const expected<> outcome = detail::with_progress(progress, [&](agcd_progress relay, void *user) {
        return found.get() && agcd_intersect_all_with_progress(views.data(), views.size(), distance, threads, relay, user, found.get()) == AGCD_OK;
    });
    return outcome ? outcome : detail::refusal(curves, "curves", outcome.error());
}

inline expected<> intersect_all(span<curve> curves, double distance, size_t threads, hits &found) {
    return intersect_all(curves, distance, threads, found, [](double) { return true; });
}

inline expected<std::vector<double>> invert_point(const curve &one, span<double> point, double distance) {
    if (point.size() != one.get()->dimension) return detail::invalid("`point` does not have the curve's dimension");
    return detail::parameters(agcd_invert_point, one, point.data(), distance);
}

inline expected<std::vector<double>> cusps(const curve &one, double distance) { return detail::parameters(agcd_cusps, one, distance); }

// The coordinates of each control point in turn, and a weight for each.
struct simplified {
    std::vector<double> points, weights;
};

inline expected<simplified> simplify(const curve &one, double distance) {
    std::array<double, 3 * (AGCD_MAX_CURVE_DEGREE + 1)> points, weights;
    size_t count = 0;
    if (agcd_simplify(one.get(), distance, points.data(), weights.data(), &count) != AGCD_OK) return detail::refusal(one, "curve");
    return simplified{{points.data(), points.data() + count * one.get()->dimension}, {weights.data(), weights.data() + count}};
}

}  // namespace agcd

#endif
