// Luroth for C++14: handles that free themselves, and errors that throw. luroth.h documents the functions.
//
//     auto circle = luroth::call(luroth_parametrization_parse, "x = cos(t), y = sin(t)", nullptr);
//     auto ideal = luroth::call(luroth_implicitize, circle, nullptr);
//     std::vector<std::string> equations = luroth::call(luroth_ideal_generators, ideal);

#ifndef LUROTH_HPP
#define LUROTH_HPP

#include <memory>
#include <stdexcept>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include "luroth.h"

namespace luroth {

// A call that failed, with the library's reason.
class Error : public std::runtime_error {
public:
    Error(LurothStatus status, const char *reason) : std::runtime_error(reason), status_(status) {}
    LurothStatus status() const noexcept { return status_; }

private:
    LurothStatus status_;
};

// Throws unless the call that gave `status` on this thread succeeded.
inline void check(LurothStatus status) {
    if (status != LUROTH_STATUS_OK) throw Error(status, luroth_last_error());
}

namespace detail {

struct Free {
    void operator()(LurothBudget *handle) const noexcept { luroth_budget_free(handle); }
    void operator()(LurothIdeal *handle) const noexcept { luroth_ideal_free(handle); }
    void operator()(LurothInverse *handle) const noexcept { luroth_inverse_free(handle); }
    void operator()(LurothLocator *handle) const noexcept { luroth_locator_free(handle); }
    void operator()(LurothMeetings *handle) const noexcept { luroth_meetings_free(handle); }
    void operator()(LurothParametrization *handle) const noexcept { luroth_parametrization_free(handle); }
    void operator()(LurothPieces *handle) const noexcept { luroth_pieces_free(handle); }
    void operator()(LurothShape *handle) const noexcept { luroth_shape_free(handle); }
    void operator()(LurothTexts *handle) const noexcept { luroth_texts_free(handle); }
};

}  // namespace detail

// The owner of a handle. It can be moved, and passed wherever the handle is read.
template <class T> class Handle {
public:
    Handle() = default;
    explicit Handle(T *handle) noexcept : handle_(handle) {}
    operator const T *() const noexcept { return handle_.get(); }

private:
    std::unique_ptr<T, detail::Free> handle_;
};

inline std::vector<std::string> strings(const LurothTexts *texts) {
    std::vector<std::string> all;
    for (size_t index = 0; index < luroth_texts_count(texts); ++index) all.emplace_back(luroth_texts_get(texts, index));
    return all;
}

namespace detail {

template <class T> T owned(T value) { return value; }
template <class T> Handle<T> owned(T *handle) { return Handle<T>(handle); }
inline std::vector<std::string> owned(LurothTexts *texts) { return strings(Handle<LurothTexts>(texts)); }

}  // namespace detail

// Calls a function whose last argument receives one handle or one value, and returns that: a Handle, a vector for texts, or the
// value. Use check() where the last argument is an array.
template <class... Parameters, class... Arguments> auto call(LurothStatus (*function)(Parameters...), Arguments &&...arguments) {
    using Result = std::remove_pointer_t<std::tuple_element_t<sizeof...(Parameters) - 1, std::tuple<Parameters...>>>;
    static_assert(!std::is_same<Result, double>::value, "this function fills an array; use luroth::check");
    Result results[2]{};  // luroth_meetings_overlap writes two.
    check(function(std::forward<Arguments>(arguments)..., results));
    return detail::owned(results[0]);
}

// The start and the end of an overlap.
inline std::pair<LurothCrossing, LurothCrossing> overlap(const LurothMeetings *meetings, size_t index) {
    LurothCrossing ends[2];
    check(luroth_meetings_overlap(meetings, index, ends));
    return {ends[0], ends[1]};
}

}  // namespace luroth

#endif  // LUROTH_HPP
