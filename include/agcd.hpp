// agcd for C++17: owning types over agcd.h, which documents what each call does.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// A call that can fail returns expected<T>. Test it, or call value(), which throws agcd::error;
// with exceptions off it aborts instead. A span borrows from the object that gave it.
#ifndef AGCD_HPP
#define AGCD_HPP

#include <array>
#include <cstdlib>
#include <cstring>
#include <exception>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <stdexcept>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "agcd.h"

#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
#define AGCD_HAS_EXCEPTIONS 1
#else
#define AGCD_HAS_EXCEPTIONS 0
#endif

namespace agcd {

using root = agcd_root;
using hit = agcd_hit;

// A failed call. what() names the argument at fault.
class error : public std::runtime_error {
public:
    error(agcd_status status, const char *message) : std::runtime_error(message), status_(status) {}
    agcd_status status() const noexcept { return status_; }

private:
    agcd_status status_;
};

// A value or an error, like std::expected. expected<> has no value but success.
template <class T = std::monostate>
class [[nodiscard]] expected {
public:
    expected(T value) : state_(std::in_place_index<0>, std::move(value)) {}
    expected(agcd::error failure) : state_(std::in_place_index<1>, std::move(failure)) {}

    bool has_value() const noexcept { return state_.index() == 0; }
    explicit operator bool() const noexcept { return has_value(); }
    const agcd::error &error() const { return std::get<1>(state_); }
    T &value() & { return check(), std::get<0>(state_); }
    const T &value() const & { return check(), std::get<0>(state_); }
    T value() && { return std::move(value()); }
    T *operator->() { return &value(); }
    const T *operator->() const { return &value(); }

private:
    void check() const {
#if AGCD_HAS_EXCEPTIONS
        if (!has_value()) throw error();
#else
        if (!has_value()) std::abort();
#endif
    }
    std::variant<T, agcd::error> state_;
};

// A read-only view of any contiguous range of T. A braced list lives only until the end of its statement.
template <class T>
class span {
public:
    span() = default;
    template <class U, class = std::enable_if_t<std::is_same_v<U, T>>>
    span(const U *data, size_t size) : data_(data), size_(size) {}
    span(std::initializer_list<T> items) : span(items.begin(), items.size()) {}
    template <class Range, class = std::enable_if_t<std::is_convertible_v<decltype(std::data(std::declval<const Range &>())), const T *>>>
    span(const Range &range) : data_(std::data(range)), size_(std::size(range)) {}

