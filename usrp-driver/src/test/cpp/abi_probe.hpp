// Lets AbiTest state what Java passes to each of UHD's C functions, and have the compiler check it.
#pragma once

#include <linux/ethtool.h>
#include <linux/sockios.h>
#include <net/if.h>
#include <uhd.h>

#include <cstddef>
#include <type_traits>

template <typename T> constexpr bool is_word = std::is_pointer_v<T> || std::is_same_v<T, size_t> || std::is_same_v<T, int64_t>;
template <typename T> using Target = std::remove_cv_t<std::remove_pointer_t<T>>;

struct Word { template <typename T> static constexpr bool fits = is_word<T>; };
struct Real { template <typename T> static constexpr bool fits = std::is_same_v<T, double>; };
struct Bool { template <typename T> static constexpr bool fits = std::is_same_v<T, bool> && sizeof(T) == 1; };
struct Text { template <typename T> static constexpr bool fits = std::is_pointer_v<T> && std::is_same_v<Target<T>, char>; };
struct WordOut { template <typename T> static constexpr bool fits = std::is_pointer_v<T> && is_word<Target<T>>; };
struct RealOut { template <typename T> static constexpr bool fits = std::is_same_v<T, double*>; };
struct Struct { template <typename T> static constexpr bool fits = std::is_pointer_v<T> && std::is_class_v<Target<T>>; };

template <typename... Java, typename... C> constexpr bool takes(uhd_error (*)(C...)) {
    return (Java::template fits<C> && ...);
}

static_assert(sizeof(uhd_error) == 4 && sizeof(uhd_rx_metadata_error_code_t) == 4 && sizeof(size_t) == 8);
static_assert(sizeof(uhd_stream_mode_t) == 4 && sizeof(uhd_tune_request_policy_t) == 4);
static_assert(sizeof(uhd_stream_args_t::n_channels) == 4 && sizeof(uhd_stream_cmd_t::stream_now) == 1);
static_assert(sizeof(uhd_stream_cmd_t::time_spec_full_secs) == 8);
