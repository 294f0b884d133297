// Part of agcd.hpp: GCDs and roots.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef AGCD_POLYNOMIALS_HPP
#define AGCD_POLYNOMIALS_HPP

#include <cstring>
#include <vector>

#include "expected.hpp"

namespace agcd {

namespace detail {

// NaN marks a failure. The bits are tested, since -ffast-math removes isnan.
inline expected<double> number(double value) {
    uint64_t bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    return outcome(bits << 1 <= uint64_t{0x7ff} << 53, value);
}

template <class Range>
std::vector<agcd_poly> polys_of(const Range &range) {
    std::vector<agcd_poly> polys;
    for (const auto &poly : range) polys.push_back({std::data(poly), std::size(poly)});
    return polys;
}

}  // namespace detail

enum class tolerance : int32_t { relative = AGCD_TOLERANCE_RELATIVE, absolute = AGCD_TOLERANCE_ABSOLUTE, root = AGCD_TOLERANCE_ROOT };
enum class basis : int32_t { bernstein = AGCD_BASIS_BERNSTEIN, power = AGCD_BASIS_POWER };
enum class weighting : int32_t { uniform = AGCD_WEIGHTS_UNIFORM, proportional = AGCD_WEIGHTS_PROPORTIONAL, unit_free = AGCD_WEIGHTS_UNIT_FREE };
enum class root_finder : int32_t { automatic = AGCD_ROOT_FINDER_AUTO, pencil = AGCD_ROOT_FINDER_PENCIL };

// After tolerance::root, which would otherwise shadow it.
using root = agcd_root;

// The defaults cost nothing; the first setter allocates.
class options {
public:
    options() = default;
    options(options &&) = default;
    options(const options &other) : handle_(other.handle_ ? agcd_options_copy(other.get()) : nullptr) {
        detail::outcome(handle_ || !other.handle_).value();
    }
    options &operator=(options other) noexcept { return handle_.swap(other.handle_), *this; }

