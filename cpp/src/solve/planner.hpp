// The steps that the policies share: relax, judge and search. It keeps the best valid plan.
#pragma once

#include <optional>
#include <vector>

#include "solve/progress.hpp"
#include "yardplan/solve.hpp"

namespace yardplan::solving {

// The optimal plan of a relaxed day, in the positions of the whole day.
struct Relaxed {
  Solution plan;
  RelaxedOptimum proof;
  bool is_bound;  // otherwise its value limits nothing
};

inline bool allows_overtime(const SolveOptions& options) {
  return options.revision && options.revision->overtime;
}

// The day and the options have been checked, and must outlive the planner.
class Planner {
 public:
  Planner(const Day& day, const SolveOptions& options)
      : day_(day), options_(options), progress_(options.poll) {}

  const Day& day() const { return day_; }
  const SolveOptions& options() const { return options_; }
  const Progress& progress() const { return progress_; }
  const std::optional<Solution>& best() const { return best_; }
  // Whether a plan's cost includes how it differs from an earlier one.
  bool counts_changes() const;

  // For a day without rules of whole routes.
  Solution exact();
  // Solves a variant of the day without its rules of whole routes, in a share of the work that is
  // left. A NoPlan proves that the variant has no plan.
  Relaxed relaxed(const Day& variant, const SolveOptions& options, double share);
  // The routes with those of interchangeable spotters given to the ones that their pins name.
  Routes following_pins(const Routes& routes) const;

  // The plan of these routes, unless they break a rule or fall short of the floor.
  std::optional<Solution> judge(Routes routes, GivenTimes given = {});
  std::optional<Solution> judge(DoorPlan found);
  // Judges a dispatcher's plan, so that even a solve that is stopped at once has one.
  void dispatch();
  // Solves another day of the same jobs, in a share of the work that is left. Its plan, or that in
  // hand if it is stopped, goes to `on_plan`.
  void solve_variant(const Day& variant, double share,
                     const std::function<void(const Solution&)>& on_plan);
  // Searches from the earlier plan if there is one. Otherwise, or if that fails, it starts from
  // these routes, which may be empty or break rules. No plan's F_min may be above `highest_floor`.
  // Returns the best plan so far. Throws NoPlan, without a proof, if there is none.
  Solution searched(const DoorPlan& start, double highest_floor);

 private:
  std::optional<Solution> judge_on(const Day& timed_day, Routes routes, GivenTimes given,
                                   std::vector<Docking> dockings);
  SearchOptions search_options() const;
  bool search(const Routing& start, SearchOptions settings, double share);
  bool beats_best(const Solution& plan) const;

  const Day& day_;
  const SolveOptions& options_;
  Progress progress_;
  std::optional<Solution> best_;
  std::vector<Violation> violations_;  // of the last routes that were judged
};

// The three policies. The jobs that no plan can do have been set aside.
Solution plan_at_fixed_times(Planner& planner);
Solution plan_least_late(Planner& planner);
Solution plan_with_doors(Planner& planner);

// The plan with the claims that need no exact engine. At fixed times there are none.
Solution with_quick_claims(const Day& day, Solution plan, const SolveOptions& options);

}  // namespace yardplan::solving
