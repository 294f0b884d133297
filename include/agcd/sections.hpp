// Part of agcd.hpp: where a surface meets a plane or another surface.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef AGCD_SECTIONS_HPP
#define AGCD_SECTIONS_HPP

#include <optional>
#include <vector>

#include "surfaces.hpp"

namespace agcd {

// A graph that covers each contact once. Whatever it gives keeps it alive.
class section {
public:
    using vertex = agcd_vertex;
    // As agcd_branch.
    struct branch {
        int32_t kind;
        size_t from, to;
        spline space, on_a;
        std::optional<spline> on_b;
    };

    explicit section(agcd_section *owned) : handle_(owned, agcd_section_free) {}
    explicit section(std::shared_ptr<const agcd_section> shared) : handle_(std::move(shared)) {}

    // `fit` is as for agcd_surface_intersect_with_fit.
    static expected<section> of(const surface &a, const surface &b, double within, double fit = 0) {
        return detail::create<section, agcd_section>(agcd_surface_intersect_with_fit, a.get(), b.get(), within, fit);
    }
    static expected<section> by_plane(const surface &a, const surface::vector &origin, const surface::vector &normal, double within, double fit = 0) {
        return detail::create<section, agcd_section>(agcd_surface_intersect_plane_with_fit, a.get(), origin.data(), normal.data(), within, fit);
    }

    span<vertex> vertices() const { return detail::array(agcd_section_vertices, handle_).value_or(span<vertex>()); }
    std::vector<branch> branches() const {
        const auto lent = [this](const agcd_spline *curve) { return spline(curve, handle_); };
        std::vector<branch> all;
        for (const agcd_branch &one : detail::array(agcd_section_branches, handle_).value_or(span<agcd_branch>()))
            all.push_back({one.kind, one.from, one.to, lent(one.space), lent(one.on_a), one.on_b ? std::optional(lent(one.on_b)) : std::nullopt});
        return all;
    }
    // As agcd_section_overlap.
    int overlap() const noexcept { return agcd_section_overlap(get()); }
    double gap() const noexcept { return agcd_section_gap(get()); }

    const agcd_section *get() const noexcept { return handle_.get(); }

private:
    std::shared_ptr<const agcd_section> handle_;
};

// As agcd_slicing.
struct slicing {
    surface::vector origin, normal;
    std::vector<double> heights;
    double tolerance = 0, fit = 0;
};

// Where one plane meets one surface, by their indices.
struct slice {
    size_t plane, surface;
    agcd::section section;
};

// The slices that are not empty, sorted by plane and then by surface. `progress` is as for agcd::intersect_all.
template <class Progress>
expected<std::vector<slice>> slice_all(span<surface> surfaces, const slicing &planes, size_t threads, Progress progress) {
    agcd_slicing plain{{}, {}, planes.heights.data(), planes.heights.size(), planes.tolerance, planes.fit};
    for (size_t k = 0; k < 3; k++) plain.origin[k] = planes.origin[k], plain.normal[k] = planes.normal[k];
    const std::vector<const agcd_surface *> handles = detail::handles_of(surfaces);

    agcd_slices *made = nullptr;
    const expected<> outcome = detail::with_progress(progress, [&](agcd_progress relay, void *user) {
        return agcd_surface_slice(handles.data(), handles.size(), &plain, threads, relay, user, &made) == AGCD_OK;
    });
    if (!outcome) return outcome.error();
    const std::shared_ptr<agcd_slices> owner(made, agcd_slices_free);
    std::vector<slice> all;
    for (const agcd_slice &one : detail::array(agcd_slices_data, owner).value_or(span<agcd_slice>()))
        all.push_back({one.plane, one.surface, section(std::shared_ptr<const agcd_section>(owner, one.section))});
    return all;
}

inline expected<std::vector<slice>> slice_all(span<surface> surfaces, const slicing &planes, size_t threads = 1) {
    return slice_all(surfaces, planes, threads, [](double) { return true; });
}

}  // namespace agcd

#endif
