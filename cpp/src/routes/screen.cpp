#include "routes/screen.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace yardplan::routes {
namespace {

constexpr int kStepsPastASplice = 4;  // jobs that are timed; pressure estimates the rest

}  // namespace

// A spotter's way through the new sequence of a splice.
struct Screen::Walk {
  int last;
  Millis free;
  Millis moved = 0;  // the last job's start, against its old one
  double cost = 0;
  int steps = 0;
};

Screen::Screen(Solution& solution)
    : solution_(solution),
      table_(solution.table()),
      rules_(solution.rules()),
      evaluator_(solution.evaluator()),
      pressure_(rules_.jobs(), 1) {}

void Screen::update_pressures() {
  const Measure measure = evaluator_.goal().measure;
  const bool is_used = measure == Measure::lateness || measure == Measure::door_lateness;
  std::fill(pressure_.begin(), pressure_.end(), is_used ? 0 : 1);
  if (!is_used) return;
  const std::vector<int>& order = solution_.timing_order();
  for (auto turn = order.rbegin(); turn != order.rend(); ++turn) {
    const int job = *turn;
    const Node& node = table_[job];
    const bool counts = node.route != kNone || evaluator_.counts_without_route(table_, job);
    if (counts && node.start > rules_[job].due)
      pressure_[job] += evaluator_.lateness_weight(table_, job);
    if (node.start == rules_[job].earliest) continue;
    int cause = node.previous;
    for (const WaitArc& wait : rules_.waits_of(job)) {
      if (table_[wait.job].start + wait.gap == node.start) cause = wait.job;
    }
    if (cause != kNone && rules_.is_job(cause)) pressure_[cause] += pressure_[job];
  }
}

bool Screen::passes(const Rewiring& move, int job, const Allowance& allowance) {
  if (table_.has_fixed_starts()) return passes_at_fixed_times(move, job, allowance);
  if (solution_.cost().broken > 0) return true;
  const Measure measure = evaluator_.goal().measure;
  if (measure == Measure::delayed_lateness) return passes_under_delays(move, allowance);
  return measure != Measure::lateness || passes_on_lateness(move, allowance);
}

// Rejects a move whose new links lack more time than replacing the old links could pay for.
bool Screen::passes_at_fixed_times(const Rewiring& move, int job,
                                   const Allowance& allowance) const {
  Cost added;
  bool is_in_order = true;
  double at_stake = std::abs(allowance.weigh(solution_.cost(job))) + 4 * evaluator_.change_cost();
  const auto add_link = [&](int before, int after) {
    is_in_order &= !rules_.is_job(before) || table_[before].start <= table_[after].start;
    const Cost& old = solution_.cost(after);
    at_stake += allowance.weigh({old.broken, std::abs(old.value)});
    const Millis buffer = table_[after].start - table_.end(before) - rules_.drive(before, after);
    added.broken += evaluator_.too_little(before, after, buffer);
  };
  for (const Splice& splice : move) {
    int last = splice.before;
    for (const Stretch& stretch : splice.stretches) {
      if (stretch.empty()) continue;
      add_link(last, stretch.first);
      last = stretch.last;
    }
    if (splice.after != kNone) add_link(last, splice.after);
  }
  // Routes stay in order of time. Otherwise one link back in time, charged once, could stand in
  // for the overlaps of a whole stretch.
  if (!is_in_order) return false;
  return added.broken == 0 || allowance.weigh(added) <= allowance.limit + at_stake;
}

// Takes the spotter to the job, and returns whether the job's start moves.
inline bool Screen::step(Walk& walk, int job) const {
  const Stop& stop = rules_[job];
  const Millis old = table_[job].start;
  const Millis start = std::max(table_.ready(job), walk.free + rules_.drive(walk.last, job));
  walk.last = job;
  walk.free = start + stop.length;
  walk.moved = start - old;
  ++walk.steps;
  if (start == old) return false;
  walk.cost +=
      stop.weight * static_cast<double>(std::max(start, stop.due) - std::max(old, stop.due));
  if (const DoorOrder* doors = table_.doors())
    walk.cost += doors->charge_of(job, start) - doors->charge_of(job, old);
  for (const WaitArc& wait : rules_.waiting_for(job)) {
    const Millis waiting = table_[wait.job].start;
    const Millis pushed = std::max(start + wait.gap, rules_[wait.job].earliest) - waiting;
    if (pushed > 0 || old + wait.gap == waiting)
      walk.cost += pressure_[wait.job] * static_cast<double>(pushed);
  }
  return true;
}

