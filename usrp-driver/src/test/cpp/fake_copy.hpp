// Takes the channels of an interleaved capture apart, fast enough to play eight at 61.44 MS/s beside the receiver.
#pragma once

#include <cstddef>
#include <cstdint>

#ifdef __x86_64__
#include <immintrin.h>
#endif

namespace fake {

#ifdef __x86_64__
constexpr size_t LINE_WORDS = 16;

/// Takes four channels of eight samples apart.
__attribute__((target("avx2"))) inline void transpose_four(const uint32_t* in, __m256* channels) {
    __m256 rows[4];
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++) {
        const float* row = reinterpret_cast<const float*>(in) + 8 * i;
        rows[i] = _mm256_loadu2_m128(row + 32, row);
    }
    const __m256 low01 = _mm256_unpacklo_ps(rows[0], rows[1]);
    const __m256 low23 = _mm256_unpacklo_ps(rows[2], rows[3]);
    const __m256 high01 = _mm256_unpackhi_ps(rows[0], rows[1]);
    const __m256 high23 = _mm256_unpackhi_ps(rows[2], rows[3]);
    channels[0] = _mm256_shuffle_ps(low01, low23, 0x44);
    channels[1] = _mm256_shuffle_ps(low01, low23, 0xee);
    channels[2] = _mm256_shuffle_ps(high01, high23, 0x44);
    channels[3] = _mm256_shuffle_ps(high01, high23, 0xee);
}

/// Transposes eight channels, and returns how many samples it did. Memory sets the pace, so it writes whole cache lines
/// past the caches, which spares reading them first. For that, the rows must all start equally far into a line.
__attribute__((target("avx2"))) inline size_t transpose_avx2(const uint32_t* in, uint32_t* const* out, size_t count) {
    const auto into_line = [out](int row) { return reinterpret_cast<uintptr_t>(out[row]) % (4 * LINE_WORDS); };
    for (int row = 0; row < 8; row++) {
        if (into_line(row) != into_line(0) || into_line(row) % 4 != 0) {
            return 0;
        }
    }
    size_t n = 0;
    for (; n < count && (into_line(0) / 4 + n) % LINE_WORDS != 0; n++) {
        for (int row = 0; row < 8; row++) {
            out[row][n] = in[8 * n + row];
        }
    }
    for (; n + LINE_WORDS <= count; n += LINE_WORDS) {
#pragma GCC unroll 8
        for (int line = 0; line < 8; line++) { // The hardware's own prefetch stops at the end of each page.
            __builtin_prefetch(in + 8 * n + 2048 + LINE_WORDS * line, 0, 2);
        }
#pragma GCC unroll 2
        for (int first = 0; first < 8; first += 4) {
            __m256 early[4];
            __m256 late[4];
            transpose_four(in + 8 * n + first, early);
            transpose_four(in + 8 * (n + 8) + first, late);
#pragma GCC unroll 4
            for (int i = 0; i < 4; i++) {
                _mm256_stream_ps(reinterpret_cast<float*>(out[first + i] + n), early[i]);
                _mm256_stream_ps(reinterpret_cast<float*>(out[first + i] + n + 8), late[i]);
            }
        }
    }
    _mm_sfence();
    return n;
}

/// Returns how many samples it did: none without AVX2.
inline size_t transpose_eight(const uint32_t* in, uint32_t* const* out, size_t count) {
    return __builtin_cpu_supports("avx2") ? transpose_avx2(in, out, count) : 0;
}
#else
inline size_t transpose_eight(const uint32_t*, uint32_t* const*, size_t) { return 0; }
#endif

} // namespace fake
