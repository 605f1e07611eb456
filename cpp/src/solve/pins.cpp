#include "solve/pins.hpp"

#include <algorithm>
#include <map>

namespace yardplan::solving {
namespace {

using routes::kNone;
using routes::Rules;

constexpr std::size_t kMostPinsPaired = 2000;

std::map<int, std::vector<int>> pinned_jobs_by_route(const Rules& rules) {
  std::map<int, std::vector<int>> pinned;
  for (int job = 0; job < rules.jobs(); ++job) {
    if (rules.pin(job) != kNone && !rules.is_set_aside(job)) pinned[rules.pin(job)].push_back(job);
  }
  return pinned;
}

// Whether a chain of links over the floor leads from the first job to the last.
bool leads_to(const Rules& rules, int first, int last, double floor) {
  const std::vector<Job>& jobs = rules.day().jobs;
  const auto is_link = [&](int before, int job) {
    const Drive drive = rules.drive(before, job);
    const Millis buffer = jobs[job].start - jobs[before].end - drive;
    return drive != kNoRoute && rating(static_cast<double>(buffer), jobs[job].weight) >= floor;
  };
  if (is_link(first, last)) return true;
  std::vector<int> unseen;
  for (int job = 0; job < rules.jobs(); ++job) {
    if (jobs[job].start >= jobs[first].end && jobs[job].end <= jobs[last].start) {
      unseen.push_back(job);
    }
  }
  for (std::vector<int> open{first}; !open.empty();) {
    const int source = open.back();
    open.pop_back();
    if (is_link(source, last)) return true;
    const auto is_out_of_reach = [&](int job) { return !is_link(source, job); };
    const auto reached = std::partition(unseen.begin(), unseen.end(), is_out_of_reach);
    open.insert(open.end(), reached, unseen.end());
    unseen.erase(reached, unseen.end());
  }
  return false;
}

}  // namespace

std::vector<Obstacle> unlinkable_pins(const Rules& rules, double floor) {
  std::vector<Obstacle> found;
  for (auto& [route, jobs] : pinned_jobs_by_route(rules)) {
    std::sort(jobs.begin(), jobs.end(),
              [&](int a, int b) { return rules.day().runs_forward(a, b); });
    for (std::size_t k = 1; k < jobs.size(); ++k) {
      if (leads_to(rules, jobs[k - 1], jobs[k], floor)) continue;
      found.push_back({Obstacle::Rule::pin, jobs[k], route, jobs[k - 1]});
    }
  }
  return found;
}

std::vector<Obstacle> pins_past_shift(const Rules& rules, const std::vector<Millis>& ready) {
  std::vector<Obstacle> found;
  for (const auto& [route, jobs] : pinned_jobs_by_route(rules)) {
    const Millis available = rules[rules.head(route)].due;
    const Millis until = rules.until(route);
    if (until == kNever || jobs.size() > kMostPinsPaired) continue;
    const auto overruns = [&](int first, int second) {
      const Millis free = std::max(ready[first], available) + rules[first].length;
      return std::max(ready[second], free) + rules[second].length > until;
    };
    for (auto job = jobs.begin(); job != jobs.end(); ++job) {
      const auto clashes = [&](int other) {
        return overruns(other, *job) && overruns(*job, other);
      };
      const auto other = std::find_if(jobs.begin(), job, clashes);
      if (other != job) found.push_back({Obstacle::Rule::pin, *job, route, *other});
    }
  }
  return found;
}

std::vector<Obstacle> pins_across_settled_links(const Rules& rules) {
  std::vector<Obstacle> found;
  for (int job = 0; job < rules.jobs(); ++job) {
    if (rules.pin(job) == kNone) continue;
    // The steps are counted, since settled links may form a circle.
    int earlier = rules[job].forced;
    for (int steps = rules.jobs(); steps > 0 && earlier != kNone && rules.is_job(earlier);
         --steps) {
      if (rules.pin(earlier) != kNone) {
        if (rules.pin(earlier) != rules.pin(job)) {
          found.push_back({Obstacle::Rule::forced, job, kNone, earlier});
        }
        break;
      }
      earlier = rules[earlier].forced;
    }
  }
  return found;
}

}  // namespace yardplan::solving
