// The C++ library's own solve(). Python plans by itself; its tests compare the two through this.
#include <optional>

#include "day_builder.hpp"
#include "yardplan/solve.hpp"

namespace yardplan::bindings {
namespace {

py::dict solve_in_one_call(const DayBuilder& builder, Objective objective, double floor,
                           const std::optional<Array<double>>& delays) {
  const DayBuilder own = builder;  // no other thread can change a copy
  SolveOptions options{objective, floor};
  if (delays) options.delays = delays_of(*delays, own.day);
  py::dict result;
  try {
    const Solution plan = without_gil(Py_None, [&](const Poll& poll) {
      options.poll = poll;
      return solve(own.day, options);
    });
    result["routes"] = plan.routes;
    result["left_out"] = plan.left_out;
    result["value"] = plan.value;
    result["bound"] = plan.bound;
    result["optimal"] = plan.optimal;
  } catch (const NoPlan& failure) {
    result["proven"] = failure.proven;
    result["missing_spotters"] = failure.missing_spotters;
  }
  return result;
}

}  // namespace

void bind_solve(py::module_& module) {
  module.def("solve_in_one_call", &solve_in_one_call, py::arg("day"), py::arg("objective"),
             py::arg("floor"), exact("delays"));
}

}  // namespace yardplan::bindings
