// The job takes the place of one in a second route. That one goes to a third route, or elsewhere
// in the first.
#include "routes/moves/route_move.hpp"

namespace yardplan::routes {
namespace {

Rewiring rotate_three(MoveContext& context, int job, const Allowance&) {
  const Timetable& table = context.table;
  Places& places = context.places;
  const Millis time = places.time_near(job);
  const int second = places.other_route(job, time);
  if (second == kNone) return {};
  const int target = places.stop_near(second, job, time);
  const int ousted = table[target].next;
  if (ousted == kNone) return {};
  const Millis ousted_time = places.time_near(ousted);
  const int third = places.other_route(ousted, ousted_time);
  if (third == kNone) return {};
  const int before = table[job].previous;
  const int host = places.stop_near(third, ousted, ousted_time);
  if (host == job || host == before) return {};
  const bool gives_one_back = third != table[job].route && context.random.chance(50);
  const int last = gives_one_back ? table.walk(host, 1) : host;
  return {{{{before, {context.rewirer.jobs_of({host, last})}, table[job].next},
            {target, {Stretch{job, job}}, table[ousted].next},
            {host, {Stretch{ousted, ousted}}, table[last].next}}},
          3};
}

}  // namespace

const RouteMove kRotateThree{{12, 12, 6}, has_other_routes, rotate_three};

}  // namespace yardplan::routes
