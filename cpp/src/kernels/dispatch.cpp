#include "kernels/kernels.hpp"
#include "support/require.hpp"

namespace yardplan {

bool is_supported(VectorWidth width) {
#ifdef YARDPLAN_X86_KERNELS
  if (width == VectorWidth::avx512) return __builtin_cpu_supports("avx512f");
  if (width == VectorWidth::avx2) return __builtin_cpu_supports("avx2");
#endif
  return width == VectorWidth::scalar;
}

VectorWidth widest_supported() {
  if (is_supported(VectorWidth::avx512)) return VectorWidth::avx512;
  return is_supported(VectorWidth::avx2) ? VectorWidth::avx2 : VectorWidth::scalar;
}

const Kernels& kernels_for(VectorWidth width) {
  require(is_supported(width), "this processor lacks the vector width asked for");
#ifdef YARDPLAN_X86_KERNELS
  if (width == VectorWidth::avx512) return kAvx512Kernels;
  if (width == VectorWidth::avx2) return kAvx2Kernels;
#endif
  return kScalarKernels;
}

}  // namespace yardplan
