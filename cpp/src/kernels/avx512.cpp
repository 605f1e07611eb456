#include <cstring>
#include <limits>

#include "kernels/kernels.hpp"
#include "kernels/widths.hpp"
#include "support/bits.hpp"
#include "support/prefetch.hpp"

#ifdef YARDPLAN_AVX512_KERNELS
#include "kernels/intrinsics.hpp"

// Only what follows is compiled for AVX-512, so no function that other files share can need it.
#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx512f"))), apply_to = function)
#else
#pragma GCC target("avx512f")
#endif

namespace yardplan {
namespace {

constexpr int kWidth = 8;
using Vector = __m512d;
using Mask = __mmask8;

Vector splat(double value) { return _mm512_set1_pd(value); }
Vector load(const double* values) { return _mm512_loadu_pd(values); }
inline Vector gather(const double* v, const int* at) {
  return _mm512_setr_pd(v[at[0]], v[at[1]], v[at[2]], v[at[3]], v[at[4]], v[at[5]], v[at[6]],
                        v[at[7]]);
}
inline Vector gather(const Drive* v, const int* at) {
  return _mm512_cvtepi32_pd(_mm256_setr_epi32(v[at[0]], v[at[1]], v[at[2]], v[at[3]], v[at[4]],
                                              v[at[5]], v[at[6]], v[at[7]]));
}
void store(double* target, Vector values) { _mm512_storeu_pd(target, values); }
void store(int* target, Vector values) {
  _mm256_storeu_si256(reinterpret_cast<__m256i*>(target), _mm512_cvttpd_epi32(values));
}

Vector min(Vector a, Vector b) { return _mm512_min_pd(a, b); }
Vector max(Vector a, Vector b) { return _mm512_max_pd(a, b); }
Vector round_up(Vector values) { return _mm512_ceil_pd(values); }
double least(Vector values) { return _mm512_reduce_min_pd(values); }

Mask less(Vector a, Vector b) { return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ); }
Mask at_most(Vector a, Vector b) { return _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ); }
Mask both(Mask a, Mask b) { return a & b; }
unsigned bits(Mask mask) { return mask; }
Vector choose(Mask mask, Vector yes, Vector no) { return _mm512_mask_blend_pd(mask, no, yes); }

Vector low_bits_as_exponent(Vector values) {
  return _mm512_castsi512_pd(_mm512_slli_epi64(_mm512_castpd_si512(values), 52));
}

#include "kernels/loops.hpp"

}  // namespace

const Kernels kAvx512Kernels = kKernels;

}  // namespace yardplan

#ifdef __clang__
#pragma clang attribute pop
#endif
#endif
