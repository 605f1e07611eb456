// Each call works on its own copy of the builder, since another thread may change the builder.
#include <optional>
#include <utility>

#include "day_builder.hpp"
#include "results.hpp"
#include "yardplan/schedule.hpp"

namespace yardplan::bindings {
namespace {

py::tuple schedule_routes(const DayBuilder& builder, const Routes& routes,
                          const std::optional<Array<Millis>>& starts, BreakStarts breaks) {
  const DayBuilder own = builder;
  const Day& day = own.day;
  const GivenTimes given = given_times(day, starts, std::move(breaks));
  const Schedule timed =
      without_gil(Py_None, [&](const Poll&) { return schedule(day, routes, given); });
  return py::make_tuple(to_array(timed.starts), timed.breaks, to_array(timed.buffers),
                        to_array(timed.drives), timed.buffer_sum, timed.buffer_min,
                        to_python(timed.violations));
}

Array<double> replay_routes(const DayBuilder& builder, const Routes& routes,
                            const BreakStarts& breaks, const Array<double>& delays,
                            VectorWidth width) {
  const DayBuilder own = builder;
  const Day& day = own.day;
  const Delays scenarios = delays_of(delays, day);
  Array<double> lateness({delays.shape(0), delays.shape(1)});
  double* const rows = lateness.mutable_data();
  without_gil(Py_None,
              [&](const Poll& poll) { replay(day, routes, breaks, scenarios, rows, width, poll); });
  return lateness;
}

}  // namespace

void bind_schedule(py::module_& module) {
  module.def("schedule", &schedule_routes, py::arg("day"), py::arg("routes"), exact("starts"),
             py::arg("breaks"));
  module.def("replay", &replay_routes, py::arg("day"), py::arg("routes"), py::arg("breaks"),
             exact("delays"), py::arg("width"));
}

}  // namespace yardplan::bindings
