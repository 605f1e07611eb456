// Picks where a move could take a job: a time, another route, and a stop in that route.
#pragma once

#include <vector>

#include "routes/random.hpp"
#include "routes/solution.hpp"

namespace yardplan::routes {

class Places {
 public:
  Places(Solution& solution, Random& random);

  // A random time near the job's start; at fixed times, the start itself.
  Millis time_near(int job);
  // A route other than the job's own, whose spotter may do it and is on duty about then; or kNone.
  int other_route(int job, Millis time);
  // The last stop of the route that starts by this time.
  int stop_at(int route, Millis time);
  // That stop, or by chance the one before it.
  int stop_near(int route, int job, Millis time);
  // Whether the job could follow the stop and hardly move. The end of a route, kNone, always can.
  bool fits_after(int before, int job) const;

 private:
  bool is_on_duty(int route, Millis time) const;

  Solution& solution_;
  const Timetable& table_;
  const Rules& rules_;
  Random& random_;
  std::vector<int> finger_;  // by route: where the next stop_at begins to look
};

inline bool Places::fits_after(int before, int job) const {
  if (job == kNone) return true;
  const Drive drive = rules_.drive(before, job);
  const Millis buffer = table_[job].start - table_.end(before) - drive;
  if (drive == kNoRoute) return false;
  if (table_.has_fixed_starts()) return solution_.evaluator().too_little(before, job, buffer) == 0;
  return buffer >= -solution_.evaluator().unit() / 8;
}

}  // namespace yardplan::routes
