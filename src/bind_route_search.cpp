#include <pybind11/native_enum.h>

#include <cmath>
#include <limits>
#include <memory>
#include <optional>
#include <stdexcept>
#include <utility>

#include "day_builder.hpp"
#include "yardplan/link_cost.hpp"
#include "yardplan/route_search.hpp"

namespace yardplan::bindings {
namespace {

using Matrix = std::optional<Array<double>>;

// A search, with all that must outlive it. It runs once.
class OwningSearch {
 public:
  // `link_costs` is by [after, before].
  OwningSearch(const DayBuilder& builder, SearchOptions options, Matrix delays, Matrix link_costs,
               Routes routes, BreakStarts breaks)
      : builder_(builder), delays_(std::move(delays)), link_costs_(std::move(link_costs)) {
    const Day& day = builder_.day;
    if (delays_) options.delays = delays_of(*delays_, day);
    if (link_costs_) {
      const auto jobs = static_cast<py::ssize_t>(day.jobs.size());
      options.link_cost = [jobs, costs = entries(*link_costs_, {jobs, jobs})](int before, int job) {
        const double cost = costs[job * jobs + before];
        const bool is_in_range = std::abs(cost) <= LinkCost::kGreatest;
        return is_in_range ? cost : std::numeric_limits<double>::infinity();
      };
    }
    const Routing start{std::move(routes), std::move(breaks)};
    without_gil(Py_None, [&](const Poll&) { search_.emplace(day, std::move(options), start); });
  }

  void run(py::handle watch) {
    if (std::exchange(has_run_, true)) throw std::logic_error("a search runs only once");
    is_running_ = true;
    try {
      without_gil(watch, [&](const Poll& poll) { search_->run(poll); });
    } catch (...) {
      is_running_ = false;
      throw;
    }
    is_running_ = false;
  }

  py::tuple best() const {
    if (is_running_) throw std::logic_error("the search is still running");
    const Routing routing = search_->best();
    return py::make_tuple(routing.routes, routing.breaks, search_->moves_tried());
  }

 private:
  DayBuilder builder_;
  Matrix delays_;
  Matrix link_costs_;
  std::optional<RouteSearch> search_;
  bool has_run_ = false;  // the GIL guards both flags
  bool is_running_ = false;
};

SearchOptions search_options(Objective objective, double effort, std::uint64_t seed,
                             VectorWidth width, double floor, double highest_floor, double scale) {
  SearchOptions options;
  options.objective = objective;
  options.effort = effort;
  options.seed = seed;
  options.width = width;
  options.floor = floor;
  options.highest_floor = highest_floor;
  options.scale = scale;
  return options;
}

void set_old_plan(SearchOptions& options, std::vector<int> routes, double change_cost,
                  std::vector<Source> sources, double stability, std::vector<int> focus) {
  options.old_route = std::move(routes);
  options.change_cost = change_cost;
  options.old_source = std::move(sources);
  options.stability = stability;
  options.focus = std::move(focus);
}

}  // namespace

void bind_route_search(py::module_& module) {
  py::native_enum<Objective>(module, "Objective", "enum.Enum")
      .value("max_min", Objective::max_min)
      .value("max_sum", Objective::max_sum)
      .value("feasible", Objective::feasible)
      .value("balanced", Objective::balanced)
      .value("expected_delay", Objective::expected_delay)
      .value("least_cost", Objective::least_cost)
      .value("least_driving", Objective::least_driving)
      .value("least_late", Objective::least_late)
      .finalize();

  py::class_<SearchOptions>(module, "SearchOptions", py::is_final())
      .def(py::init(&search_options), py::arg("objective"), py::arg("effort"), py::arg("seed"),
           py::arg("width"), py::arg("floor"), py::arg("highest_floor"), py::arg("scale"))
      .def("set_old_plan", &set_old_plan, py::arg("routes"), py::arg("change_cost"),
           py::arg("sources"), py::arg("stability"), py::arg("focus"));

  py::class_<OwningSearch>(module, "RouteSearch", py::is_final())
      .def(py::init<const DayBuilder&, SearchOptions, Matrix, Matrix, Routes, BreakStarts>(),
           py::arg("day"), py::arg("options"), exact("delays"), exact("link_costs"),
           py::arg("routes"), py::arg("breaks"))
      .def("run", &OwningSearch::run, py::arg("watch"))
      .def("best", [](const OwningSearch& search) { return search.best(); });
}

}  // namespace yardplan::bindings
