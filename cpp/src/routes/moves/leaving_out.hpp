// The moves that leave jobs out and take them in again. Jobs that go together do so as a group.
#pragma once

#include <vector>

#include "routes/moves/places.hpp"
#include "routes/random.hpp"
#include "routes/solution.hpp"

namespace yardplan::routes {

class LeavingOut {
 public:
  static constexpr int kOdds = 5;  // of leaving out a job, in percent, in the stage that may

  LeavingOut(Solution& solution, const Rewirer& rewirer, Places& places, Random& random);

  // Leaves out the job's group. Returns false if one of the group has a forced link.
  bool leave_out(int job);
  // Gives the job's group to spotters, perhaps in place of jobs that are in its way. After false,
  // the solution must be undone.
  bool take_in(int job);

  // For jobs that keep their own times: of two whose times break a wait, at most one may be done.
  // Leaves out the lighter of each such pair, and from then on take_in ousts a job's rivals.
  void separate_rivals();
  bool has_rivals() const { return !rivals_.empty(); }

 private:
  double weight_of_group(int job) const;
  void free_door_of(int job);

  Solution& solution_;
  const Timetable& table_;
  const Rules& rules_;
  Random& random_;
  const Rewirer& rewirer_;
  Places& places_;
  std::vector<int> next_together_;  // by job: the next of its group, in a ring
  ListsByJob<int> rivals_;
};

}  // namespace yardplan::routes
