#include "routes/breaks.hpp"

#include <limits>
#include <stdexcept>
#include <string>
#include <tuple>

namespace yardplan::routes {
namespace {

// Orders are tried one by one only where windows overlap oddly, and their number grows quickly.
constexpr int kMostOrders = 5040;

// Narrows the windows to what this order leaves, and returns whether any room is left.
bool narrow(BreakPlan& plan, Millis available) {
  Millis limit = kNever;
  for (auto pause = plan.rbegin(); pause != plan.rend(); ++pause) {
    limit = pause->latest = std::min(pause->latest, limit - pause->duration);
  }
  Millis free = available;
  for (PlannedBreak& pause : plan) {
    if (pause.start(free) > pause.latest) return false;
    pause.planned = std::clamp(pause.planned, pause.start(free), pause.latest);
    free = pause.end(free);
  }
  return true;
}

// Calls `use` with the breaks in each order in which they fit, the most urgent first, until it
// returns true.
template <class Use>
bool try_orders(BreakPlan order, Millis available, Use use) {
  const auto is_more_urgent = [](const PlannedBreak& a, const PlannedBreak& b) {
    return std::tuple(a.latest + a.duration, a.earliest, a.number) <
           std::tuple(b.latest + b.duration, b.earliest, b.number);
  };
  std::sort(order.begin(), order.end(), is_more_urgent);
  int tries = 0;
  do {
    BreakPlan plan = order;
    if (narrow(plan, available) && use(plan)) return true;
  } while (++tries < kMostOrders &&
           std::next_permutation(order.begin(), order.end(), is_more_urgent));
  return false;
}

BreakPlan in_given_order(const Spotter& spotter) {
  BreakPlan plan;
  for (const Break& pause : spotter.breaks) {
    const int number = static_cast<int>(plan.size());
    plan.push_back({pause.earliest, pause.latest, pause.duration, pause.latest, number});
  }
  return plan;
}

// Lowers each break's latest start to the last at which it and the later ones fit into gaps.
// A break that fits nowhere keeps its window.
void narrow_to_gaps(BreakPlan& plan, const std::vector<Gap>& gaps) {
  Millis limit = kNever;
  for (auto pause = plan.rbegin(); pause != plan.rend(); ++pause) {
    for (auto gap = gaps.rbegin(); gap != gaps.rend(); ++gap) {
      const Millis start = std::min(pause->latest, std::min(limit, gap->to) - pause->duration);
      if (start < pause->start(gap->from)) continue;
      limit = pause->latest = start;
      break;
    }
  }
}

// Plans each break for its best gap, and returns the time that is missing for them.
Millis place(BreakPlan& plan, std::vector<Gap> gaps) {
  narrow_to_gaps(plan, gaps);
  Millis missing = 0;
  Millis free = -kNever;
  for (PlannedBreak& pause : plan) {
    Gap* best = nullptr;
    double most_room = -std::numeric_limits<double>::infinity();
    for (Gap& gap : gaps) {
      const Millis from = std::max(gap.from, free);
      if (from > pause.latest) continue;
      const Millis spare = gap.to - pause.end(from);
      const double room = spare < 0
                              ? static_cast<double>(spare)
                              : static_cast<double>(gap.to - from - pause.duration) / gap.weight;
      if (room > most_room) std::tie(best, most_room) = std::tuple(&gap, room);
    }
    if (best == nullptr) return kNever;
    pause.planned = pause.start(std::max(best->from, free));
    free = pause.planned + pause.duration;
    missing += std::max<Millis>(0, free - best->to);
  }
  return missing;
}

}  // namespace

BreakPlan plan_breaks(const Day& day, int spotter, const std::vector<Millis>& planned) {
  const Millis available = day.spotters[spotter].available;
  BreakPlan wanted = in_given_order(day.spotters[spotter]);
  BreakPlan plan;
  if (!planned.empty()) {
    for (PlannedBreak& pause : wanted) pause.planned = planned[pause.number];
    plan = wanted;
    std::stable_sort(plan.begin(), plan.end(), [](const PlannedBreak& a, const PlannedBreak& b) {
      return std::pair(a.planned, a.duration) < std::pair(b.planned, b.duration);
    });
    if (narrow(plan, available)) return plan;
  }
  const auto take = [&](const BreakPlan& fitting) {
    plan = fitting;
    return true;
  };
  if (try_orders(wanted, available, take)) return plan;
  throw std::invalid_argument("spotter " + std::to_string(spotter) + " cannot take all its breaks");
}

std::vector<Millis> roomiest_times(const Day& day, int spotter, const std::vector<Gap>& gaps) {
  const Spotter& driver = day.spotters[spotter];
  std::vector<Millis> times;
  Millis least_missing = kNever;
  try_orders(in_given_order(driver), driver.available, [&](BreakPlan plan) {
    const Millis missing = place(plan, gaps);
    if (missing < least_missing) {
      least_missing = missing;
      times.resize(plan.size());
      for (const PlannedBreak& pause : plan) times[pause.number] = pause.planned;
    }
    return missing == 0;
  });
  return times;
}

}  // namespace yardplan::routes
