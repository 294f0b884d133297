// Part of agcd.hpp: the caller's own arrays and point types, as coordinates.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef AGCD_POINTS_HPP
#define AGCD_POINTS_HPP

#include <vector>

#include "expected.hpp"

namespace agcd {

namespace detail {

// These convert to a double and nothing else, and to any other number. They are never evaluated.
template <size_t>
struct only_double {
    template <class T, std::enable_if_t<std::is_same_v<T, double>, int> = 0>
    operator T() const;
};
template <size_t>
struct not_double {
    template <class T, std::enable_if_t<std::is_arithmetic_v<T> && !std::is_same_v<T, double>, int> = 0>
    operator T() const;
};

// Whether Point{Arguments...} compiles.
template <class Point, class... Arguments>
constexpr auto takes(int) -> decltype(void(Point{std::declval<Arguments>()...}), true) {
    return true;
}
template <class Point, class... Arguments>
constexpr bool takes(long) {
    return false;
}

template <class Point, template <size_t> class Argument, size_t... Index>
constexpr bool is_made_of(std::index_sequence<Index...>) {
    return std::is_constructible_v<Point, Argument<Index>...>;
}

template <class Point, class = void>
constexpr bool names_another_scalar = false;
template <class Point>
constexpr bool names_another_scalar<Point, std::void_t<typename Point::value_type>> =
    std::is_arithmetic_v<typename Point::value_type> && !std::is_same_v<typename Point::value_type, double>;

// Whether a Point is known to hold a number that is no double. Private members cannot be seen, so a class is
// judged by its value_type and its constructors.
template <class Point, size_t Dimension>
constexpr bool holds_other_numbers() {
    using element = std::remove_all_extents_t<Point>;
    using yes = only_double<0>;
    using no = not_double<0>;
    if constexpr (std::is_arithmetic_v<element>) {
        return !std::is_same_v<element, double>;
    } else if constexpr (std::is_aggregate_v<Point>) {
        return !std::is_union_v<Point> && (takes<Point, no>(0) || takes<Point, yes, no>(0) || takes<Point, yes, yes, no>(0));
    } else {
        constexpr auto each = std::make_index_sequence<Dimension>();
        constexpr bool takes_others = is_made_of<Point, not_double>(each) || is_made_of<Point, not_double>(std::make_index_sequence<2 * Dimension>());
        return names_another_scalar<Point> || (takes_others && !is_made_of<Point, only_double>(each));
    }
}

// The coordinates of a contiguous range of points, which belong to `owner` if there is one.
template <size_t Dimension, class Range>
span<double> coordinates_of(const Range &points, std::shared_ptr<const void> owner = nullptr) {
    using point = std::remove_cv_t<std::remove_reference_t<decltype(*std::data(points))>>;
    static_assert(sizeof(point) == Dimension * sizeof(double) && alignof(point) >= alignof(double) && !holds_other_numbers<point, Dimension>(),
                  "a point must be exactly Dimension doubles");
    return {reinterpret_cast<const double *>(std::data(points)), Dimension * std::size(points), std::move(owner)};
}

// A temporary that is no C array, and no agcd::span.
template <class Range>
constexpr bool is_temporary = std::is_class_v<Range> && !std::is_same_v<std::remove_cv_t<Range>, span<double>>;

// A temporary, on the heap. The copy of a container holds its numbers, and that of a view still borrows them.
template <class Range>
auto retain(Range &range) {
    using plain = std::remove_cv_t<Range>;
    if constexpr (std::is_copy_constructible_v<plain>) return std::make_shared<const plain>(range);
    else return std::make_shared<const plain>(std::move(range));
}

// Numbers that are borrowed if they have a name, and kept if they are a temporary or a braced list.
struct kept {
    kept() = default;
    template <class U, class = std::enable_if_t<std::is_same_v<U, double>>>
    kept(const U *first, size_t count) : values(first, count) {}
    kept(std::initializer_list<double> list) : kept(std::vector<double>(list)) {}
    template <class Range, class = std::enable_if_t<std::is_convertible_v<Range, span<double>>>>
    kept(Range &&range) {
        if constexpr (is_temporary<Range> && std::is_move_constructible_v<Range>) {
            const auto held = retain(range);
            const span<double> view = *held;
            values = span<double>(view.data(), view.size(), held);
        } else {
            values = span<double>(std::forward<Range>(range));
        }
    }
    span<double> values;
};

}  // namespace detail

}  // namespace agcd

#endif
