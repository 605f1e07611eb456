// Gives the job, and perhaps its followers, to another spotter, for none or a few of theirs.
#include "routes/moves/route_move.hpp"

namespace yardplan::routes {
namespace {

Rewiring exchange_few(MoveContext& context, int job, const Allowance&) {
  const Timetable& table = context.table;
  const Millis time = context.places.time_near(job);
  const int route = context.places.other_route(job, time);
  if (route == kNone) return {};
  const int target = context.places.stop_near(route, job, time);
  const Span ours{table[job].previous, table.walk(job, context.few() - 1)};
  const int taken = context.random.chance(40) ? 0 : context.few();
  return context.rewirer.exchange(ours, {target, table.walk(target, taken)});
}

}  // namespace

// Where jobs queue, moving single jobs helps most.
const RouteMove kExchangeFew{{50, 28, 11}, has_other_routes, exchange_few};

}  // namespace yardplan::routes
