// The policy for least-late on a day whose doors are chosen.
#include <algorithm>
#include <limits>
#include <numeric>
#include <optional>
#include <tuple>

#include "model/door_choice.hpp"
#include "routes/rules.hpp"
#include "solve/figures.hpp"
#include "solve/planner.hpp"

namespace yardplan::solving {
namespace {

// Each trailer at its booked door, in the order of the bookings; nothing if one has no door that
// fits.
std::optional<std::vector<Docking>> booked_dockings(const Day& day) {
  std::vector<Docking> dockings;
  for (const Appointment& visit : day.appointments) {
    const bool has_docked = visit.has_docked();
    if (!has_docked && !fits(day, visit, booked_door(visit))) return std::nullopt;
    const Millis due = due_at_door(day, visit);
    dockings.push_back({has_docked ? visit.door : booked_door(visit),
                        has_docked ? visit.planned.value_or(due) : due});
  }
  const auto key = [&](int position) {
    const Appointment& visit = day.appointments[position];
    return std::tuple(!visit.has_docked(), visit.has_docked() ? 0 : dockings[position].time,
                      position);
  };
  std::vector<int> order(dockings.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](int a, int b) { return key(a) < key(b); });
  for (std::size_t turn = 0; turn < order.size(); ++turn)
    dockings[order[turn]].turn = static_cast<int>(turn);
  return dockings;
}

// Plans the day as if its doors were not chosen, and judges that plan. So no plan with chosen doors
// costs more than it does. Closed hours may spoil it, and it is a start for the search even then.
DoorPlan plan_at_booked_doors(Planner& planner) {
  const std::optional<std::vector<Docking>> booked = booked_dockings(planner.day());
  if (!booked) return {};
  Day day = at_doors(planner.day(), *booked);
  day.doors.clear();
  const auto is_too_soon = [&](const Job& job) { return job.start < day.horizon_start; };
  if (std::any_of(day.jobs.begin(), day.jobs.end(), is_too_soon)) return {};
  if (routes::has_circle_of_waits(day)) return {};

  DoorPlan found;
  planner.solve_variant(day, 0.3, [&](const Solution& plan) {
    const std::vector<Docking> in_turn = dockings_of(day, plan);
    found = {{plan.routes, plan.breaks}, {}, plan.starts};
    for (const Docking& docking : *booked) found.dockings.push_back(in_turn[docking.turn]);
    planner.judge(found);
  });
  return found;
}

}  // namespace

Solution plan_with_doors(Planner& planner) {
  const Day& day = planner.day();
  const SolveOptions& options = planner.options();
  DoorPlan start;
  if (!options.revision) {
    planner.dispatch();
    start = plan_at_booked_doors(planner);
    const std::optional<Solution>& best = planner.best();
    if (best && best->routes == start.routing.routes) {
      if (Solution plan = with_quick_claims(day, *best, options); plan.optimal) return plan;
    }
  }
  const double no_limit = std::numeric_limits<double>::infinity();
  return with_quick_claims(day, planner.searched(start, no_limit), options);
}

}  // namespace yardplan::solving
