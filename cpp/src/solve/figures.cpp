#include "solve/figures.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "model/door_choice.hpp"
#include "solve/link_costs.hpp"
#include "support/portable_math.hpp"
#include "support/require.hpp"

namespace yardplan::solving {
namespace {

constexpr double kTolerance = 1e-9;  // what "optimal" means, relative to the value

// Calls visit(before, job) for each job that is done. `before` is a Source.
template <class Visit>
void for_each_link(const Day& day, const Routes& routes, Visit visit) {
  for (std::size_t route = 0; route < routes.size(); ++route) {
    const bool is_named = route < day.spotters.size();
    Source before = is_named ? static_cast<Source>(day.jobs.size() + route) : kFirst;
    for (const int job : routes[route]) visit(std::exchange(before, job), job);
  }
}

double empty_driving(const Day& day, const Plan& plan) {
  double total = 0;
  for_each_link(day, plan.routes, [&](Source, int job) { total += plan.drives[job]; });
  return total;
}

// Neumaier's summation keeps the sum precise where costs of opposite signs cancel.
double own_cost(const Day& day, const Plan& plan, const OwnCost& cost) {
  double total = 0;
  double lost = 0;
  for_each_link(day, plan.routes, [&](Source before, int job) {
    if (!is_below(before, day.jobs.size())) return;
    const double term = cost.of(before, job, plan.buffers[job]);
    const double sum = total + term;
    lost += std::abs(total) >= std::abs(term) ? (total - sum) + term : (term - sum) + total;
    total = sum;
  });
  return std::isfinite(total) ? total + lost : total;
}

double penalty(const Day& day, const Plan& plan, double scale) {
  double total = 0;
  for_each_link(day, plan.routes, [&](Source before, int job) {
    if (before != kFirst) total += day.jobs[job].weight * decay(plan.buffers[job] / scale);
  });
  return total;
}

// The mean weighted lateness that single links pass on.
double passed_on(const Day& day, const Plan& plan, Delays delays) {
  const int jobs = static_cast<int>(day.jobs.size());
  double total = 0;
  for (std::size_t run = 0; run < static_cast<std::size_t>(delays.runs); ++run) {
    const double* delay = delays.seconds + run * jobs;
    for_each_link(day, plan.routes, [&](Source before, int job) {
      if (before == kFirst || before >= jobs) return;
      total += day.jobs[job].weight * std::max(0.0, delay[before] - delay[job] - plan.buffers[job]);
    });
  }
  return total / delays.runs;
}

double lateness(const Day& day, const Solution& plan) {
  double total = 0;
  for_each_link(day, plan.routes, [&](Source, int job) {
    const Millis late = std::max<Millis>(0, plan.starts[job] - day.jobs[job].start);
    total += day.jobs[job].weight * static_cast<double>(late);
  });
  return total / 1000;
}

// The mean weighted lateness when the whole plan is replayed under the delays.
double replayed_lateness(const Day& day, const Solution& plan, const SolveOptions& options) {
  const std::size_t jobs = day.jobs.size();
  const std::size_t runs = options.delays.runs;
  std::vector<double> late(runs * jobs);
  replay(day, plan.routes, plan.breaks, options.delays, late.data(), options.width);
  double total = 0;
  for (std::size_t run = 0; run < runs; ++run) {
    for_each_link(day, plan.routes,
                  [&](Source, int job) { total += day.jobs[job].weight * late[run * jobs + job]; });
  }
  return total / options.delays.runs;
}

// What the changes of door and the waiting of live loads add to the lateness.
double door_costs(const Day& day, const Solution& plan, const SolveOptions& options) {
  if (!day.chooses_doors()) return 0;
  const std::vector<Docking> dockings = dockings_of(day, plan);
  double seconds = 0;
  for (std::size_t turn = 0; turn < dockings.size(); ++turn) {
    const Appointment& visit = day.appointments[turn];
    const int booked = booked_door(visit);
    const Docking& docking = dockings[turn];
    if (visit.has_docked() || docking.door == Appointment::kNone) continue;
    if (booked != Appointment::kNone && booked != docking.door) seconds += options.door_change_cost;
    if (visit.is_live())
      seconds += kLiveLoadFactor * static_cast<double>(docking.time - visit.begin) / 1000;
  }
  return mean_weight(day) * seconds;
}

double value_of(const Day& day, const Solution& plan, const SolveOptions& options) {
  switch (options.objective) {
    case Objective::max_min:
    case Objective::balanced:
      return plan.buffer_min;
    case Objective::max_sum:
      return plan.buffer_sum;
    case Objective::expected_delay:
      return passed_on(day, plan, options.delays);
    case Objective::least_cost:
      return own_cost(day, plan, options.own_cost);
    case Objective::least_driving:
      return empty_driving(day, plan);
    case Objective::least_late:
      return door_costs(day, plan, options) + (options.delays.runs > 0
                                                   ? replayed_lateness(day, plan, options)
                                                   : lateness(day, plan));
    default:
      return 0;
  }
}

Solution valued(const Day& day, Solution plan, const SolveOptions& options) {
  for (int job = 0; job < static_cast<int>(day.jobs.size()); ++job) {
    if (std::isnan(plan.buffers[job])) plan.left_out.push_back(job);
  }
  plan.value = value_of(day, plan, options);
  return plan;
}

}  // namespace

int useful_routes(const Day& day) {
  const int named = static_cast<int>(day.spotters.size());
  int useful = static_cast<int>(day.jobs.size());
  for (const Pin& pin : day.pins) useful = std::max(useful, pin.spotter + 1 - named);
  return named + std::min(useful, day.interchangeable);
}

double natural_scale(const Day& day) {
  if (day.jobs.empty()) return 1;
  Millis first = kNever;
  Millis last = -kNever;
  for (const Job& job : day.jobs) {
    first = std::min(first, job.start);
    last = std::max(last, job.end);
  }
  const double share = std::min(1.0, fleet_size(day) / static_cast<double>(day.jobs.size()));
  return std::max(1.0, static_cast<double>(last - first) / 1000 * share);
}

Solution solution_of(const Day& day, const std::vector<Source>& sources,
                     const SolveOptions& options) {
  std::vector<Millis> starts;
  for (const Job& job : day.jobs) starts.push_back(job.start);
  const BreakStarts none(day.spotters.size());
  return valued(day, {plan_of(day, sources), std::move(starts), none, {}}, options);
}

Solution solution_of(const Day& day, Routes routes, Schedule times, const SolveOptions& options) {
  Plan plan{std::move(routes), std::move(times.buffers), std::move(times.drives), times.buffer_sum,
            times.buffer_min};
  return valued(day, {std::move(plan), std::move(times.starts), std::move(times.breaks), {}},
                options);
}

std::vector<Docking> dockings_of(const Day& day, const Solution& plan) {
  std::vector<bool> is_done(day.jobs.size(), true);
  for (const int job : plan.left_out) is_done[job] = false;
  return dockings_at(day, plan.starts, is_done);
}

bool maximises(Objective objective) {
  return raises_floor(objective) || objective == Objective::max_sum;
}

double no_bound(Objective objective) {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  if (objective == Objective::least_cost) return -kInfinity;
  return maximises(objective) ? kInfinity : 0;
}

bool is_as_good(const Day& day, const Solution& plan, const Solution& other,
                const SolveOptions& options) {
  if (options.objective == Objective::balanced && plan.value == other.value) {
    return is_at_most(penalty(day, plan, options.scale), penalty(day, other, options.scale));
  }
  if (raises_floor(options.objective)) return plan.value >= other.value;
  return maximises(options.objective) ? is_at_most(other.value, plan.value)
                                      : is_at_most(plan.value, other.value);
}

bool is_at_most(double sum, double other) { return sum <= other + kTolerance * std::abs(other); }

double weight_of(const Day& day, const std::vector<int>& jobs) {
  double total = 0;
  for (const int job : jobs) total += day.jobs[job].weight;
  return total;
}

}  // namespace yardplan::solving
