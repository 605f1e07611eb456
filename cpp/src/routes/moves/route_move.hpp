// A move that rewires routes. Each is defined in a file of its own, with its odds. To add one,
// declare it here and list it in moves.cpp.
#pragma once

#include "routes/moves/places.hpp"
#include "routes/random.hpp"
#include "routes/rewiring.hpp"
#include "routes/screen.hpp"
#include "routes/solution.hpp"

namespace yardplan::routes {

// All that a move may use.
struct MoveContext {
  MoveContext(Solution& edited, Screen& filter, Random& choices)
      : solution(edited),
        table(edited.table()),
        rules(edited.rules()),
        screen(filter),
        random(choices),
        rewirer(table),
        places(edited, choices) {}

  // Mostly one, sometimes a few more.
  int few() {
    int count = 1;
    while (random.chance(25)) ++count;
    return count;
  }

  Solution& solution;
  const Timetable& table;
  const Rules& rules;
  Screen& screen;
  Random& random;
  Rewirer rewirer;
  Places places;
};

// How often a move is picked, in percent, on three kinds of day.
struct Odds {
  int in_queues;       // many jobs wait for a spotter
  int near_own_times;  // jobs may move in time, and few do
  int at_fixed_times;
};

struct RouteMove {
  Odds odds;
  // Whether the move can apply to the job at all.
  bool (*supports)(const MoveContext& context, int job);
  // A random change near the job, or one without splices if there is none.
  Rewiring (*propose)(MoveContext& context, int job, const Allowance& allowance);
};

inline bool has_other_routes(const MoveContext& context, int) { return context.rules.routes() > 1; }

extern const RouteMove kFollowForced;
extern const RouteMove kReorder;
extern const RouteMove kExchangeFew;
extern const RouteMove kRotateThree;
extern const RouteMove kExchangeStretches;

}  // namespace yardplan::routes
