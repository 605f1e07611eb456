// Jobs that are left out before an engine runs. A day marks each by a settled link from itself.
#pragma once

#include <set>
#include <vector>

#include "yardplan/schedule.hpp"

namespace yardplan::routes {

inline void set_aside(Day& day, int job) { day.settled.push_back({job, job}); }
inline bool sets_aside(const Link& link) { return link.before == link.after; }

// The day on which these jobs are left out, and no others may be.
Day leaving_out(Day day, const std::vector<int>& jobs);

std::vector<int> jobs_in_no_route(const Day& day, const Routes& routes);

// Sets jobs aside along with those that go together with them. The day must outlive it.
class JobsAside {
 public:
  explicit JobsAside(Day& day);

  bool has(int job) const { return is_aside_[job]; }
  // Returns false, and changes nothing, if the job or one of its partners must be done.
  bool add(int job);
  bool may_add(int job) const;
  bool go_together(int job, int other) const { return group_of(job).count(other) > 0; }

 private:
  std::set<int> group_of(int job) const;

  Day& day_;
  std::vector<bool> is_aside_;
  std::vector<bool> must_be_done_;
  std::vector<std::vector<int>> partners_;
};

}  // namespace yardplan::routes
