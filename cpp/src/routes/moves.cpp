#include "routes/moves.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace yardplan::routes {
namespace {

constexpr int kLongestStretch = 128;  // jobs of both routes, so that a move's work is bounded
constexpr int kRouteTries = 12;

// Joins the rings of each pair of jobs.
std::vector<int> rings(const Rules& rules) {
  std::vector<int> next(rules.jobs());
  std::iota(next.begin(), next.end(), 0);
  for (const auto [first, second] : rules.day().together) {
    int job = next[first];
    while (job != first && job != second) job = next[job];
    if (job != second) std::swap(next[first], next[second]);
  }
  return next;
}

}  // namespace

Moves::Moves(Solution& solution, Random& random)
    : solution_(solution),
      table_(solution.table()),
      rules_(solution.rules()),
      random_(random),
      finger_(rules_.routes()),
      next_together_(rings(rules_)),
      forced_after_(rules_.jobs() + rules_.routes(), kNone) {
  std::iota(finger_.begin(), finger_.end(), rules_.head(0));
  for (int job = 0; job < rules_.jobs(); ++job) {
    if (rules_[job].forced != kNone && !rules_.is_set_aside(job))
      forced_after_[rules_[job].forced] = job;
  }
}

bool Moves::propose(int job, const Allowance& allowance) {
  const Node& node = table_[job];
  if (node.route == kNone) return false;
  const Source forced = rules_[job].forced;
  if (forced != kNone && forced != node.previous && random_.chance(30)) return follow_forced(job);
  if (!table_.breaks(node.route).empty() && random_.chance(8)) return move_break(job);

  // At fixed times only jobs of no length can change places in a route.
  const bool may_reorder = !table_.has_fixed_starts() || rules_[job].length == 0;
  const int pick = random_.below(100);
  if (may_reorder && (pick < 20 || rules_.routes() == 1)) {
    return random_.chance(55) ? shift_within_route(job) : swap_within_route(job);
  }
  if (pick < 55) return exchange_few(job, allowance);
  if (pick < 62) return rotate_three(job);
  return exchange_stretches(job, allowance);
}

bool Moves::propose_with_leaving_out(int job, const Allowance& allowance) {
  if (table_[job].route == kNone) return take_in(job);
  return random_.chance(5) ? leave_out(job) : propose(job, allowance);
}

// Mostly one, sometimes a few more.
int Moves::few() {
  int count = 1;
  while (random_.chance(25)) ++count;
  return count;
}

int Moves::distance_in_route() {
  const int pick = random_.below(100);
  return pick < 75 ? few() + pick % 2 : 1 + random_.below(32);
}

// Goes forward or back along a route, and stops at its last job or at its head.
int Moves::walk(int stop, int steps) const {
  for (; steps > 0 && table_[stop].next != kNone; --steps) stop = table_[stop].next;
  for (; steps < 0 && rules_.is_job(stop); ++steps) stop = table_[stop].previous;
  return stop;
}

// The nearest stop from this one on after which a route can be cut without parting a forced link.
int Moves::past_forced(int stop) const {
  while (forced_after_[stop] != kNone && forced_after_[stop] == table_[stop].next) {
    stop = table_[stop].next;
  }
  return stop;
}

int Moves::stop_at(int route, Millis time) {
  int stop = table_[finger_[route]].route == route ? finger_[route] : rules_.head(route);
  int steps = 0;
  for (; rules_.is_job(stop) && table_[stop].start > time; ++steps) stop = table_[stop].previous;
  for (int next; (next = table_[stop].next) != kNone && table_[next].start <= time; ++steps)
    stop = next;
  solution_.add_work(steps / 8);
  // The finger stays a little behind, where the next moves are less likely to take its job away.
  finger_[route] = walk(stop, -2);
  return stop;
}

Millis Moves::time_near(int job) {
  const Millis start = table_[job].start;
  if (table_.has_fixed_starts()) return start;
  const double unit = static_cast<double>(solution_.evaluator().unit());
  const int pick = random_.below(100);
  double offset = unit * random_.signed_uniform() * (pick < 60 ? 1 : 3);
  if (pick >= 85) {
    // In a queue, a job may gain from going anywhere between its front and as far behind.
    const double queued = static_cast<double>(start - rules_[job].earliest);
    offset += queued * random_.signed_uniform();
  }
  return start + static_cast<Millis>(offset);
}

