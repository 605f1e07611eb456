#include "solve/set_aside.hpp"

#include <set>

namespace yardplan::solving {

Day leaving_out(Day day, const std::vector<int>& jobs) {
  std::vector<bool> is_settled(day.jobs.size());
  for (const Link& link : day.settled) is_settled[link.after] = true;
  for (const int job : jobs) {
    if (!is_settled[job]) set_aside(day, job);
  }
  day.may_leave_out = false;
  return day;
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
  for (const auto [first, second] : day.together) {
    partners_[first].push_back(second);
    partners_[second].push_back(first);
  }
}

bool JobsAside::add(int job) {
  std::set<int> group{job};
  for (std::vector<int> open{job}; !open.empty();) {
    const int member = open.back();
    open.pop_back();
    if (must_be_done_[member]) return false;
    for (const int partner : partners_[member]) {
      if (group.insert(partner).second) open.push_back(partner);
    }
  }
  for (const int member : group) {
    if (!is_aside_[member]) set_aside(day_, member);
    is_aside_[member] = true;
  }
  return true;
}

}  // namespace yardplan::solving
