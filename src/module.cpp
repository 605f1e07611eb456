#include <pybind11/native_enum.h>

#include "bindings.hpp"

PYBIND11_MODULE(_core, module) {
  using namespace yardplan;
  using namespace yardplan::bindings;
  module.doc() = "The C++ core of yardplan. Internal.";

  py::native_enum<VectorWidth>(module, "VectorWidth", "enum.Enum")
      .value("scalar", VectorWidth::scalar)
      .value("avx2", VectorWidth::avx2)
      .value("avx512", VectorWidth::avx512)
      .value("neon", VectorWidth::neon)
      .finalize();
  module.def("is_supported", &is_supported, py::arg("width"));

  bind_times(module);
  bind_day(module);
  bind_network(module);
  bind_costs(module);
  bind_engines(module);
  bind_doors(module);
  bind_schedule(module);
  bind_solve(module);
}
