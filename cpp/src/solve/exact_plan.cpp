#include "solve/exact_plan.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "routes/set_aside.hpp"
#include "solve/figures.hpp"
#include "solve/link_costs.hpp"
#include "solve/no_plan.hpp"
#include "support/sorting.hpp"
#include "yardplan/assignment.hpp"
#include "yardplan/matcher.hpp"

namespace yardplan::solving {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kProbeShare = 0.02;  // of the work that is left

// No plan's F_min is above that of the settled links. Throws NoPlan if one is below the floor.
double worst_settled_link(const Day& day, double floor) {
  double worst = kInfinity;
  for (const Link& link : day.settled) {
    if (routes::sets_aside(link)) continue;
    const Job& job = day.jobs[link.after];
    const Spotter state = day.state_after(link.before);
    const Drive drive = day.travel.to(job.origin)[day.travel.entry_for(state.place)];
    const Millis buffer = drive == kNoRoute ? -1 : job.start - state.available - drive;
    worst = std::min(worst, rating(static_cast<double>(buffer), job.weight));
    if (worst < floor) {
      throw unkept_link(link.after,
                        buffer < 0 ? "cannot be made in time" : "does not reach the floor");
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

}  // namespace

ExactPlanner::ExactPlanner(Day day, const SolveOptions& options, Progress& progress)
    : day_(std::move(day)), options_(options), progress_(progress) {}

ExactOptimum ExactPlanner::solve() {
  if (options_.own_cost.of) forbid_infinite_costs(day_, options_.own_cost, progress_);
  ExactOptimum optimum;
  if (day_.may_leave_out) optimum.leave_out_prices = set_aside_least_weight();
  const Network links = network(false);
  const double ceiling = worst_settled_link(day_, options_.floor);
  Matcher matcher(links, options_.width);
  if (const int missing = probe(matcher, options_.floor)) {
    throw too_few_spotters(missing, bottleneck(day_, matcher.shortage()));
  }
  best_ = matcher.sources();
  optimum.floor = options_.floor;
  if (raises_floor(options_.objective)) raise_floor(matcher, ceiling, optimum);
  progress_.work += matcher.work();
  if (const std::optional<LinkCost> cost = link_cost(links, options_, progress_)) {
    Assignment assignment(links, *cost, options_.width);
    assignment.solve(optimum.floor, progress_.step(0.8));
    progress_.work += assignment.work();
    best_ = assignment.sources();
    optimum.prices = assignment.prices();
  }
  optimum.sources = *best_;
  return optimum;
}

int ExactPlanner::missing_spotters() {
  const Network links = network(false);
  worst_settled_link(day_, options_.floor);
  Matcher matcher(links, options_.width);
  const int missing = probe(matcher, options_.floor);
  progress_.work += matcher.work();
  return missing;
}

Network ExactPlanner::network(bool may_leave_out) {
  Day day = day_;
  day.may_leave_out = may_leave_out;
  return Network(day, progress_.step(kProbeShare));
}

int ExactPlanner::probe(Matcher& matcher, double floor) {
  ++progress_.work.probes;
  return matcher.match(floor, progress_.step(kProbeShare));
}

// Sets aside the jobs of least weight without which there is a plan, if any will do.
std::optional<Prices> ExactPlanner::set_aside_least_weight() {
  if (missing_spotters() == 0) return std::nullopt;
  const Network links = network(true);
  Matcher matcher(links, options_.width);
  // The settled links alone may need more spotters than there are.
  if (probe(matcher, options_.floor) > 0) return std::nullopt;
  LinkCost cost;
  cost.kind = LinkCost::Kind::zero;  // links are free, and a job left out costs its weight
  Assignment assignment(links, cost, options_.width);
  assignment.solve(options_.floor, progress_.step(0.4));
  progress_.work += matcher.work();
  progress_.work += assignment.work();
  const std::vector<Source> sources = assignment.sources();
  for (int row = 0; row < links.rows(); ++row) {
    const int job = links.row(row).job;
    if (sources[job] == job) routes::set_aside(day_, job);
  }
  return assignment.prices();
}

// The paper's Algorithm 1, from a match that succeeded. A probe that succeeds lifts the floor to
// its plan's worst link. One that fails lowers `open` to the best link that could relieve its
// shortage. Both are thus always ratings of links, and they meet at the optimum.
void ExactPlanner::raise_floor(Matcher& matcher, double ceiling, ExactOptimum& optimum) {
  double& reached = optimum.floor;
  reached = std::min(matcher.worst_link(), ceiling);
  for (double open = ceiling; reached < open;) {
    double floor = (reached + open) / 2;
    if (reached == 0) {
      floor = 0;  // a tight fleet often does no better, which one probe shows
    } else if (open == ceiling) {
      floor = std::min(std::max(likely_floor(day_), 2 * reached), open);
    }
    if (probe(matcher, std::max(floor, std::nextafter(reached, kInfinity))) == 0) {
      best_ = matcher.sources();
      reached = std::min(matcher.worst_link(), ceiling);
    } else {
      optimum.shortage = matcher.shortage();
      open = matcher.highest_open_floor(progress_.step(kProbeShare));
    }
  }
}

}  // namespace yardplan::solving