// A route other than the job's own, whose spotter may do it and is on duty about then; or kNone.
int Moves::other_route(int job, Millis time) {
  const int own = table_[job].route;
  const int old = solution_.evaluator().old_route(job);
  if (old != kNone && old != own && random_.chance(30)) return old;
  if (rules_.pin(job) != kNone) return own == kNone ? rules_.pin(job) : kNone;
  const bool may_wait = !table_.has_fixed_starts() && random_.chance(10);
  for (int tries = 0; tries < kRouteTries && rules_.routes() > 0; ++tries) {
    const int route = random_.below(rules_.routes());
    if (route == own || !rules_.may_do(route, job)) continue;
    if (may_wait || (rules_[rules_.head(route)].due <= time && time <= rules_.until(route)))
      return route;
  }
  return kNone;
}

int Moves::stop_near(int route, int job, Millis time) {
  const int stop = stop_at(route, time);
  const bool overlaps = table_.has_fixed_starts() && table_.end(stop) > table_[job].start;
  return random_.chance(overlaps ? 80 : 15) ? walk(stop, -1) : stop;
}

bool Moves::shift_within_route(int job) {
  const int before = past_forced(table_[job].previous);
  if (before != table_[job].previous) return false;
  const int last = past_forced(walk(job, few() - 1));
  const int steps = distance_in_route();
  const int target = past_forced(random_.chance(50) ? walk(last, steps) : walk(before, -steps));
  if (target == last || target == before) return false;
  return solution_.paste(solution_.cut(before, last), target);
}

bool Moves::swap_within_route(int job) {
  const int steps = 1 + distance_in_route();
  const int other = walk(job, steps);
  const int before = table_[job].previous;
  const int between = table_[other].previous;
  if (other == job || between == job) return false;
  return solution_.paste(solution_.cut(between, other), before) &&
         solution_.paste(solution_.cut(other, job), between);
}

// Gives the job, and perhaps its followers, to another spotter, for none or a few of theirs.
bool Moves::exchange_few(int job, const Allowance& allowance) {
  const Millis time = time_near(job);
  const int route = other_route(job, time);
  if (route == kNone) return false;
  const int target = stop_near(route, job, time);
  const Span ours{table_[job].previous, walk(job, few() - 1)};
  return exchange(ours, {target, walk(target, random_.chance(40) ? 0 : few())}, job, allowance);
}

bool Moves::fits_after(int before, int job) const {
  if (job == kNone) return true;
  const Drive drive = rules_.drive(before, job);
  const Millis buffer = table_[job].start - table_.end(before) - drive;
  if (drive == kNoRoute) return false;
  if (table_.has_fixed_starts()) return solution_.evaluator().too_little(job, buffer) == 0;
  return buffer >= -solution_.evaluator().unit() / 8;
}

// Lengthens both spans in step with time, to a point at which the spotters can change back.
void Moves::extend_forward(Span& ours, Span& theirs) {
  const int percent_stopping = random_.chance(70) ? 60 : 0;
  int steps = 0;
  for (; steps < kLongestStretch; ++steps) {
    const int our_next = table_[ours.last].next;
    const int their_next = table_[theirs.last].next;
    if (our_next == kNone && their_next == kNone) break;
    const bool can_stop =
        steps > 0 && fits_after(ours.last, their_next) && fits_after(theirs.last, our_next);
    if (can_stop && random_.chance(steps > kLongestStretch / 2 ? 100 : percent_stopping)) break;
    const bool ours_is_next =
        their_next == kNone ||
        (our_next != kNone && table_[our_next].start <= table_[their_next].start);
    if (ours_is_next) {
      ours.last = our_next;
    } else {
      theirs.last = their_next;
    }
  }
  solution_.add_work(steps / 2);
}

