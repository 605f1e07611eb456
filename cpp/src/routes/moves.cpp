#include "routes/moves.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

namespace yardplan::routes {
namespace {

constexpr int kLongestStretch = 128;  // jobs of both routes, so that a move's work is bounded
constexpr int kRouteTries = 12;

// The shares of the moves, in percent. The rest exchange a few jobs.
struct Mix {
  int within_route;
  int stretches;
  int rotations;
};
// Queues are mended job by job. Where jobs keep near their times, spotters can only trade places.
constexpr Mix kMixForQueues{20, 18, 12};
constexpr Mix kMixNearOwnTimes{5, 55, 12};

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

Moves::Moves(Solution& solution, Screen& screen, Random& random)
    : solution_(solution),
      table_(solution.table()),
      rules_(solution.rules()),
      screen_(screen),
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
  if (!table_.breaks(node.route).empty() && random_.chance(8)) return move_break(job);

  const Rewiring move = [&] {
    const Source forced = rules_[job].forced;
    if (forced != kNone && forced != node.previous && random_.chance(30)) return follow_forced(job);
    const Mix& mix = solution_.evaluator().expects_queues() ? kMixForQueues : kMixNearOwnTimes;
    // At fixed times only jobs of no length can change places in a route.
    const bool may_reorder = !table_.has_fixed_starts() || rules_[job].length == 0;
    const int pick = random_.below(100);
    if (may_reorder && (pick < mix.within_route || rules_.routes() == 1)) {
      return random_.chance(45) ? shift_within_route(job) : swap_within_route(job);
    }

    if (pick >= 100 - mix.stretches) return exchange_stretches(job, allowance);
    return pick >= 100 - mix.stretches - mix.rotations ? rotate_three(job) : exchange_few(job);
  }();
  if (move.count == 0 || !screen_.passes(move, job, allowance)) return false;
  for (const Splice& splice : move) {
    if (!solution_.splice(splice)) return false;
  }
  if (!table_.has_fixed_starts()) return true;
  for (const Splice& splice : move) refit_breaks(splice);
  return true;
}

// At fixed times a break belongs in the roomiest gap of its window, which a splice may have
// changed.
void Moves::refit_breaks(const Splice& splice) {
  const int route = table_[splice.before].route;
  const Millis from = table_.end(splice.before);
  const Millis to = splice.after == kNone ? kNever : table_[splice.after].start;
  for (std::size_t turn = 0; turn < table_.breaks(route).size(); ++turn) {
    const BreakPlan& plan = table_.breaks(route);
    const PlannedBreak& pause = plan[turn];
    if (pause.earliest == pause.latest || from > pause.latest + pause.duration ||
        to < pause.earliest)
      continue;
    const Millis free = turn == 0 ? -kNever : plan[turn - 1].planned + plan[turn - 1].duration;
    const Millis latest = turn + 1 == plan.size()
                              ? pause.latest
                              : std::min(pause.latest, plan[turn + 1].planned - pause.duration);
    const Millis best =
        roomiest_start(splice.before, {std::max(pause.earliest, free), latest, pause.duration});
    if (best == kNever || best == pause.planned) continue;
    BreakPlan moved = plan;
    moved[turn].planned = best;
    solution_.set_breaks(route, std::move(moved));
  }
}

// Looks along the route of `stop`. Returns kNever if the break has no place at all.
Millis Moves::roomiest_start(int stop, const Break& window) {
  if (window.earliest > window.latest) return kNever;
  int steps = 0;
  for (; rules_.is_job(stop) && table_.end(stop) > window.earliest; ++steps)
    stop = table_[stop].previous;
  Millis best = kNever;
  Millis most_room = -kNever;
  for (; stop != kNone && table_.end(stop) <= window.latest; stop = table_[stop].next, ++steps) {
    const int next = table_[stop].next;
    const Millis start = std::max(table_.end(stop), window.earliest);
    if (next == kNone) return start;
    const Millis sets_off = table_[next].start - rules_.drive(stop, next);
    const Millis floor = solution_.evaluator().least_buffer(stop, next);
    const Millis room = std::min(sets_off - start, sets_off - table_.end(stop) - floor);
    if (room > most_room) std::tie(best, most_room) = std::pair(start, room);
  }
  solution_.add_work(steps / 4);
  return best;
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
  return pick < 60 ? few() + pick % 2 : 1 + random_.below(32);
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

Stretch Moves::jobs_of(const Span& span) const {
  return span.before == span.last ? Stretch{} : Stretch{table_[span.before].next, span.last};
}

// The spans lie in two routes. Forced links are not parted.
Rewiring Moves::exchange(Span ours, Span theirs) const {
  for (Span* span : {&ours, &theirs}) {
    if (past_forced(span->before) != span->before) return {};
    span->last = past_forced(span->last);
  }
  if (ours.before == ours.last && theirs.before == theirs.last) return {};
  return {{{{ours.before, {jobs_of(theirs)}, table_[ours.last].next},
            {theirs.before, {jobs_of(ours)}, table_[theirs.last].next}}},
          2};
}

// The target is a stop of the same route, outside the span.
Rewiring Moves::shift(const Span& span, int target, bool is_later) const {
  if (target == span.before || target == span.last) return {};
  if (is_later) {
    return {{{{span.before, {jobs_of({span.last, target}), jobs_of(span)}, table_[target].next}}},
            1};
  }
  return {{{{target, {jobs_of(span), jobs_of({target, span.before})}, table_[span.last].next}}}, 1};
}

// The target may be any stop.
Rewiring Moves::relocate(const Span& span, int target) const {
  if (table_[target].route != table_[span.last].route) return exchange(span, {target, target});
  bool is_past_span = false;
  for (int stop = table_[span.before].next; stop != kNone; stop = table_[stop].next) {
    if (stop == target) return is_past_span ? shift(span, target, true) : Rewiring{};
    is_past_span |= stop == span.last;
  }
  return shift(span, target, false);
}

Rewiring Moves::shift_within_route(int job) {
  const int before = table_[job].previous;
  if (past_forced(before) != before) return {};
  const int last = past_forced(walk(job, few() - 1));
  const int steps = distance_in_route();
  const bool is_later = random_.chance(50);
  return shift({before, last}, past_forced(is_later ? walk(last, steps) : walk(before, -steps)),
               is_later);
}

Rewiring Moves::swap_within_route(int job) {
  const int other = walk(job, 1 + distance_in_route());
  if (other == job) return {};
  const Stretch between = jobs_of({job, table_[other].previous});
  return {{{{table_[job].previous, {{{other, other}, between, {job, job}}}, table_[other].next}}},
          1};
}

// Gives the job, and perhaps its followers, to another spotter, for none or a few of theirs.
Rewiring Moves::exchange_few(int job) {
  const Millis time = time_near(job);
  const int route = other_route(job, time);
  if (route == kNone) return {};
  const int target = stop_near(route, job, time);
  const Span ours{table_[job].previous, walk(job, few() - 1)};
  return exchange(ours, {target, walk(target, random_.chance(40) ? 0 : few())});
}

bool Moves::fits_after(int before, int job) const {
  if (job == kNone) return true;
  const Drive drive = rules_.drive(before, job);
  const Millis buffer = table_[job].start - table_.end(before) - drive;
  if (drive == kNoRoute) return false;
  if (table_.has_fixed_starts()) return solution_.evaluator().too_little(before, job, buffer) == 0;
  return buffer >= -solution_.evaluator().unit() / 8;
}

// Lengthens both spans in step with time, to a point at which the spotters can change back. If they
// meet a job that the other spotter cannot take, they end at the last such point.
void Moves::extend(Span& ours, Span& theirs, bool goes_forward) {
  const int percent_stopping = random_.chance(70) ? 50 : 5;
  const std::array<int, 2> routes{table_[ours.before].route, table_[theirs.before].route};
  std::array<int, 2> ends{ours.before, theirs.before};
  std::array<int, 2> chosen = ends;
  bool has_stop = false;
  int steps = 0;
  for (; steps < kLongestStretch; ++steps) {
    const std::array<int, 2> nexts{table_[ends[0]].next, table_[ends[1]].next};
    const bool can_stop =
        steps > 0 && fits_after(ends[0], nexts[1]) && fits_after(ends[1], nexts[0]);
    if (can_stop || !has_stop) chosen = ends;
    has_stop |= can_stop;
    if (can_stop && random_.chance(percent_stopping)) break;

    const std::array<int, 2>& jobs = goes_forward ? nexts : ends;
    const auto is_job = [&](int side) { return jobs[side] != kNone && rules_.is_job(jobs[side]); };
    if (!is_job(0) && !is_job(1)) break;
    const int side = !is_job(0) ||
                     (is_job(1) && (table_[jobs[1]].start < table_[jobs[0]].start) == goes_forward);
    const int job = jobs[side];
    if (!rules_.may_do(routes[1 - side], job)) break;
    if (has_stop && table_.end(job) > rules_.until(routes[1 - side])) break;
    ends[side] = goes_forward ? job : table_[job].previous;
  }
  solution_.add_work(steps / 2);
  (goes_forward ? ours.last : ours.before) = chosen[0];
  (goes_forward ? theirs.last : theirs.before) = chosen[1];
}

// Two spotters trade places at the link into the job, until they can trade back or the day ends.
Rewiring Moves::exchange_stretches(int job, const Allowance& allowance) {
  const int before = table_[job].previous;
  const Millis start = table_[job].start;
  const bool job_may_go = rules_.pin(job) == kNone || !rules_.is_job(before);
  const int route = other_route(job_may_go ? job : before, start);
  if (route == kNone) return {};
  int target = stop_at(route, start);
  if (!fits_after(target, job) && random_.chance(80)) target = walk(target, -1);
  if (table_[target].start > table_.end(before) && random_.chance(25)) target = walk(target, -1);

  // The two new links where the trade begins decide most cases, before any route is walked.
  const Rewiring crossing{{{{before, {}, table_[target].next}, {target, {}, job}}}, 2};
  if (!screen_.passes(crossing, job, allowance)) return {};
  Span ours{before, before};
  Span theirs{target, target};
  extend(ours, theirs, random_.chance(55));
  return exchange(ours, theirs);
}

// The job takes the place of one in a second route. That one goes to a third route, or elsewhere
// in the first.
Rewiring Moves::rotate_three(int job) {
  const Millis time = time_near(job);
  const int second = other_route(job, time);
  if (second == kNone) return {};
  const int target = stop_near(second, job, time);
  const int ousted = table_[target].next;
  if (ousted == kNone) return {};
  const Millis ousted_time = time_near(ousted);
  const int third = other_route(ousted, ousted_time);
  if (third == kNone) return {};
  const int before = table_[job].previous;
  const int host = stop_near(third, ousted, ousted_time);
  if (host == job || host == before) return {};
  const int last = third != table_[job].route && random_.chance(50) ? walk(host, 1) : host;
  return {{{{before, {jobs_of({host, last})}, table_[job].next},
            {target, {Stretch{job, job}}, table_[ousted].next},
            {host, {Stretch{ousted, ousted}}, table_[last].next}}},
          3};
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
Rewiring Moves::follow_forced(int job) {
  const int source = rules_[job].forced;
  if (table_[source].route == kNone) return {};
  int first = source;
  while (rules_.is_job(first) && rules_[first].forced == table_[first].previous) {
    first = table_[first].previous;
  }
  if (rules_.is_job(first) && random_.chance(50)) {
    return relocate({table_[first].previous, source}, table_[job].previous);
  }
  return relocate({table_[job].previous, past_forced(job)}, source);
}

bool Moves::leave_out(int job) {
  int member = job;
  do {
    const bool is_forced = rules_[member].forced != kNone && !rules_.is_set_aside(member);
    if (is_forced || forced_after_[member] != kNone) return false;
  } while ((member = next_together_[member]) != job);
  do {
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
    if (!solution_.insert({member, member}, before)) return false;
  } while ((member = next_together_[member]) != job);

  // One member may have ousted another.
  do {
    if (table_[member].route == kNone) return false;
  } while ((member = next_together_[member]) != job);
  return true;
}

}  // namespace yardplan::routes
