// The moves of the search. Each edits the solution near one job, at random, and returns whether the
// result is worth timing.
#pragma once

#include <vector>

#include "routes/portable_math.hpp"
#include "routes/solution.hpp"

namespace yardplan::routes {

class Moves {
 public:
  Moves(Solution& solution, Random& random);

  // Picks one of the moves that suit the day and the goal.
  bool propose(int job, const Allowance& allowance);
  // Picks among those that take jobs in or leave them out, too.
  bool propose_with_leaving_out(int job, const Allowance& allowance);

  // The last stop of the route that starts by this time.
  int stop_at(int route, Millis time);
  // Leaves out the job with those that belong to it, unless one has a forced link.
  bool leave_out(int job);

 private:
  bool shift_within_route(int job);
  bool swap_within_route(int job);
  bool exchange_few(int job, const Allowance& allowance);
  bool exchange_stretches(int job, const Allowance& allowance);
  bool rotate_three(int job);
  bool move_break(int job);
  bool follow_forced(int job);
  bool take_in(int job);

  // The jobs after `before` up to `last`, in one route.
  struct Span {
    int before;
    int last;
  };
  bool exchange(Span ours, Span theirs, int job, const Allowance& allowance);
  bool is_hopeless(const Span& ours, const Span& theirs, int job, const Allowance& allowance) const;
  void extend_forward(Span& ours, Span& theirs);
  void extend_backward(Span& ours, Span& theirs);
  bool fits_after(int before, int job) const;

  int other_route(int job, Millis time);
  int stop_near(int route, int job, Millis time);
  Millis time_near(int job);
  int walk(int stop, int steps) const;
  int past_forced(int stop) const;
  int few();
  int distance_in_route();

  Solution& solution_;
  const Timetable& table_;
  const Rules& rules_;
  Random& random_;
  std::vector<int> finger_;         // by route: where the last stop_at ended
  std::vector<int> next_together_;  // by job: a ring of those that are left out together
  std::vector<int> forced_after_;   // by stop
};

}  // namespace yardplan::routes
