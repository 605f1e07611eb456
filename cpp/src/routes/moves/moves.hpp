// The moves of the search. Each picks a change near one job at random. If that passes the screen,
// it edits the solution and returns true. The caller then re-times it, and keeps or undoes it.
#pragma once

#include "routes/moves/break_moves.hpp"
#include "routes/moves/leaving_out.hpp"
#include "routes/moves/places.hpp"
#include "routes/random.hpp"
#include "routes/rewiring.hpp"
#include "routes/screen.hpp"
#include "routes/solution.hpp"

namespace yardplan::routes {

class Moves {
 public:
  Moves(Solution& solution, Screen& screen, Random& random);

  // Picks one of the moves that suit the day and the goal.
  bool propose(int job, const Allowance& allowance);
  // Picks among those that take jobs in or leave them out, too.
  bool propose_with_leaving_out(int job, const Allowance& allowance);

  int stop_at(int route, Millis time) { return places_.stop_at(route, time); }
  bool leave_out(int job) { return leaving_out_.leave_out(job); }

 private:
  Rewiring shift_within_route(int job);
  Rewiring swap_within_route(int job);
  Rewiring exchange_few(int job);
  Rewiring exchange_stretches(int job, const Allowance& allowance);
  Rewiring rotate_three(int job);
  Rewiring follow_forced(int job);

  void extend(Span& ours, Span& theirs, bool goes_forward);
  int few();
  int distance_in_route();

  Solution& solution_;
  const Timetable& table_;
  const Rules& rules_;
  Screen& screen_;
  Random& random_;
  Rewirer rewirer_;
  Places places_;
  BreakMoves breaks_;
  LeavingOut leaving_out_;
};

}  // namespace yardplan::routes
