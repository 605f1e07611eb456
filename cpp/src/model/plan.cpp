#include "yardplan/plan.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "support/require.hpp"
#include "support/sorting.hpp"

namespace yardplan {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// Kahan's summation, so that the order of the jobs hardly shows in F_sum.
class Sum {
 public:
  void add(double term) {
    const double corrected = term - lost_;
    const double total = total_ + corrected;
    lost_ = std::isfinite(total) ? (total - total_) - corrected : 0;
    total_ = total;
  }
  double total() const { return total_; }

 private:
  double total_ = 0;
  double lost_ = 0;
};

std::vector<std::vector<int>> chain(const Day& day, const std::vector<Source>& sources) {
  constexpr int kEnd = -1;
  const int jobs = static_cast<int>(sources.size());
  std::vector<int> next(sources.size() + day.spotters.size(), kEnd);
  std::vector<int> firsts;
  std::size_t unplaced = 0;
  for (int job = 0; job < jobs; ++job) {
    unplaced += sources[job] != job;
    if (sources[job] == kFirst) {
      firsts.push_back(job);
      continue;
    }
    require(is_below(sources[job], next.size()) && next[sources[job]] == kEnd,
            "a source is out of range or is used twice");
    next[sources[job]] = job;
  }
  sort_by_key(firsts, [&](int job) { return day.jobs[job].start; });
  firsts.insert(firsts.begin(), next.begin() + jobs, next.end());

  std::vector<std::vector<int>> routes;
  routes.reserve(firsts.size());
  std::vector<int> route;
  for (const int first : firsts) {
    route.clear();
    for (int job = first; job != kEnd; job = next[job]) route.push_back(job);
    routes.push_back(route);
    unplaced -= route.size();
  }
  require(unplaced == 0, "the sources form a cycle");
  return routes;
}

}  // namespace

Plan plan_of(const Day& day, const std::vector<Source>& sources) {
  check(day);
  require(sources.size() == day.jobs.size(), "there must be one source for each job");
  const std::vector<double> unknown(sources.size(), std::numeric_limits<double>::quiet_NaN());
  Plan plan{chain(day, sources), unknown, unknown, 0, kInfinity};
  Sum sum;
  for (int position = 0; position < static_cast<int>(sources.size()); ++position) {
    if (sources[position] == position) continue;
    const Job& job = day.jobs[position];
    const Spotter state = day.state_after(sources[position]);
    const Drive whole = day.travel.to(job.origin)[day.travel.entry_for(state.place)];
    const double drive = whole == kNoRoute ? kInfinity : whole;
    const double buffer = static_cast<double>(job.start - state.available) - drive;
    plan.drives[position] = drive / 1000;
    plan.buffers[position] = buffer / 1000;
    sum.add(plan.buffers[position] * job.weight);
    if (sources[position] != kFirst) {
      plan.buffer_min = std::min(plan.buffer_min, rating(buffer, job.weight));
    }
  }
  plan.buffer_sum = sum.total();
  return plan;
}

}  // namespace yardplan
