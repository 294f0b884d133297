// Part of agcd.hpp: what loops enclose.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef AGCD_REGIONS_HPP
#define AGCD_REGIONS_HPP

#include <array>
#include <vector>

#include "splines.hpp"

namespace agcd {

// Closed plane splines under a fill rule. It has its own copy of them, and never changes, so copies share that, and so
// may any number of threads.
class region {
public:
    enum class fill : int32_t { nonzero = AGCD_FILL_NONZERO, even_odd = AGCD_FILL_EVEN_ODD };
    enum class location : int32_t { outside = AGCD_LOCATION_OUTSIDE, inside = AGCD_LOCATION_INSIDE, on_edge = AGCD_LOCATION_ON_EDGE };
    using axis = agcd_axis;

    explicit region(agcd_region *owned) : handle_(owned, agcd_region_free) {}

    // Each axis is {tolerance_factor, period}.
    static expected<region> of_loops(span<spline> loops, fill rule = fill::nonzero, axis first = {1, 0}, axis second = {1, 0}) {
        const axis axes[] = {first, second};
        return detail::create<region, agcd_region>(agcd_region_new_with_axes, detail::handles_of(loops).data(), loops.size(), static_cast<int32_t>(rule), axes);
    }

    expected<location> classify(span<double> point, double within) const {
        if (point.size() != 2) return detail::invalid("`point` does not have two coordinates");
        int32_t found = 0;
        const agcd_status status = agcd_region_classify(get(), point.data(), within, &found);
        return detail::outcome(status == AGCD_OK, static_cast<location>(found));
    }
    // For the two coordinates of each point in turn.
    expected<std::vector<location>> classify_many(span<double> points, double within, size_t threads = 1) const {
        if (points.size() % 2 != 0) return detail::invalid("the length of `points` is odd");
        std::vector<int32_t> codes(points.size() / 2);
        if (agcd_region_classify_many(get(), points.data(), codes.size(), within, threads, codes.data()) != AGCD_OK) return detail::last_error();
        std::vector<location> found;
        found.reserve(codes.size());
        for (const int32_t code : codes) found.push_back(static_cast<location>(code));
        return found;
    }
    // Fills `found` with the stretches of `one`, and with its hits on the loops.
    expected<> clip(const spline &one, double within, hits &found) const {
        return detail::outcome(found.get() && agcd_region_clip(get(), one.get(), within, found.get()) == AGCD_OK);
    }

    const agcd_region *get() const noexcept { return handle_.get(); }

private:
    std::shared_ptr<agcd_region> handle_;
};

}  // namespace agcd

#endif
