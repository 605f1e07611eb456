#include <algorithm>
#include <cstdlib>
#include <tuple>

#include "routes/moves/door_moves.hpp"

namespace yardplan::routes {
namespace {

constexpr int kRouteTries = 3;
constexpr int kMostFollowers = 3;  // trailers at one door whose jobs take new places

// By how much the job and its neighbours would be in each other's way after this stop.
Millis conflict(const MoveContext& routes, int job, Millis start, int before) {
  const Timetable& table = routes.table;
  const Millis arrival = table.end(before) + routes.rules.drive(before, job);
  const Millis end = std::max(start, arrival) + routes.rules[job].length;
  const int next = table[before].next;
  const Millis pushed = next == kNone ? 0 : end + routes.rules.drive(job, next) - table[next].start;
  return std::max<Millis>(arrival - start, 0) + std::max<Millis>(pushed, 0);
}

// Puts the job into the best of a few routes, for this start.
bool reroute(MoveContext& routes, int job, Millis start) {
  const int own = routes.table[job].route;
  routes.solution.expect_start(job, start);
  if (own == kNone) return true;
  routes.solution.leave_out(job);
  int best = kNone;
  Millis least = 0;
  for (int tries = 0; tries < kRouteTries; ++tries) {
    const int route = tries == 0 ? own : routes.places.other_route(job, start);
    if (route == kNone) continue;
    const int before = routes.places.stop_near(route, job, start);
    const Millis found = conflict(routes, job, start, before);
    if (best == kNone || found < least || routes.random.chance(10))
      std::tie(best, least) = std::pair(before, found);
  }
  return routes.solution.insert({job, job}, best);
}

// Reroutes the jobs of this trailer and of those behind it, for as long as they move far in time.
bool follow_in_routes(DoorContext& context, int trailer) {
  MoveContext& routes = context.routes;
  for (int turn = 0; turn < kMostFollowers && trailer != kNone && context.doors.is_trailer(trailer);
       ++turn) {
    const auto [visit, first, last, old_door] = context.doors.trailer(trailer);
    const Millis start = routes.table.ready(first);
    const Millis far = routes.random.chance(20) ? 0 : routes.solution.evaluator().unit();
    if (std::abs(start - routes.table[first].start) <= far) break;
    if (!reroute(routes, first, start)) return false;
    if (last != first && !reroute(routes, last, routes.table.ready(last))) return false;
    trailer = context.doors[trailer].next;
  }
  return true;
}

// The entry behind which the trailer goes: mostly by this time, and sometimes a turn sooner or
// later.
int entry_near(DoorContext& context, int trailer, int door, Millis time) {
  const DoorOrder& doors = context.doors;
  const auto passing = [&](int entry, int Berth::* way) {
    return entry == trailer ? doors[entry].*way : entry;
  };
  const int ahead = passing(context.times.last_by(door, time), &Berth::previous);
  const int pick = context.routes.random.below(100);
  if (pick < 20 && doors.is_trailer(ahead) && !doors.has_docked(ahead)) {
    return passing(doors[ahead].previous, &Berth::previous);
  }
  const int behind = passing(doors[ahead].next, &Berth::next);
  return pick >= 80 && doors.is_trailer(behind) ? behind : ahead;
}

}  // namespace

bool rebook(DoorContext& context, int trailer, const Allowance& allowance) {
  DoorOrder& doors = context.doors;
  Random& random = context.routes.random;
  const Berth old = doors[trailer];
  const Millis stay = doors.trailer(trailer).visit->stay;
  const Millis docked = context.times.docks(trailer);
  const Millis soonest = doors.soonest_docking(trailer);
  const Millis time =
      random.chance(50)
          ? soonest
          : soonest + static_cast<Millis>(random.uniform() * static_cast<double>(docked - soonest));
  const int door =
      old.door != kNone && random.chance(25) ? old.door : context.places.door_for(trailer, time);
  if (door == kNone) return false;

  const int ahead = entry_near(context, trailer, door, time);
  const int behind = doors[ahead].next == trailer ? old.next : doors[ahead].next;
  const Openings& openings = doors.openings(door);
  const Millis free = std::max(soonest, context.times.free_for(trailer, ahead));
  int opening = openings.first_with_room(free, stay);
  if (opening + 1 < openings.size() && random.chance(20)) {
    opening = openings.first_with_room(openings[opening + 1].from, stay);
  }
  if (ahead == old.previous && opening == old.opening) return false;

  const Millis docks = std::max(free, openings[opening].from);
  const double cost = context.cost_of_delay(trailer, docks - docked) +
                      context.cost_of_delay(behind, context.times.push(docks + stay, behind)) -
                      context.gain_from_free_door(old.door == kNone ? trailer : old.next) +
                      doors.charge(trailer, door) - doors.charge(trailer, old.door);
  if (!context.is_promising(cost, allowance)) return false;
  doors.remove(trailer);
  doors.insert(trailer, ahead, opening);
  context.routes.solution.follow_doors();
  return follow_in_routes(context, old.next) && follow_in_routes(context, trailer);
}

}  // namespace yardplan::routes
