// Each call works on its own copy of the day, since another thread may change the builder.
#include <optional>
#include <utility>

#include "day_builder.hpp"
#include "results.hpp"
#include "yardplan/doors.hpp"
#include "yardplan/schedule.hpp"

namespace yardplan::bindings {
namespace {

py::tuple schedule_routes(const DayBuilder& builder, const Routes& routes,
                          const std::optional<Array<Millis>>& starts, BreakStarts breaks) {
  const Day day = builder.day;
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
  const Day day = builder.day;
  const Delays scenarios = delays_of(delays, day);
  Array<double> lateness({delays.shape(0), delays.shape(1)});
  double* const rows = lateness.mutable_data();
  without_gil(Py_None,
              [&](const Poll& poll) { replay(day, routes, breaks, scenarios, rows, width, poll); });
  return lateness;
}

// Rows of (before, after, lag), and each job's soonest start.
py::tuple door_rules_of(const DayBuilder& builder) {
  const DoorRules rules = door_rules(builder.day);
  std::vector<Millis> rows;
  for (const auto& [before, after, lag] : rules.waits)
    rows.insert(rows.end(), {before, after, lag});
  const auto count = static_cast<py::ssize_t>(rules.waits.size());
  return py::make_tuple(to_array(rows).reshape({count, py::ssize_t{3}}), to_array(rules.soonest));
}

}  // namespace

void bind_schedule(py::module_& module) {
  module.def("schedule", &schedule_routes, py::arg("day"), py::arg("routes"), exact("starts"),
             py::arg("breaks"));
  module.def("replay", &replay_routes, py::arg("day"), py::arg("routes"), py::arg("breaks"),
             exact("delays"), py::arg("width"));
  module.def("door_rules", &door_rules_of, py::arg("day"));
}

}  // namespace yardplan::bindings
