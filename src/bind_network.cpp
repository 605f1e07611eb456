#include <memory>

#include "bindings.hpp"
#include "yardplan/network.hpp"
#include "yardplan/routes.hpp"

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
                const Integers& origin, const Integers& destination, const Integers& rank) {
    const py::ssize_t jobs = start.size();
    const auto* starts = entries(start, {jobs});
    const auto* ends = entries(end, {jobs});
    const auto* weights = entries(weight, {jobs});
    const auto* origins = entries(origin, {jobs});
    const auto* destinations = entries(destination, {jobs});
    const auto* ranks = entries(rank, {jobs});
    day.jobs.resize(jobs);
    for (py::ssize_t j = 0; j < jobs; ++j) {
      day.jobs[j] = {
          starts[j],       ends[j], weights[j], narrow(origins[j]), narrow(destinations[j]),
          narrow(ranks[j])};
    }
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
                                             bool may_leave_out) {
  Day day = builder.day;
  day.interchangeable = interchangeable;
  day.may_leave_out = may_leave_out;
  Network network = [&] {
    const py::gil_scoped_release released;
    return Network(day);
  }();
  return std::make_unique<OwningNetwork>(OwningNetwork{builder.drives, std::move(network)});
}

py::tuple route_tuples(const Integers& sources, const Integers& starts, int spotters) {
  const auto* given = entries(sources, {-1});
  const auto* times = entries(starts, {sources.size()});
  std::vector<Source> narrowed(sources.size());
  std::transform(given, given + sources.size(), narrowed.begin(), narrow);
  const auto chains = routes(narrowed, {times, times + starts.size()}, spotters);
  py::tuple result(chains.size());
  for (std::size_t number = 0; number < chains.size(); ++number) {
    py::tuple route(chains[number].size());
    for (std::size_t turn = 0; turn < chains[number].size(); ++turn) {
      route[turn] = py::int_(chains[number][turn]);
    }
    result[number] = std::move(route);
  }
  return result;
}

}  // namespace

void bind_network(py::module_& module) {
  py::class_<DayBuilder>(module, "Day", py::is_final())
      .def(py::init<Array<Drive>, Drive, Millis>(), exact("drives"), py::arg("longest"),
           py::arg("horizon_start"))
      .def("set_jobs", &DayBuilder::set_jobs, exact("start"), exact("end"), exact("weight"),
           exact("origin"), exact("destination"), exact("rank"))
      .def("set_spotters", &DayBuilder::set_spotters, exact("available"), exact("place"))
      .def("set_links", &DayBuilder::set_links, exact("forbidden"), exact("settled"));

  py::class_<OwningNetwork>(module, "Network", py::is_final())
      .def(py::init(&build_network), py::arg("day"), py::arg("interchangeable"),
           py::arg("may_leave_out"));

  module.def("routes", &route_tuples, exact("sources"), exact("starts"), py::arg("spotters"));
}

}  // namespace yardplan::bindings
