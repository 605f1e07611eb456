#include "routes/moves/door_moves.hpp"

#include <algorithm>
#include <limits>

namespace yardplan::routes {
namespace {

// In percent: of all moves, and of those of doors.
constexpr int kDoorOdds = 20;
constexpr int kRebookOdds = 10;

}  // namespace

double DoorContext::cost_of_delay(int trailer, Millis delay) const {
  if (delay == 0) return 0;
  const int job = doors.trailer(trailer).first;
  const Millis early = routes.rules[job].due - routes.table[job].start;
  // The pressure has the job's own weight only if it is late already.
  const Millis newly_late = early < 0 ? 0 : std::max<Millis>(delay - early, 0);
  return routes.screen.pressure(job) * static_cast<double>(delay) +
         routes.solution.evaluator().lateness_weight(routes.table, job) *
             static_cast<double>(newly_late);
}

double DoorContext::gain_from_free_door(int trailer) const {
  if (!doors.is_trailer(trailer) || doors[trailer].door == kNone) return 0;
  const Millis docks = times.docks(trailer);
  const Millis opens = doors.openings(doors[trailer].door)[doors[trailer].opening].from;
  if (std::max(times.free_for(trailer, doors[trailer].previous), opens) < docks) return 0;
  return -cost_of_delay(trailer, doors.soonest_docking(trailer) - docks);
}

bool DoorContext::is_promising(double cost, const Allowance& allowance) const {
  const Solution& solution = routes.solution;
  return cost <= allowance.limit || solution.cost().broken > 0 ||
         !solution.evaluator().counts_lateness();
}

bool DoorMoves::is_next(int job) {
  const MoveContext& routes = context_.routes;
  const int trailer = context_.doors.trailer_of(job);
  if (trailer == kNone || context_.doors.has_docked(trailer)) return false;
  if (routes.table.has_fixed_starts()) return false;
  if (routes.table[job].route != kNone) return routes.random.chance(kDoorOdds);
  return routes.solution.evaluator().counts_without_route(routes.table, job);
}

bool DoorMoves::propose(int job, const Allowance& allowance) {
  const int trailer = context_.doors.trailer_of(job);
  const bool keeps_turn =
      !context_.doors.lacks_door(job) && !context_.routes.random.chance(kRebookOdds);
  return (keeps_turn ? exchange_doors : rebook)(context_, trailer, allowance);
}

bool DoorMoves::dock(int job) {
  if (!context_.doors.lacks_door(job)) return true;
  return rebook(context_, context_.doors.trailer_of(job),
                {std::numeric_limits<double>::infinity(), 0});
}

}  // namespace yardplan::routes
