// Each call works on its own copy of the day, since another thread may change the builder.
#include <optional>
#include <utility>

#include "day_builder.hpp"
#include "yardplan/schedule.hpp"

namespace yardplan::bindings {
namespace {

const char* name_of(Violation::Rule rule) {
  using Rule = Violation::Rule;
  switch (rule) {
    case Rule::no_route:
      return "no-route";
    case Rule::too_soon:
      return "too-soon";
    case Rule::earliest:
      return "earliest";
    case Rule::wait:
      return "wait";
    case Rule::shift_end:
      return "shift-end";
    case Rule::break_missed:
      return "break";
    case Rule::skill:
      return "skill";
    case Rule::pin:
      return "pin";
    case Rule::forbidden:
      return "forbidden";
    case Rule::forced:
      return "forced";
    case Rule::together:
      return "together";
  }
  throw std::logic_error("a rule has no name");
}

py::tuple schedule_routes(const DayBuilder& builder, const Routes& routes,
                          const std::optional<Array<Millis>>& starts, BreakStarts breaks) {
  const Day day = builder.day;
  GivenTimes given{{}, std::move(breaks)};
  if (starts) {
    const Millis* times = entries(*starts, {static_cast<py::ssize_t>(day.jobs.size())});
    given.starts.assign(times, times + day.jobs.size());
  }
  const Schedule timed =
      without_gil(Py_None, [&](const Poll&) { return schedule(day, routes, given); });
  py::list violations;
  for (const auto& [rule, job, route, other, by] : timed.violations) {
    violations.append(py::make_tuple(name_of(rule), job, route, other, by));
  }
  return py::make_tuple(to_array(timed.starts), timed.breaks, to_array(timed.buffers),
                        to_array(timed.drives), timed.buffer_sum, timed.buffer_min, violations);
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

Array<Millis> soonest_starts_of(const DayBuilder& builder) {
  const Day day = builder.day;
  return to_array(without_gil(Py_None, [&](const Poll&) { return soonest_starts(day); }));
}

}  // namespace

void bind_schedule(py::module_& module) {
  module.def("schedule", &schedule_routes, py::arg("day"), py::arg("routes"), exact("starts"),
             py::arg("breaks"));
  module.def("replay", &replay_routes, py::arg("day"), py::arg("routes"), py::arg("breaks"),
             exact("delays"), py::arg("width"));
  module.def("soonest_starts", &soonest_starts_of, py::arg("day"));
}

}  // namespace yardplan::bindings
