#include "routes/moves/rerouting.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <tuple>
#include <utility>

namespace yardplan::routes {
namespace {

constexpr int kRoutesCompared = 3;
constexpr int kMostRerouted = 6;  // trailers, so that a move's work is bounded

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
  for (int tries = 0; old_route != kNone && tries < kRoutesCompared; ++tries) {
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

class Rerouting {
 public:
  Rerouting(DoorContext& context, Millis far)
      : context_(context), routes_(context.routes), far_(far) {}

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

}  // namespace

bool reroute(DoorContext& context, std::initializer_list<int> entries, Millis far) {
  Rerouting rerouting(context, far);
  for (const int entry : entries) rerouting.take_out_from(entry);
  return rerouting.put_back();
}

}  // namespace yardplan::routes
