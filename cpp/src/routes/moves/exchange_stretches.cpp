// Two spotters trade places at the link into the job, until they can trade back or the day ends.
#include <array>

#include "routes/moves/route_move.hpp"

namespace yardplan::routes {
namespace {

constexpr int kLongestStretch = 128;  // jobs of both routes, so that a move's work is bounded

// Lengthens both spans in step with time, to a point at which the spotters can change back. If they
// meet a job that the other spotter cannot take, they end at the last such point.
void extend(MoveContext& context, Span& ours, Span& theirs, bool goes_forward) {
  const Timetable& table = context.table;
  const Rules& rules = context.rules;
  const Places& places = context.places;
  const int percent_stopping = context.random.chance(70) ? 50 : 5;
  const std::array<int, 2> routes{table[ours.before].route, table[theirs.before].route};
  std::array<int, 2> ends{ours.before, theirs.before};
  std::array<int, 2> chosen = ends;
  bool has_stop = false;
  int steps = 0;
  for (; steps < kLongestStretch; ++steps) {
    const std::array<int, 2> nexts{table[ends[0]].next, table[ends[1]].next};
    const bool can_stop =
        steps > 0 && places.fits_after(ends[0], nexts[1]) && places.fits_after(ends[1], nexts[0]);
    if (can_stop || !has_stop) chosen = ends;
    has_stop |= can_stop;
    if (can_stop && context.random.chance(percent_stopping)) break;

    const std::array<int, 2>& jobs = goes_forward ? nexts : ends;
    const auto is_job = [&](int side) { return jobs[side] != kNone && rules.is_job(jobs[side]); };
    if (!is_job(0) && !is_job(1)) break;
    const int side =
        !is_job(0) || (is_job(1) && (table[jobs[1]].start < table[jobs[0]].start) == goes_forward);
    const int job = jobs[side];
    if (!rules.may_do(routes[1 - side], job)) break;
    if (has_stop && table.end(job) > rules.until(routes[1 - side])) break;
    ends[side] = goes_forward ? job : table[job].previous;
  }
  context.solution.add_work(steps / 2);
  (goes_forward ? ours.last : ours.before) = chosen[0];
  (goes_forward ? theirs.last : theirs.before) = chosen[1];
}

Rewiring exchange_stretches(MoveContext& context, int job, const Allowance& allowance) {
  const Timetable& table = context.table;
  Places& places = context.places;
  Random& random = context.random;
  const int before = table[job].previous;
  const Millis start = table[job].start;
  const bool job_may_go = context.rules.pin(job) == kNone || !context.rules.is_job(before);
  const int route = places.other_route(job_may_go ? job : before, start);
  if (route == kNone) return {};
  int target = places.stop_at(route, start);
  if (!places.fits_after(target, job) && random.chance(80)) target = table.walk(target, -1);
  if (table[target].start > table.end(before) && random.chance(25)) target = table.walk(target, -1);

  // The two new links where the trade begins decide most cases, before any route is walked.
  const Rewiring crossing{{{{before, {}, table[target].next}, {target, {}, job}}}, 2};
  if (!context.screen.passes(crossing, job, allowance)) return {};
  Span ours{before, before};
  Span theirs{target, target};
  extend(context, ours, theirs, random.chance(55));
  return context.rewirer.exchange(ours, theirs);
}

}  // namespace

// Where jobs keep near their own times, few single jobs fit elsewhere, so this move does the most.
const RouteMove kExchangeStretches{{18, 55, 78}, has_other_routes, exchange_stretches};

}  // namespace yardplan::routes
