#include "solve/exact_plan.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>

#include "solve/figures.hpp"
#include "solve/link_costs.hpp"
#include "solve/obstacles.hpp"
#include "solve/set_aside.hpp"
#include "support/sorting.hpp"
#include "yardplan/assignment.hpp"
#include "yardplan/matcher.hpp"

namespace yardplan::solving {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kProbeShare = 0.02;  // of the work that is left

Network network_of(Day day, bool may_leave_out, Progress& progress) {
  day.may_leave_out = may_leave_out;
  return Network(day, progress.step(kProbeShare));
}

// No plan's F_min is above that of the settled links. Throws NoPlan if one is below the floor.
double worst_settled_link(const Day& day, double floor) {
  double worst = kInfinity;
  for (const Link& link : day.settled) {
    if (sets_aside(link)) continue;
    const Job& job = day.jobs[link.after];
    const Spotter state = day.state_after(link.before);
    const Drive drive = day.travel.to(job.origin)[day.travel.entry_for(state.place)];
    const Millis buffer = drive == kNoRoute ? -1 : job.start - state.available - drive;
    worst = std::min(worst, rating(static_cast<double>(buffer), job.weight));
    if (worst < floor) {
      const char* fault = buffer < 0 ? " cannot be made in time" : " does not reach the floor";
      throw NoPlan("no plan exists: the settled link to " + job_names({link.after}) + fault, true,
                   {link.after});
    }
  }
  return worst;
}

// The jobs on neither side of the matcher's vertex cover, no two of which can share a spotter.
// Jobs that settled links chain together count as one, which is named after the first.
std::vector<int> bottleneck(const Day& day, const Shortage& shortage) {
  std::vector<int> successor(day.jobs.size() + day.spotters.size(), Network::kNone);
  for (const Link& link : day.settled) successor[link.before] = link.after;
  std::vector<bool> is_covered(successor.size());
  for (const Source source : shortage.sources) is_covered[source] = true;
  std::vector<int> jobs;
  for (const int job : shortage.jobs) {
    int last = job;
    while (successor[last] != Network::kNone) last = successor[last];
    if (!is_covered[last]) jobs.push_back(job);
  }
  std::sort(jobs.begin(), jobs.end());
  sort_by_key(jobs, [&](int job) { return day.jobs[job].start; });
  return jobs;
}

// F_min if the fleet's idle time could be shared out in proportion to the weights.
double likely_floor(const Day& day) {
  Millis first = kNever;
  Millis last = -kNever;
  double busy = 0;
  double weight = 0;
  for (const Job& job : day.jobs) {
    first = std::min(first, job.start);
    last = std::max(last, job.start);
    busy += static_cast<double>(job.end - job.start);
    weight += job.weight;
  }
  return rating(fleet_size(day) * static_cast<double>(last - first) - busy, weight);
}

struct PlanOverFloor {
  std::vector<Source> sources;
  double floor;
};

// The paper's Algorithm 1, from a match that succeeded. A probe that succeeds lifts the floor to
// its plan's worst link. One that fails lowers `open` to the best link that could relieve its
// shortage. Both are thus always ratings of links, and they meet at the optimum.
PlanOverFloor highest_floor(const Day& day, Matcher& matcher, double ceiling, Progress& progress) {
  PlanOverFloor best{matcher.sources(), std::min(matcher.worst_link(), ceiling)};
  for (double open = ceiling; best.floor < open;) {
    double floor = (best.floor + open) / 2;
    if (best.floor == 0) {
      floor = 0;  // a tight fleet often does no better, which one probe shows
    } else if (open == ceiling) {
      floor = std::min(std::max(likely_floor(day), 2 * best.floor), open);
    }
    floor = std::max(floor, std::nextafter(best.floor, kInfinity));
    if (matcher.match(floor, progress.step(kProbeShare)) == 0) {
      best = {matcher.sources(), std::min(matcher.worst_link(), ceiling)};
    } else {
      open = matcher.highest_open_floor(progress.step(kProbeShare));
    }
  }
  return best;
}

// Sets aside the jobs of least weight without which there is a plan, if any will do.
void set_aside_least_weight(Day& day, const SolveOptions& options, Progress& progress) {
  if (missing_spotters(day, options, progress) == 0) return;
  const Network network = network_of(day, true, progress);
  // The settled links alone may need more spotters than there are.
  if (Matcher(network, options.width).match(options.floor, progress.step(kProbeShare))) return;
  LinkCost cost;
  cost.kind = LinkCost::Kind::zero;  // links are free, and a job left out costs its weight
  Assignment assignment(network, cost, options.width);
  assignment.solve(options.floor, progress.step(0.4));
  const std::vector<Source> sources = assignment.sources();
  for (int row = 0; row < network.rows(); ++row) {
    const int job = network.row(row).job;
    if (sources[job] == job) set_aside(day, job);
  }
}

}  // namespace

std::vector<Source> exact_sources(Day day, const SolveOptions& options, Progress& progress) {
  if (day.may_leave_out) set_aside_least_weight(day, options, progress);
  const Network network = network_of(day, false, progress);
  const double ceiling = worst_settled_link(day, options.floor);
  Matcher matcher(network, options.width);
  if (const int missing = matcher.match(options.floor, progress.step(kProbeShare))) {
    throw too_few_spotters(missing, bottleneck(day, matcher.shortage()));
  }
  const PlanOverFloor plan = raises_floor(options.objective)
                                 ? highest_floor(day, matcher, ceiling, progress)
                                 : PlanOverFloor{matcher.sources(), options.floor};
  const std::optional<LinkCost> cost = link_cost(network, options, progress);
  if (!cost) return plan.sources;
  Assignment assignment(network, *cost, options.width);
  assignment.solve(plan.floor, progress.step(0.8));
  return assignment.sources();
}

int missing_spotters(const Day& day, const SolveOptions& options, Progress& progress) {
  const Network network = network_of(day, false, progress);
  worst_settled_link(day, options.floor);
  return Matcher(network, options.width).match(options.floor, progress.step(kProbeShare));
}

}  // namespace yardplan::solving
