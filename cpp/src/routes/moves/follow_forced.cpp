// Mends a forced link: brings the job, or its forced predecessor, to the other.
#include "routes/moves/route_move.hpp"

namespace yardplan::routes {
namespace {

bool lacks_forced_link(const MoveContext& context, int job) {
  const Source forced = context.rules[job].forced;
  return forced != kNone && forced != context.table[job].previous;
}

Rewiring follow_forced(MoveContext& context, int job, const Allowance&) {
  const Timetable& table = context.table;
  const Rules& rules = context.rules;
  const Rewirer& rewirer = context.rewirer;
  const int source = rules[job].forced;
  if (table[source].route == kNone) return {};
  int first = source;
  while (rules.is_job(first) && rules[first].forced == table[first].previous) {
    first = table[first].previous;
  }
  if (rules.is_job(first) && context.random.chance(50)) {
    return rewirer.relocate({table[first].previous, source}, table[job].previous);
  }
  return rewirer.relocate({table[job].previous, rewirer.past_forced(job)}, source);
}

}  // namespace

const RouteMove kFollowForced{{30, 30, 30}, lacks_forced_link, follow_forced};

}  // namespace yardplan::routes
