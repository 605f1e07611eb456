#include "results.hpp"

#include <optional>
#include <stdexcept>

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
    case Rule::door:
      return "door";
    case Rule::live_load:
      return "live-load";
    case Rule::closed:
      return "closed";
    case Rule::unfit_door:
      return "unfit-door";
  }
  throw std::logic_error("a rule has no name");
}

const char* name_of(Obstacle::Rule value) {
  using Kind = Obstacle::Rule;
  switch (value) {
    case Kind::skill:
      return "skill";
    case Kind::shift:
      return "shift";
    case Kind::break_missed:
      return "break";
    case Kind::reach:
      return "reach";
    case Kind::no_route:
      return "no-route";
    case Kind::earliest:
      return "earliest";
    case Kind::wait:
      return "wait";
    case Kind::live_load:
      return "live-load";
    case Kind::pin:
      return "pin";
    case Kind::forced:
      return "forced";
  }
  throw std::logic_error("a value has no name");
}

const char* name_of(NoPlan::Cause value) {
  using Kind = NoPlan::Cause;
  switch (value) {
    case Kind::obstacles:
      return "obstacles";
    case Kind::too_few_spotters:
      return "too_few_spotters";
    case Kind::too_much_work:
      return "too_much_work";
    case Kind::settled_link:
      return "settled_link";
    case Kind::none_found:
      return "none_found";
  }
  throw std::logic_error("a value has no name");
}

template <class T>
py::object or_none(const std::optional<T>& value) {
  if (!value) return py::none();
  return to_python(*value);
}

py::object or_none(const std::optional<RelaxedOptimum>& relaxed) {
  if (!relaxed) return py::none();
  return py::make_tuple(to_array(relaxed->jobs), relaxed->may_leave_out, to_array(relaxed->sources),
                        relaxed->floor, or_none(relaxed->shortage), or_none(relaxed->prices),
                        or_none(relaxed->leave_out_prices));
}

}  // namespace

py::tuple to_python(const Shortage& shortage) {
  return py::make_tuple(to_array(shortage.jobs), to_array(shortage.sources));
}

py::tuple to_python(const Prices& prices) {
  std::vector<double> of_source = prices.of_source;
  of_source.push_back(prices.of_first);  // where the index kFirst finds it
  return py::make_tuple(to_array(of_source), prices.cap);
}

py::list to_python(const std::vector<Violation>& violations) {
  py::list rows;
  for (const auto& [rule, job, route, other, by] : violations) {
    rows.append(py::make_tuple(name_of(rule), job, route, other, by));
  }
  return rows;
}

py::list to_python(const std::vector<Obstacle>& obstacles) {
  py::list rows;
  for (const auto& [rule, job, route, other, time] : obstacles) {
    rows.append(py::make_tuple(name_of(rule), job, route, other, time));
  }
  return rows;
}

py::array to_python(const std::vector<Docking>& dockings) {
  std::vector<Millis> rows;
  for (const auto& [door, time, turn] : dockings) rows.insert(rows.end(), {door, time, turn});
  return to_array(rows).reshape({static_cast<py::ssize_t>(dockings.size()), py::ssize_t{3}});
}

py::dict to_python(const Solution& plan) {
  const SolveWork& work = plan.work;
  py::dict result;
  result["routes"] = plan.routes;
  result["timing"] = py::make_tuple(to_array(plan.starts), plan.breaks, to_array(plan.buffers),
                                    to_array(plan.drives), plan.buffer_sum, plan.buffer_min);
  result["value"] = plan.value;
  result["bound"] = plan.bound;
  result["optimal"] = plan.optimal;
  result["has_overtime"] = plan.has_overtime;
  result["work"] =
      py::make_tuple(work.row_scans, work.bids, work.augmentations, work.probes, work.moves);
  result["dockings"] = to_python(plan.dockings);
  result["choice"] = or_none(plan.choice);
  result["bounding"] = or_none(plan.bounding);
  return result;
}

py::dict to_python(const NoPlan& failure) {
  py::dict result;
  result["cause"] = name_of(failure.cause);
  result["jobs"] = failure.jobs;
  result["missing_spotters"] = failure.missing_spotters;
  result["obstacles"] = to_python(failure.obstacles);
  result["violations"] = to_python(failure.violations);
  result["work"] = failure.work;
  result["time_on_duty"] = failure.time_on_duty;
  return result;
}

}  // namespace yardplan::bindings
