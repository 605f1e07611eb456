#include "routes/doors/first_doors.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <tuple>

#include "routes/doors/door_times.hpp"
#include "support/require.hpp"

namespace yardplan::routes {
namespace {

constexpr int kMostDoors = 512;  // that are tried for a trailer
constexpr int kMostGaps = 8;     // at one door, before the trailer goes to the end of its queue
constexpr int kMargin = 2;       // typical jobs, by which a spotter may well pull a trailer late

class FirstDoors {
 public:
  FirstDoors(Timetable& table, Rules& rules, Millis unit)
      : table_(table), rules_(rules), doors_(*table.doors()), times_(table), unit_(unit) {}

  void keep(const std::vector<Docking>& dockings) {
    const auto docking_of = [&](int trailer) {
      const Appointment& visit = *doors_.trailer(trailer).visit;
      if (visit.has_docked() || dockings.empty())
        return Docking{visit.has_docked() ? visit.door : kNone};
      return dockings[&visit - doors_.day().appointments.data()];
    };
    const auto in_turn = [&](int trailer) {
      return std::tuple(!doors_.has_docked(trailer), docking_of(trailer).turn, trailer);
    };
    for (const int trailer : sorted_by(in_turn)) {
      const auto [door, time, turn] = docking_of(trailer);
      const auto [visit, first, last, old_door] = doors_.trailer(trailer);
      const bool is_planned = visit->is_live() || table_[first].route != kNone;
      if (!visit->has_docked() && !(is_planned && doors_.fits(trailer, door))) continue;
      const int opening = doors_.openings(door).first_with_room(time, visit->stay);
      dock(trailer, doors_[doors_.head(door)].previous, opening);
    }
  }

  // Live loads choose first. Those that can have a door without a charge take it before any other
  // trailer can.
  void choose() {
    table_.time_all();
    const std::vector<int> order = sorted_by([&](int trailer) {
      return std::tuple(!doors_.trailer(trailer).visit->is_live(), times_.docks(trailer), trailer);
    });
    const auto drops = std::partition_point(order.begin(), order.end(), [&](int trailer) {
      return doors_.trailer(trailer).visit->is_live();
    });
    for (const auto& [from, to] :
         {std::pair(order.begin(), drops), std::pair(drops, order.end())}) {
      std::for_each(from, to, [&](int trailer) { take_own_door(trailer); });
      std::for_each(from, to, [&](int trailer) { take_best_door(trailer); });
    }
  }

  // The order at the doors can close a circle only through a wait that was stated. The trailers
  // that have one then give their doors up, and the search finds them others.
  void break_circles() {
    if (rules_.order_waits() == kNone) return;
    for (const auto* waits : {&rules_.day().waits, &rules_.day().inferred_waits}) {
      for (const Wait& wait : *waits) {
        for (const int trailer : {doors_.trailer_of(wait.before), doors_.trailer_of(wait.after)}) {
          if (trailer != kNone && !doors_.has_docked(trailer)) doors_.remove(trailer);
        }
      }
    }
    doors_.write();
    doors_.keep();
    require(rules_.order_waits() == kNone, "trailers that have docked wait for each other");
  }

 private:
  struct Gap {
    int after;
    int opening;
    Millis docks;
  };

  template <class Key>
  std::vector<int> sorted_by(Key key) const {
    std::vector<int> order(doors_.trailers());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](int a, int b) { return key(a) < key(b); });
    return order;
  }

  void dock(int trailer, int after, int opening) {
    doors_.insert(trailer, after, opening);
    doors_.write();
    doors_.keep();
  }

  void dock_and_time(int trailer, const Gap& gap) {
    dock(trailer, gap.after, gap.opening);
    for (const int job : {doors_.trailer(trailer).first, doors_.trailer(trailer).last}) {
      table_[job].start = table_.ready(job);
    }
  }

  // The first time from which the door is free and open for the trailer's whole stay.
  Gap first_gap(int trailer, int door) {
    const Millis wanted = times_.docks(trailer);
    const Millis stay = times_.leaves(trailer) - wanted;
    const Millis margin = doors_.trailer(trailer).visit->is_live() ? 0 : kMargin * unit_;
    const Openings& openings = doors_.openings(door);
    int after = times_.last_by(door, wanted);
    for (int tried = 1;; ++tried) {
      const Millis free = std::max(wanted, times_.free_for(trailer, after));
      const int opening = openings.first_with_room(free, stay + margin);
      const Millis docks = std::max(free, openings[opening].from);
      const int next = doors_[after].next;
      if (times_.push(docks + stay, next) == 0) return {after, opening, docks};
      after = tried < kMostGaps ? next : doors_[doors_.head(door)].previous;
    }
  }

  void take_own_door(int trailer) {
    const auto [visit, first, last, old_door] = doors_.trailer(trailer);
    const int door = old_door == kNone ? booked_door(*visit) : old_door;
    if (doors_[trailer].door != kNone || !doors_.fits(trailer, door)) return;
    const bool is_worth_keeping =
        doors_.charge(trailer, (door + 1) % doors_.doors()) > rules_[first].weight * 1000;
    if (!is_worth_keeping && !visit->is_live()) return;
    const Gap gap = first_gap(trailer, door);
    if (gap.docks == times_.docks(trailer)) dock_and_time(trailer, gap);
  }

  double cost(int trailer, int door, const Gap& gap) const {
    const auto [visit, first, last, old_door] = doors_.trailer(trailer);
    const Millis late = gap.docks - times_.docks(trailer);
    const Millis tight =
        std::max<Millis>(times_.free_for(trailer, gap.after) + kMargin * unit_ - gap.docks, 0);
    const double factor = visit->is_live() ? kLiveLoadFactor : 2;
    return doors_.charge(trailer, door) +
           rules_[first].weight *
               (factor * static_cast<double>(late) +
                static_cast<double>(tight / 4 + doors_.moving_time(trailer, door)));
  }

  void take_best_door(int trailer) {
    if (doors_[trailer].door != kNone) return;
    double least = std::numeric_limits<double>::infinity();
    Gap best{kNone, 0, 0};
    for (int turn = 0, tried = 0; turn < doors_.doors() && tried < kMostDoors; ++turn) {
      const int door = next_door_ = (next_door_ + 1) % doors_.doors();
      if (!doors_.fits(trailer, door)) continue;
      ++tried;
      const Gap gap = first_gap(trailer, door);
      if (const double found = cost(trailer, door, gap); found < least)
        std::tie(least, best) = std::pair(found, gap);
    }
    if (best.after != kNone) dock_and_time(trailer, best);
  }

  Timetable& table_;
  Rules& rules_;
  DoorOrder& doors_;
  DoorTimes times_;
  Millis unit_;
  int next_door_ = -1;
};

}  // namespace

void give_first_doors(Timetable& table, Rules& rules, const std::vector<Docking>& kept,
                      Millis unit) {
  table.doors()->clear();
  FirstDoors first(table, rules, unit);
  first.keep(kept);
  first.break_circles();
  first.choose();
  first.break_circles();
}

}  // namespace yardplan::routes
