#include "routes/rewiring.hpp"

namespace yardplan::routes {

Rewirer::Rewirer(const Timetable& table)
    : table_(table), forced_after_(table.rules().jobs() + table.rules().routes(), kNone) {
  const Rules& rules = table.rules();
  for (int job = 0; job < rules.jobs(); ++job) {
    if (rules[job].forced != kNone && !rules.is_set_aside(job)) {
      forced_after_[rules[job].forced] = job;
    }
  }
}

Rewiring Rewirer::exchange(Span ours, Span theirs) const {
  for (Span* span : {&ours, &theirs}) {
    if (past_forced(span->before) != span->before) return {};
    span->last = past_forced(span->last);
  }
  if (ours.before == ours.last && theirs.before == theirs.last) return {};
  return {{{{ours.before, {jobs_of(theirs)}, table_[ours.last].next},
            {theirs.before, {jobs_of(ours)}, table_[theirs.last].next}}},
          2};
}

Rewiring Rewirer::shift(const Span& span, int target, bool is_later) const {
  if (target == span.before || target == span.last) return {};
  if (is_later) {
    return {{{{span.before, {jobs_of({span.last, target}), jobs_of(span)}, table_[target].next}}},
            1};
  }
  return {{{{target, {jobs_of(span), jobs_of({target, span.before})}, table_[span.last].next}}}, 1};
}

Rewiring Rewirer::relocate(const Span& span, int target) const {
  if (table_[target].route != table_[span.last].route) return exchange(span, {target, target});
  bool is_past_span = false;
  for (int stop = table_[span.before].next; stop != kNone; stop = table_[stop].next) {
    if (stop == target) return is_past_span ? shift(span, target, true) : Rewiring{};
    is_past_span |= stop == span.last;
  }
  return shift(span, target, false);
}

}  // namespace yardplan::routes
