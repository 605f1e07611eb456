#include "yardplan/route_search.hpp"

#include <algorithm>
#include <utility>

#include "routes/stages.hpp"
#include "support/require.hpp"

namespace yardplan {
namespace {

SearchOptions checked(const Day& day, SearchOptions options) {
  const std::size_t jobs = day.jobs.size();
  const auto is_amount = [](double value, double most) { return value >= 0 && value <= most; };
  require(jobs <= RouteSearch::kMaxJobs, "there are too many jobs for the route search");
  require(is_amount(options.effort, 1e6), "the effort is out of range");
  require(options.floor >= 0 && options.highest_floor >= 0, "a floor is negative");
  require(is_amount(options.scale, 1e12), "the scale is out of range");
  require(is_amount(options.change_cost, 1e12) && is_amount(options.stability, 1e12),
          "a cost of re-planning is out of range");
  require(options.old_route.empty() || options.old_route.size() == jobs,
          "each job needs its old route");
  require(options.old_source.empty() || options.old_source.size() == jobs,
          "each job needs its old source");
  for (const int route : options.old_route) {
    require(route >= SearchOptions::kNoRoute, "an old route is out of range");
  }
  for (const int job : options.focus) require(is_below(job, jobs), "the focus has an unknown job");
  require(!day.chooses_doors() || options.objective == Objective::least_late,
          "only least-late chooses doors");
  require(is_amount(options.door_change_cost, 1e12), "the cost of changing a door is out of range");
  require(options.dockings.empty() || options.dockings.size() == day.appointments.size(),
          "each appointment needs its docking");
  for (const auto [door, time, turn] : options.dockings) {
    require(door == Appointment::kNone || is_below(door, day.doors.size()),
            "a docking has an unknown door");
    require(-kNever <= time && time <= kNever, "a docking has a time that is out of range");
  }
  if (options.link_cost) {
    require(!options.own_cost.of, "link_cost and own_cost exclude each other");
    options.own_cost.of = [cost = options.link_cost](int before, int after, double) {
      return cost(before, after);
    };
  }
  require((options.objective == Objective::least_cost) == static_cast<bool>(options.own_cost.of),
          "least-cost, and it alone, needs the cost of links");
  return options;
}

// No more interchangeable spotters can have work than there are jobs, unless pins name them.
int route_count(const Day& day, const Routing& start) {
  check(day);
  const int named = static_cast<int>(day.spotters.size());
  int wanted =
      std::max(static_cast<int>(day.jobs.size()), static_cast<int>(start.routes.size()) - named);
  for (const Pin& pin : day.pins) wanted = std::max(wanted, pin.spotter - named + 1);
  return named + std::min(day.interchangeable, wanted);
}

}  // namespace

class RouteSearch::Annealer : public routes::Stages {
  using Stages::Stages;
};

RouteSearch::RouteSearch(const Day& day, SearchOptions options, const Routing& start) {
  const int routes = route_count(day, start);
  annealer_ = std::make_unique<Annealer>(day, routes, checked(day, std::move(options)), start);
}
RouteSearch::~RouteSearch() = default;

void RouteSearch::run(const Poll& poll) { annealer_->run(poll); }
Routing RouteSearch::best() const { return annealer_->best(); }
DoorPlan RouteSearch::best_with_doors() const { return annealer_->best_with_doors(); }
std::int64_t RouteSearch::moves_tried() const { return annealer_->moves_tried(); }

}  // namespace yardplan
