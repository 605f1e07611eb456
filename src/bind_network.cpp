#include <memory>

#include "day_builder.hpp"
#include "yardplan/network.hpp"
#include "yardplan/plan.hpp"

namespace yardplan::bindings {
namespace {

using Integers = Array<std::int64_t>;

std::unique_ptr<OwningNetwork> build_network(const DayBuilder& builder, int interchangeable,
                                             bool may_leave_out, const py::object& watch) {
  Day day = builder.day;
  day.interchangeable = interchangeable;
  day.may_leave_out = may_leave_out;
  Network network = without_gil(watch, [&](const Poll& poll) { return Network(day, poll); });
  return std::make_unique<OwningNetwork>(OwningNetwork{builder.drives, std::move(network)});
}

py::tuple to_tuple(const std::vector<int>& values) {
  py::tuple result(values.size());
  for (std::size_t k = 0; k < values.size(); ++k) result[k] = py::int_(values[k]);
  return result;
}

// The attributes of a Python Plan that follow from the sources.
py::dict describe_plan(const DayBuilder& builder, const Integers& source_array) {
  const auto* given = entries(source_array, {-1});
  std::vector<Source> sources(source_array.size());
  std::transform(given, given + sources.size(), sources.begin(), narrow);
  const Plan plan = plan_of(builder.day, sources);

  const int jobs = static_cast<int>(sources.size());
  std::vector<int> left_out;
  for (int job = 0; job < jobs; ++job) {
    if (sources[job] == job) left_out.push_back(job);
    if (sources[job] == job || sources[job] >= jobs) sources[job] = kFirst;
  }
  py::tuple routes(plan.routes.size());
  for (std::size_t k = 0; k < plan.routes.size(); ++k) routes[k] = to_tuple(plan.routes[k]);

  py::dict result;
  result["routes"] = routes;
  result["buffers"] = to_array(plan.buffers);
  result["drives"] = to_array(plan.drives);
  result["predecessors"] = to_array(sources);
  result["buffer_sum"] = plan.buffer_sum;
  result["buffer_min"] = plan.buffer_min;
  result["left_out"] = to_tuple(left_out);
  return result;
}

}  // namespace

void bind_network(py::module_& module) {
  py::class_<OwningNetwork>(module, "Network", py::is_final())
      .def(py::init(&build_network), py::arg("day"), py::arg("interchangeable"),
           py::arg("may_leave_out"), py::arg("watch"));

  module.def("describe_plan", &describe_plan, py::arg("day"), exact("sources"));
}

}  // namespace yardplan::bindings
