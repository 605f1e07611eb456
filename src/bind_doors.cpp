// What appointments ask of their jobs, and what other doors make of those jobs.
#include "day_builder.hpp"
#include "results.hpp"
#include "yardplan/doors.hpp"

namespace yardplan::bindings {
namespace {

py::array table_of(const std::vector<Millis>& cells, py::ssize_t width) {
  return to_array(cells).reshape({static_cast<py::ssize_t>(cells.size()) / width, width});
}

// Rows of (before, after, lag), and each job's soonest start.
py::tuple door_rules_of(const DayBuilder& builder) {
  const DoorRules rules = door_rules(builder.day);
  std::vector<Millis> rows;
  for (const auto& [before, after, lag] : rules.waits)
    rows.insert(rows.end(), {before, after, lag});
  return py::make_tuple(table_of(rows, 3), to_array(rules.soonest));
}

// A row of (start, end, earliest, origin, destination) for each job, and one of (ready, early) for
// each appointment. The appointments keep their order.
py::tuple jobs_at_doors(const DayBuilder& builder, const Array<std::int64_t>& doors) {
  const auto* door = entries(doors, {-1});
  std::vector<Docking> dockings(doors.size());
  for (Docking& docking : dockings) docking.door = narrow(*door++);
  const Day day = at_doors(builder.day, dockings);
  std::vector<Millis> jobs;
  for (std::size_t position = 0; position < day.jobs.size(); ++position) {
    const Job& job = day.jobs[position];
    jobs.insert(jobs.end(),
                {job.start, job.end, day.earliest[position], job.origin, job.destination});
  }
  std::vector<Millis> limits;
  for (const Appointment& visit : day.appointments) {
    limits.insert(limits.end(), {visit.ready, visit.early.value_or(-1)});
  }
  return py::make_tuple(table_of(jobs, 5), table_of(limits, 2));
}

py::array dockings_of(const DayBuilder& builder, const Array<Millis>& starts,
                      const std::vector<bool>& is_done) {
  return to_python(dockings_at(builder.day, given_times(builder.day, starts, {}).starts, is_done));
}

}  // namespace

void bind_doors(py::module_& module) {
  module.def("door_rules", &door_rules_of, py::arg("day"));
  module.def("at_doors", &jobs_at_doors, py::arg("day"), exact("doors"));
  module.def("dockings_at", &dockings_of, py::arg("day"), exact("starts"), py::arg("is_done"));
}

}  // namespace yardplan::bindings
