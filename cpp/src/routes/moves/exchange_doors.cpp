#include <algorithm>
#include <array>

#include "routes/moves/door_moves.hpp"

namespace yardplan::routes {
namespace {

constexpr int kMostTrailers = 16;  // of both doors, so that a move's work is bounded

// The trailers between two entries of one door's ring.
struct Run {
  int door;
  int before;
  int after;
};

class Exchange {
 public:
  Exchange(DoorContext& context, const Run& ours, const Run& theirs)
      : context_(context), doors_(context.doors), times_(context.times), runs_{ours, theirs} {}

  // Takes in each neighbour of a run that the other run would overlap by more than the tolerance.
  void grow(Millis tolerance, int most) {
    for (int count = 1, before = 0; count > before && count < most;) {
      before = count;
      for (const int side : {1, 0}) {
        Run& run = runs_[side];
        while (count < most && overlap_ahead(side) > tolerance && may_go(run.before, side)) {
          run.before = doors_[run.before].previous;
          ++count;
        }
        while (count < most && overlap_behind(side) > tolerance && may_go(run.after, side)) {
          run.after = doors_[run.after].next;
          ++count;
        }
      }
    }
  }

  double estimate() const {
    double cost = 0;
    for (const int side : {0, 1}) {
      const Run& run = runs_[side];
      cost -= context_.gain_from_free_door(run.after);
      if (!is_empty(1 - side)) {
        cost += context_.cost_of_delay(first(1 - side), overlap_ahead(side));
        cost += context_.cost_of_delay(run.after, overlap_behind(side));
      }
      if (!is_empty(side)) cost -= context_.gain_from_free_door(first(side));
      for (int trailer = first(side); trailer != run.after; trailer = doors_[trailer].next) {
        cost += doors_.charge(trailer, runs_[1 - side].door) - doors_.charge(trailer, run.door);
      }
    }
    return cost;
  }

  void apply() {
    std::array<std::array<int, kMostTrailers>, 2> leaving;
    std::array<int, 2> count{};
    for (const int side : {0, 1}) {
      while (!is_empty(side)) doors_.remove(leaving[side][count[side]++] = first(side));
    }
    for (const int side : {0, 1}) {
      const Run& run = runs_[1 - side];
      for (int turn = 0, ahead = run.before; turn < count[side]; ahead = leaving[side][turn++]) {
        const int trailer = leaving[side][turn];
        doors_.insert(trailer, ahead, opening_for(trailer, run.door, ahead));
      }
    }
  }

 private:
  int first(int side) const { return doors_[runs_[side].before].next; }
  int last(int side) const { return doors_[runs_[side].after].previous; }
  bool is_empty(int side) const { return first(side) == runs_[side].after; }

  bool may_go(int trailer, int side) const {
    return !doors_.has_docked(trailer) && doors_.fits(trailer, runs_[1 - side].door);
  }

  // By how much the other run would overlap the trailer before this run, and the one after it.
  Millis overlap_ahead(int side) const {
    if (is_empty(1 - side)) return 0;
    const int coming = first(1 - side);
    return std::max<Millis>(times_.free_for(coming, runs_[side].before) - times_.docks(coming), 0);
  }
  Millis overlap_behind(int side) const {
    return is_empty(1 - side) ? 0 : times_.push(times_.leaves(last(1 - side)), runs_[side].after);
  }

  int opening_for(int trailer, int door, int ahead) const {
    const Openings& openings = doors_.openings(door);
    if (openings.size() == 1) return 0;
    const Millis time = std::max(doors_.soonest_docking(trailer), times_.free_for(trailer, ahead));
    return openings.first_with_room(time, doors_.trailer(trailer).visit->stay);
  }

  DoorContext& context_;
  DoorOrder& doors_;
  const DoorTimes& times_;
  std::array<Run, 2> runs_;
};

}  // namespace

bool exchange_doors(DoorContext& context, int trailer, const Allowance& allowance) {
  Random& random = context.routes.random;
  const Berth own = context.doors[trailer];
  const Millis docks = context.times.docks(trailer);
  const int door = context.places.door_for(trailer, docks);
  if (door == kNone || door == own.door) return false;

  const Millis unit = context.routes.solution.evaluator().unit();
  const int ahead =
      context.times.last_by(door, docks + context.doors.trailer(trailer).visit->stay / 4);
  Exchange exchange(context, {own.door, own.previous, own.next},
                    {door, ahead, context.doors[ahead].next});
  const double tolerance = random.chance(30) ? 0 : random.exponential() * static_cast<double>(unit);
  exchange.grow(static_cast<Millis>(tolerance),
                random.chance(80) ? kMostTrailers : 1 + random.below(3));
  if (!context.is_promising(exchange.estimate(), allowance)) return false;
  exchange.apply();
  context.routes.solution.follow_doors();
  return true;
}

}  // namespace yardplan::routes
