// The rules that a job can break by its place in a route. The search pays for each, and
// schedule() lists each, from this one function. A new rule is one more check in it.
//
// A check may look at the job, its visit, the stop before it and its route. One that tells
// spotters apart must also clear Rules::routes_are_alike. The other rules need no check here: moves
// keep to skills and pins, and Timetable::visit keeps to earliest times, waits and breaks.
#pragma once

#include "routes/timetable.hpp"

namespace yardplan::routes {

// The move in with which the job's spotter has just docked a trailer at the door that the job is
// yet to clear, or kNone. If any time had passed between the two, a wait would be broken.
inline int docked_too_soon(const Timetable& table, int job) {
  const Rules& rules = table.rules();
  int stop = table[job].previous;
  for (; rules.is_job(stop) && table.end(stop) == table[job].start; stop = table[stop].previous) {
    if (table.must_leave_first(job, stop)) return stop;
  }
  return kNone;
}

// Calls report(rule, other, by) with the fields of each Violation. `by` is 0 if no time is missing.
template <class Report>
void check_job_rules(const Timetable& table, int job, const Visit& visit, Report report) {
  using Rule = Violation::Rule;
  const Rules& rules = table.rules();
  const int before = table[job].previous;
  const Source forced = rules[job].forced;
  const Millis overtime = table.end(job) - rules.until(table[job].route);

  if (visit.drive == kNoRoute) report(Rule::no_route, rules.source(before), 0);
  if (rules.is_forbidden(before, job)) report(Rule::forbidden, rules.source(before), 0);
  if (forced != kNone && forced != before) report(Rule::forced, forced, 0);
  if (visit.drive == 0 && visit.buffer == 0 && !rules.doors().empty()) {
    if (const int docked = docked_too_soon(table, job); docked != kNone)
      report(Rule::door, docked, 0);
  }
  if (visit.start > rules[job].latest) report(Rule::closed, kNone, visit.start - rules[job].latest);
  if (overtime > 0) report(Rule::shift_end, kNone, overtime);
}

}  // namespace yardplan::routes
