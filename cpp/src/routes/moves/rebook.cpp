#include <algorithm>
#include <array>
#include <cstdlib>
#include <tuple>
#include <utility>

#include "routes/moves/door_moves.hpp"

namespace yardplan::routes {
namespace {

constexpr int kRouteTries = 3;
constexpr int kMostRerouted = 6;  // trailers, so that a move's work is bounded
// The estimate counts a queue's lateness twice where its trailers only change places.
constexpr int kUnscreenedPercent = 15;

// By how much the job and its neighbours would be in each other's way after this stop.
Millis conflict(const MoveContext& routes, int job, Millis start, int before) {
  const Timetable& table = routes.table;
  const Millis arrival = table.end(before) + routes.rules.drive(before, job);
  const Millis end = std::max(start, arrival) + routes.rules[job].length;
  const int next = table[before].next;
  const Millis pushed = next == kNone ? 0 : end + routes.rules.drive(job, next) - table[next].start;
  return std::max<Millis>(arrival - start, 0) + std::max<Millis>(pushed, 0);
}

// The stop of the route after which the job goes: by its time, but after any job that it waits for.
int place_in(MoveContext& routes, int route, int job, Millis start) {
  int before = routes.places.stop_near(route, job, start);
  for (const WaitArc& wait : routes.rules.waits_of(job)) {
    const Node& awaited = routes.table[wait.job];
    if (awaited.route == route && awaited.start >= routes.table[before].start) before = wait.job;
  }
  return before;
}

// Puts a job that has been taken out into the best of a few routes, of which one is its old one.
bool reinsert(MoveContext& routes, int job, int old_route) {
  const Millis start = routes.table.ready(job);
  int best = kNone;
  Millis least = 0;
  for (int tries = 0; old_route != kNone && tries < kRouteTries; ++tries) {
    const int route = tries == 0 ? old_route : routes.places.other_route(job, start);
    if (route == kNone) continue;
    const int before = place_in(routes, route, job, start);
    const Millis found = conflict(routes, job, start, before);
    if (best == kNone || found < least || routes.random.chance(10)) {
      std::tie(best, least) = std::pair(before, found);
    }
  }
  if (best != kNone && !routes.solution.insert({job, job}, best)) return false;
  routes.solution.expect_start(job, routes.table.visit(job).start);
  return true;
}

// Gives new places in the routes to the jobs of the trailers that an edit moves far in time.
class Rerouting {
 public:
  explicit Rerouting(DoorContext& context)
      : context_(context),
        routes_(context.routes),
        far_(routes_.random.chance(30) ? 0 : routes_.solution.evaluator().unit()) {}

  // Takes out the jobs of this trailer and of those behind it, for as long as they move far.
  void take_out_from(int trailer) {
    const DoorOrder& doors = context_.doors;
    for (; trailer != kNone && doors.is_trailer(trailer); trailer = doors[trailer].next) {
      const auto [visit, first, last, old_door] = doors.trailer(trailer);
      if (std::abs(routes_.table.ready(first) - routes_.table[first].start) <= far_) return;
      const auto is_it = [&](const Taken& taken) { return taken.trailer == trailer; };
      if (std::none_of(taken_.begin(), taken_.begin() + count_, is_it)) {
        if (count_ == kMostRerouted) return;
        taken_[count_++] = {trailer, routes_.table[first].route, routes_.table[last].route};
      }
      for (const int job : {first, last}) {
        routes_.solution.expect_start(job, routes_.table.ready(job));
        if (routes_.table[job].route != kNone) routes_.solution.leave_out(job);
      }
    }
  }

  // In the order in which the trailers dock.
  bool put_back() {
    const auto docks_sooner = [&](const Taken& a, const Taken& b) {
      return std::pair(context_.times.docks(a.trailer), a.trailer) <
             std::pair(context_.times.docks(b.trailer), b.trailer);
    };
    for (auto next = taken_.begin(); next != taken_.begin() + count_; ++next) {
      std::iter_swap(next, std::min_element(next, taken_.begin() + count_, docks_sooner));
      const auto [visit, first, last, old_door] = context_.doors.trailer(next->trailer);
      if (!reinsert(routes_, first, next->first_route)) return false;
      if (last != first && !reinsert(routes_, last, next->last_route)) return false;
    }
    return true;
  }

 private:
  struct Taken {
    int trailer;
    int first_route;
    int last_route;
  };

  DoorContext& context_;
  MoveContext& routes_;
  Millis far_;
  std::array<Taken, kMostRerouted> taken_{};
  int count_ = 0;
};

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
  if (!context.is_promising(cost, allowance) && !random.chance(kUnscreenedPercent)) return false;
  doors.remove(trailer);
  doors.insert(trailer, ahead, opening);
  context.routes.solution.follow_doors();
  // At one door, either of the two may be ahead of the other, so the first is followed twice.
  Rerouting rerouting(context);
  for (const int moved : {old.next, trailer, old.next}) rerouting.take_out_from(moved);
  return rerouting.put_back();
}

}  // namespace yardplan::routes
