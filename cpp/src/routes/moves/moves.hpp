// Picks a move near one job at random. If the move passes the screen, it edits the solution. The
// caller then re-times the solution, and keeps or undoes the edit.
#pragma once

#include <optional>

#include "routes/moves/break_moves.hpp"
#include "routes/moves/door_moves.hpp"
#include "routes/moves/leaving_out.hpp"
#include "routes/moves/route_move.hpp"

namespace yardplan::routes {

class Moves {
 public:
  Moves(Solution& solution, Screen& screen, Random& random);

  // Picks one of the moves that suit the day and the goal. Returns whether it made an edit.
  bool propose(int job, const Allowance& allowance);
  // Picks among those that take jobs in or leave them out, too.
  bool propose_with_leaving_out(int job, const Allowance& allowance);

  int stop_at(int route, Millis time) { return context_.places.stop_at(route, time); }
  LeavingOut& leaving_out() { return leaving_out_; }

 private:
  const RouteMove* pick(int job);

  MoveContext context_;
  BreakMoves breaks_;
  LeavingOut leaving_out_;
  std::optional<DoorMoves> doors_;
};

}  // namespace yardplan::routes
