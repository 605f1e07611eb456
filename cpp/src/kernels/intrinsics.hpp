// The x86 intrinsics, with arithmetic operators on their vectors under every compiler.
#pragma once

#ifdef __GNUC__
// GCC 12 warns of the deliberately undefined vectors in its own header.
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <immintrin.h>
#pragma GCC diagnostic pop
#else
#include <immintrin.h>

// For MSVC, a vector is a plain structure.
static inline __m256d operator+(__m256d a, __m256d b) { return _mm256_add_pd(a, b); }
static inline __m256d operator-(__m256d a, __m256d b) { return _mm256_sub_pd(a, b); }
static inline __m256d operator*(__m256d a, __m256d b) { return _mm256_mul_pd(a, b); }
static inline __m256d operator/(__m256d a, __m256d b) { return _mm256_div_pd(a, b); }
static inline __m256d& operator+=(__m256d& a, __m256d b) { return a = a + b; }
#endif
