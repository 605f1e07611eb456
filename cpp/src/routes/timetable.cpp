#include "routes/timetable.hpp"

#include <stdexcept>
#include <string>

#include "support/require.hpp"

namespace yardplan::routes {

Timetable::Timetable(const Rules& rules, DoorOrder* doors)
    : rules_(&rules),
      doors_(doors),
      nodes_(rules.jobs() + rules.routes()),
      breaks_(rules.routes()) {
  for (std::size_t stop = 0; stop < nodes_.size(); ++stop) {
    nodes_[stop].start = rules[static_cast<int>(stop)].due;
  }
  for (int route = 0; route < rules.routes(); ++route) nodes_[rules.head(route)].route = route;
  for (int route = 0; route < rules.named(); ++route)
    breaks_[route] = plan_breaks(rules.day(), route);
}

void Timetable::set_routes(const Routes& routes) {
  require(routes.size() <= breaks_.size(), "there are more routes than spotters");
  for (int job = 0; job < rules_->jobs(); ++job) nodes_[job] = {nodes_[job].start};
  for (int route = 0; route < rules_->routes(); ++route) nodes_[rules_->head(route)].next = kNone;
  for (int route = 0; route < static_cast<int>(routes.size()); ++route) {
    int last = rules_->head(route);
    for (const int job : routes[route]) {
      if (!is_below(job, rules_->jobs()) || nodes_[job].route != kNone) {
        throw std::invalid_argument("job " + std::to_string(job) + " is unknown or listed twice");
      }
      nodes_[last].next = job;
      nodes_[job].previous = last;
      nodes_[job].route = route;
      last = job;
    }
  }
}

void Timetable::set_breaks(const BreakStarts& planned) {
  require(planned.size() >= rules_->day().spotters.size(), "each spotter needs its breaks' starts");
  for (int route = 0; route < rules_->named(); ++route) {
    require(planned[route].size() == breaks_[route].size(), "each break needs one start");
    if (!planned[route].empty()) breaks_[route] = plan_breaks(rules_->day(), route, planned[route]);
  }
}

void Timetable::plan_breaks_into_gaps() {
  for (int route = 0; route < rules_->named(); ++route) {
    if (rules_->day().spotters[route].breaks.empty()) continue;
    std::vector<Gap> gaps;
    int last = rules_->head(route);
    Millis free = end(last);
    for (int job = nodes_[last].next; job != kNone; last = job, job = nodes_[job].next) {
      const Millis sets_off = nodes_[job].start - std::max<Drive>(rules_->drive(last, job), 0);
      gaps.push_back({free, sets_off, (*rules_)[job].weight});
      free = std::max(free, end(job));
    }
    gaps.push_back({free, kNever, 1e-100});
    breaks_[route] = plan_breaks(rules_->day(), route, roomiest_times(rules_->day(), route, gaps));
  }
}

Routes Timetable::routes() const {
  Routes result(rules_->routes());
  for (int route = 0; route < rules_->routes(); ++route) {
    for (int job = nodes_[rules_->head(route)].next; job != kNone; job = nodes_[job].next) {
      result[route].push_back(job);
    }
  }
  return result;
}

std::vector<Millis> Timetable::starts() const {
  std::vector<Millis> result(rules_->jobs());
  for (int job = 0; job < rules_->jobs(); ++job) result[job] = nodes_[job].start;
  return result;
}

std::vector<Millis> Timetable::break_starts(int route) const {
  const BreakPlan& pauses = breaks_[route];
  const int count = static_cast<int>(pauses.size());
  std::vector<Millis> result(count);
  for (int stop = rules_->head(route), taken = 0; taken < count; stop = nodes_[stop].next) {
    const int next = nodes_[stop].next;
    const int due = next == kNone ? count : nodes_[next].breaks_taken;
    for (Millis free = end(stop); taken < due; free = pauses[taken++].end(free)) {
      result[pauses[taken].number] = pauses[taken].start(free);
    }
  }
  return result;
}

BreakStarts Timetable::break_starts() const {
  BreakStarts result;
  for (int route = 0; route < rules_->named(); ++route) result.push_back(break_starts(route));
  return result;
}

void Timetable::fix_starts(const std::vector<Millis>& starts) {
  has_fixed_starts_ = true;
  for (int job = 0; job < rules_->jobs(); ++job) nodes_[job].start = starts[job];
}

// Kahn's method. Where it is stuck, the job that comes first in the order of waits among those at
// the front of a route goes next.
void Timetable::find_order() {
  const int jobs = rules_->jobs();
  std::vector<int>& order = order_.jobs;
  order.clear();
  order_.circles = 0;
  const auto follows_job = [&](int job) { return is_below(nodes_[job].previous, jobs); };
  std::vector<int> unmet(jobs);
  std::vector<bool> is_done(jobs);
  for (int job = 0; job < jobs; ++job) {
    unmet[job] = follows_job(job) + (has_fixed_starts_ ? 0 : rules_->waits_of(job).size());
    if (unmet[job] == 0) order.push_back(job);
  }
  const auto meet = [&](int job) {
    if (--unmet[job] == 0) order.push_back(job);
  };
  auto first_open = rules_->wait_order().begin();
  for (int done = 0; done < jobs; ++done) {
    if (done == static_cast<int>(order.size())) {
      while (is_done[*first_open]) ++first_open;
      int front = *first_open;
      while (follows_job(front) && !is_done[nodes_[front].previous]) front = nodes_[front].previous;
      unmet[front] = 0;
      order.push_back(front);
      ++order_.circles;
    }
    const int job = order[done];
    is_done[job] = true;
    if (nodes_[job].next != kNone) meet(nodes_[job].next);
    if (has_fixed_starts_) continue;
    for (const WaitArc& wait : rules_->waiting_for(job)) meet(wait.job);
  }
}

// Returns whether any job moved.
bool Timetable::time_in_order() {
  bool moved = false;
  for (const int job : order_.jobs) {
    const Visit found = visit(job);
    moved |= found.start != nodes_[job].start;
    nodes_[job].start = found.start;
    nodes_[job].breaks_taken = found.breaks_taken;
  }
  return moved;
}

bool Timetable::time_all() {
  find_order();
  const auto first_round = [&] {
    // Starts are reset first, so that a job that is not yet timed holds up no other.
    for (int job = 0; job < rules_->jobs() && !has_fixed_starts_; ++job)
      nodes_[job].start = -kNever;
    time_in_order();
  };
  first_round();
  if (order_.circles == 0) return true;
  for (int round = 0; round < order_.rounds(); ++round) {
    if (!time_in_order()) return true;
  }
  first_round();
  return false;
}

// The latest that the job can end without moving what follows it, or breaking a rule.
Millis Timetable::latest_end(int job) const {
  const Node& node = nodes_[job];
  Millis limit = kNever;
  if (node.route != kNone) {
    const BreakPlan& pauses = breaks_[node.route];
    int taken = static_cast<int>(pauses.size());
    if (node.next != kNone) {
      limit = nodes_[node.next].start - std::max<Drive>(rules_->drive(job, node.next), 0);
      taken = nodes_[node.next].breaks_taken;
    }
    while (taken-- > node.breaks_taken) {
      limit = std::min(limit - pauses[taken].duration, pauses[taken].latest);
    }
    limit = std::min(limit, rules_->until(node.route));
  }
  for (const WaitArc& wait : rules_->waiting_for(job)) {
    limit = std::min(limit, nodes_[wait.job].start - wait.gap + (*rules_)[job].length);
  }
  const Millis latest = std::min((*rules_)[job].latest, doors_ ? doors_->clear_by(job) : kNever);
  return std::min(limit, latest + (*rules_)[job].length);
}

void Timetable::postpone_early_jobs() {
  for (int round = 0; round < order_.rounds(); ++round) {
    for (auto job = order_.jobs.rbegin(); job != order_.jobs.rend(); ++job) {
      const Stop& stop = (*rules_)[*job];
      Millis& start = nodes_[*job].start;
      if (start < stop.due) start = std::clamp(latest_end(*job) - stop.length, start, stop.due);
    }
  }
}

void Timetable::fix_postponed_starts() {
  postpone_early_jobs();
  // A job that was postponed must not slip behind a break that was planned for its old end.
  for (int route = 0; route < rules_->named(); ++route) {
    const std::vector<Millis> starts = break_starts(route);
    for (PlannedBreak& pause : breaks_[route]) pause.planned = starts[pause.number];
  }
  has_fixed_starts_ = true;
  time_all();
}

}  // namespace yardplan::routes
