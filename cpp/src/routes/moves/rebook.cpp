#include <algorithm>

#include "routes/moves/door_moves.hpp"
#include "routes/moves/rerouting.hpp"

namespace yardplan::routes {
namespace {

// The estimate counts a queue's lateness twice where its trailers only change places.
constexpr int kUnscreenedPercent = 15;

// Mostly as soon as it may, or no later than now. Sometimes it makes way for a few others.
Millis time_to_dock(Random& random, Millis soonest, Millis docks, Millis stay) {
  const int pick = random.below(100);
  if (pick < 45) return soonest;
  if (pick < 85)
    return soonest + static_cast<Millis>(random.uniform() * static_cast<double>(docks - soonest));
  return std::min(docks + static_cast<Millis>(3 * random.exponential() * static_cast<double>(stay)),
                  kNever);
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
  const Millis time = time_to_dock(random, soonest, docked, stay);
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
  if (!context.is_promising(cost, allowance) && !random.chance(kUnscreenedPercent)) return false;
  doors.remove(trailer);
  doors.insert(trailer, ahead, opening);
  context.routes.solution.follow_doors();
  // At one door, either of the two may be ahead of the other, so the first is followed twice.
  const Millis far = random.chance(30) ? 0 : context.routes.solution.evaluator().unit();
  return reroute(context, {old.next, trailer, old.next}, far);
}

}  // namespace yardplan::routes