void Moves::extend_backward(Span& ours, Span& theirs) {
  int steps = 0;
  for (; steps < kLongestStretch; ++steps) {
    const bool we_can = rules_.is_job(ours.before);
    const bool they_can = rules_.is_job(theirs.before);
    if (!we_can && !they_can) break;
    const bool can_stop = steps > 0 && fits_after(ours.before, table_[theirs.before].next) &&
                          fits_after(theirs.before, table_[ours.before].next);
    if (can_stop && random_.chance(60)) break;
    const bool ours_is_next =
        !they_can || (we_can && table_[ours.before].start >= table_[theirs.before].start);
    int& before = ours_is_next ? ours.before : theirs.before;
    before = table_[before].previous;
  }
  solution_.add_work(steps / 2);
}

// Two spotters trade places at the link into the job, until they can trade back or the day ends.
bool Moves::exchange_stretches(int job, const Allowance& allowance) {
  const int before = table_[job].previous;
  const Millis start = table_[job].start;
  const int route =
      other_route(rules_.pin(job) == kNone || !rules_.is_job(before) ? job : before, start);
  if (route == kNone || route == table_[job].route) return false;
  int target = stop_at(route, start);
  if (!fits_after(target, job) && random_.chance(80)) target = walk(target, -1);
  if (table_[target].start > table_.end(before) && random_.chance(25)) target = walk(target, -1);
  Span ours{before, before};
  Span theirs{target, target};
  if (is_hopeless(ours, theirs, job, allowance)) return false;
  if (random_.chance(65)) {
    extend_forward(ours, theirs);
  } else {
    extend_backward(ours, theirs);
  }
  return exchange(ours, theirs, job, allowance);
}

// At fixed times, most exchanges break the links at their ends by far more than they could gain.
// Two empty spans stand for the links that any exchange from there on would make.
bool Moves::is_hopeless(const Span& ours, const Span& theirs, int job,
                        const Allowance& allowance) const {
  if (!table_.has_fixed_starts()) return false;
  const CostEvaluator& evaluator = solution_.evaluator();
  Cost added;
  double at_stake = allowance.weigh(solution_.cost(job)) + 4 * evaluator.change_cost();
  const auto add_link = [&](int before, int after) {
    if (after == kNone) return;
    const Cost& old = solution_.cost(after);
    at_stake += allowance.weigh({old.broken, std::abs(old.value)});
    if (rules_.source(before) == kFirst) return;
    const Millis buffer = table_[after].start - table_.end(before) - rules_.drive(before, after);
    added.broken += evaluator.too_little(after, buffer);
  };
  const auto add_links = [&](const Span& into, const Span& from) {
    const bool is_empty = from.before == from.last;
    if (is_empty && into.before == into.last)
      return add_link(into.before, table_[from.before].next);
    if (!is_empty) add_link(into.before, table_[from.before].next);
    add_link(is_empty ? into.before : from.last, table_[into.last].next);
  };
  add_links(ours, theirs);
  add_links(theirs, ours);
  return added.broken > 0 && allowance.weigh(added) > allowance.limit + std::max(at_stake, 0.0);
}

bool Moves::exchange(Span ours, Span theirs, int job, const Allowance& allowance) {
  for (Span* span : {&ours, &theirs}) {
    if (past_forced(span->before) != span->before) return false;
    span->last = past_forced(span->last);
  }
  if (ours.before == ours.last && theirs.before == theirs.last) return false;
  if (is_hopeless(ours, theirs, job, allowance)) return false;
  const Stretch given = solution_.cut(ours.before, ours.last);
  const Stretch taken = solution_.cut(theirs.before, theirs.last);
  return solution_.paste(given, theirs.before) && solution_.paste(taken, ours.before);
}

