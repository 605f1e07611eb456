// A day without its rules of whole routes, which the exact engines can solve.
//
// Every valid plan is a plan of the relaxed day too, and no better there, so the relaxed optimum is
// a bound. One rule is kept in part: each end of a shift becomes a job that weighs next to nothing
// and that nothing can follow. That may pair one spotter's start with another's end, so the relaxed
// plan is a start for the search, and may break rules.
#pragma once

#include <vector>

#include "yardplan/solve.hpp"

namespace yardplan::solving {

class RelaxedDay {
 public:
  // Takes the jobs that are not set aside. The whole day must outlive this.
  RelaxedDay(const Day& whole, const SolveOptions& options);
  RelaxedDay(const RelaxedDay&) = delete;
  RelaxedDay& operator=(const RelaxedDay&) = delete;

  const Day& day() const { return day_; }
  const SolveOptions& options() const { return options_; }
  // The position in the whole day of each of its first jobs. The ends of shifts come after those.
  const std::vector<int>& jobs() const { return jobs_; }
  // False if an own cost depends on more lengths of breaks than could be tried.
  bool gives_bound() const { return gives_bound_; }

  // One of its plans in the positions of the whole day, with the value that it has here.
  Solution whole_plan(const std::vector<Source>& sources) const;

 private:
  void add_jobs();
  void add_ends_of_shifts();
  void add_links();
  void add_spotters();
  void relax_own_cost();
  void pad_delays();

  const Day& whole_;
  SolveOptions whole_options_;  // with the relaxed own cost
  std::vector<int> jobs_;
  Day day_;
  SolveOptions options_;
  std::vector<double> delays_;
  bool gives_bound_ = true;
};

}  // namespace yardplan::solving
