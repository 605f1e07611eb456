// Shifts a few jobs within their route, or swaps two of them.
#include "routes/moves/route_move.hpp"

namespace yardplan::routes {
namespace {

int distance_in_route(MoveContext& context) {
  const int pick = context.random.below(100);
  return pick < 60 ? context.few() + pick % 2 : 1 + context.random.below(32);
}

Rewiring shift_within_route(MoveContext& context, int job) {
  const Timetable& table = context.table;
  const Rewirer& rewirer = context.rewirer;
  const int before = table[job].previous;
  if (rewirer.past_forced(before) != before) return {};
  const int last = rewirer.past_forced(table.walk(job, context.few() - 1));
  const int steps = distance_in_route(context);
  const bool is_later = context.random.chance(50);
  const int target = is_later ? table.walk(last, steps) : table.walk(before, -steps);
  return rewirer.shift({before, last}, rewirer.past_forced(target), is_later);
}

Rewiring swap_within_route(MoveContext& context, int job) {
  const Timetable& table = context.table;
  const int other = table.walk(job, 1 + distance_in_route(context));
  if (other == job) return {};
  const Stretch between = context.rewirer.jobs_of({job, table[other].previous});
  return {{{{table[job].previous, {{{other, other}, between, {job, job}}}, table[other].next}}}, 1};
}

// At fixed times only jobs of no length can change places in a route.
bool may_reorder(const MoveContext& context, int job) {
  return !context.table.has_fixed_starts() || context.rules[job].length == 0;
}

Rewiring reorder(MoveContext& context, int job, const Allowance&) {
  return context.random.chance(45) ? shift_within_route(context, job)
                                   : swap_within_route(context, job);
}

}  // namespace

const RouteMove kReorder{{20, 5, 5}, may_reorder, reorder};

}  // namespace yardplan::routes