// The job takes the place of one in a second route, which goes to a third.
bool Moves::rotate_three(int job) {
  const Millis time = time_near(job);
  const int second = other_route(job, time);
  if (second == kNone) return false;
  const int target = stop_near(second, job, time);
  const int ousted = table_[target].next;
  if (ousted == kNone) return false;
  const Millis ousted_time = time_near(ousted);
  const int third = other_route(ousted, ousted_time);
  if (third == kNone) return false;
  const int before = table_[job].previous;
  const int last_target = stop_near(third, ousted, ousted_time);
  if (last_target == job) return false;
  const int last_ousted =
      third != table_[job].route && random_.chance(50) ? walk(last_target, 1) : last_target;

  const Stretch first_job = solution_.cut(before, job);
  const Stretch second_job = solution_.cut(target, ousted);
  const Stretch third_job = solution_.cut(last_target, last_ousted);
  return solution_.paste(first_job, target) && solution_.paste(second_job, last_target) &&
         solution_.paste(third_job, before);
}

// Plans the break whose window is nearest to the job for another time.
bool Moves::move_break(int job) {
  const int route = table_[job].route;
  const Millis time = table_[job].start;
  const std::vector<Break>& windows = rules_.day().spotters[route].breaks;
  const auto distance = [&](const Break& window) {
    return std::max({window.earliest - time, time - window.latest - window.duration, Millis{0}});
  };
  const Break* window = &windows[random_.below(static_cast<int>(windows.size()))];
  for (const Break& other : windows) {
    if (distance(other) < distance(*window)) window = &other;
  }
  if (window->earliest == window->latest) return false;
  if (distance(*window) > 4 * solution_.evaluator().unit() && random_.chance(90)) return false;

  std::vector<Millis> planned(windows.size());
  for (const PlannedBreak& pause : table_.breaks(route)) planned[pause.number] = pause.planned;
  const double span = static_cast<double>(window->latest - window->earliest);
  const int pick = random_.below(100);
  planned[window - windows.data()] =
      pick < 40   ? table_.end(job)
      : pick < 50 ? window->latest
      : pick < 60 ? window->earliest
                  : window->earliest + static_cast<Millis>(span * random_.uniform());
  solution_.set_breaks(route, plan_breaks(rules_.day(), route, planned));
  return true;
}

// Brings the job, or its forced predecessor, to the other.
bool Moves::follow_forced(int job) {
  const int source = rules_[job].forced;
  if (table_[source].route == kNone) return false;
  int first = source;
  while (rules_.is_job(first) && rules_[first].forced == table_[first].previous) {
    first = table_[first].previous;
  }
  if (rules_.is_job(first) && random_.chance(50)) {
    const int before = table_[job].previous;
    for (int stop = first; stop != table_[source].next; stop = table_[stop].next) {
      if (stop == job || stop == before) return false;
    }
    return solution_.paste(solution_.cut(table_[first].previous, source), before);
  }
  const int last = past_forced(job);
  for (int stop = job; stop != table_[last].next; stop = table_[stop].next) {
    if (stop == source) return false;
  }
  return solution_.paste(solution_.cut(table_[job].previous, last), source);
}

bool Moves::leave_out(int job) {
  int member = job;
  do {
    const bool is_forced = rules_[member].forced != kNone && !rules_.is_set_aside(member);
    if (is_forced || forced_after_[member] != kNone) return false;
    if (table_[member].route != kNone) solution_.leave_out(member);
  } while ((member = next_together_[member]) != job);
  return true;
}

// Gives a job that is left out to a spotter, with those that belong to it. Jobs in their way may be
// left out instead.
bool Moves::take_in(int job) {
  const bool ousts = random_.chance(70);
  int member = job;
  do {
    if (rules_.is_set_aside(member)) return false;
    const Millis time = table_.has_fixed_starts() ? table_[member].start : time_near(member);
    const int route = other_route(member, time);
    if (route == kNone) return false;
    int before = stop_at(route, time);
    while (ousts && rules_.is_job(before) && !fits_after(before, member)) {
      if (!leave_out(before)) return false;
      before = stop_at(route, time);
    }
    for (int next; ousts && !fits_after(member, next = table_[before].next);) {
      if (!leave_out(next)) return false;
      before = stop_at(route, time);
    }
    if (!solution_.paste({member, member}, before)) return false;
  } while ((member = next_together_[member]) != job);

  // One member may have ousted another.
  do {
    if (table_[member].route == kNone) return false;
  } while ((member = next_together_[member]) != job);
  return true;
}

}  // namespace yardplan::routes
