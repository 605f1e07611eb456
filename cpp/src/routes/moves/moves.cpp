#include "routes/moves/moves.hpp"

#include <array>

namespace yardplan::routes {
namespace {

constexpr int kLongestStretch = 128;  // jobs of both routes, so that a move's work is bounded

// The shares of the moves, in percent. The rest exchange a few jobs.
struct Mix {
  int within_route;
  int stretches;
  int rotations;
};
// Where jobs queue, moving single jobs helps most. Where they keep near their own times, few single
// jobs fit elsewhere, so most moves exchange stretches of two routes.
constexpr Mix kMixForQueues{20, 18, 12};
constexpr Mix kMixNearOwnTimes{5, 55, 12};
constexpr Mix kMixAtFixedTimes{5, 78, 6};

}  // namespace

Moves::Moves(Solution& solution, Screen& screen, Random& random)
    : solution_(solution),
      table_(solution.table()),
      rules_(solution.rules()),
      screen_(screen),
      random_(random),
      rewirer_(table_),
      places_(solution, random),
      breaks_(solution, random),
      leaving_out_(solution, rewirer_, places_, random) {}

bool Moves::propose_with_leaving_out(int job, const Allowance& allowance) {
  if (table_[job].route == kNone) return leaving_out_.take_in(job);
  return random_.chance(5) ? leave_out(job) : propose(job, allowance);
}

bool Moves::propose(int job, const Allowance& allowance) {
  const Node& node = table_[job];
  if (node.route == kNone) return false;
  if (!table_.breaks(node.route).empty() && random_.chance(8)) return breaks_.move_near(job);

  const Rewiring move = [&] {
    const Source forced = rules_[job].forced;
    if (forced != kNone && forced != node.previous && random_.chance(30)) return follow_forced(job);
    const Mix& mix = table_.has_fixed_starts()                ? kMixAtFixedTimes
                     : solution_.evaluator().expects_queues() ? kMixForQueues
                                                              : kMixNearOwnTimes;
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
  for (const Splice& splice : move) breaks_.refit(splice);
  return true;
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

Rewiring Moves::shift_within_route(int job) {
  const int before = table_[job].previous;
  if (rewirer_.past_forced(before) != before) return {};
  const int last = rewirer_.past_forced(table_.walk(job, few() - 1));
  const int steps = distance_in_route();
  const bool is_later = random_.chance(50);
  return rewirer_.shift(
      {before, last},
      rewirer_.past_forced(is_later ? table_.walk(last, steps) : table_.walk(before, -steps)),
      is_later);
}

Rewiring Moves::swap_within_route(int job) {
  const int other = table_.walk(job, 1 + distance_in_route());
  if (other == job) return {};
  const Stretch between = rewirer_.jobs_of({job, table_[other].previous});
  return {{{{table_[job].previous, {{{other, other}, between, {job, job}}}, table_[other].next}}},
          1};
}

// Gives the job, and perhaps its followers, to another spotter, for none or a few of theirs.
Rewiring Moves::exchange_few(int job) {
  const Millis time = places_.time_near(job);
  const int route = places_.other_route(job, time);
  if (route == kNone) return {};
  const int target = places_.stop_near(route, job, time);
  const Span ours{table_[job].previous, table_.walk(job, few() - 1)};
  return rewirer_.exchange(ours, {target, table_.walk(target, random_.chance(40) ? 0 : few())});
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
        steps > 0 && places_.fits_after(ends[0], nexts[1]) && places_.fits_after(ends[1], nexts[0]);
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
  const int route = places_.other_route(job_may_go ? job : before, start);
  if (route == kNone) return {};
  int target = places_.stop_at(route, start);
  if (!places_.fits_after(target, job) && random_.chance(80)) target = table_.walk(target, -1);
  if (table_[target].start > table_.end(before) && random_.chance(25))
    target = table_.walk(target, -1);

  // The two new links where the trade begins decide most cases, before any route is walked.
  const Rewiring crossing{{{{before, {}, table_[target].next}, {target, {}, job}}}, 2};
  if (!screen_.passes(crossing, job, allowance)) return {};
  Span ours{before, before};
  Span theirs{target, target};
  extend(ours, theirs, random_.chance(55));
  return rewirer_.exchange(ours, theirs);
}

// The job takes the place of one in a second route. That one goes to a third route, or elsewhere
// in the first.
Rewiring Moves::rotate_three(int job) {
  const Millis time = places_.time_near(job);
  const int second = places_.other_route(job, time);
  if (second == kNone) return {};
  const int target = places_.stop_near(second, job, time);
  const int ousted = table_[target].next;
  if (ousted == kNone) return {};
  const Millis ousted_time = places_.time_near(ousted);
  const int third = places_.other_route(ousted, ousted_time);
  if (third == kNone) return {};
  const int before = table_[job].previous;
  const int host = places_.stop_near(third, ousted, ousted_time);
  if (host == job || host == before) return {};
  const int last = third != table_[job].route && random_.chance(50) ? table_.walk(host, 1) : host;
  return {{{{before, {rewirer_.jobs_of({host, last})}, table_[job].next},
            {target, {Stretch{job, job}}, table_[ousted].next},
            {host, {Stretch{ousted, ousted}}, table_[last].next}}},
          3};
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
    return rewirer_.relocate({table_[first].previous, source}, table_[job].previous);
  }
  return rewirer_.relocate({table_[job].previous, rewirer_.past_forced(job)}, source);
}

}  // namespace yardplan::routes
