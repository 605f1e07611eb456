#include "routes/set_aside.hpp"

#include <algorithm>

#include "routes/rules.hpp"
#include "support/require.hpp"

namespace yardplan::routes {

Day leaving_out(Day day, const std::vector<int>& jobs) {
  std::vector<bool> is_settled(day.jobs.size());
  for (const Link& link : day.settled) is_settled[link.after] = true;
  for (const int job : jobs) {
    if (!is_settled[job]) set_aside(day, job);
  }
  day.may_leave_out = false;
  return day;
}

std::vector<int> jobs_in_no_route(const Day& day, const Routes& routes) {
  std::vector<bool> is_done(day.jobs.size());
  for (const std::vector<int>& route : routes) {
    for (const int job : route) {
      if (is_below(job, is_done.size())) is_done[job] = true;
    }
  }
  std::vector<int> jobs;
  for (int job = 0; job < static_cast<int>(is_done.size()); ++job) {
    if (!is_done[job]) jobs.push_back(job);
  }
  return jobs;
}

JobsAside::JobsAside(Day& day)
    : day_(day),
      is_aside_(day.jobs.size()),
      must_be_done_(day.jobs.size() + day.spotters.size(), !day.may_leave_out),
      partners_(day.jobs.size()) {
  for (const Link& link : day.settled) {
    is_aside_[link.after] = sets_aside(link);
    must_be_done_[link.before] = must_be_done_[link.after] = !sets_aside(link);
  }
  for (const auto [first, second] : routes::pairs_that_go_together(day)) {
    partners_[first].push_back(second);
    partners_[second].push_back(first);
  }
}

std::set<int> JobsAside::group_of(int job) const {
  std::set<int> group{job};
  for (std::vector<int> open{job}; !open.empty();) {
    const int member = open.back();
    open.pop_back();
    for (const int partner : partners_[member]) {
      if (group.insert(partner).second) open.push_back(partner);
    }
  }
  return group;
}

bool JobsAside::may_add(int job) const {
  const std::set<int> group = group_of(job);
  return std::none_of(group.begin(), group.end(), [&](int one) { return must_be_done_[one]; });
}

bool JobsAside::add(int job) {
  if (!may_add(job)) return false;
  for (const int member : group_of(job)) {
    if (!is_aside_[member]) set_aside(day_, member);
    is_aside_[member] = true;
  }
  return true;
}

}  // namespace yardplan::routes
