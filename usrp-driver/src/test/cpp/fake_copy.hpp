// Takes the channels of an interleaved capture apart, fast enough to play eight at 61.44 MS/s beside the receiver.
#pragma once

#include <cstddef>
#include <cstdint>

#ifdef __x86_64__
#include <immintrin.h>
#endif

namespace fake {

/// Transposes eight channels, eight samples at a time. Returns how many samples it did: none without AVX2.
#ifdef __x86_64__
__attribute__((target("avx2"))) inline size_t transpose_avx2(const uint32_t* in, uint32_t* const* out, size_t count) {
    size_t n = 0;
    for (; n + 8 <= count; n += 8, in += 64) {
#pragma GCC unroll 4
        for (int line = 0; line < 4; line++) {
            // Memory sets the pace, and the hardware's own prefetch stops at the end of each page.
            __builtin_prefetch(in + 2048 + 16 * line, 0, 2);
            __builtin_prefetch(out[line + (n & 8) / 2] + n + 128, 1);
        }
#pragma GCC unroll 2
        for (int first = 0; first < 8; first += 4) {
            __m256 rows[4];
#pragma GCC unroll 4
            for (int i = 0; i < 4; i++) {
                const float* row = reinterpret_cast<const float*>(in) + 8 * i + first;
                rows[i] = _mm256_loadu2_m128(row + 32, row);
            }
            const __m256 low01 = _mm256_unpacklo_ps(rows[0], rows[1]);
            const __m256 low23 = _mm256_unpacklo_ps(rows[2], rows[3]);
            const __m256 high01 = _mm256_unpackhi_ps(rows[0], rows[1]);
            const __m256 high23 = _mm256_unpackhi_ps(rows[2], rows[3]);
            _mm256_storeu_ps(reinterpret_cast<float*>(out[first] + n), _mm256_shuffle_ps(low01, low23, 0x44));
            _mm256_storeu_ps(reinterpret_cast<float*>(out[first + 1] + n), _mm256_shuffle_ps(low01, low23, 0xee));
            _mm256_storeu_ps(reinterpret_cast<float*>(out[first + 2] + n), _mm256_shuffle_ps(high01, high23, 0x44));
            _mm256_storeu_ps(reinterpret_cast<float*>(out[first + 3] + n), _mm256_shuffle_ps(high01, high23, 0xee));
        }
    }
    return n;
}

inline size_t transpose_eight(const uint32_t* in, uint32_t* const* out, size_t count) {
    return __builtin_cpu_supports("avx2") ? transpose_avx2(in, out, count) : 0;
}
#else
inline size_t transpose_eight(const uint32_t*, uint32_t* const*, size_t) { return 0; }
#endif

} // namespace fake
