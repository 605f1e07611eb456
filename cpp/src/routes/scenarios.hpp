// The starts of the jobs of a timetable in each scenario of delay.
#pragma once

#include <vector>

#include "kernels/kernels.hpp"
#include "routes/timetable.hpp"
#include "yardplan/objective.hpp"

namespace yardplan::routes {

// The day without its inferred waits and appointments, along which a replay passes no delay.
Day as_replayed(Day day);

// A row holds, for each scenario, the seconds from a job's own start to its start in that scenario.
class Scenarios {
 public:
  // Throws std::invalid_argument if there is no scenario, or a delay is out of range.
  Scenarios(const Rules& rules, Delays delays, VectorWidth width);

  int runs() const { return runs_; }
  int row_size() const { return row_size_; }
  const double* delays(int job) const { return &delays_[offset(job)]; }
  const double* starts(int job) const { return &rows_[offset(row_of_[job])]; }

  // The job's lateness, summed over the scenarios, if it came next after a job that starts as in
  // this row, and nothing else held it up.
  double lateness_after(int before, const double* starts_before, int job) const;

  // Times the job after its predecessor and its waits. The old row is kept until keep() or undo().
  ScenarioChange follow(const Timetable& table, int job);
  void keep();
  void undo();
  // Times every job. The timetable must be timed, and `is_consistent` be what that returned.
  void follow_all(const Timetable& table, bool is_consistent);

 private:
  std::size_t offset(int row) const { return static_cast<std::size_t>(row) * row_size_; }
  int spare_row();

  const Rules& rules_;
  const Kernels& kernels_;
  int runs_;
  int row_size_;
  std::vector<double> delays_;
  std::vector<double> rows_;
  std::vector<double> untimed_;  // a row that holds up nothing
  std::vector<int> row_of_;
  std::vector<int> old_row_of_;  // kNone for a job that has not been timed again
  std::vector<int> followed_;
  std::vector<int> spare_rows_;
};

}  // namespace yardplan::routes