double Screen::change_costs(const Stretch& stretch, int route) const {
  int changes = 0;
  for (int job = stretch.first;; job = table_[job].next) {
    const int old = evaluator_.old_route(job);
    if (old != kNone) changes += (old != route) - (old != table_[job].route);
    if (job == stretch.last) return changes * evaluator_.change_cost();
  }
}

bool Screen::meets_a_break(int route, Millis from, Millis to) const {
  const BreakPlan& pauses = table_.breaks(route);
  return std::any_of(pauses.begin(), pauses.end(), [&](const PlannedBreak& pause) {
    return from <= pause.planned && pause.planned <= to;
  });
}

bool Screen::passes_on_lateness(const Rewiring& move, const Allowance& allowance) {
  double cost = 0;
  for (const Splice& splice : move) {
    const int route = table_[splice.before].route;
    Walk walk{splice.before, table_.end(splice.before)};
    for (const Stretch& stretch : splice.stretches) {
      if (stretch.empty()) continue;
      if (evaluator_.counts_changes()) cost += change_costs(stretch, route);
      // Once a job keeps its start, so do the others of its stretch.
      for (int job = stretch.first; step(walk, job) && job != stretch.last;) job = table_[job].next;
      if (walk.moved == 0)
        walk = {stretch.last, table_.end(stretch.last), 0, walk.cost, walk.steps};
      const int from = table_[stretch.first].route;
      if (meets_a_break(from, table_[table_[stretch.first].previous].start,
                        table_.end(stretch.last)))
        return true;
    }
    int job = splice.after;
    for (int left = kStepsPastASplice; job != kNone && step(walk, job) && --left > 0;)
      job = table_[job].next;
    if (job != kNone && walk.moved != 0 && table_[job].next != kNone) {
      const int next = table_[job].next;
      const Millis start = std::max(table_.ready(next), walk.free + rules_.drive(job, next));
      walk.cost += pressure_[next] * static_cast<double>(start - table_[next].start);
    }
    solution_.add_work(walk.steps / 3);
    const Millis reach = std::max(walk.free, table_.end(walk.last)) + evaluator_.unit();
    if (meets_a_break(route, table_.end(splice.before), reach)) return true;
    cost += walk.cost;
  }
  return cost <= allowance.limit;
}

// Compares the lateness that each new link would pass on with the lateness that its job has now.
bool Screen::passes_under_delays(const Rewiring& move, const Allowance& allowance) {
  const Scenarios& scenarios = *solution_.scenarios();
  struct NewLink {
    int before;
    int after;
    bool before_stays;  // it is about as late as it is now
  };
  std::array<NewLink, 12> links;
  int count = 0;
  double to_gain = 0;
  for (const Splice& splice : move) {
    NewLink link{splice.before, kNone, true};
    const auto add = [&](int after) {
      link.after = after;
      links[count++] = link;
      to_gain += solution_.cost(after).value;
    };
    for (const Stretch& stretch : splice.stretches) {
      if (stretch.empty()) continue;
      add(stretch.first);
      link = {stretch.last, kNone, stretch.first != stretch.last};
    }
    if (splice.after != kNone) add(splice.after);
  }
  double cost = 0;
  for (int turn = 0; turn < count; ++turn) {
    const auto [before, after, before_stays] = links[turn];
    if (!rules_.is_job(before)) continue;
    const double* row = before_stays ? scenarios.starts(before) : scenarios.delays(before);
    const double late = 1000 * rules_[after].weight * scenarios.lateness_after(before, row, after) /
                        scenarios.runs();
    cost += late;
    solution_.add_work(scenarios.runs() / 128);
    if (cost - to_gain > allowance.limit) return false;
  }
  return true;
}

}  // namespace yardplan::routes