    expected<> set_tolerance(tolerance kind, double value) { return set(agcd_options_set_tolerance, static_cast<int32_t>(kind), value); }
    expected<> set_degree(size_t degree) { return set(agcd_options_set_degree, degree); }
    expected<> set_basis(basis value) { return set(agcd_options_set_basis, static_cast<int32_t>(value)); }
    expected<> set_interval(double a, double b) { return set(agcd_options_set_interval, a, b); }
    expected<> set_norm(double r) { return set(agcd_options_set_norm, r); }
    expected<> set_weighting(weighting value) { return set(agcd_options_set_weighting, static_cast<int32_t>(value)); }
    expected<> set_weights(size_t which, span<double> alpha) { return set(agcd_options_set_weights, which, alpha.data(), alpha.size()); }
    expected<> set_root_finder(root_finder value) { return set(agcd_options_set_root_finder, static_cast<int32_t>(value)); }
    expected<> set_pin_other_roots(bool pin) { return set(agcd_options_set_pin_other_roots, int32_t{pin}); }
    const agcd_options *get() const noexcept { return handle_.get(); }

private:
    template <class Setter, class... Arguments>
    expected<> set(Setter setter, Arguments... arguments) {
        if (!handle_) handle_.reset(agcd_options_new());
        return detail::outcome(handle_ && setter(handle_.get(), arguments...) == AGCD_OK);
    }
    struct deleter {
        void operator()(agcd_options *handle) const noexcept { agcd_options_free(handle); }
    };
    std::unique_ptr<agcd_options, deleter> handle_;
};

// An approximate GCD.
class result {
public:
    explicit result(agcd_result *owned) : handle_(owned, agcd_result_free) {}
    size_t degree() const { return agcd_result_degree(get()); }
    expected<span<double>> coefficients() const { return detail::array(agcd_result_gcd, handle_); }
    expected<span<root>> roots() const { return detail::array(agcd_result_roots, handle_); }
    expected<span<double>> nearby(size_t which) const { return detail::array(agcd_result_nearby, handle_, which); }
    expected<span<double>> cofactor(size_t which) const { return detail::array(agcd_result_cofactor, handle_, which); }
    expected<span<root>> clusters(size_t which) const { return detail::array(agcd_result_clusters, handle_, which); }
    expected<span<root>> matched(size_t which) const { return detail::array(agcd_result_matched, handle_, which); }
    expected<double> distance(size_t which) const { return detail::number(agcd_result_distance(get(), which)); }
    expected<double> root_distance(size_t which) const { return detail::number(agcd_result_root_distance(get(), which)); }
    expected<double> condition() const { return detail::number(agcd_result_condition(get())); }
    // Whether a higher degree is proved impossible. A failure, which sets agcd_last_error(), proves nothing.
    bool is_maximal() const { return agcd_result_is_maximal(get()) == 1; }
    // Whether the bound on work ended the search while it had more to try.
    bool is_cut_short() const { return agcd_result_is_cut_short(get()) == 1; }
    // The degree that an input was taken to have: below the stored one if it is degree-elevated.
    expected<size_t> input_degree(size_t which) const {
        const int32_t found = agcd_result_input_degree(get(), which);
        return detail::outcome(found >= 0, static_cast<size_t>(found));
    }
    const agcd_result *get() const noexcept { return handle_.get(); }

private:
    std::shared_ptr<agcd_result> handle_;
};

// The outcome of each problem of a batch.
class batch {
public:
    explicit batch(agcd_batch *owned) : handle_(owned, agcd_batch_free) {}
    expected<span<root>> roots(size_t index) const { return detail::array(agcd_batch_roots, handle_, index); }
    expected<span<double>> gcd(size_t index) const { return detail::array(agcd_batch_gcd, handle_, index); }

private:
    std::shared_ptr<agcd_batch> handle_;
};

inline expected<result> gcd(span<double> p, span<double> q, const options &settings = {}) {
    return detail::create<result, agcd_result>(agcd_compute, p.data(), p.size(), q.data(), q.size(), settings.get());
}

// `polys` is a range of contiguous ranges of double, here and in the batches.
template <class Range = std::initializer_list<span<double>>>
expected<result> gcd_many(const Range &polys, const options &settings = {}) {
    const auto views = detail::polys_of(polys);
    return detail::create<result, agcd_result>(agcd_compute_many, views.data(), views.size(), settings.get());
}

inline expected<std::vector<root>> find_roots(span<double> p, const options &settings = {}) {
    agcd_roots *handle = nullptr;
    if (agcd_find_roots(p.data(), p.size(), settings.get(), &handle) != AGCD_OK) return detail::last_error();
    const std::unique_ptr<agcd_roots, void (*)(agcd_roots *)> owned(handle, agcd_roots_free);
    size_t count = 0;
    const root *found = agcd_roots_data(handle, &count);
    return std::vector<root>(found, found + count);
}

// Writes to `buffer`, a contiguous range with room for the degree, and returns the part written.
template <class Buffer>
expected<span<root>> real_roots(span<double> p, Buffer &buffer, const options &settings = {}) {
    size_t count = 0;
    const agcd_status status = agcd_real_roots(p.data(), p.size(), settings.get(), std::data(buffer), std::size(buffer), &count);
    return detail::outcome(status == AGCD_OK, span<root>(std::data(buffer), count));
}

inline expected<double> evaluate(span<double> p, double x, const options &settings = {}) {
    double value = 0;
    const agcd_status status = agcd_evaluate(p.data(), p.size(), settings.get(), x, &value);
    return detail::outcome(status == AGCD_OK, value);
}

template <class Range = std::initializer_list<span<double>>>
expected<batch> find_roots_batch(const Range &polys, const options &settings = {}, size_t threads = 1) {
    const auto views = detail::polys_of(polys);
    return detail::create<batch, agcd_batch>(agcd_find_roots_batch, views.data(), views.size(), settings.get(), threads);
}

template <class Range = std::initializer_list<span<double>>>
expected<batch> gcd_batch(const Range &p, const Range &q, const options &settings = {}, size_t threads = 1) {
    const auto first = detail::polys_of(p), second = detail::polys_of(q);
    if (first.size() != second.size()) return detail::invalid("`p` and `q` hold different numbers of polynomials");
    return detail::create<batch, agcd_batch>(agcd_compute_batch, first.data(), second.data(), first.size(), settings.get(), threads);
}

}  // namespace agcd

#endif