    const T *data() const noexcept { return data_; }
    size_t size() const noexcept { return size_; }
    bool empty() const noexcept { return size_ == 0; }
    const T *begin() const noexcept { return data_; }
    const T *end() const noexcept { return data_ + size_; }
    const T &operator[](size_t index) const noexcept { return data_[index]; }

private:
    const T *data_ = nullptr;
    size_t size_ = 0;
};

namespace detail {

template <class T, void (*Free)(T *)>
struct deleter {
    void operator()(T *handle) const noexcept { Free(handle); }
};
template <class T, void (*Free)(T *)>
using owner = std::unique_ptr<T, deleter<T, Free>>;

// On Windows the address of an imported function is not a constant.
inline void free_options(agcd_options *handle) { agcd_options_free(handle); }
inline void free_result(agcd_result *handle) { agcd_result_free(handle); }
inline void free_roots(agcd_roots *handle) { agcd_roots_free(handle); }
inline void free_batch(agcd_batch *handle) { agcd_batch_free(handle); }
inline void free_hits(agcd_hits *handle) { agcd_hits_free(handle); }

inline error last_error() { return {agcd_last_status(), agcd_last_error()}; }

template <class T = std::monostate>
expected<T> outcome(bool succeeded, T value = {}) {
    if (!succeeded) return last_error();
    return value;
}

// NaN marks a failure. The bits are tested, since -ffast-math removes isnan.
inline expected<double> number(double value) {
    uint64_t bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    return outcome(bits << 1 <= uint64_t{0x7ff} << 53, value);
}

template <class Get, class... Arguments>
auto array(Get get, Arguments... arguments) {
    size_t size = 0;
    const auto *data = get(arguments..., &size);
    return outcome(data != nullptr, span<std::decay_t<decltype(*data)>>(data, size));
}

template <class Owner, class Handle, class Make, class... Arguments>
expected<Owner> create(Make make, Arguments... arguments) {
    Handle *handle = nullptr;
    if (make(arguments..., &handle) != AGCD_OK) return last_error();
    return Owner(handle);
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

// The defaults cost nothing; the first setter allocates.
class options {
public:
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
    detail::owner<agcd_options, detail::free_options> handle_;
};

// An approximate GCD.
class result {
public:
    explicit result(agcd_result *owned) : handle_(owned) {}
    size_t degree() const { return agcd_result_degree(get()); }
    expected<span<double>> coefficients() const { return detail::array(agcd_result_gcd, get()); }
    expected<span<root>> roots() const { return detail::array(agcd_result_roots, get()); }
    expected<span<double>> nearby(size_t which) const { return detail::array(agcd_result_nearby, get(), which); }
    expected<span<double>> cofactor(size_t which) const { return detail::array(agcd_result_cofactor, get(), which); }
    expected<span<root>> clusters(size_t which) const { return detail::array(agcd_result_clusters, get(), which); }
    expected<span<root>> matched(size_t which) const { return detail::array(agcd_result_matched, get(), which); }
    expected<double> distance(size_t which) const { return detail::number(agcd_result_distance(get(), which)); }
    expected<double> root_distance(size_t which) const { return detail::number(agcd_result_root_distance(get(), which)); }
    expected<double> condition() const { return detail::number(agcd_result_condition(get())); }
    // Whether a higher degree is proved impossible. A failure, which sets agcd_last_error(), proves nothing.
    bool is_maximal() const { return agcd_result_is_maximal(get()) == 1; }
    const agcd_result *get() const noexcept { return handle_.get(); }

private:
    detail::owner<agcd_result, detail::free_result> handle_;
};

// The outcome of each problem of a batch.
class batch {
public:
    explicit batch(agcd_batch *owned) : handle_(owned) {}
    expected<span<root>> roots(size_t index) const { return detail::array(agcd_batch_roots, handle_.get(), index); }
    expected<span<double>> gcd(size_t index) const { return detail::array(agcd_batch_gcd, handle_.get(), index); }

private:
    detail::owner<agcd_batch, detail::free_batch> handle_;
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
    const detail::owner<agcd_roots, detail::free_roots> owned(handle);
    const span<root> found = detail::array(agcd_roots_data, handle).value();
    return std::vector<root>(found.begin(), found.end());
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
    if (first.size() != second.size()) return error(AGCD_ERROR_INVALID_ARGUMENT, "`p` and `q` hold different numbers of polynomials");
    return detail::create<batch, agcd_batch>(agcd_compute_batch, first.data(), second.data(), first.size(), settings.get(), threads);
}

// A Bezier curve over borrowed control points and weights. Without weights it is polynomial.
// Lengths that do not agree make an empty curve, which every call refuses.
class curve {
public:
    // From `dimension` coordinates for each point in turn.
    curve(span<double> coordinates, size_t dimension, span<double> weights = {})
        : view_{coordinates.data(), weights.empty() ? nullptr : weights.data(), dimension ? coordinates.size() / dimension : 0, dimension} {
        if (view_.count * dimension != coordinates.size() || (!weights.empty() && weights.size() != view_.count)) view_.count = 0;
    }

    // From a contiguous range of any type that is `Dimension` doubles and nothing else.
    template <size_t Dimension, class Range>
    static curve of_points(const Range &points, span<double> weights = {}) {
        static_assert(sizeof *std::data(points) == Dimension * sizeof(double) && alignof(decltype(*std::data(points))) >= alignof(double),
                      "a point must be exactly Dimension doubles");
        return curve(span<double>(reinterpret_cast<const double *>(std::data(points)), Dimension * std::size(points)), Dimension, weights);
    }

    const agcd_curve *get() const noexcept { return &view_; }

private:
    agcd_curve view_;
};

// A range of hits that each call refills. Reuse it, and ordinary calls allocate nothing.
class hits {
public:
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
    // NULL only if memory runs out.
    agcd_hits *get() noexcept {
        if (!handle_) handle_.reset(agcd_hits_new());
        return handle_.get();
    }

private:
    detail::owner<agcd_hits, detail::free_hits> handle_;
};

inline expected<> intersect(const curve &a, const curve &b, double distance, hits &found) {
    return detail::outcome(found.get() && agcd_intersect(a.get(), b.get(), distance, found.get()) == AGCD_OK);
}

inline expected<> self_intersect(const curve &one, double distance, hits &found) {
    return detail::outcome(found.get() && agcd_self_intersect(one.get(), distance, found.get()) == AGCD_OK);
}

// `progress(done)` returns true to go on. If it throws, the call is cancelled and the exception passes on.
template <class Progress>
expected<> intersect_all(span<curve> curves, double distance, size_t threads, hits &found, Progress progress) {
    static_assert(std::is_standard_layout_v<curve> && sizeof(curve) == sizeof(agcd_curve));
    struct context {
        Progress &progress;
        std::exception_ptr thrown;
    } state{progress, nullptr};
    const agcd_progress relay = [](double done, void *user) -> int32_t {
        auto &own = *static_cast<context *>(user);
#if AGCD_HAS_EXCEPTIONS
        try {
            return !own.progress(done);
        } catch (...) {
            own.thrown = std::current_exception();
            return 1;
        }
#else
        return !own.progress(done);
#endif
    };
    const auto *views = reinterpret_cast<const agcd_curve *>(curves.data());
    const bool succeeded = found.get() && agcd_intersect_all_with_progress(views, curves.size(), distance, threads, relay, &state, found.get()) == AGCD_OK;
    if (state.thrown) std::rethrow_exception(state.thrown);
    return detail::outcome(succeeded);
}

inline expected<> intersect_all(span<curve> curves, double distance, size_t threads, hits &found) {
    return intersect_all(curves, distance, threads, found, [](double) { return true; });
}

namespace detail {

template <class Find, class... Arguments>
expected<std::vector<double>> parameters(Find find, const curve &one, Arguments... arguments) {
    std::array<double, 2 * (AGCD_MAX_CURVE_DEGREE + 1)> found;
    size_t count = 0;
    if (find(one.get(), arguments..., found.data(), found.size(), &count) != AGCD_OK) return last_error();
    return std::vector<double>(found.data(), found.data() + count);
}

}  // namespace detail

inline expected<std::vector<double>> invert_point(const curve &one, span<double> point, double distance) {
    if (point.size() != one.get()->dimension) return error(AGCD_ERROR_INVALID_ARGUMENT, "`point` does not have the curve's dimension");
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
    if (agcd_simplify(one.get(), distance, points.data(), weights.data(), &count) != AGCD_OK) return detail::last_error();
    return simplified{{points.data(), points.data() + count * one.get()->dimension}, {weights.data(), weights.data() + count}};
}

}  // namespace agcd

#undef AGCD_HAS_EXCEPTIONS
#endif
