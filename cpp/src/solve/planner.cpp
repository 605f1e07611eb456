#include "solve/planner.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "routes/set_aside.hpp"
#include "solve/exact_plan.hpp"
#include "solve/figures.hpp"
#include "solve/no_plan.hpp"
#include "solve/relaxed_day.hpp"
#include "support/require.hpp"

namespace yardplan::solving {
namespace {

bool all_run_forward(const Day& day, const Routes& routes) {
  const auto runs_forward = [&](int before, int after) { return day.runs_forward(before, after); };
  return std::all_of(routes.begin(), routes.end(), [&](const std::vector<int>& route) {
    return std::is_sorted(route.begin(), route.end(), runs_forward);
  });
}

}  // namespace

bool Planner::counts_changes() const {
  const std::optional<Revision>& revision = options_.revision;
  return revision && (revision->change_cost > 0 || revision->stability > 0);
}

Solution Planner::exact() {
  ExactPlanner engines(day_, options_, progress_);
  try {
    Solution plan = solution_of(day_, engines.solve().sources, options_);
    plan.bound = plan.value;
    plan.optimal = true;
    return plan;
  } catch (...) {
    if (progress_.was_stopped() && engines.best()) {
      best_ = solution_of(day_, *engines.best(), options_);
    }
    throw;
  }
}

Relaxed Planner::relaxed(const Day& variant, const SolveOptions& options, double share) {
  progress_.begin_stage(share);
  const RelaxedDay day(variant, options);
  ExactPlanner engines(day.day(), day.options(), progress_);
  try {
    const RelaxedOptimum proof{engines.solve(), day.jobs(), variant.may_leave_out};
    return {day.whole_plan(proof.sources), proof, day.gives_bound()};
  } catch (const NoPlan& failure) {
    if (progress_.was_stopped()) throw;
    std::vector<int> jobs;
    for (const int job : failure.jobs) {
      if (is_below(job, day.jobs().size())) jobs.push_back(day.jobs()[job]);
    }
    if (failure.missing_spotters > 0) throw too_few_spotters(failure.missing_spotters, jobs);
    throw unkept_link(jobs.at(0), "is too tight, or costs infinity");
  } catch (...) {
    if (progress_.was_stopped() && engines.best() && !best_) {
      judge(following_pins(day.whole_plan(*engines.best()).routes));
    }
    throw;
  }
}

Routes Planner::following_pins(const Routes& routes) const {
  const std::size_t named = day_.spotters.size();
  if (day_.pins.empty() || day_.interchangeable == 0) return routes;
  std::vector<std::size_t> pin(day_.jobs.size());  // 0 for none, and otherwise one more
  for (const auto [job, route] : day_.pins) pin[job] = route + 1;
  Routes placed(routes.begin(), routes.begin() + named);
  placed.resize(named + day_.interchangeable);
  std::vector<const std::vector<int>*> others;
  for (auto route = routes.begin() + named; route != routes.end(); ++route) {
    const auto job =
        std::find_if(route->begin(), route->end(), [&](int j) { return pin[j] > named; });
    if (job != route->end() && placed[pin[*job] - 1].empty()) {
      placed[pin[*job] - 1] = *route;
    } else {
      others.push_back(&*route);
    }
  }
  auto other = others.begin();
  for (std::size_t route = named; route < placed.size() && other != others.end(); ++route) {
    if (placed[route].empty()) placed[route] = **other++;
  }
  return placed;
}

std::optional<Solution> Planner::judge(Routes routes, GivenTimes given) {
  const bool keeps_times = options_.objective != Objective::least_late;
  if (keeps_times) {
    given.starts.clear();
    for (const Job& job : day_.jobs) given.starts.push_back(job.start);
  }
  // With the jobs that are left out set aside, no job waits for them.
  const Day day = routes::leaving_out(day_, routes::jobs_in_no_route(day_, routes));
  Schedule times = schedule(day, routes, given);
  violations_ = times.violations;
  const bool lacks_jobs = !day_.may_leave_out && day.settled.size() > day_.settled.size();
  if (!violations_.empty() || lacks_jobs || times.buffer_min < options_.floor) return std::nullopt;
  if (keeps_times && !all_run_forward(day_, routes)) return std::nullopt;
  Solution plan = solution_of(day_, std::move(routes), std::move(times), options_);
  if (options_.own_cost.of && plan.value == std::numeric_limits<double>::infinity()) {
    return std::nullopt;
  }
  if (beats_best(plan)) best_ = plan;
  return plan;
}

// A tie goes to the later plan, since the search also attends to what the value does not show.
bool Planner::beats_best(const Solution& plan) const {
  if (!best_ || counts_changes()) return true;
  const double weight = weight_of(day_, plan.left_out);
  const double best_weight = weight_of(day_, best_->left_out);
  if (!is_at_most(weight, best_weight)) return false;
  return !is_at_most(best_weight, weight) || is_as_good(day_, plan, *best_, options_);
}

Solution Planner::searched(const Routes& start, double highest_floor) {
  SearchOptions settings;
  settings.objective = options_.objective;
  settings.effort = options_.effort;
  settings.seed = options_.seed;
  settings.width = options_.width;
  settings.floor = options_.floor;
  settings.highest_floor = highest_floor;
  settings.scale = options_.scale;
  settings.delays = options_.delays;
  settings.own_cost = options_.own_cost;
  bool is_found = false;
  if (const std::optional<Revision>& revision = options_.revision) {
    settings.old_route = revision->old_route;
    settings.change_cost = revision->change_cost;
    settings.old_source = revision->old_source;
    settings.stability = revision->stability;
    SearchOptions focused = settings;
    focused.focus = revision->focus;
    is_found = search(revision->start, std::move(focused), 0.8);
  }
  if (!is_found) search({start}, std::move(settings), 0.95);
  if (!best_) throw none_found(violations_);
  return *best_;
}

bool Planner::search(const Routing& start, SearchOptions settings, double share) {
  progress_.begin_stage(share);
  const Poll poll = progress_.step(1);
  RouteSearch search(day_, std::move(settings), start);
  const auto judge_its_best = [&] {
    progress_.work.moves += search.moves_tried();
    Routing found = search.best();
    return judge(std::move(found.routes), {{}, std::move(found.breaks)}).has_value();
  };
  try {
    search.run(poll);
  } catch (...) {
    if (progress_.was_stopped()) judge_its_best();
    throw;
  }
  return judge_its_best();
}

}  // namespace yardplan::solving
