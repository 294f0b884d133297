// Part of agcd.hpp: errors, and ranges that can own.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef AGCD_EXPECTED_HPP
#define AGCD_EXPECTED_HPP

#include <cstdlib>
#include <exception>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <stdexcept>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "../agcd.h"

namespace agcd {

// A failed call. what() names the argument at fault.
class error : public std::runtime_error {
public:
    error(agcd_status code, const char *message) : std::runtime_error(message), status_(code) {}
    agcd_status status() const noexcept { return status_; }

private:
    agcd_status status_;
};

// A value or an error, like std::expected. expected<> has no value but success. A temporary gives what it
// holds by value, so that a range-for over it is safe.
template <class T = std::monostate>
class [[nodiscard]] expected {
public:
    expected(T success) : state_(std::in_place_index<0>, std::move(success)) {}
    expected(agcd::error failure) : state_(std::in_place_index<1>, std::move(failure)) {}

    bool has_value() const noexcept { return state_.index() == 0; }
    explicit operator bool() const noexcept { return has_value(); }
    const agcd::error &error() const & { return std::get<1>(state_); }
    agcd::error error() const && { return std::get<1>(state_); }

    T &value() & { return check(), std::get<0>(state_); }
    const T &value() const & { return check(), std::get<0>(state_); }
    T value() && { return std::move(value()); }
    T &operator*() & { return value(); }
    const T &operator*() const & { return value(); }
    T operator*() && { return std::move(value()); }
    T *operator->() { return &value(); }
    const T *operator->() const { return &value(); }

    template <class U = T>
    T value_or(U &&fallback) const & {
        return has_value() ? value() : static_cast<T>(std::forward<U>(fallback));
    }
    template <class U = T>
    T value_or(U &&fallback) && {
        return has_value() ? std::move(value()) : static_cast<T>(std::forward<U>(fallback));
    }

private:
    void check() const {
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
        if (!has_value()) throw error();
#else
        if (!has_value()) std::abort();
#endif
    }
    std::variant<T, agcd::error> state_;
};

// A read-only view of any contiguous range of T. One that the library returns shares the ownership of its
// items. A braced list lives only until the end of its statement.
template <class T>
class span {
public:
    span() = default;
    template <class U, class = std::enable_if_t<std::is_same_v<U, T>>>
    span(const U *first, size_t count) : data_(first), size_(count) {}
    span(std::initializer_list<T> items) : span(items.begin(), items.size()) {}
    template <class Range, class = std::enable_if_t<std::is_convertible_v<decltype(std::data(std::declval<const Range &>())), const T *>>>
    span(const Range &range) : data_(std::data(range)), size_(std::size(range)) {}
    // The items belong to `owner`.
    template <class U, class Owner, class = std::enable_if_t<std::is_same_v<U, T>>>
    span(const U *first, size_t count, std::shared_ptr<Owner> owner) : data_(first), size_(count), owner_(std::move(owner)) {}

    const T *data() const noexcept { return data_; }
    size_t size() const noexcept { return size_; }
    bool empty() const noexcept { return size_ == 0; }
    const T *begin() const noexcept { return data_; }
    const T *end() const noexcept { return data_ + size_; }
    const T &operator[](size_t index) const noexcept { return data_[index]; }

private:
    const T *data_ = nullptr;
    size_t size_ = 0;
    std::shared_ptr<const void> owner_;
};

namespace detail {

inline error last_error() { return {agcd_last_status(), agcd_last_error()}; }
inline error invalid(const char *message) { return {AGCD_ERROR_INVALID_ARGUMENT, message}; }

template <class T = std::monostate>
expected<T> outcome(bool succeeded, T value = {}) {
    if (!succeeded) return last_error();
    return value;
}

// The array that an accessor gives, which keeps its `handle` alive.
template <class Get, class Handle, class... Arguments>
auto array(Get get, const std::shared_ptr<Handle> &handle, Arguments... arguments) {
    size_t size = 0;
    const auto *data = get(handle.get(), arguments..., &size);
    return outcome(data != nullptr, span<std::decay_t<decltype(*data)>>(data, size, handle));
}

// The C handle of each of `owners`, which must outlive them.
template <class Owner>
auto handles_of(const span<Owner> &owners) {
    std::vector<decltype(owners[0].get())> handles;
    handles.reserve(owners.size());
    for (const Owner &one : owners) handles.push_back(one.get());
    return handles;
}

template <class Owner, class Handle, class Make, class... Arguments>
expected<Owner> create(Make make, Arguments... arguments) {
    Handle *handle = nullptr;
    if (make(arguments..., &handle) != AGCD_OK) return last_error();
    return Owner(handle);
}

// Gives `call` a C callback for `progress(done)`, which returns true to go on. If that throws, the call is
// cancelled and the exception passes on.
template <class Progress, class Call>
expected<> with_progress(Progress &progress, Call call) {
    struct context {
        Progress &listener;
        std::exception_ptr thrown;
    } state{progress, nullptr};
    const agcd_progress relay = [](double done, void *user) -> int32_t {
        auto &own = *static_cast<context *>(user);
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
        try {
            return !own.listener(done);
        } catch (...) {
            own.thrown = std::current_exception();
            return 1;
        }
#else
        return !own.listener(done);
#endif
    };
    const bool succeeded = call(relay, &state);
    if (state.thrown) std::rethrow_exception(state.thrown);
    return outcome(succeeded);
}

}  // namespace detail

}  // namespace agcd

#endif
