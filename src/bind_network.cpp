#include <memory>

#include "bindings.hpp"
#include "yardplan/network.hpp"
#include "yardplan/plan.hpp"

namespace yardplan::bindings {
namespace {

using Integers = Array<std::int64_t>;

// A day being put together from arrays. All but the drives, none of which is an index, are copied.
struct DayBuilder {
  Array<Drive> drives;
  Day day;

  DayBuilder(Array<Drive> table, Drive longest, Millis horizon_start) : drives(std::move(table)) {
    const int places = narrow(drives.shape(0));
    day.travel = {entries(drives, {places, places + py::ssize_t{1}}), places, longest};
    day.horizon_start = horizon_start;
  }

  void set_jobs(const Integers& start, const Integers& end, const Array<double>& weight,
                const Integers& origin, const Integers& destination) {
    const py::ssize_t jobs = start.size();
    const auto* starts = entries(start, {jobs});
    const auto* ends = entries(end, {jobs});
    const auto* weights = entries(weight, {jobs});
    const auto* origins = entries(origin, {jobs});
    const auto* destinations = entries(destination, {jobs});
    day.jobs.resize(jobs);
    for (py::ssize_t j = 0; j < jobs; ++j) {
      day.jobs[j] = {starts[j], ends[j], weights[j], narrow(origins[j]), narrow(destinations[j])};
    }
  }

  void set_ranks(const Integers& rank) {
    const auto* ranks = entries(rank, {static_cast<py::ssize_t>(day.jobs.size())});
    for (Job& job : day.jobs) job.rank = narrow(*ranks++);
  }

  void set_spotters(const Integers& available, const Integers& place) {
    const auto* times = entries(available, {-1});
    const auto* places = entries(place, {available.size()});
    day.spotters.resize(available.size());
    for (py::ssize_t s = 0; s < available.size(); ++s) {
      day.spotters[s] = {times[s], narrow(places[s])};
    }
  }

  void set_links(const Integers& forbidden, const Integers& settled) {
    day.forbidden = links(forbidden);
    day.settled = links(settled);
  }

  static std::vector<Link> links(const Integers& pairs) {
    const auto* ends = entries(pairs, {-1, 2});
    std::vector<Link> result(pairs.shape(0));
    for (std::size_t k = 0; k < result.size(); ++k) {
      result[k] = {narrow(ends[2 * k]), narrow(ends[2 * k + 1])};
    }
    return result;
  }
};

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
  std::vector<int> impossible;
  for (int job = 0; job < jobs; ++job) {
    if (sources[job] == job) left_out.push_back(job);
    if (plan.buffers[job] < 0) impossible.push_back(job);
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
  result["impossible"] = to_tuple(impossible);
  return result;
}

}  // namespace

void bind_network(py::module_& module) {
  py::class_<DayBuilder>(module, "DayBuilder", py::is_final())
      .def(py::init<Array<Drive>, Drive, Millis>(), exact("drives"), py::arg("longest"),
           py::arg("horizon_start"))
      .def("set_jobs", &DayBuilder::set_jobs, exact("start"), exact("end"), exact("weight"),
           exact("origin"), exact("destination"))
      .def("set_ranks", &DayBuilder::set_ranks, exact("rank"))
      .def("set_spotters", &DayBuilder::set_spotters, exact("available"), exact("place"))
      .def("set_links", &DayBuilder::set_links, exact("forbidden"), exact("settled"));

  py::class_<OwningNetwork>(module, "Network", py::is_final())
      .def(py::init(&build_network), py::arg("day"), py::arg("interchangeable"),
           py::arg("may_leave_out"), py::arg("watch"));

  module.def("describe_plan", &describe_plan, py::arg("day"), exact("sources"));
}

}  // namespace yardplan::bindings
