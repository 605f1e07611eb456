// The moves that give trailers other doors, or other turns at their doors.
#pragma once

#include "routes/doors/door_times.hpp"
#include "routes/moves/door_places.hpp"
#include "routes/moves/route_move.hpp"

namespace yardplan::routes {

// All that such a move may use, besides what a move of routes may.
struct DoorContext {
  explicit DoorContext(MoveContext& of_routes)
      : routes(of_routes),
        doors(of_routes.solution.doors()),
        times(of_routes.table),
        places(of_routes.solution, times, of_routes.random) {}

  // What it costs, by the screen's estimate, to dock the trailer this much later.
  double cost_of_delay(int trailer, Millis delay) const;
  // What it could gain at most if the trailer ahead of it left sooner. It may be a door's head.
  double gain_from_free_door(int trailer) const;
  // Whether a move of this estimated cost is worth timing.
  bool is_promising(double cost, const Allowance& allowance) const;

  MoveContext& routes;
  DoorOrder& doors;
  DoorTimes times;
  DoorPlaces places;
};

// Each returns whether it edited the solution. After false, the solution must be undone.

// The trailer goes to another door. Those that stand there meanwhile come to its own, and so on in
// both directions of time, until the two doors can change back. No job changes its route.
bool exchange_doors(DoorContext& context, int trailer, const Allowance& allowance);
// The trailer takes any turn at any door. The jobs whose times that moves far take new places in
// the routes.
bool rebook(DoorContext& context, int trailer, const Allowance& allowance);

class DoorMoves {
 public:
  explicit DoorMoves(MoveContext& context) : context_(context) {}

  // Whether the next move for this job should be one of doors.
  bool is_next(int job);
  bool propose(int job, const Allowance& allowance);
  // Finds a door for the trailer of a job that has just been taken in, if it has a trailer.
  bool dock(int job);

 private:
  DoorContext context_;
};

}  // namespace yardplan::routes
